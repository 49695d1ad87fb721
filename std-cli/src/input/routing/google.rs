//! Google's Distance Matrix API, and computeRouteMatrix of its Routes API. Both give each pair a
//! status of its own, and both count in seconds and metres whatever units the request names.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::cells::{Cell, Cells};
use super::quantity::{self, Quantity};
use super::{Object, no_table};
use crate::input::{Input, Options};

const DURATION: Quantity = Quantity::new("duration", "seconds");
const IN_TRAFFIC: Quantity = Quantity::new("duration_in_traffic", "seconds");
const DISTANCE: Quantity = Quantity::new("distance", "metres");
const STATIC_DURATION: Quantity = Quantity::new("staticDuration", "seconds");
const DISTANCE_METERS: Quantity = Quantity::new("distanceMeters", "metres");

/// The status codes INVALID_ARGUMENT and NOT_FOUND, which asking again would not change.
const BAD_PLACE_CODES: [i64; 2] = [3, 5];

#[derive(Deserialize)]
struct Row {
    elements: Vec<Element>,
}

/// A pair of the Distance Matrix API.
#[derive(Deserialize)]
struct Element {
    status: Option<String>,
    duration: Option<Amount>,
    duration_in_traffic: Option<Amount>,
    distance: Option<Amount>,
}

#[derive(Clone, Copy, Deserialize)]
struct Amount {
    value: f64,
}

impl Element {
    fn value(&self, quantity: Quantity) -> Option<f64> {
        let amount = match quantity {
            DURATION => self.duration,
            IN_TRAFFIC => self.duration_in_traffic,
            _ => self.distance,
        };
        amount.map(|amount| amount.value)
    }

    fn cell(&self, quantity: Quantity) -> Cell {
        match (self.status.as_deref().unwrap_or("OK"), self.value(quantity)) {
            ("OK", Some(value)) => Cell::Length(value),
            // A trip that takes no time meets no traffic.
            ("OK", None) if self.value(DURATION) == Some(0.0) => Cell::Length(0.0),
            ("OK", None) => Cell::Failed(format!("no {}", quantity.name)),
            ("ZERO_RESULTS", _) => Cell::NoRoute,
            ("NOT_FOUND", _) => Cell::BadPlace,
            (status, _) => Cell::Failed(status.into()),
        }
    }
}

pub fn distance_matrix(response: &Object<'_>, options: &Options) -> Result<Input> {
    let rows: Vec<Row> = response.require("rows")?;
    let width = rows.first().map_or(0, |row| row.elements.len());
    let mut cells = Cells::new([rows.len(), width], options)?;
    let elements = || rows.iter().flat_map(|row| &row.elements);
    let mut present = vec![DURATION, IN_TRAFFIC, DISTANCE];
    present.retain(|&quantity| elements().any(|element| element.value(quantity).is_some()));
    let quantity = quantity::choose(&present, options)?;
    for (source, row) in rows.iter().enumerate() {
        cells.set_row(source, row.elements.iter().map(|element| element.cell(quantity)))?;
    }
    cells.into_input("a Google distance matrix", quantity)
}

/// A pair of the Routes API. This is the JSON of a protocol buffer, so a field that is zero may be
/// left out, and client libraries may write the names in snake case and the condition as a number.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Route {
    #[serde(alias = "origin_index")]
    origin_index: Option<u32>,
    #[serde(alias = "destination_index")]
    destination_index: Option<u32>,
    status: Option<Status>,
    condition: Value,
    #[serde(alias = "distance_meters")]
    distance_meters: Option<f64>,
    duration: Option<Seconds>,
    #[serde(alias = "static_duration")]
    static_duration: Option<Seconds>,
    /// Ends the list if the whole request fails.
    error: Option<Status>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Status {
    code: i64,
    message: String,
}

/// Such as `"3.5s"`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Seconds(f64);

impl TryFrom<String> for Seconds {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let seconds = text.strip_suffix('s').and_then(|number| number.parse::<f64>().ok());
        seconds.filter(|value| value.is_finite()).map(Self).ok_or("a duration is not in seconds")
    }
}

impl Route {
    fn value(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            DURATION => self.duration.map(|seconds| seconds.0),
            STATIC_DURATION => self.static_duration.map(|seconds| seconds.0),
            _ => self.distance_meters,
        }
    }

    fn pair(&self) -> [usize; 2] {
        [self.origin_index, self.destination_index].map(|index| index.unwrap_or(0) as usize)
    }

    fn cell(&self, quantity: Quantity, present: &[Quantity]) -> Cell {
        let is = |name: &str, number: u8| self.condition == name || self.condition == number;
        let failure = self.status.as_ref().filter(|status| status.code != 0);
        let has_time = |quantity: &Quantity| *quantity != DISTANCE_METERS;
        let exists = is("ROUTE_EXISTS", 1) || self.duration.or(self.static_duration).is_some();
        match (failure, self.value(quantity)) {
            (Some(status), _) if BAD_PLACE_CODES.contains(&status.code) => Cell::BadPlace,
            _ if is("ROUTE_NOT_FOUND", 2) => Cell::NoRoute,
            (Some(Status { code, message }), _) => Cell::Failed(format!("code {code}: {message}")),
            (None, Some(value)) => Cell::Length(value),
            (None, None) if exists && self.distance_meters.unwrap_or(0.0) == 0.0 => {
                Cell::Length(0.0)
            }
            // A route always has its time, even if that is 0, so this pair has no route.
            (None, None) if !exists && present.iter().any(has_time) => Cell::NoRoute,
            (None, None) => Cell::Failed(format!("no {}", quantity.name)),
        }
    }
}

pub fn route_matrix(json: &str, options: &Options) -> Result<Input> {
    const OTHER: &str = "the JSON list is no answer of Google's computeRouteMatrix; \
                         save other lists as CSV";
    let routes: Vec<Route> = serde_json::from_str(json).context(OTHER)?;
    if let Some(error) = routes.iter().find_map(|route| route.error.as_ref()) {
        return Err(no_table(&error.message));
    }
    let mut present = vec![DURATION, STATIC_DURATION, DISTANCE_METERS];
    present.retain(|&quantity| routes.iter().any(|route| route.value(quantity).is_some()));
    let is_route = |route: &Route| route.origin_index.is_some() || !route.condition.is_null();
    ensure!(!present.is_empty() || routes.iter().any(is_route), OTHER);
    let quantity = quantity::choose(&present, options)?;

    let count = |side: usize| routes.iter().map(|route| route.pair()[side].saturating_add(1)).max();
    let mut cells = Cells::new([0, 1].map(|side| count(side).unwrap_or(0)), options)?;
    for route in &routes {
        cells.set(route.pair(), route.cell(quantity, &present))?;
    }
    cells.into_input("a Google route matrix", quantity)
}
