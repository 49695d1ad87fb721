//! Seeded instances, as the text of their files.

use fastrand::Rng;

/// A TSPLIB file of random points in a square.
pub fn points(nodes: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = format!("DIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n");
    for node in 1..=nodes {
        text += &format!("{node} {} {}\n", random.u32(..5000), random.u32(..5000));
    }
    text
}

/// A TSPLIB file of random places on the globe.
pub fn places(nodes: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = format!("DIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n");
    for node in 1..=nodes {
        let mut angle = |most: i32| format!("{}.{:02}", random.i32(-most..most), random.u8(..60));
        text += &format!("{node} {} {}\n", angle(80), angle(180));
    }
    text
}

/// A CSV matrix of trips between random places in a square of this `side`, each up to a fifth
/// longer than the straight line. The sites are `s1`, `s2` and so on.
pub fn matrix(customers: usize, sites: usize, side: u32, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut place = |_| (random.f64() * f64::from(side), random.f64() * f64::from(side));
    let places: Vec<_> = (0..customers + sites).map(&mut place).collect();
    let mut text: String = (1..=sites).map(|site| format!(",s{site}")).collect();
    text = format!("customer{text}\n");
    for (customer, (x, y)) in places[sites..].iter().enumerate() {
        text += &format!("c{}", customer + 1);
        for (site_x, site_y) in &places[..sites] {
            let (dx, dy) = (x - site_x, y - site_y);
            let trip = (dx * dx + dy * dy).sqrt() * (1.0 + random.f64() / 5.0);
            text += &format!(",{}", trip as u32);
        }
        text.push('\n');
    }
    text
}

/// An instance of a size that the firmware promises to repair.
pub struct FieldSize {
    /// How it is described.
    pub name: &'static str,
    /// Its file.
    pub text: String,
    /// Sites to open.
    pub p: usize,
    /// Whether it is too large to load.
    pub baked: bool,
}

/// One instance of each promised size.
pub fn field_sizes() -> [FieldSize; 4] {
    let size = |name, text, p, baked| FieldSize { name, text, p, baked };
    [
        size("100×100 matrix", matrix(100, 100, 5000, 1), 10, false),
        size("205×16 matrix", matrix(205, 16, 1_000_000, 2), 6, false),
        size("200 points", points(200, 3), 10, false),
        size("300×300 matrix, baked", matrix(300, 300, 5000, 4), 10, true),
    ]
}
