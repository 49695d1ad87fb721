//! The map of customers, sites and assignments.

use alphacenter_core::{Customer, Point, Points, Site};
use maud::{Markup, html};

use super::labels::Labels;
use super::numbers::Unit;
use super::page::{self, legend};
use super::projection::{Projection, WIDTH};
use crate::analysis::coverage::{Coverage, Route};
use crate::render::escape::printable;
use crate::render::view::{PlanView, Service, State};

/// Above this many, places are bare dots in one path, and only nearest sites get a line.
const MAX_DETAILED: usize = 2000;
/// Above this many, open sites are small, and named only under the pointer.
const MAX_LABELLED: usize = 30;

/// The most that a map is high, against its [`WIDTH`].
const MAX_HEIGHT: f64 = 1100.0;

pub fn section(
    view: &PlanView<'_>,
    unit: &Unit,
    points: &Points,
    before: Option<&Coverage>,
) -> Markup {
    let coverage = &view.coverage;
    let projection = Projection::fitting(points, MAX_HEIGHT);
    let map = Map { view, unit, points, projection };
    let sites = || Site::all(points.site_points().len());
    let now: Vec<_> = sites().map(|site| view.state(site)).collect();
    let earlier = |before: &Coverage| -> Vec<_> {
        let state = |site: Site| match now[site.index()] {
            State::Failed => State::Failed,
            _ if before.plan.contains(site) => State::Open,
            _ => State::Unused,
        };
        sites().map(state).collect()
    };
    let after = if view.outcome.objective.is_some() { "After" } else { "Without a repair" };
    let body = html! {
        @if let Some(before) = before {
            div.pair {
                figure { figcaption { "Before" } (map.draw(before, &earlier(before))) }
                figure { figcaption { (after) } (map.draw(coverage, &now)) }
            }
        } @else {
            (map.draw(coverage, &now))
        }
        (key(view, &now))
    };
    let lead = if coverage.routes.len() > MAX_DETAILED {
        "A straight line joins each customer to its nearest open site."
    } else {
        "Straight lines join each customer to the sites that serve it. Point at a place for its name."
    };
    page::section("map", "Who is served from where", lead, body)
}

fn key(view: &PlanView<'_>, states: &[State]) -> Markup {
    let coverage = &view.coverage;
    let any = |service| coverage.routes.iter().any(|route| view.service(route) == service);
    let has = |state| states.contains(&state);
    let has_backups = coverage.routes.len() <= MAX_DETAILED
        && coverage.routes.iter().any(|route| route.sites.len() > 1);
    let ring = if view.outcome.serve.is_some() { "at the radius" } else { "worst off" };
    let entries = [
        (true, "site open", "open site"),
        (has(State::Opened), "site opened", "newly opened"),
        (has(State::Closed), "site closed", "closed"),
        (has(State::Failed), "site failed", "failed"),
        (has(State::Unused), "site unused", "other candidate"),
        (true, "customer", "customer"),
        (any(Service::Short), "customer short", "short of a backup"),
        (any(Service::LeftOut), "customer left_out", "left out"),
        (view.outcome.serve.is_some(), "customer beyond", "beyond the radius"),
        (any(Service::Unserved), "customer unserved", "unserved"),
        (worst(coverage).is_some(), "ring", ring),
        (!coverage.plan.sites().is_empty(), "nearest", "to the nearest site"),
        (has_backups, "backup", "to a backup"),
    ];
    let shown = entries.into_iter().filter(|entry| entry.0);
    legend(&shown.map(|(_, class, meaning)| (class, meaning)).collect::<Vec<_>>())
}

/// The customer that sets the radius, if there is a radius.
fn worst(coverage: &Coverage) -> Option<Customer> {
    coverage.worst().and_then(|(customer, total)| total.and(Some(customer)))
}

struct Map<'a> {
    view: &'a PlanView<'a>,
    unit: &'a Unit,
    points: &'a Points,
    projection: Projection,
}

impl Map<'_> {
    fn draw(&self, coverage: &Coverage, states: &[State]) -> Markup {
        let is_dense = coverage.routes.len() > MAX_DETAILED;
        let worst = worst(coverage);
        let lines = |skip, take| -> String {
            let legs = |(who, route)| self.lines(who, route).skip(skip).take(take);
            coverage.customers().flat_map(legs).collect()
        };
        let height = self.projection.height;
        html! {
            svg.map.dense[is_dense] viewBox={ "0 0 " (WIDTH) " " (height) } role="img"
                aria-label="A map of customers, sites and assignments" {
                @if !is_dense { path.backup d=(lines(1, usize::MAX)) {} }
                path.nearest d=(lines(0, 1)) {}
                (self.candidates(states))
                (self.customers(coverage, is_dense))
                @if let Some(who) = worst {
                    path.longest d=(self.lines(who, &coverage.routes[who.index()]).collect::<String>()) {}
                }
                (self.pins(states, worst))
                @if let Some((length, label)) = self.projection.scale_bar() {
                    path.ruler d={ "M16 " (height - 18.0) "v6h" (length) "v-6" } {}
                    text.scale x=(length + 24.0) y=(height - 10.0) { (label) }
                }
            }
        }
    }

    fn lines(&self, customer: Customer, route: &Route) -> impl Iterator<Item = String> {
        let home = self.points.customer_points()[customer.index()];
        self.view.legs(route, home, self.points).map(|((site, _), from)| {
            let (x, y) = self.projection.place(from);
            let (to_x, to_y) = self.projection.place(self.points.site_points()[site.index()]);
            format!("M{x} {y}L{to_x} {to_y}")
        })
    }

    /// A path of strokes without length, which their caps turn into dots.
    fn dots<'p>(&self, points: impl Iterator<Item = &'p Point>) -> String {
        let places = points.map(|&point| self.projection.place(point));
        places.map(|(x, y)| format!("M{x} {y}h0")).collect()
    }

    /// Those that lack something are drawn last, and keep their names on a dense map if they are few.
    fn customers(&self, coverage: &Coverage, is_dense: bool) -> Markup {
        let home = |customer: Customer| &self.points.customer_points()[customer.index()];
        html! {
            @for service in [Service::Served, Service::Short, Service::Beyond, Service::LeftOut, Service::Unserved] {
                @let class = format!("customer {}", service.name());
                @let those: Vec<_> = coverage.customers().filter(|(_, route)| self.view.service(route) == service).collect();
                @if is_dense && (service == Service::Served || those.len() > MAX_LABELLED) {
                    path class=(class) d=(self.dots(those.iter().map(|&(who, _)| home(who)))) {}
                } @else {
                    @for (who, route) in those {
                        path class=(class) d=(self.dots([home(who)].into_iter())) { title { (self.caption(who, route)) } }
                    }
                }
            }
        }
    }

    fn caption(&self, customer: Customer, route: &Route) -> String {
        let name = printable(&self.view.input.customers.name(customer.index()));
        match self.view.total(customer, route) {
            Some(total) if route.is_beyond => {
                format!("{name}: {}, beyond the radius", self.unit.amount(total))
            }
            None if route.is_beyond => format!("{name}: no route, beyond the radius"),
            _ if route.is_left_out => format!("{name}: left out"),
            Some(total) => format!("{name}: {}", self.unit.amount(total)),
            None => format!("{name}: unserved"),
        }
    }

    fn candidates(&self, states: &[State]) -> Markup {
        let all = self.points.site_points().iter().enumerate();
        let unused = all.filter(|&(index, _)| states[index] == State::Unused);
        html! {
            @if states.len() > MAX_DETAILED {
                path.unused d=(self.dots(unused.map(|(_, at)| at))) {}
            } @else {
                @for (index, at) in unused {
                    path.unused d=(self.dots([at].into_iter())) { title { (self.site_name(index)) } }
                }
            }
        }
    }

    /// The sites that matter and the worst customer, with as many names as have room.
    fn pins(&self, states: &[State], worst: Option<Customer>) -> Markup {
        let all = self.points.site_points().iter().zip(states).enumerate();
        let mut sites: Vec<_> = all
            .filter(|(_, (_, state))| **state != State::Unused)
            .map(|(index, (&at, &state))| (self.site_name(index), self.projection.place(at), state))
            .collect();
        // The sites that change get the first choice of room for their names.
        sites.sort_by_key(|&(_, _, state)| state == State::Open);
        let is_crowded = sites.len() > MAX_LABELLED;
        let half = if is_crowded { 4 } else { 7 };
        let obstacles = sites.iter().filter(|_| !is_crowded).map(|&(_, at, _)| at);
        let mut labels = Labels::around(obstacles);
        let worst = worst.map(|customer| {
            let at = self.projection.place(self.points.customer_points()[customer.index()]);
            let name = printable(&self.view.input.customers.name(customer.index()));
            pin(at, html! { g.worst { circle.ring r="9" { title { (name) } } (labels.add(&name, at)) } })
        });
        html! {
            @for (name, at, state) in &sites {
                (pin(*at, html! {
                    rect class={ "site " (state.name()) } x=(-half) y=(-half) width=(2 * half)
                        height=(2 * half) rx="2" { title { (name) ": " (state.name()) } }
                    @if *state == State::Failed { path.cross d="M-3.5 -3.5l7 7m0 -7l-7 7" {} }
                    @if !is_crowded || *state != State::Open { (labels.add(name, *at)) }
                }))
            }
            @if let Some(worst) = worst { (worst) }
        }
    }

    fn site_name(&self, index: usize) -> String {
        printable(&self.view.input.sites.name(index))
    }
}

/// A mark that the styles may enlarge around its place.
fn pin((x, y): (f64, f64), mark: Markup) -> Markup {
    html! { g transform={ "translate(" (x) " " (y) ")" } { g.pin { (mark) } } }
}
