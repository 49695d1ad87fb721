//! The names and help texts that flags give to the library's enums.

use alphacenter_core::assignment::Setting;
use clap::ValueEnum;
use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};

use crate::input::{Decimal, Direction, Format, Labels, MetricName};
use crate::result::Objective;

/// A value, its name and any aliases separated by spaces, and its help text.
#[derive(Clone)]
pub struct Choice<T>(T, &'static str, &'static str);

/// An enum that a flag chooses from.
pub trait Choices: Copy + PartialEq + Send + Sync + 'static {
    const ALL: &[Choice<Self>];

    fn parser() -> impl TypedValueParser<Value = Self> {
        EnumValueParser::<Choice<Self>>::new().map(|choice| choice.0)
    }
}

impl<T: Choices> ValueEnum for Choice<T> {
    fn value_variants<'a>() -> &'a [Self] {
        T::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let mut names = self.1.split(' ');
        Some(PossibleValue::new(names.next()?).aliases(names).help(self.2))
    }
}

impl Choices for Format {
    const ALL: &[Choice<Self>] = &[
        Choice(Self::Long, "long", "A row for each customer-site pair"),
        Choice(Self::Matrix, "matrix wide", "A row for each customer and a column for each site"),
        Choice(Self::Points, "points geojson", "A row or a GeoJSON feature for each place"),
        Choice(Self::Json, "json osrm ors", "A routing service's JSON table"),
        Choice(Self::Edges, "edges", "A road network, with a row for each edge"),
        Choice(Self::Pmed, "pmed", "An OR-Library graph"),
        Choice(Self::Tsplib, "tsplib", "A TSPLIB file"),
    ];
}

impl Choices for MetricName {
    const ALL: &[Choice<Self>] = &[
        Choice(Self::Euclidean, "euclidean", "Straight lines in the plane"),
        Choice(
            Self::GreatCircle,
            "great-circle",
            "Metres on the globe, from longitude and latitude",
        ),
        Choice(Self::Tsplib, "tsplib", "A TSPLIB file's own formula and rounding"),
    ];
}

impl Choices for Direction {
    const ALL: &[Choice<Self>] = &[
        Choice(Self::OneWay, "one-way", "Only from the start to the end"),
        Choice(Self::TwoWay, "two-way", "Both ways, at the same cost"),
    ];
}

impl Choices for Labels {
    const ALL: &[Choice<Self>] = &[
        Choice(Self::Both, "both", "Sites in the first row and customers in the first column"),
        Choice(Self::Customers, "customers", "Only customers, in the first column"),
        Choice(Self::Sites, "sites", "Only sites, in the first row"),
        Choice(Self::None, "none", "Every cell is a distance"),
    ];
}

impl Choices for Decimal {
    const ALL: &[Choice<Self>] =
        &[Choice(Self::Point, "point", "1,234.5"), Choice(Self::Comma, "comma", "1.234,5")];
}

impl Choices for Objective {
    const ALL: &[Choice<Self>] = &[
        Choice(
            Self::Closest,
            "closest",
            "The sum of the distances to the alpha nearest open sites",
        ),
        Choice(
            Self::Neighbor,
            "neighbor",
            "The distance to the alpha-th nearest open site, for places that host none",
        ),
        Choice(
            Self::Next,
            "next",
            "The distance to the nearest open site, and on from there to the next",
        ),
    ];
}

impl Choices for Setting {
    const ALL: &[Choice<Self>] = &[
        Choice(Self::Plain, "1", "Branch-and-bound on the formulation F1"),
        Choice(Self::Heuristics, "1H", "Adds the heuristics and variable fixing"),
        Choice(Self::Separation, "1HS", "Also separates the linking rows"),
        Choice(Self::Lifting, "1HSL", "Also adds upper-bound and lifted inequalities"),
    ];
}
