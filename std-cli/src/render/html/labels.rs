//! Names on the map, each on a side of its place where it hides nothing.

use maud::{Markup, html};

use super::projection::WIDTH;

const MAX_CHARACTERS: usize = 18;
/// Small maps enlarge their names and marks about this much, so that much room is kept.
const ZOOM: f64 = 2.3;
const CHARACTER_WIDTH: f64 = 8.5;

/// Where a name may stand: its offset, its anchor, and how much of it lies left of that.
const SIDES: [(f64, f64, &str, f64); 4] = [
    (0.0, -13.0, "middle", 0.5),
    (0.0, 22.0, "middle", 0.5),
    (13.0, 4.5, "start", 0.0),
    (-13.0, 4.5, "end", 1.0),
];

#[derive(Clone, Copy)]
struct Area {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Area {
    fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// The areas that are taken.
pub struct Labels(Vec<Area>);

impl Labels {
    pub fn around(marks: impl Iterator<Item = (f64, f64)>) -> Self {
        let half = 7.0 * ZOOM;
        let area =
            |(x, y)| Area { left: x - half, right: x + half, top: y - half, bottom: y + half };
        Self(marks.map(area).collect())
    }

    /// The name for a mark at `(x, y)`, relative to it, or nothing if no side is free.
    pub fn add(&mut self, name: &str, (x, y): (f64, f64)) -> Markup {
        let name = shortened(name);
        let width = name.chars().count() as f64 * CHARACTER_WIDTH * ZOOM;
        for (dx, dy, anchor, before) in SIDES {
            let (left, bottom) = (x + dx * ZOOM - before * width, y + dy * ZOOM);
            let area = Area { left, right: left + width, top: bottom - 12.0 * ZOOM, bottom };
            let fits = area.left >= 0.0 && area.right <= WIDTH;
            if fits && !self.0.iter().any(|taken| taken.overlaps(area)) {
                self.0.push(area);
                return html! { text x=(dx) y=(dy) text-anchor=(anchor) { (name) } };
            }
        }
        html! {}
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}
