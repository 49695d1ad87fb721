//! A comparison as text: the runs side by side, then the verdict.

use alphacenter_core::Status;
use comfy_table::{CellAlignment, ContentArrangement, Table, presets};

use super::{Comparison, DeviceOutcome};
use crate::device::Held;
use crate::render::tables::{ABSENT, length};
use crate::render::words::{counted, grouped, id, list, series};
use crate::result::outcome::{Outcome, StopReason, status_name};

/// Long plans wrap, so that three of them fit in this many columns.
const WIDTH: u16 = 100;

const NOT_CYCLES: &str = "Instructions are emulated instructions, not cycles on hardware.\n";

/// Where the device has the instance.
pub fn instance(held: &Held) -> String {
    let info = held.info;
    let place = match (info.baked, held.sent) {
        (true, _) => "baked into the device's flash",
        (false, true) => "loaded onto the device",
        (false, false) => "already on the device",
    };
    format!(
        "{} and {}, {place} as {}, {} sorted lists\n\n",
        counted(info.customers.into(), "customer"),
        counted(info.sites.into(), "site"),
        if info.tabulated { "a table" } else { "points" },
        if info.sorted { "with" } else { "without" },
    )
}

pub fn side_by_side(comparison: &Comparison) -> String {
    let Comparison { device, mirror, desktop, .. } = comparison;
    let mut table = table(["", "Device", "Desktop, same budgets", "Desktop, own budgets"]);
    table.set_content_arrangement(ContentArrangement::Dynamic).set_width(WIDTH);
    let mut row = |label: &str, cell: fn(&Outcome) -> String| {
        table.add_row([label.into(), cell(&device.outcome), cell(mirror), cell(desktop)]);
    };
    if !desktop.failed.is_empty() {
        row("Failed", |run| list(&run.failed));
    }
    row("Plan", |run| list(&run.open));
    if desktop.changes.is_some() {
        row("Opened", |run| run.changes.iter().map(|changes| list(&changes.opened)).collect());
        row("Closed", |run| run.changes.iter().map(|changes| list(&changes.closed)).collect());
    }
    row("Radius", |run| length(run.objective));
    row("Bound", |run| length(run.lower_bound));
    row("Status", status);
    row("Work", |run| grouped(run.statistics.work));
    row("Nodes", |run| grouped(run.statistics.nodes));
    row("Pivots", |run| grouped(run.statistics.pivots));
    row("Swaps", |run| grouped(run.statistics.swaps));
    row("Solver memory", |run| bytes(Some(run.statistics.peak_memory_bytes)));
    let measured = [
        ("Peak heap", bytes(device.peak_heap_bytes)),
        ("Peak stack", bytes(device.peak_stack_bytes)),
        ("Instructions", number(device.instructions)),
    ];
    for (label, cell) in measured {
        table.add_row([label, &cell, ABSENT, ABSENT]);
    }
    let mut text = format!("{}\n\n{}", table.trim_fmt(), budgets(device));
    text.extend(device.instructions.map(|_| NOT_CYCLES));
    if comparison.identical {
        text += "Identical: under the same budgets, device and desktop give the same result.\n";
    }
    text + &disagreements(comparison, "")
}

pub fn sweep(rows: &[Comparison]) -> String {
    let mut table = table([
        "Failed",
        "Opened",
        "Closed",
        "Radius",
        "Bound",
        "Desktop",
        "Status",
        "Work",
        "Heap",
        "Stack",
        "Instructions",
        "Identical",
    ]);
    for row in rows {
        let (device, run) = (&row.device, &row.device.outcome);
        table.add_row([
            failure(row),
            run.changes.iter().map(|changes| list(&changes.opened)).collect(),
            run.changes.iter().map(|changes| list(&changes.closed)).collect(),
            length(run.objective),
            length(run.lower_bound),
            length(row.desktop.objective),
            status(run),
            grouped(run.statistics.work),
            number(device.peak_heap_bytes),
            number(device.peak_stack_bytes),
            number(device.instructions),
            if row.identical { "yes" } else { "NO" }.into(),
        ]);
    }
    for column in table.column_iter_mut().filter(|column| matches!(column.index, 3..=5 | 7..=10)) {
        column.set_cell_alignment(CellAlignment::Right);
    }
    let mut text = format!("{}\n\n{}", table.trim_fmt(), summary(rows));
    text.extend(
        rows.iter().map(|row| disagreements(row, &format!(" when {} fails", failure(row)))),
    );
    text
}

fn summary(rows: &[Comparison]) -> String {
    let count = |test: fn(&&Comparison) -> bool| rows.iter().filter(test).count();
    let mut text = format!(
        "{}: {} identical, {} proven optimal on the device, {} without a plan.\n",
        counted(rows.len(), "failure"),
        count(|row| row.identical),
        count(|row| row.device.outcome.status == Status::Optimal),
        count(|row| row.device.outcome.objective.is_none()),
    );
    text.extend(rows.first().map(|row| budgets(&row.device)));
    let mut costs: Vec<u64> = rows.iter().filter_map(|row| row.device.instructions).collect();
    costs.sort_unstable();
    if let Some(&largest) = costs.last() {
        let median = costs[(costs.len() - 1) / 2].midpoint(costs[costs.len() / 2]);
        text += &format!(
            "The median repair took {} instructions and the longest {}.\n{NOT_CYCLES}",
            grouped(median),
            grouped(largest)
        );
    }
    text
}

fn budgets(device: &DeviceOutcome) -> String {
    let (work, memory) = (number(device.work_limit), bytes(device.memory_limit_bytes));
    format!("The device's budgets: {work} units of work and {memory}.\n")
}

fn disagreements(comparison: &Comparison, when: &str) -> String {
    let names: Vec<_> = comparison.differences.iter().map(ToString::to_string).collect();
    let differs = (!names.is_empty())
        .then(|| format!("DIFFERENT{when}: device and desktop differ in {}.\n", series(names)));
    let contradictions = comparison.contradictions.iter();
    let contradictions = contradictions.map(|what| format!("CONTRADICTION{when}: {what}.\n"));
    differs.into_iter().chain(contradictions).collect()
}

fn table<const N: usize>(header: [&str; N]) -> Table {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(header);
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    table
}

fn failure(row: &Comparison) -> String {
    id(row.site.as_deref().unwrap_or_default())
}

fn status(run: &Outcome) -> String {
    let stop = run.stop.map_or("", |stop| match stop {
        StopReason::TimeLimit => " (time limit)",
        StopReason::Interrupted => " (interrupted)",
        StopReason::WorkLimit => " (work limit)",
        StopReason::MemoryLimit => " (memory limit)",
        StopReason::Stalled => " (stalled)",
    });
    format!("{}{stop}", status_name(run.status))
}

fn number(number: Option<impl Into<u64>>) -> String {
    number.map_or(ABSENT.into(), |number| grouped(number.into()))
}

fn bytes(count: Option<impl Into<u64>>) -> String {
    count.map_or(ABSENT.into(), |count| grouped(count.into()) + " bytes")
}
