//! The tables of runs.

use alphacenter::device::upload;
use alphacenter::input::Input;
use alphacenter_core::link::{Outcome, Request, bake};
use alphacenter_core::{Radius, Status};
use alphacenter_tests::generate::field_sizes;
use alphacenter_tests::{Folder, image};
use anyhow::{Context, Result};

use crate::rig::{Rig, from_nothing, good_plan, optimal_plan};
use crate::{Args, table};

const REPAIRED: [&str; 8] = ["pmed1", "pmed2", "pmed3", "pmed4", "pmed5", "att48", "st70", "rd100"];
const SOLVED: [&str; 2] = ["att48", "pmed1"];

/// For the files that give no p.
const PLAN_SIZES: [usize; 2] = [10, 20];

pub fn repairs(args: &Args, rig: &mut Rig, moves: usize) -> Result<()> {
    table(
        &format!("Every single failure of an optimal plan, with {moves} moves"),
        "Instance | p | Proven | Median, M instructions | Largest | Instructions per work",
    );
    let mut all = Vec::new();
    for name in REPAIRED.into_iter().filter(|name| args.selects(name)) {
        let input = read(args, name)?;
        let held = upload(&mut rig.client, &input)?;
        for p in input.p.map_or(PLAN_SIZES.into(), |p| vec![p]) {
            let mut job = optimal_plan(&input, p)?;
            job.repair.max_moves = Some(moves);
            let runs = job.single_failures().map(|(_, job)| rig.run(&input, &held, &job));
            let runs = runs.collect::<Result<Vec<_>>>().context(name)?;
            println!("| {name} | {p} | {} |", summary(&runs));
            all.extend(runs);
        }
    }
    if !all.is_empty() {
        println!("| All | | {} |", summary(&all));
    }
    Ok(())
}

pub fn solves(args: &Args, rig: &mut Rig) -> Result<()> {
    table(
        "From nothing",
        "Instance | p | Status | Radius | Bound | Nodes | Work | M instructions | \
         Instructions per work",
    );
    for name in SOLVED.into_iter().filter(|name| args.selects(name)) {
        let input = read(args, name)?;
        let (held, p) = (upload(&mut rig.client, &input)?, input.p.unwrap_or(PLAN_SIZES[0]));
        let run = rig.run(&input, &held, &from_nothing(p)).context(name)?;
        let length = |units| input.resolution.length(Radius(units)).to_string();
        println!(
            "| {name} | {p} | {} | {} | {} | {} | {} | {} |",
            status(&run),
            run.radius.map_or("none".into(), length),
            length(run.lower_bound),
            run.counts.nodes,
            run.counts.work,
            cost(&run),
        );
    }
    Ok(())
}

pub fn memory(args: &Args, plain: &[u8]) -> Result<()> {
    table(
        "Memory in bytes, when a good plan's first site fails",
        "Instance | p | Moves | Instance bytes | Solver budget | Peak heap | Peak stack | Status | \
         M instructions | Instructions per work",
    );
    for size in field_sizes().into_iter().filter(|size| args.selects(size.name)) {
        let input = Input::parse(&size.text)?;
        let job = good_plan(&input, size.p)?;
        let baked = size.baked.then(|| bake(&*input.instance, true, None)).transpose()?;
        let elf = baked.as_ref().map_or(plain.into(), |bytes| {
            image::baked(&Folder::with("instance.bin", bytes).path("instance.bin"))
        });
        let mut rig = Rig::start(&elf, args.work_limit)?;
        let held = upload(&mut rig.client, &input)?;
        let heap = rig.client.state(&Request::ReadState)?.heap_used_bytes;
        let bytes = baked.map_or(number(heap), |bytes| format!("{} in flash", bytes.len()));
        let (_, mut job) = job.single_failures().next().context("an empty plan")?;
        for moves in [0, 2] {
            job.repair.max_moves = Some(moves);
            let run = rig.run(&input, &held, &job).context(size.name)?;
            println!(
                "| {} | {} | {moves} | {bytes} | {} | {} | {} | {} | {} |",
                size.name,
                size.p,
                number(run.budget.memory_bytes),
                number(run.usage.peak_heap_bytes),
                number(run.usage.peak_stack_bytes),
                status(&run),
                cost(&run),
            );
        }
    }
    Ok(())
}

fn read(args: &Args, name: &str) -> Result<Input> {
    let (folder, extension) =
        if name.starts_with("pmed") { ("pmed", "txt") } else { ("tsplib", "tsp") };
    Input::read(&args.data_dir.join(folder).join(name).with_extension(extension))
}

/// The proven runs, the median and largest instructions, and the instructions per unit of work.
fn summary(runs: &[Outcome]) -> String {
    let proven = runs.iter().filter(|run| run.status == Status::Optimal).count();
    let mut costs: Vec<f64> = runs.iter().map(instructions).collect();
    costs.sort_by(f64::total_cmp);
    let (count, work) = (costs.len(), runs.iter().map(|run| run.counts.work).sum::<u64>());
    format!(
        "{proven} of {count} | {:.2} | {:.2} | {:.1}",
        costs[(count - 1) / 2].midpoint(costs[count / 2]) / 1e6,
        costs[count - 1] / 1e6,
        costs.iter().sum::<f64>() / work as f64
    )
}

/// Millions of instructions, and instructions per unit of work.
fn cost(run: &Outcome) -> String {
    format!("{:.2} | {:.1}", instructions(run) / 1e6, instructions(run) / run.counts.work as f64)
}

fn instructions(run: &Outcome) -> f64 {
    run.usage.instructions.map_or(f64::NAN, |count| count as f64)
}

fn status(run: &Outcome) -> String {
    let stop = run.stop.map(|stop| format!(" ({stop:?})")).unwrap_or_default();
    format!("{:?}{stop}", run.status)
}

fn number(number: Option<u32>) -> String {
    number.map_or("unknown".into(), |number| number.to_string())
}
