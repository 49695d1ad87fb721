//! Follows a run, stops it after a second, and checks the certificate of the bound that it reached.
//!
//! ```text
//! cargo run -p alphacenter-core --example time_limit
//! ```

use std::error::Error;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use alphacenter_core::{Event, Metric, Point, Points, Problem, Progress, Solver, proof};

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let places = (0..400).map(|_| Point { x: rng.f64(), y: rng.f64() }).collect();
    let region = Points::new(places, None, Metric::Euclidean, 10_000.0)?;
    let problem = Problem::new(25, 2);

    // The solver reads no clock, so a time limit is an observer.
    let deadline = Instant::now() + Duration::from_secs(1);
    let mut observer = |progress: &Progress<'_>| {
        if progress.event != Event::Tick {
            println!("{:?}, and none is below {:?}", progress.radius, progress.lower_bound);
        }
        if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let mut certificate = Vec::new();
    let solver = Solver::new().observer(&mut observer).certificate(&mut certificate);
    let solution = solver.solve(&region, &problem)?;

    println!("{:?}, stopped by {:?}", solution.status, solution.stop);
    println!("The certificate proves {:?}", proof::check(&region, &problem, certificate)?);
    Ok(())
}
