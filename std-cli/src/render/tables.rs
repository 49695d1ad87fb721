//! The tables that the terminal and the report both show.

use alphacenter_core::Status;
use comfy_table::{CellAlignment, presets};

use super::beyond::scope;
use super::reason;
use super::words::{MEAN_DIGITS, amount, counted, id, percent, short_list};
use crate::analysis::{Sweep, SweepEntry};
use crate::input::Length;
use crate::result::Failure;
use crate::result::Objective;
use crate::result::share::ServedShare;

pub const ABSENT: &str = "-";

pub enum Column {
    Text(&'static str),
    Number(&'static str),
}

impl Column {
    pub fn title(&self) -> &'static str {
        let (Self::Text(title) | Self::Number(title)) = self;
        title
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }
}

pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
    /// What the table leaves out.
    pub note: Option<String>,
}

impl Table {
    pub fn text(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).set_header(self.columns.iter().map(Column::title));
        table.add_rows(&self.rows);
        for (drawn, column) in table.column_iter_mut().zip(&self.columns) {
            drawn.set_padding((0, 2));
            if column.is_number() {
                drawn.set_cell_alignment(CellAlignment::Right);
            }
        }
        let note = self.note.as_ref().map_or(String::new(), |note| format!("\n{note}\n"));
        format!("{}\n{note}", table.trim_fmt())
    }
}

pub fn what_if(
    failures: &[Failure],
    serve: Option<ServedShare>,
    show: fn(Length) -> String,
) -> Table {
    let columns = vec![
        Column::Text("If this fails"),
        Column::Number("Radius"),
        Column::Text("Hit hardest"),
        Column::Text("Best replacement"),
        Column::Number("Radius then"),
    ];
    let skipped = failures.iter().filter(|row| row.replacement.status == Status::Unknown).count();
    let note = (skipped > 0).then(|| {
        format!(
            "The search stopped early, so replacements are left out for {} of {}. \
             `evaluate` with a longer --time-limit finds them.",
            skipped,
            counted(failures.len(), "site")
        )
    });
    let rows = failures.iter().map(|row| failure_row(row, serve, show)).collect();
    Table { columns, rows, note }
}

/// Why a plan that serves everyone has no what-if table.
pub fn no_what_if(objective: Objective) -> String {
    format!("Failures are worked out for --objective closest only, not for {}.", objective.name())
}

fn failure_row(
    failure: &Failure,
    serve: Option<ServedShare>,
    show: fn(Length) -> String,
) -> Vec<String> {
    let replacement = &failure.replacement;
    let choice = match (replacement.status, &replacement.site) {
        (Status::Unknown, _) => "left out".into(),
        (Status::Infeasible, _) if serve.is_some() => "none serves enough".into(),
        (Status::Infeasible, _) => "none serves everyone".into(),
        (_, None) => "no site is spare".into(),
        (Status::Optimal, Some(site)) => id(site),
        (Status::Feasible, Some(site)) => format!("{} (not proven best)", id(site)),
    };
    let unserved = || format!("{} unserved", failure.unserved);
    let radius = match failure.objective {
        None => unserved(),
        Some(radius) if failure.unserved > 0 => format!("{} ({})", show(radius), unserved()),
        Some(radius) => show(radius),
    };
    vec![
        id(&failure.site),
        radius,
        failure.hardest_hit.as_deref().map_or("nobody".into(), id),
        choice,
        replacement.objective.map_or(ABSENT.into(), show),
    ]
}

/// The table that the command prints for a sweep.
pub fn sweep_text(result: &Sweep) -> String {
    sweep(result).text()
}

pub fn sweep(sweep: &Sweep) -> Table {
    let mut columns = vec![
        Column::Number("p"),
        Column::Number("Radius"),
        Column::Number("Mean"),
        Column::Number("Lower bound"),
    ];
    if sweep.serve.is_some() {
        columns.extend([Column::Number("Beyond"), Column::Number("Worst off")]);
    }
    columns.extend([Column::Text("Status"), Column::Text("Open sites")]);
    let row = |entry: &SweepEntry| {
        let (radius, bound) = (length(entry.objective), length(entry.lower_bound));
        let mut row = vec![
            entry.p.to_string(),
            radius,
            length(entry.mean.map(|mean| mean.shortened(MEAN_DIGITS))),
            bound,
        ];
        if sweep.serve.is_some() {
            row.extend(beyond_cells(entry, |length| length.to_string()));
        }
        row.extend([sweep_status(entry).into(), short_list(&entry.open)]);
        row
    };
    let stop = sweep.results.iter().find_map(|entry| entry.stop);
    let unsettled = stop.map(|stop| format!("Not every p is settled: {}.", reason::stopped(stop)));
    let note = sweep_answer(sweep, |length| amount(length, sweep.unit.as_deref()))
        .into_iter()
        .chain(unsettled)
        .reduce(|all, next| format!("{all}\n{next}"));
    Table { columns, rows: sweep.results.iter().map(row).collect(), note }
}

/// How many customers are beyond the radius, with their part of the demand, and how far the worst is.
pub fn beyond_cells(entry: &SweepEntry, show: fn(Length) -> String) -> [String; 2] {
    let Some(beyond) = &entry.beyond else { return [ABSENT.into(), ABSENT.into()] };
    let worst = match &beyond.farthest {
        _ if beyond.without_route > 0 => "no route".into(),
        Some(farthest) => show(farthest.alpha_distance),
        None => ABSENT.into(),
    };
    [format!("{} ({})", beyond.customers, percent(beyond.percent, 100.0)), worst]
}

pub fn sweep_status(entry: &SweepEntry) -> &'static str {
    match entry.status {
        Status::Optimal if entry.rounding_error.is_some() => "optimal as rounded",
        Status::Optimal => "optimal",
        Status::Feasible => "not proven",
        Status::Infeasible => "no plan exists",
        Status::Unknown => "no plan found",
    }
}

/// From which p more sites no longer lower the radius, and why.
pub fn sweep_answer(sweep: &Sweep, show: impl Fn(Length) -> String) -> Option<String> {
    let scope = scope(sweep.serve);
    let Some(level) = &sweep.levels_off else {
        let last = sweep.results.last().filter(|last| last.objective.is_some())?;
        return Some(format!("The radius{scope} has not levelled off by p = {}.", last.p));
    };
    let sites = match sweep.alpha {
        1 => "nearest usable site".into(),
        alpha => format!("{alpha} nearest usable sites together"),
    };
    Some(format!(
        "From p = {} on, more sites do not lower the radius{scope}: customer {} is {} from its {sites}.",
        level.p,
        id(&level.customer),
        show(level.objective)
    ))
}

pub fn length(length: Option<Length>) -> String {
    length.map_or(ABSENT.into(), |length| length.to_string())
}
