//! The JSON tables of routing services.
//!
//! Sources are customers and destinations are sites. Their names are those of streets or geocoded
//! addresses and may repeat, so each is known by its place in its list, from 1.

mod arrays;
mod cells;
mod google;
mod quantity;
mod valhalla;
mod waypoints;

use std::collections::HashMap;

use anyhow::{Context, Error, Result, anyhow, bail};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::text::excerpt;
use super::{Input, Options};

/// A JSON object, whose values stay text until they are needed.
#[derive(Deserialize)]
#[serde(transparent)]
struct Object<'a>(#[serde(borrow)] HashMap<String, &'a RawValue>);

impl<'a> Object<'a> {
    /// The field, if it is there and is a `T`.
    fn get<T: Deserialize<'a>>(&self, name: &str) -> Option<T> {
        serde_json::from_str(self.0.get(name)?.get()).ok()
    }

    /// The field, which must be a `T`.
    fn require<T: Deserialize<'a>>(&self, name: &str) -> Result<T> {
        let text = self.0.get(name).map_or("null", |value| value.get());
        serde_json::from_str(text).with_context(|| format!("in \"{name}\""))
    }

    fn has(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| value.get() != "null")
    }
}

pub fn parse(json: &str, options: &Options) -> Result<Input> {
    if json.trim_start().starts_with('[') {
        return google::route_matrix(json, options);
    }
    let response: Object<'_> = serde_json::from_str(json).context("not a routing table")?;
    // GraphHopper wraps the answer to a batch request.
    let solution = response.get::<Object<'_>>("solution").filter(arrays::are_in);
    if arrays::are_in(&response) {
        arrays::read(&response, options)
    } else if let Some(solution) = solution {
        arrays::read(&solution, options)
    } else if response.has(valhalla::TABLE) {
        valhalla::read(&response, options)
    } else if let Some(failure) = failure(&response) {
        Err(failure)
    } else if response.has("rows") {
        google::distance_matrix(&response, options)
    } else {
        bail!(
            "the JSON is no table of OSRM, openrouteservice, Valhalla, GraphHopper or Google: it \
             has none of \"durations\", \"distances\", \"times\", \"sources_to_targets\" and \"rows\""
        )
    }
}

/// What a service said in place of a table.
fn failure(response: &Object<'_>) -> Option<Error> {
    let words = |name: &str| match response.get(name)? {
        Value::String(text) => Some(text),
        other => other["message"].as_str().map(String::from),
    };
    let status = ["code", "status"].into_iter().find_map(words);
    if status.as_ref().is_some_and(|status| status.eq_ignore_ascii_case("ok")) {
        return None;
    }
    let message = ["error", "error_message", "message"].into_iter().find_map(words);
    let said: Vec<_> = status.into_iter().chain(message).collect();
    (!said.is_empty()).then(|| no_table(&said.join(": ")))
}

fn no_table(message: &str) -> Error {
    anyhow!("the routing service sent no table, but the answer {}", excerpt(message))
}
