//! Solving a large LP through small ones. Few customers decide a bound, so the LP starts without
//! any, and takes in those that its y fails to serve until there are none.

use alloc::vec;
use alloc::vec::Vec;

use super::program::{Cost, Draft, Extent, Kind, Program};
use super::{TOLERANCE, lifted_cut, retry};
use crate::context::{Event, Observer, Progress};
use crate::model::{Customer, Radius, Site, Statistics};
use crate::paper::Failure;
use crate::paper::f3::Choice;
use crate::paper::frame::Frame;
use crate::paper::lp::{Lp, LpError};
use crate::paper::model::{Model, Row, Var};
use crate::paper::sets::Sets;

/// minilp cannot be interrupted, so it gets no LP that would take it more than seconds.
const MAX_ROWS: usize = 8_000;
const MAX_COEFFICIENTS: usize = 100_000;

/// How many customers join in one round, and with how many sets.
const JOINING: usize = 4;
const FIRST_SETS: usize = 32;

/// A smaller value of a variable is rounding noise.
const NOISE: f64 = 1e-9;

pub(in crate::paper) struct Relaxation<'a> {
    program: Program<'a>,
    observer: &'a mut dyn Observer,
    /// For each customer in the LP, how many of its sets are.
    held: Vec<Option<usize>>,
    /// For the observer: no radius is smaller.
    proven: u64,
}

/// A customer in the LP, with its variables of F1.
type Member = (Customer, Vec<(Site, Var)>);

impl<'a> Relaxation<'a> {
    pub(super) fn new(program: Program<'a>, observer: &'a mut dyn Observer) -> Self {
        Self { program, observer, held: vec![None; program.instance.customers()], proven: 0 }
    }

    /// How far the LP lifted with `bound` lies above it at least, or `None` if it is infeasible.
    pub fn rise(&mut self, bound: u64) -> Result<Option<f64>, Failure> {
        self.proven = bound;
        let excess = self.solve(Cost::Excess(bound), f64::INFINITY)?;
        Ok(excess.map(|excess| self.program.scale.to_instance(excess - 10.0 * TOLERANCE)))
    }

    /// Whether lifting with `radius` gives `radius` again.
    pub fn is_fixed_point(&mut self, radius: u64) -> Result<bool, Failure> {
        let allowed =
            if matches!(self.program.kind, Kind::Cover(..)) { self.program.problem.p } else { 0 };
        let limit = allowed as f64 + 10.0 * TOLERANCE;
        let is_fixed = self.solve(Cost::Beyond(radius), limit)?.is_some_and(|value| value <= limit);
        if !is_fixed {
            self.proven = radius;
        }
        Ok(is_fixed)
    }

    /// The whole LP's optimum, or any lower bound on it above `enough`. `None` if it is infeasible.
    /// For a set cover problem, a value up to p says only that p sites are enough.
    pub(super) fn solve(&mut self, cost: Cost, enough: f64) -> Result<Option<f64>, Failure> {
        let Program { instance, problem, kind, .. } = self.program;
        let frame = if matches!(kind, Kind::Cover(..)) { Frame::counting } else { Frame::new };
        let mut cuts: Vec<(Customer, Vec<f64>)> = Vec::new();
        loop {
            let mut draft = Draft::new(|model| frame(model, instance.sites(), problem));
            let mut members: Vec<Member> = Vec::new();
            for (customer, held) in Customer::all(instance.customers()).zip(&self.held) {
                let Some(sets) = *held else { continue };
                let x = self.program.add(&mut draft, customer, cost, Extent::Nearest(sets));
                for (_, weights) in cuts.iter().filter(|(owner, _)| *owner == customer) {
                    draft.model.add_row("lifted".into(), lifted_row(weights, &x, draft.frame.z));
                }
                members.push((customer, x));
            }
            let mut lp = self.optimum(&draft.model)?;
            if let Kind::LiftedF1(sets) = kind {
                lp = self.tighten(lp, (sets, cost, enough), &draft.frame, &members, &mut cuts)?;
            }
            let Some(lp) = lp else { return Ok(None) };
            if lp.objective() > enough || !self.grow(&lp, &draft.frame, cost)? {
                return Ok(Some(lp.objective()));
            }
        }
    }

    /// Takes in customers that `lp` fails, and more sets of those it has. Tells whether it did.
    fn grow(&mut self, lp: &Lp, frame: &Frame, cost: Cost) -> Result<bool, Failure> {
        let (mut y, z) = (self.opening(lp, frame), lp.value(frame.z));
        if matches!(self.program.kind, Kind::Cover(..)) && lp.objective() > NOISE {
            // Any cover within p sites will do, and a fuller one fails fewer customers.
            let room = (self.program.problem.p as f64 / lp.objective()).max(1.0);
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
        Ok(self.optimum(&draft.model)?.is_some_and(|lp| lp.objective() <= z + TOLERANCE))
    }

    /// Adds lifted inequalities of F1 to `lp` and to `cuts`, until its y serves all `members`.
    fn tighten(
        &mut self,
        mut lp: Option<Lp>,
        (sets, cost, enough): (&Sets, Cost, f64),
        frame: &Frame,
        members: &[Member],
        cuts: &mut Vec<(Customer, Vec<f64>)>,
    ) -> Result<Option<Lp>, Failure> {
        let mut served = 0;
        for (customer, vars) in members.iter().cycle() {
            let Some(now) = lp.take_if(|lp| served < members.len() && lp.objective() <= enough)
            else {
                break;
            };
            let (y, z) = (self.opening(&now, frame), now.value(frame.z));
            let x = vars.iter().map(|&(site, var)| (site, now.value(var)));
            let x: Vec<_> = x.filter(|&(_, value)| value > NOISE).collect();
            let is_served = self.serves(*customer, &y, z, cost)?;
            let weights =
                if is_served { None } else { self.separate(sets, *customer, &x, z, cost)? };
            let cut = weights.map(|weights| (lifted_row(&weights, vars, frame.z), weights));
            match cut.filter(|(row, _)| row.violation(|var| now.value(var)) > TOLERANCE) {
                Some((row, weights)) => {
                    cuts.push((*customer, weights));
                    (lp, served) = (feasible(now.add_row(&row))?, 0);
                }
                None => (lp, served) = (Some(now), served + 1),
            }
        }
        Ok(lp)
    }

    /// The weights of a lifted inequality that `x` and `z` break, if there is one.
    fn separate(
        &mut self,
        sets: &Sets,
        customer: Customer,
        x: &[(Site, f64)],
        z: f64,
        cost: Cost,
    ) -> Result<Option<Vec<f64>>, Failure> {
        let Program { instance, scale, .. } = self.program;
        let choices: Vec<_> = (sets.of(customer))
            .map(|(sites, length)| Choice { sites, cost: cost.of(length, scale) })
            .collect();
        // A fixed point turns only on whether some w·x is positive, and small weights cut deeper.
        let limit = if matches!(cost, Cost::Beyond(_)) { 1.0 } else { 1e3 };
        let lp =
            self.optimum(&lifted_cut::separation(x, &choices, limit))?.ok_or(Failure::Numerical)?;
        if -lp.objective() <= z + TOLERANCE {
            return Ok(None);
        }
        let known: Vec<_> =
            x.iter().enumerate().map(|(k, &(site, _))| (site, lp.value(Var(k)))).collect();
        let mut others: Vec<_> = Site::all(instance.sites()).collect();
        others.sort_by_key(|&site| instance.distance(customer, site));
        Ok(Some(lifted_cut::complete(instance.sites(), &known, &others, &choices)))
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

    fn opening(&self, lp: &Lp, frame: &Frame) -> Vec<f64> {
        let y = Site::all(self.program.instance.sites()).map(|site| lp.value(frame.y(site)));
        y.map(|value| if value > NOISE { value.min(1.0) } else { 0.0 }).collect()
    }

    fn optimum(&mut self, model: &Model) -> Result<Option<Lp>, Failure> {
        ask(self.observer, self.proven)?;
        let rows = model.rows.len();
        let coefficients = model.rows.iter().map(|(_, row)| row.terms.len()).sum();
        if rows > MAX_ROWS || coefficients > MAX_COEFFICIENTS {
            return Err(Failure::LpTooLarge { rows, coefficients });
        }
        feasible(retry::solve(model))
    }
}

/// Asks the observer whether to go on.
pub(super) fn ask(observer: &mut dyn Observer, proven: u64) -> Result<(), Failure> {
    let (lower_bound, statistics) = (Radius(proven), Statistics::default());
    let progress =
        Progress { event: Event::Tick, plan: None, radius: None, lower_bound, statistics };
    if observer.observe(&progress).is_break() { Err(Failure::Stopped) } else { Ok(()) }
}

fn feasible(solved: Result<Lp, LpError>) -> Result<Option<Lp>, Failure> {
    match solved {
        Ok(lp) => Ok(Some(lp)),
        Err(LpError::Infeasible) => Ok(None),
        Err(_) => Err(Failure::Numerical),
    }
}

fn lifted_row(weights: &[f64], x: &[(Site, Var)], z: Var) -> Row {
    Row::below(x.iter().map(|&(site, var)| (var, weights[site.index()])), z)
}
