//! Several threads prove what one does, in one certificate.

mod support;

use std::ops::ControlFlow;

use alphacenter_core::{Method, Problem, Progress, Settings, Site, Status, Stop, solve};
use support::tangle;

fn on(threads: usize, method: Method) -> Settings {
    let mut settings = Settings::default();
    (settings.threads, settings.method) = (threads, method);
    settings
}

/// Without the heuristics, workers find plans and the radius falls while they work.
#[test]
fn any_number_of_threads_proves_the_same_radius() {
    let mut shared = 0;
    for seed in 0..18 {
        let (matrix, mut problem) = (tangle(40, seed), Problem::new(6, 1 + seed as usize % 3));
        problem.exclude = vec![Site(seed as u32)];
        let alone = solve(&matrix, &problem, &Settings::default(), &mut ()).unwrap();
        let method = [Method::Cover, Method::TreeOnly, Method::CellsOnly][seed as usize / 3 % 3];
        let together = support::certified(&matrix, &problem, &on(2 + seed as usize % 4, method));
        assert_eq!((together.status, together.radius), (Status::Optimal, alone.radius), "{seed}");
        shared += u32::from(together.statistics.peak_memory > alone.statistics.peak_memory * 3 / 2);
    }
    assert!(shared >= 6, "only {shared} runs had workers");
}

#[test]
fn a_stopped_run_on_threads_certifies_its_bound() {
    let (matrix, problem) = (tangle(80, 1), Problem::new(10, 2));
    for work in [60, 200, 600].map(|millions| millions * 1_000_000) {
        let mut settings = on(3, Method::Cover);
        settings.work_limit = Some(work);
        assert_eq!(support::certified(&matrix, &problem, &settings).stop, Some(Stop::WorkLimit));
    }
}

#[test]
fn the_observer_stops_every_thread() {
    let mut observer = |progress: &Progress<'_>| {
        if progress.statistics.nodes > 50 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let stopped = solve(&tangle(80, 1), &Problem::new(10, 2), &on(4, Method::Cover), &mut observer);
    assert_eq!(stopped.unwrap().stop, Some(Stop::Observer));
}
