//! The map of customers, sites and assignments.

use alphacenter_core::{Customer, Point, Points, Site};
use maud::{Markup, html};

use super::labels::Labels;
use super::page::{self, legend};
use super::projection::{Projection, WIDTH};
use crate::analysis::coverage::{Coverage, Route};
use crate::render::escape::printable;
use crate::render::view::{PlanView, State};

/// Above this many, places are bare dots in one path, and only nearest sites get a line.
const MAX_DETAILED: usize = 2000;
/// Above this many, open sites are small, and named only under the pointer.
const MAX_LABELLED: usize = 30;

pub fn section(view: &PlanView<'_>, points: &Points, before: Option<&Coverage>) -> Markup {
    let coverage = &view.coverage;
    let projection = Projection::fitting(points, if before.is_some() { 900.0 } else { 600.0 });
    let map = Map { view, points, projection };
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
    let body = html! {
        @if let Some(before) = before {
            div.pair {
                figure { figcaption { "Before" } (map.draw(before, &earlier(before))) }
                figure { figcaption { "After" } (map.draw(coverage, &now)) }
            }
        } @else {
            (map.draw(coverage, &now))
        }
        (key(coverage, &now))
    };
    let lead = if coverage.routes.len() > MAX_DETAILED {
        "A straight line joins each customer to its nearest open site."
    } else {
        "Straight lines join each customer to the sites that serve it. Point at a place for its name."
    };
    page::section("map", "Who is served from where", lead, body)
}

fn key(coverage: &Coverage, states: &[State]) -> Markup {
    let has = |state| states.contains(&state);
    let has_backups = coverage.routes.len() <= MAX_DETAILED
        && coverage.routes.iter().any(|route| route.sites.len() > 1);
    let entries = [
        (true, "site open", "open site"),
        (has(State::Opened), "site opened", "newly opened"),
        (has(State::Closed), "site closed", "closed"),
        (has(State::Failed), "site failed", "failed"),
        (has(State::Unused), "site unused", "other candidate"),
        (true, "customer", "customer"),
        (coverage.radius().is_none(), "customer unserved", "unserved"),
        (coverage.radius().is_some(), "ring", "worst off"),
        (true, "nearest", "to the nearest site"),
        (has_backups, "backup", "to a backup"),
    ];
    let shown = entries.into_iter().filter(|entry| entry.0);
    legend(&shown.map(|(_, class, meaning)| (class, meaning)).collect::<Vec<_>>())
}

struct Map<'a> {
    view: &'a PlanView<'a>,
    points: &'a Points,
    projection: Projection,
}

impl Map<'_> {
    fn draw(&self, coverage: &Coverage, states: &[State]) -> Markup {
        let is_dense = coverage.routes.len() > MAX_DETAILED;
        let worst = coverage.worst().filter(|(_, total)| total.is_some()).map(|(who, _)| who);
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

    fn customers(&self, coverage: &Coverage, is_dense: bool) -> Markup {
        let input = self.view.input;
        let all = || self.points.customer_points().iter().zip(&coverage.routes);
        let those = |served| all().filter(move |(_, route)| route.total.is_some() == served);
        html! {
            @if is_dense {
                path.customer d=(self.dots(those(true).map(|(at, _)| at))) {}
                path.customer.unserved d=(self.dots(those(false).map(|(at, _)| at))) {}
            } @else {
                @for (index, (at, route)) in all().enumerate() {
                    path.customer.unserved[route.total.is_none()] d=(self.dots([at].into_iter())) {
                        title {
                            (printable(&input.customers.name(index))) ": "
                            @match route.total {
                                Some(total) => (input.resolution.length(total)),
                                None => "unserved",
                            }
                        }
                    }
                }
            }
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
        let sites: Vec<_> = all
            .filter(|(_, (_, state))| **state != State::Unused)
            .map(|(index, (&at, &state))| (self.site_name(index), self.projection.place(at), state))
            .collect();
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
                    @if !is_crowded { (labels.add(name, *at)) }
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
