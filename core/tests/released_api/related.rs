//! The module `related`.

use alphacenter_core::related::{Objective, route, score, solve};
use alphacenter_core::{
    Assignment, Customer, Error, Instance, Observer, Plan, Problem, Score, Settings, Solution,
};

use crate::macros::Data;

signatures! {
    solve: fn(&dyn Instance, &Problem, Objective, &Settings, &mut dyn Observer)
        -> Result<Solution, Error>;
    score: fn(&dyn Instance, Objective, usize, &Plan) -> Result<Score, Error>;
    route: fn(&dyn Instance, Objective, usize, &Plan, Customer) -> Result<Assignment, Error>;
}

variants! { Objective: Neighbor, Next }

implements!([Objective]: Data + Copy + Eq);
