//! What a user says of a problem and of its failures.

use alphacenter_core::Share;
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::result::share;

/// Each part that is given replaces the plan's, or the default.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Conditions {
    pub p: Option<usize>,
    pub alpha: Option<usize>,
    pub keep: Option<Vec<String>>,
    pub exclude: Option<Vec<String>>,
    pub ignore: Option<Vec<String>>,
    pub best_effort: Option<bool>,
    #[serde(deserialize_with = "percentage")]
    pub serve: Option<Share>,
}

/// What has changed since a plan was made.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Failures {
    pub failed: Vec<String>,
    pub restored: Vec<String>,
    /// By default, those that p and the kept sites force.
    pub max_moves: Option<MaxMoves>,
}

/// A move limit, where `None` is any number.
#[derive(Clone, Copy, Debug)]
pub struct MaxMoves(pub Option<usize>);

/// A number, or `"any"`.
impl<'de> Deserialize<'de> for MaxMoves {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match Value::deserialize(from)? {
            word if word == "any" => Ok(Self(None)),
            number => usize::deserialize(number).map(|it| Self(Some(it))).map_err(Error::custom),
        }
    }
}

fn percentage<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Share>, D::Error> {
    share::from_json(&Value::deserialize(from)?).map(Some).map_err(Error::custom)
}
