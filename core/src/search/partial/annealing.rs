//! Lowering the weight beyond the target by simulated annealing, after Kirkpatrick, Gelatt and Vecchi.
//!
//! A step takes one open site away and draws its new place from all, each with a chance that grows
//! exponentially with the weight that it would cover: the heat-bath rule. Each *cooling* starts from
//! the best plan at a random temperature, and the coolings grow longer.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::coverage::Coverage;
use super::sample::Sample;
use crate::context::{Budget, Random, Task};
use crate::model::{Allowance, Plan, Radius, Ratio, Stop};
use crate::search::Found;
use crate::search::plans::{Pace, PlanSearch, Recipe};

/// The range of a cooling's first temperature, and its last, in units of [`Cooling::unit`].
const HOTTEST: f32 = 2.0;
const LEAST_HOT: f32 = 0.3;
const COLDEST: f32 = 0.06;

/// The steps of the first cooling and of the longest, for each site to choose, and their growth.
const FIRST_SWEEPS: u64 = 8;
const MOST_SWEEPS: u64 = 4096;
const SWEEP_GROWTH: Ratio = Ratio(9, 8);

/// A place whose gain is so many temperatures below the best is not drawn.
const NEGLIGIBLE: f32 = 10.0;

/// The steps of a head start for each site to choose, and those until the search has stalled for
/// each site and each site to choose, with a cap.
const HEAD_START_STEPS: u64 = 32;
const STALL_STEPS: u64 = 128;
const MOST_STALL_STEPS: u64 = 4_000_000;

/// A sample has at most so many customers and so many sites. It shrinks until its lists fit this
/// share of the free memory.
const LARGEST_SAMPLE: [usize; 2] = [1 << 15, 1 << 13];
const MEMORY_SHARE: Ratio = Ratio(3, 4);

/// The lists are built afresh once the target is below this share of their radius.
const REBUILD_BELOW: Ratio = Ratio(4, 5);

/// Another sample is drawn after this many times the work that drawing the last one took.
const SAMPLE_LIFE: u64 = 8;

pub(super) struct Annealing<'a> {
    task: &'a Task<'a>,
    allowance: &'a Allowance,
    seed: u64,
    random: Random,
    best: Plan,
    walk: Option<Walk<'a>>,
    sweeps: u64,
    pace: Pace,
}

/// The search on one sample.
struct Walk<'a> {
    coverage: Coverage<'a>,
    /// The radius of its lists, and the work that it has left unless it is the whole instance.
    built_for: Radius,
    life: Option<u64>,
    /// A plan with at most this weight beyond the radius is scored on everyone.
    goal: Option<u64>,
    /// The open sites that may close, and how many of the open sites are current.
    movable: Vec<usize>,
    staying: usize,
    cooling: Cooling,
    gains: Vec<u64>,
}

#[derive(Default)]
struct Cooling {
    /// About how much the weight beyond the radius differs between two good places for a site.
    unit: f32,
    temperature: f32,
    factor: f32,
    steps_left: u64,
}

impl<'a> Annealing<'a> {
    pub fn boxed(
        start: Plan,
        task: &'a Task<'a>,
        seed: u64,
    ) -> Result<Box<dyn PlanSearch + 'a>, Stop> {
        let allowance = task.allowance().ok_or(Stop::Stalled)?;
        let freedom = task.freedom().unwrap_or(0) as u64;
        let stall_limit = (task.sites() as u64 * STALL_STEPS * freedom).min(MOST_STALL_STEPS);
        let pace = Pace { idle: 0, head_start: HEAD_START_STEPS * freedom, stall_limit };
        let (random, sweeps) = (Random::new(seed), FIRST_SWEEPS);
        Ok(Box::new(Self { task, allowance, seed, random, best: start, walk: None, sweeps, pace }))
    }

    /// Takes the walk, or starts one if that has lists for a far larger radius or is old.
    fn take_walk(&mut self, target: Radius, budget: &mut Budget<'_>) -> Result<Walk<'a>, Stop> {
        let is_fit = |walk: &Walk<'_>| {
            target.0 >= REBUILD_BELOW.of(walk.built_for.0)
                && (walk.life != Some(0) || walk.cooling.steps_left > 0)
        };
        if let Some(walk) = self.walk.take().filter(is_fit) {
            return Ok(walk);
        }
        let (before, memory) = (budget.work(), self.task.memory);
        let coverage = memory
            .with_at_most(MEMORY_SHARE.of(memory.available()), || self.cover(target, budget))?;
        let life = SAMPLE_LIFE * (budget.work() - before);
        Ok(Walk {
            built_for: target,
            life: (!coverage.sample.is_whole(self.task)).then_some(life),
            goal: Some(coverage.sample.most),
            movable: Vec::new(),
            staying: 0,
            cooling: Cooling::new(&coverage.sample, self.task),
            gains: Vec::new(),
            coverage,
        })
    }

    /// The lists of the largest sample that fits. Customers are worth more in it than sites.
    fn cover(&mut self, target: Radius, budget: &mut Budget<'_>) -> Result<Coverage<'a>, Stop> {
        let Self { task, allowance, best, random, .. } = self;
        let mut size = [task.customers(), task.sites()];
        size = [size[0].min(LARGEST_SAMPLE[0]), size[1].min(LARGEST_SAMPLE[1].max(4 * task.p))];
        while size[0] > 0 && size[1] > 0 {
            let sample = Sample::draw(size, best, allowance, task, random);
            if let Some(coverage) = Coverage::new(sample, target, allowance, task, budget)? {
                return Ok(coverage);
            }
            size[usize::from(8 * size[1] > size[0])] /= 2;
        }
        Err(Stop::MemoryLimit)
    }

    /// The walk's plan, if it is within `target`. On a sample it may only seem to be.
    fn confirm(
        &self,
        walk: &mut Walk<'_>,
        target: Radius,
        budget: &mut Budget<'_>,
    ) -> Option<Plan> {
        let plan = walk.coverage.plan();
        let is_within = walk.life.is_none()
            || self.task.score(&plan, budget).is_some_and(|radius| radius <= target);
        if !is_within {
            let beyond = walk.coverage.beyond;
            walk.goal = beyond.checked_sub(1 + beyond / 128);
        }
        is_within.then_some(plan)
    }
}

impl PlanSearch for Annealing<'_> {
    fn prepare(&mut self, _target: Radius, _budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.pace.idle = 0;
        Ok(())
    }

    fn advance(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        let mut walk = self.take_walk(target, budget)?;
        let before = budget.work();
        if walk.cooling.steps_left == 0 {
            walk.load(&self.best, self.task, budget);
            walk.cooling.start(self.sweeps * walk.movable.len().max(1) as u64, &mut self.random);
            self.sweeps = SWEEP_GROWTH.of(self.sweeps).max(self.sweeps + 1).min(MOST_SWEEPS);
        }
        if walk.coverage.radius != target {
            walk.coverage.set_radius(target, budget);
        }
        walk.step(self.task, &mut self.random, budget);
        self.pace.idle += 1;
        let is_due = Some(walk.coverage.beyond) <= walk.goal;
        let found = is_due.then(|| self.confirm(&mut walk, target, budget)).flatten();
        found.iter().for_each(|plan| self.best.clone_from(plan));
        walk.life = walk.life.map(|life| life.saturating_sub(budget.work() - before));
        self.walk = Some(walk);
        if found.is_some() { Ok(found) } else { budget.poll().map(|()| None) }
    }

    /// The cooling under way goes on. A sample may lack the plan's sites, so it is drawn afresh.
    fn adopt(&mut self, plan: &Plan, _budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.best.clone_from(plan);
        self.walk.iter_mut().for_each(|walk| walk.life = walk.life.map(|_| 0));
        Ok(())
    }

    fn pace(&self) -> Pace {
        self.pace
    }

    fn radius(&self, plan: &Plan, budget: &mut Budget<'_>) -> Option<Radius> {
        self.task.score(plan, budget)
    }

    fn recipe(&self) -> Recipe {
        let (seed, best) = (self.seed, self.best.clone());
        Box::new(move |worker, task, _| {
            Annealing::boxed(best.clone(), task, seed.wrapping_add(worker.into()))
        })
    }
}

impl Walk<'_> {
    fn load(&mut self, plan: &Plan, task: &Task<'_>, budget: &mut Budget<'_>) {
        self.coverage.load(plan, budget);
        let Coverage { sample, is_open, .. } = &self.coverage;
        let is_movable = |&place: &usize| is_open[place] && task.is_free(sample.sites[place]);
        self.movable = (0..is_open.len()).filter(is_movable).collect();
        self.staying = task.staying(plan.sites());
    }

    fn step(&mut self, task: &Task<'_>, random: &mut Random, budget: &mut Budget<'_>) {
        let Self { coverage, movable, gains, .. } = self;
        let (temperature, chosen) = (self.cooling.next(), random.below(movable.len()));
        let Some(&closing) = movable.get(chosen) else { return };
        coverage.gains_without(closing, gains, budget);
        let is_current = |place: usize| task.is_current(coverage.sample.sites[place]);
        let has_move = self.staying > task.must_stay || !is_current(closing);
        let may_open = |place: usize| {
            place == closing || (!coverage.is_open[place] && (has_move || is_current(place)))
        };
        let opening = draw(gains, may_open, closing, temperature, random, budget);
        if opening != closing {
            self.staying += usize::from(is_current(opening));
            self.staying -= usize::from(is_current(closing));
            movable[chosen] = opening;
            coverage.swap(closing, opening, budget);
        }
    }
}

/// Draws an allowed place with a chance of exp(gain / temperature). `first` is one.
fn draw(
    gains: &[u64],
    is_allowed: impl Fn(usize) -> bool,
    first: usize,
    temperature: f32,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> usize {
    let raise = |best, (place, &gain)| if gain > best && is_allowed(place) { gain } else { best };
    let best = gains.iter().enumerate().fold(gains[first], raise);
    let least = best.saturating_sub((NEGLIGIBLE * temperature) as u64);
    let (mut drawn, mut sum) = (first, 0.0);
    for (place, &gain) in gains.iter().enumerate() {
        if gain >= least && is_allowed(place) {
            let chance = libm::expf(-((best - gain) as f32) / temperature);
            sum += chance;
            drawn = if random.fraction() * sum < chance { place } else { drawn };
            budget.spend(24);
        }
    }
    budget.spend(2 * gains.len());
    drawn
}

impl Cooling {
    /// One that has ended. Its unit is the standard deviation of the weight that one site leaves
    /// beyond the radius, and about one customer's at least.
    fn new(sample: &Sample, task: &Task<'_>) -> Self {
        let weights = || sample.weights.iter().map(|&weight| weight.min(sample.most + 1) as f32);
        let (total, squares) = (weights().sum::<f32>(), weights().map(|it| it * it).sum::<f32>());
        let typical = squares / total;
        let unit = libm::sqrtf(typical * (sample.most as f32 / task.p as f32).max(typical / 4.0));
        Self { unit: unit.max(f32::EPSILON), ..Self::default() }
    }

    fn start(&mut self, steps: u64, random: &mut Random) {
        let first = LEAST_HOT * libm::powf(HOTTEST / LEAST_HOT, random.fraction());
        self.factor = libm::powf(COLDEST / first, 1.0 / steps as f32);
        (self.temperature, self.steps_left) = (first * self.unit, steps);
    }

    fn next(&mut self) -> f32 {
        self.steps_left -= 1;
        self.temperature *= self.factor;
        self.temperature
    }
}
