//! The runs of one call of a [`Solver`](super::Solver). They share its observer, its certificate
//! and its work limit.

use alloc::boxed::Box;

use super::relay::Relay;
use crate::context::{Incumbent, Memory, Pacer, Run};
use crate::model::{
    Assessment, Instance, Needs, Plan, Problem, Radius, Settings, Solution, Statistics, Stop,
    assess_valid,
};
use crate::objectives::{Objective, Related};
#[cfg(feature = "minilp")]
use crate::paper::{BranchAndCut, Report, Setting};
use crate::proof_log::{Identity, ProofLog, Recorder, Step, bytes_to_write};
use crate::search::{Algorithm, Plain, Request, Strategy};

/// What a run is to do with its algorithm, such as [`search::solve`](crate::search::solve).
pub(super) type Goal<'g> = &'g dyn Fn(Request<'_>, &mut Run<'_>) -> Result<(), Stop>;

/// Builds an algorithm and hands it on. A pointer, so that a firmware links only the one it can reach.
pub(super) type Choice = fn(Options<'_>, &mut dyn FnMut(&mut dyn Algorithm));

/// What an algorithm is built from.
pub(super) struct Options<'a> {
    strategy: Strategy<'a>,
    objective: Objective,
    #[cfg(feature = "std")]
    allowance: Option<&'a crate::model::Allowance>,
    #[cfg(feature = "minilp")]
    paper: (&'a Problem, Setting, Option<&'a mut Report>),
}

pub(super) const DEFAULT: Choice = |mut options, body| {
    #[cfg(feature = "std")]
    if let Some(allowance) = options.allowance {
        return body(&mut crate::search::Partial(allowance, options.strategy));
    }
    body(&mut options.strategy);
};

pub(super) const RELATED: Choice =
    |options, body| body(&mut Related(options.objective, options.strategy));

#[cfg(feature = "minilp")]
pub(super) const PAPER: Choice = |options, body| {
    let ((problem, setting, report), mut unread) = (options.paper, Report::default());
    let report = report.unwrap_or(&mut unread);
    body(&mut BranchAndCut { problem, setting, report, default: options.strategy });
};

pub(super) struct Runs<'a> {
    pub settings: Settings,
    pub objective: Objective,
    pub choice: Choice,
    pub strategy: Strategy<'static>,
    pub relay: Relay<'a>,
    pub writer: Option<Box<dyn Recorder + 'a>>,
    /// The instance that the certificate is about, and how many sites it has, once it has begun.
    pub certified: Option<(Identity, usize)>,
    #[cfg(feature = "minilp")]
    pub paper: (Setting, Option<&'a mut Report>),
    /// The counts of the runs so far.
    pub spent: Statistics,
}

impl Runs<'_> {
    /// Pursues `goal` on `plain`, and writes its proof if there is a certificate.
    pub fn search(&mut self, goal: Goal<'_>, plain: Plain<'_>, start: Option<&Plan>) -> Solution {
        if let Some(identity) = self.identity(plain.instance) {
            self.record(Step::Begin(plain.problem, identity, plain.floor));
        }
        let (mut writer, choice) = (self.writer.take(), self.choice);
        let (strategy, objective) = (self.strategy.starting_from(start), self.objective);
        #[cfg(feature = "minilp")]
        let (setting, mut report) = (self.paper.0, self.paper.1.take());
        let options = Options {
            strategy,
            objective,
            #[cfg(feature = "std")]
            allowance: plain.allowance,
            #[cfg(feature = "minilp")]
            paper: (plain.problem, setting, report.as_deref_mut()),
        };
        let solution = self.run(
            plain.floor,
            writer.as_deref_mut().map(|writer| writer as _),
            |memory, run| {
                let Plain { instance, problem, .. } = plain;
                let mut outcome = Ok(());
                choice(options, &mut |algorithm| {
                    outcome = goal(Request { instance, problem, start, algorithm, memory }, run);
                });
                outcome
            },
        );
        #[cfg(feature = "minilp")]
        (self.paper.1 = report);
        self.writer = writer;
        self.record(Step::End(&solution));
        solution
    }

    /// One run, in which no radius counts as less than `floor`.
    pub fn run(
        &mut self,
        floor: Radius,
        log: Option<&mut dyn Recorder>,
        body: impl FnOnce(&Memory, &mut Run<'_>) -> Result<(), Stop>,
    ) -> Solution {
        let (mut memory, incumbent) =
            (Memory::new(self.settings.memory_limit), Incumbent::above(floor));
        let certified = self.certified.filter(|_| self.strategy.is_compact);
        memory.holds_proof = certified.is_some();
        let held = certified.map_or(0, |(_, sites)| bytes_to_write(sites));
        let _lease = memory.lease(held.min(memory.available()));
        let mut run = Run::new(self.settings.work_limit, &mut self.relay, &memory, &incumbent);
        run.budget.statistics = self.spent;
        run.log = ProofLog(log.map(|log| log as _));
        let stop = body(&memory, &mut run).err();
        let solution = run.finish(stop);
        self.spent = solution.statistics;
        solution
    }

    /// Starts a certificate of format 2, if one is wanted.
    pub fn state(&mut self, problem: &Problem, instance: &dyn Instance) {
        if let Some(identity) = self.identity(instance) {
            self.record(Step::State(problem, identity));
        }
    }

    /// That of the first instance that the certificate meets, which is the whole one.
    fn identity(&mut self, instance: &dyn Instance) -> Option<Identity> {
        self.writer.as_ref()?;
        if self.certified.is_none() {
            let identity = self.paced(instance, |read| Identity::of(instance, read));
            self.certified = Some((identity, instance.sites()));
        }
        self.certified.map(|(identity, _)| identity)
    }

    pub fn needs(&mut self, instance: &dyn Instance, problem: &Problem) -> Needs {
        self.paced(instance, |read| Needs::in_steps(instance, problem, read))
    }

    pub fn assess(
        &mut self,
        instance: &dyn Instance,
        problem: &Problem,
        plan: &Plan,
    ) -> Assessment {
        self.paced(instance, |read| assess_valid(instance, problem, plan, read))
    }

    /// Does work between runs, and calls the observer meanwhile.
    fn paced<T>(
        &mut self,
        instance: &dyn Instance,
        body: impl FnOnce(&mut dyn FnMut(usize)) -> T,
    ) -> T {
        let mut pacer = Pacer::new(&mut self.relay, instance.lookup_work()).after(self.spent);
        body(&mut |lookups| pacer.read(lookups))
    }

    pub fn record(&mut self, step: Step<'_, '_>) {
        self.writer.iter_mut().zip([step]).for_each(|(writer, step)| writer.record(step));
    }

    /// Calls `body` with the certificate set aside.
    pub fn unrecorded<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let writer = self.writer.take();
        let result = body(self);
        self.writer = writer;
        result
    }

    /// Calls `body` with a work limit of `total` at most.
    pub fn limited<T>(&mut self, total: Option<u64>, body: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.settings.work_limit;
        self.settings.work_limit = whole.into_iter().chain(total).min();
        let result = body(self);
        self.settings.work_limit = whole;
        result
    }
}
