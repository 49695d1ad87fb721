//! The tables of sites and of customers.

use alphacenter_core::{Customer, Site};
use maud::{Markup, html};

use super::numbers::{Unit, cell, number, percent, quantity};
use super::page::section;
use super::table::{Column, table};
use super::terms;
use crate::analysis::coverage::Route;
use crate::render::PlanView;
use crate::render::escape::printable;
use crate::render::service::{self, Load};
use crate::render::view::State;
use crate::render::words::list;
use crate::result::outcome::Task;

/// How many of the worst-off customers are listed.
const WORST_LISTED: usize = 5;

pub fn loads(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let (weights, has_backups) = (&view.weights, view.outcome.alpha > 1);
    let mut loads: Vec<_> =
        service::loads(view.input, &view.coverage, weights).into_iter().collect();
    loads.sort_by(|(_, a), (_, b)| b.weight.total_cmp(&a.weight));
    let heaviest = loads.first().map_or(0.0, |(_, load)| load.weight);
    let columns = [
        Some(Column::text("Site")),
        Some(Column::number(if weights.is_demand { "Demand" } else { "Customers" })),
        Some(Column::number("Share")),
        has_backups.then(|| Column::number("As a backup")),
        Some(Column::number(unit.title("Farthest"))),
    ];
    let row = |(site, load): &(Site, Load)| {
        let farthest = load.farthest.map(|(distance, who)| view.length(who, &[*site], distance));
        let cells = [
            Some(site_name(view, *site)),
            Some(html! { (quantity(load.weight)) }),
            Some(
                html! { (bar(load.weight, heaviest)) span.share { (percent(load.weight, weights.total)) } },
            ),
            has_backups.then(|| html! { (quantity(load.backup_weight)) }),
            Some(html! { (cell(farthest)) }),
        ];
        cells.into_iter().flatten().collect()
    };
    let what = if weights.is_demand { "the demand" } else { "the customers" };
    let mut lead = format!("Each site carries {what} to which it is the nearest.");
    lead.extend(has_backups.then_some(" As a backup it is the next choice."));
    let columns: Vec<_> = columns.into_iter().flatten().collect();
    let rows: Vec<Vec<_>> = loads.iter().map(row).collect();
    section("loads", "What each site carries", &lead, table(&columns, &rows))
}

fn site_name(view: &PlanView<'_>, site: Site) -> Markup {
    let (name, raw) = (view.input.sites.name(site.index()), &view.outcome.raw);
    let is_added = raw.previous.is_none()
        && view.outcome.command != Task::Evaluate
        && !raw.posed.keep.is_empty()
        && !raw.posed.keep.contains(&site);
    html! { (printable(&name)) @if is_added || view.state(site) == State::Opened { " " em { "new" } } }
}

fn bar(weight: f64, heaviest: f64) -> Markup {
    let width = if heaviest > 0.0 { 100.0 * (weight / heaviest) } else { 0.0 };
    html! { span.bar { span style=(format!("width:{width:.0}%")) {} } }
}

/// The customers within the radius and beyond it.
fn worst_first<'a>(view: &'a PlanView<'_>) -> Vec<(Customer, &'a Route)> {
    let all = view.coverage.customers().filter(|(_, route)| route.is_beyond || !route.is_left_out);
    let mut customers: Vec<_> = all.collect();
    // Beyond the radius, totals may have saturated.
    let true_total = |&(who, route): &(Customer, &Route)| match route.total {
        None => f64::INFINITY,
        Some(_) if route.is_beyond => view.input.true_total(who, &route.sites),
        Some(total) => total.0 as f64 / view.input.resolution.scale(),
    };
    customers.sort_by(|a, b| true_total(b).total_cmp(&true_total(a)));
    customers
}

pub fn worst_off(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let (input, outcome, is_demand) = (view.input, view.outcome, view.weights.is_demand);
    let has_backups = outcome.alpha > 1;
    let customers = worst_first(view);
    let columns = [
        Some(Column::text("Customer")),
        has_backups.then(|| {
            Column::number(unit.title(&terms::name(outcome.objective_name, outcome.alpha)))
        }),
        Some(Column::number(unit.title("Nearest site"))),
        is_demand.then(|| Column::number("Demand")),
        Some(Column::text("Served by")),
    ];
    let row = |&(customer, route): &(Customer, &Route)| {
        let sites: Vec<_> = route.sites.iter().map(|leg| input.sites.name(leg.0.index())).collect();
        let total = view.total(customer, route);
        let cells = [
            Some(printable(&input.customers.name(customer.index()))),
            has_backups.then(|| total.map_or("unserved".into(), number)),
            Some(cell(view.nearest(customer, route))),
            is_demand.then(|| quantity(view.weights.of(customer))),
            Some(list(&sites)),
        ];
        cells.into_iter().flatten().collect()
    };
    let columns: Vec<_> = columns.into_iter().flatten().collect();
    let rows: Vec<Vec<_>> = customers.iter().take(WORST_LISTED).map(row).collect();
    let lead =
        "The customers that are farthest from their sites. Each one's nearest site is named first.";
    html! { @if !rows.is_empty() { (section("worst", "Who is worst off", lead, table(&columns, &rows))) } }
}
