//! Plans six sites for a town, and keeps the plan good as two of them fail.
//!
//! ```text
//! cargo run -p alphacenter-core --example solve_and_repair
//! ```

use alphacenter_core::{Error, Metric, Point, Points, Problem, Repair, Solver};

fn main() -> Result<(), Error> {
    // A 9 × 7 grid of blocks, 400 m by 250 m. Each is a customer and could host a site.
    let block = |at: u32| Point { x: f64::from(at % 9) * 400.0, y: f64::from(at / 9) * 250.0 };
    let town = Points::new((0..63).map(block).collect(), None, Metric::Euclidean, 1.0)?;
    let problem = Problem::new(6, 2);

    let solution = Solver::new().solve(&town, &problem)?;
    let mut plan = solution.plan.unwrap_or_default();
    println!("{:?}, {:?}: open {:?}", solution.status, solution.radius, plan.sites());

    // A repair is told of every site that is down, not only of the newest failure.
    let mut failed = Vec::new();
    for _ in 0..2 {
        let site = plan.sites()[0];
        failed.push(site);
        let mut failure = Repair::new(plan.clone(), failed.clone());
        failure.max_moves = Some(1);
        let repaired = Solver::new().repair(&town, &problem, &failure)?;
        println!("{site:?} fails: open {:?}, close {:?}", repaired.opened, repaired.closed);
        println!("  {:?}, {:?}", repaired.solution.status, repaired.solution.radius);
        plan = repaired.solution.plan.unwrap_or(plan);
    }
    Ok(())
}
