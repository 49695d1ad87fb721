//! Solving a large LP through small ones. Few customers decide a bound, so the LP starts without
//! any, and takes in those that its y fails to serve until there are none.

use alloc::vec;
use alloc::vec::Vec;

use super::TOLERANCE;
use super::lifted_cut::{self, LiftedCut};
use super::primal::{Rounding, Solution};
use super::program::{Cost, Draft, Extent, Kind, Program};
use super::solver::{Solved, Solver};
use crate::context::Observer;
use crate::model::{Customer, Site};
use crate::paper::Failure;
use crate::paper::f3::Choice;
use crate::paper::frame::{Frame, Scale};
use crate::paper::model::Var;
use crate::paper::sets::Sets;

/// How many customers join in one round, and with how many sets.
const JOINING: usize = 4;
const FIRST_SETS: usize = 32;

/// A smaller value of a variable is rounding noise.
const NOISE: f64 = 1e-9;

pub(in crate::paper) struct Relaxation<'a> {
    program: Program<'a>,
    pub(super) solver: Solver<'a>,
    /// For each customer in the LP, how many of its sets are.
    held: Vec<Option<usize>>,
    /// The separation LPs that found no cut at the latest solution, each with its z. They are
    /// proven only if that solution turns out to be the answer.
    without_cut: Vec<(Solved, f64)>,
}

/// A customer in the LP, with its variables of F1.
type Member = (Customer, Vec<(Site, Var)>);

impl<'a> Relaxation<'a> {
    pub(super) fn new(program: Program<'a>, observer: &'a mut dyn Observer) -> Self {
        Self {
            program,
            solver: Solver::new(observer),
            held: vec![None; program.instance.customers()],
            without_cut: Vec::new(),
        }
    }

    pub(super) fn scale(&self) -> Scale {
        self.program.scale
    }

    pub(super) fn set_scale(&mut self, scale: Scale) {
        self.program.scale = scale;
    }

    /// About how far the LP lifted with `bound` lies above it, or `None` if it is infeasible.
    /// The value is not proven, so it can only guide a search.
    pub fn rise(&mut self, bound: u64) -> Result<Option<f64>, Failure> {
        let excess =
            self.solve(Cost::Excess(bound), f64::INFINITY)?.map(|solved| solved.solution.objective);
        Ok(excess.map(|excess| self.program.scale.to_instance(excess - 10.0 * TOLERANCE)))
    }

    /// Whether lifting with `radius` gives `radius` again. Either answer is confirmed.
    pub fn is_fixed_point(&mut self, radius: u64) -> Result<bool, Failure> {
        let allowed = if matches!(self.program.kind, Kind::Cover(..)) {
            self.program.problem.p as f64
        } else {
            0.0
        };
        let limit = allowed + 10.0 * TOLERANCE;
        self.set_scale(Scale::fitting(radius));
        let is_fixed =
            self.with_each_rounding(|this| match this.solve(Cost::Beyond(radius), limit)? {
                Some(solved) if solved.solution.objective <= limit => {
                    this.prove_no_cut().map(|()| true)
                }
                Some(solved) => {
                    let wanted = allowed.midpoint(solved.solution.objective);
                    this.solver.prove(&solved, wanted, allowed + TOLERANCE).map(|_| false)
                }
                None => Ok(false),
            })?;
        if !is_fixed {
            self.solver.proven = radius;
        }
        Ok(is_fixed)
    }

    fn prove_no_cut(&mut self) -> Result<(), Failure> {
        self.without_cut.drain(..).try_for_each(|(solved, z)| {
            self.solver.prove(&solved, -z - 5.0 * TOLERANCE, -z - 10.0 * TOLERANCE).map(drop)
        })
    }

    /// Repeats `attempt` with coarser lengths for as long as its answer cannot be confirmed.
    pub(super) fn with_each_rounding<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut answers = (0..Rounding::ALL.len()).map(|first| {
            self.solver.roundings = &Rounding::ALL[first..];
            attempt(self)
        });
        answers
            .find(|answer| !matches!(answer, Err(Failure::Numerical)))
            .unwrap_or(Err(Failure::Numerical))
    }

    /// An LP that relaxes the whole one, or `None` if that is proven infeasible. Unless its value is
    /// above `enough`, its solution serves every customer.
    /// For a set cover problem, a value up to p says only that p sites are enough.
    pub(super) fn solve(&mut self, cost: Cost, enough: f64) -> Result<Option<Solved>, Failure> {
        let Program { instance, problem, kind, .. } = self.program;
        let frame = if matches!(kind, Kind::Cover(..)) { Frame::counting } else { Frame::new };
        let mut cuts: Vec<(Customer, LiftedCut)> = Vec::new();
        loop {
            let mut draft = Draft::new(|model| frame(model, instance.sites(), problem));
            let mut members: Vec<Member> = Vec::new();
            for (customer, held) in Customer::all(instance.customers()).zip(&self.held) {
                let Some(sets) = *held else { continue };
                let x = self.program.add(&mut draft, customer, cost, Extent::Nearest(sets));
                for (_, cut) in cuts.iter().filter(|(owner, _)| *owner == customer) {
                    draft.model.add_row("lifted".into(), cut.row(&x, draft.frame.z));
                }
                members.push((customer, x));
            }
            self.without_cut.clear();
            let Some(mut solved) = self.solver.solve(draft.model)? else { return Ok(None) };
            if let Kind::LiftedF1(sets) = kind {
                solved =
                    self.tighten(solved, (sets, cost, enough), &draft.frame, &members, &mut cuts)?;
            }
            if solved.solution.objective > enough
                || !self.grow(&solved.solution, &draft.frame, cost)?
            {
                return Ok(Some(solved));
            }
        }
    }

    /// Takes in customers that `lp` fails, and more sets of those it has. Tells whether it did.
    fn grow(&mut self, lp: &Solution, frame: &Frame, cost: Cost) -> Result<bool, Failure> {
        let (mut y, z) = (self.opening(lp, frame), lp.value(frame.z));
        if matches!(self.program.kind, Kind::Cover(..)) && lp.objective > NOISE {
            // Any cover within p sites will do, and a fuller one fails fewer customers.
            let room = (self.program.problem.p as f64 / lp.objective).max(1.0);
            y.iter_mut().for_each(|value| *value = (*value * room).min(1.0));
        }
        let mut worst_first: Vec<_> = Customer::all(self.held.len())
            .filter(|&customer| !self.is_whole(customer, cost))
            .map(|customer| (self.nearest(customer, &y, Cost::Excess(0)).1, customer))
            .collect();
        worst_first.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut has_grown, mut joined) = (false, 0);
        for (_, customer) in worst_first {
            let held = self.held[customer.index()];
            if (held.is_some() || joined < JOINING) && !self.serves(customer, &y, z, cost)? {
                self.held[customer.index()] = Some(held.map_or(FIRST_SETS, |sets| 2 * sets));
                joined += usize::from(held.is_none());
                has_grown = true;
            }
        }
        Ok(has_grown)
    }

    fn is_whole(&self, customer: Customer, cost: Cost) -> bool {
        self.held[customer.index()].is_some_and(|held| match (self.program.kind, cost) {
            (Kind::Subsets(sets, _), Cost::Excess(_)) => held >= sets.of(customer).len(),
            _ => true,
        })
    }

    /// Whether `y` is sure to serve `customer` at a cost of `z`.
    fn serves(
        &mut self,
        customer: Customer,
        y: &[f64],
        z: f64,
        cost: Cost,
    ) -> Result<bool, Failure> {
        if let Kind::LiftedF1(sets) = self.program.kind {
            let (x, length) = self.nearest(customer, y, cost);
            return Ok(length.is_finite() && self.separate(sets, customer, &x, z, cost)?.is_none());
        }
        let mut draft = Draft::new(|model| Frame::fixed(model, y));
        self.program.add(&mut draft, customer, cost, Extent::Open(y));
        Ok(self.solver.find(&draft.model)?.is_ok_and(|lp| lp.objective <= z + TOLERANCE))
    }

    /// Adds lifted inequalities of F1 to `solved` and to `cuts`, until its y serves all `members`.
    fn tighten(
        &mut self,
        mut solved: Solved,
        (sets, cost, enough): (&Sets, Cost, f64),
        frame: &Frame,
        members: &[Member],
        cuts: &mut Vec<(Customer, LiftedCut)>,
    ) -> Result<Solved, Failure> {
        let mut served = 0;
        for (customer, vars) in members.iter().cycle() {
            let now = &solved.solution;
            if served == members.len() || now.objective > enough {
                break;
            }
            let (y, z) = (self.opening(now, frame), now.value(frame.z));
            let x = vars.iter().map(|&(site, var)| (site, now.value(var)));
            let x: Vec<_> = x.filter(|&(_, value)| value > NOISE).collect();
            let is_served = self.serves(*customer, &y, z, cost)?;
            let cut = if is_served { None } else { self.separate(sets, *customer, &x, z, cost)? };
            let Some(cut) = cut else {
                served += 1;
                continue;
            };
            let row = cut.row(vars, frame.z);
            if row.violation(|var| now.value(var)) <= 0.0 {
                return Err(Failure::Numerical);
            }
            (solved, served) = (self.solver.add_row(solved, row)?, 0);
            cuts.push((*customer, cut));
            self.without_cut.clear();
        }
        Ok(solved)
    }

    /// A lifted inequality that `x` and `z` break, if there is one.
    fn separate(
        &mut self,
        sets: &Sets,
        customer: Customer,
        x: &[(Site, f64)],
        z: f64,
        cost: Cost,
    ) -> Result<Option<LiftedCut>, Failure> {
        let Program { instance, scale, .. } = self.program;
        let choices: Vec<_> = (sets.of(customer))
            .map(|(sites, length)| Choice { sites, cost: cost.of(length, scale) })
            .collect();
        // A fixed point turns only on whether some w·x is positive, and small weights cut deeper.
        let limit = if matches!(cost, Cost::Beyond(_)) { 1.0 } else { 1e3 };
        let solved = self.solver.solve(lifted_cut::separation(x, &choices, limit))?;
        let solved = solved.ok_or(Failure::Numerical)?;
        if -solved.solution.objective > z + TOLERANCE {
            let known: Vec<_> = x
                .iter()
                .enumerate()
                .map(|(k, &(site, _))| (site, solved.solution.value(Var(k))))
                .collect();
            let mut others: Vec<_> = Site::all(instance.sites()).collect();
            others.sort_by_key(|&site| instance.distance(customer, site));
            let weights = lifted_cut::complete(instance.sites(), &known, &others, &choices);
            let cut = LiftedCut::new(weights, &choices);
            if cut.least_z(x) > z + TOLERANCE {
                return Ok(Some(cut));
            }
        }
        self.without_cut.push((solved, z));
        Ok(None)
    }

    /// The x of F1 that takes the nearest α of `y`, and its length: infinite if `y` has too little.
    fn nearest(&self, customer: Customer, y: &[f64], cost: Cost) -> (Vec<(Site, f64)>, f64) {
        let mut routes = self.program.routes(customer, cost, Extent::Open(y));
        routes.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut x, mut missing, mut total) = (Vec::new(), self.program.problem.alpha as f64, 0.0);
        for (site, length) in routes {
            let share = y[site.index()].min(missing);
            x.push((site, share));
            (missing, total) = (missing - share, total + share * length);
            if missing <= NOISE {
                return (x, total);
            }
        }
        (x, f64::INFINITY)
    }

    fn opening(&self, lp: &Solution, frame: &Frame) -> Vec<f64> {
        let y = Site::all(self.program.instance.sites()).map(|site| lp.value(frame.y(site)));
        y.map(|value| if value > NOISE { value.min(1.0) } else { 0.0 }).collect()
    }
}
