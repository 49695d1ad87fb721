//! The module `assignment`, of the feature `minilp`.

use alphacenter_core::assignment::{
    Cuts, Export, Failure, FileFormat, Formulation, Lifting, MAX_COEFFICIENTS, Setting, Solved,
    export, lifted_bound, lp_bound, solve,
};
use alphacenter_core::{Error, Instance, Observer, Problem, Radius, Settings, Solution};

use crate::macros::Data;

signatures! {
    solve: fn(&dyn Instance, &Problem, Setting, &Settings, &mut dyn Observer)
        -> Result<Solved, Error>;
    lp_bound: fn(&dyn Instance, &Problem, Formulation, &mut dyn Observer)
        -> Result<Option<f64>, Failure>;
    lifted_bound: fn(&dyn Instance, &Problem, Lifting, Option<Radius>, &mut dyn Observer)
        -> Result<Option<Radius>, Failure>;
    export: fn(&dyn Instance, &Problem, &Export) -> Result<String, Failure>;
    Export::new: fn(Formulation, FileFormat) -> Export;
}

constants! { MAX_COEFFICIENTS: u128 = 8_000_000; }

fields! { Solved {
    solution: Solution, root_bound: Option<Radius>, cuts: Cuts, failed_lps: u64, ..
} }
fields! { Cuts {
    fixing: u64, linking: u64, simple_upper_bound: u64, general_upper_bound: u64, lifted: u64, ..
} }
fields! { Export {
    formulation: Formulation, format: FileFormat, closest_assignment: bool, only_y_binary: bool,
    scale: f64, ..
} }

variants! { Formulation: F1, F2, F3, F3V }
variants! { Lifting: F1, F3, F3V, Fasc, FascV }
variants! { Setting: Plain, Heuristics, Separation, Lifting }
variants! { FileFormat: Lp, Mps }
variants! {
    Failure: Invalid(Error), TooLarge(u128), LpTooLarge { rows: usize, coefficients: usize },
    NoClosestAssignment, Stopped, Numerical,
}

#[test]
fn the_settings_keep_their_order() {
    assert!(
        [Setting::Plain, Setting::Heuristics, Setting::Separation, Setting::Lifting].is_sorted()
    );
}

implements!([Formulation, Lifting, FileFormat]: Data + Copy + Eq);
implements!([Setting]: Data + Copy + Ord + Default);
implements!([Cuts]: Data + Copy + Eq + Default);
implements!([Solved]: Data + Eq);
implements!([Export]: Data);
implements!([Failure]: Data + Copy + Eq + std::error::Error + From<Error>);
