//! Other threads that run the [`Sampling`] search, each with a seed of its own.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::sampling::Sampling;
use super::space::Space;
use crate::conditions::{Blueprint, Conditions};
use crate::{Instance, Memory, Plan, Progress, Radius, Run, Settings, Statistics, Stop};

/// Dropping this calls the threads back.
pub(super) struct Scouts(Arc<Shared>);

struct Shared {
    space: Arc<Space>,
    conditions: Blueprint,
    is_over: AtomicBool,
    news: Mutex<News>,
}

struct News {
    /// The best plan of any thread, and its radius.
    plan: Plan,
    radius: Radius,
    statistics: Statistics,
}

impl Scouts {
    /// `None` without a crew or a plan.
    pub fn send(
        space: &Arc<Space>,
        conditions: &Conditions<'_>,
        settings: &Settings,
        run: &Run<'_>,
    ) -> Option<Self> {
        let (crew, plan, radius) = (run.crew?, run.plan()?.clone(), run.radius()?);
        let shared = Arc::new(Shared {
            space: Arc::clone(space),
            conditions: conditions.blueprint(),
            is_over: AtomicBool::new(false),
            news: Mutex::new(News { plan, radius, statistics: Statistics::default() }),
        });
        for helper in 1..=crew.helpers {
            let seed = settings.seed.wrapping_add(helper.into());
            let (shared, memory) = (Arc::clone(&shared), Memory::new(settings.memory_limit));
            // A scout that runs out of memory only leaves the search to the others.
            (crew.start)(Box::new(move |instance| _ = shared.scout(instance, &memory, seed)));
        }
        Some(Self(shared))
    }

    /// Brings the run and the scouts to the better of their plans.
    pub fn exchange(&self, run: &mut Run<'_>) {
        let mut news = self.0.lock();
        run.count_helpers(&mut news.statistics);
        match run.plan().zip(run.radius()) {
            Some((plan, radius)) if radius <= news.radius => {
                (news.plan, news.radius) = (plan.clone(), radius)
            }
            _ => {
                let (plan, radius) = (news.plan.clone(), news.radius);
                drop(news);
                run.record(&plan, radius);
            }
        }
    }
}

impl Drop for Scouts {
    fn drop(&mut self) {
        self.0.is_over.store(true, Ordering::Relaxed);
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn scout(&self, instance: &dyn Instance, memory: &Memory, seed: u64) -> Result<(), Stop> {
        let Some(points) = instance.points() else { return Ok(()) };
        let mut observer = |_: &Progress<'_>| {
            if self.is_over.load(Ordering::Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let run = &mut Run::new(instance, memory, &Settings::default(), &mut observer);
        let conditions = self.conditions.build(memory);
        let (mut search, mut found, mut peak) =
            (Sampling::new(&self.space, points, &conditions, seed), None, 0);
        loop {
            let mut news = self.lock();
            if let Some(better) = found.filter(|(_, radius)| *radius < news.radius) {
                (news.plan, news.radius) = better;
            }
            search.follow(&news.plan, news.radius);
            news.statistics.peak_memory +=
                memory.peak() - core::mem::replace(&mut peak, memory.peak());
            run.hand_in(&mut news.statistics);
            drop(news);
            found = search.round(run)?;
        }
    }
}
