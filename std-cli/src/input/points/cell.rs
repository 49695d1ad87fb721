//! Both coordinates in one cell: a WKT point, or a pair such as `59.91, 10.75`.

use crate::input::table::numbers::is_decimal;
use crate::input::table::shapes::Shape;

/// After a column's name, these mean the first and the second number of its cells.
pub const PARTS: [&str; 2] = [":1", ":2"];

/// What a cell holds. The numbers are still text, since their decimal mark is the file's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Geometry<'a> {
    /// x and y, with the SRID of EWKT.
    Wkt([&'a str; 2], Option<u32>),
    Pair([&'a str; 2]),
    Other(Shape),
}

impl<'a> Geometry<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        wkt(cell).or_else(|| pair(cell).map(Self::Pair))
    }

    /// As [`Self::parse`], but a cell that could be one number, such as `59,91`, is no pair.
    pub fn recognise(cell: &'a str) -> Option<Self> {
        Self::parse(cell).filter(|_| !is_decimal(cell))
    }

    pub fn numbers(self) -> Option<[&'a str; 2]> {
        match self {
            Self::Wkt(numbers, _) | Self::Pair(numbers) => Some(numbers),
            Self::Other(_) => None,
        }
    }
}

fn wkt(cell: &str) -> Option<Geometry<'_>> {
    let (srid, text) = match cell.split_once(';') {
        Some((srid, text)) => (Some(srid.split_once('=')?.1.trim().parse().ok()?), text),
        None => (None, cell),
    };
    let (tag, body) = text.split_once('(')?;
    let kind = tag.to_ascii_uppercase();
    let kind = kind.trim().trim_end_matches(['Z', 'M']).trim_end();
    let is_point = kind == "POINT" || (kind == "MULTIPOINT" && !body.contains(','));
    if !is_point {
        return Shape::named(kind).map(Geometry::Other);
    }
    let mut words = body.strip_suffix(')')?.trim_matches(['(', ')', ' ']).split_whitespace();
    let numbers = [words.next()?, words.next()?];
    // A height and a measure may follow. SRID 0 means unknown.
    (words.count() <= 2).then_some(Geometry::Wkt(numbers, srid.filter(|&srid| srid != 0)))
}

fn pair(cell: &str) -> Option<[&str; 2]> {
    let inside = |(open, close)| cell.strip_prefix(open)?.strip_suffix(close);
    // R writes a point as `c(x, y)`.
    let text = [("(", ')'), ("[", ']'), ("c(", ')')].into_iter().find_map(inside).unwrap_or(cell);
    // The comma comes last, because it may be the decimal mark.
    let (first, second) =
        [";", ", ", " ", ","].iter().find_map(|mark| text.trim().split_once(mark))?;
    let numbers = [first, second].map(|number| number.trim().trim_end_matches('°'));
    numbers.iter().all(|number| is_decimal(number)).then_some(numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_its_two_numbers() {
        for cell in [
            "POINT (1.5 -2)",
            "point(1.5 -2)",
            "POINT Z (1.5 -2 30)",
            "PointZM (1.5 -2 30 4)",
            "MULTIPOINT ((1.5 -2))",
            "SRID=4326;POINT(1.5 -2)",
            "1.5, -2",
            "1.5,-2",
            "(1.5, -2)",
            "[1.5 -2]",
            "1.5°; -2°",
        ] {
            let numbers = Geometry::recognise(cell).and_then(Geometry::numbers);
            assert_eq!(numbers, Some(["1.5", "-2"]), "{cell}");
        }
    }

    #[test]
    fn numbers_and_addresses_are_no_points() {
        for cell in ["59,91", "1 234", "1,234.5", "12, Quay", "Point (north)", "POINT EMPTY", ""] {
            let point = Geometry::recognise(cell).and_then(Geometry::numbers);
            assert_eq!(point, None, "{cell}");
        }
    }
}
