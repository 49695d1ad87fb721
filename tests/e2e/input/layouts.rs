//! One instance in random layouts gives its radius, or a refusal with the flags that do.

use alphacenter_tests::{Folder, Run};
use fastrand::Rng;

const SEEDS: u64 = 200;

const TOWNS: &str = "Ashby Brook Côte Dale Elm Fen Glen Holt Ives Jura Kirk Lund Moor Nes Oak Pike \
    Quay Ridge Stow Tarn Ulm Vale Wick Yew Zell Aal Bree Cray Deal Eyam Ford Goole Hythe Ince";

/// The names of the customers, the sites and the distance.
const LONG_HEADERS: [[&str; 3]; 12] = [
    ["customer", "site", "distance"],
    ["tract", "clinic", "minutes"],
    ["pupil", "school", "time"],
    ["Kunde", "Standort", "Fahrzeit"],
    ["start_vid", "end_vid", "agg_cost"],
    ["gmina", "szpital", "czas"],
    ["kylä", "asema", "aika"],
    ["町", "病院", "分"],
    ["i", "j", "d"],
    ["V1", "V2", "V3"],
    ["Var1", "Var2", "value"],
    ["level_0", "level_1", "0"],
];

struct Instance {
    /// A row for each customer.
    lengths: Vec<Vec<f64>>,
    customers: Vec<String>,
    sites: Vec<String>,
    points: Vec<[f64; 2]>,
}

impl Instance {
    fn new(random: &mut Rng) -> Self {
        let sites = random.usize(3..9);
        let are_same = sites > 3 && random.u8(..5) == 0;
        let more = [random.usize(1..4), random.usize(4..25), random.usize(50..90)];
        let customers = if are_same { sites } else { sites + more[random.usize(..3)] };
        let mut points = |count| (0..count).map(|_| [random.f64(), random.f64()]).collect();
        let (points, others): (Vec<_>, Vec<_>) = (points(customers), points(sites));
        let (scale, step) =
            [(40.0, 1.0), (90.0, 10.0), (30.0, 100.0), (9000.0, 1.0)][random.usize(..4)];
        let is_metric = are_same || random.bool();
        let mut length = |from: &[f64; 2], to: &[f64; 2]| {
            let share =
                if is_metric { (from[0] - to[0]).hypot(from[1] - to[1]) } else { random.f64() };
            (share * scale * step).ceil() / step
        };
        let targets = if are_same { &points } else { &others };
        let row = |from| targets.iter().map(|to| length(from, to)).collect();
        let lengths = points.iter().map(row).collect();
        let customers = ids(customers, ["c", "Customer ", "Z-"], 0, random);
        let sites =
            if are_same { customers.clone() } else { ids(sites, ["s", "Depot ", "K"], 1, random) };
        Self { lengths, customers, sites, points }
    }

    /// The least radius of two sites for α = 1.
    fn radius(&self) -> f64 {
        let sites = self.sites.len();
        let worst = |(a, b): (usize, usize)| {
            self.lengths.iter().map(|row| row[a].min(row[b])).fold(0.0, f64::max)
        };
        let plans = (0..sites).flat_map(|a| (0..a).map(move |b| (a, b)));
        plans.map(worst).fold(f64::INFINITY, f64::min)
    }

    /// A named column that describes each customer, and is no distance.
    fn attributes(&self, random: &mut Rng) -> Vec<Column> {
        let high = self.lengths.iter().flatten().fold(0.0, |high: f64, &length| high.max(length));
        let each = |name: &str, cell: &mut dyn FnMut(usize) -> String| Column {
            name: name.into(),
            cells: (0..self.customers.len()).map(cell).collect(),
        };
        let point = |name, axis: usize, start: f64| {
            each(name, &mut |at| format!("{:.5}", start + 0.3 * self.points[at][axis]))
        };
        let many = 20 * high as u32..200 * high as u32;
        match random.u8(..7) {
            0 => vec![each("demand", &mut |_| random.u8(1..10).to_string())],
            1 => vec![each("Population", &mut |_| random.u32(50..9000).to_string())],
            2 => vec![each("asukkaat", &mut |_| random.u32(many.clone()).to_string())],
            3 => vec![each("nimi", &mut |at| format!("Place {}", at * 7 + 3))],
            4 => vec![each("zone_id", &mut |at| (3 * at + 200).to_string())],
            5 => vec![point("lon", 0, 10.6), point("lat", 1, 59.8)],
            _ => vec![point("pituus", 0, -71.2), point("leveys", 1, 42.2)],
        }
    }
}

fn ids(count: usize, stems: [&str; 3], side: usize, random: &mut Rng) -> Vec<String> {
    let (style, stem) = (random.u8(..7), stems[random.usize(..3)]);
    let towns: Vec<_> = TOWNS.split_whitespace().collect();
    let mut code = 6_075_010_000 + 1_000_000 * side as u64;
    let id = |at: usize| match style {
        0 => at.to_string(),
        1 => (at + 1).to_string(),
        2 => (at + 101 + 400 * side).to_string(),
        3 => {
            code += random.u64(1..900);
            code.to_string()
        }
        4 if side == 1 => towns[towns.len() - 1 - at].into(),
        4 if count < 26 => towns[at].into(),
        5 if side == 1 => char::from(b'A' + at as u8).into(),
        _ => format!("{stem}{}", at + 1),
    };
    (0..count).map(id).collect()
}

struct Column {
    name: String,
    cells: Vec<String>,
}

impl Column {
    fn new(name: &str, cells: impl Iterator<Item = impl ToString>) -> Self {
        Self { name: name.into(), cells: cells.map(|cell| cell.to_string()).collect() }
    }

    fn index(rows: usize, random: &mut Rng) -> Self {
        let (name, start) =
            [("", 0), ("", 1), ("index", 0), ("nr", 1), ("OID", 1)][random.usize(..5)];
        Self::new(name, start..start + rows)
    }
}

/// A file, and the flags for what nothing in it can tell.
struct Layout {
    columns: Vec<Column>,
    has_header: bool,
    flags: &'static str,
}

impl Layout {
    fn long(instance: &Instance, random: &mut Rng) -> Self {
        let (customers, sites) = (&instance.customers, &instance.sites);
        let mut pairs: Vec<_> = (0..customers.len())
            .flat_map(|row| (0..sites.len()).map(move |at| (row, at)))
            .collect();
        let (header, has_header) = (random.usize(..LONG_HEADERS.len()), random.u8(..5) > 0);
        let is_directed = has_header && header == 4;
        if customers == sites {
            let part = random.u8(..if is_directed { 2 } else { 3 });
            pairs.retain(|(row, at)| [true, row != at, row < at][usize::from(part)]);
        }
        match random.u8(..4) {
            0 => random.shuffle(&mut pairs),
            1 => pairs.sort_by_key(|&(_, site)| site),
            _ => {}
        }
        let names = LONG_HEADERS[header];
        let mut columns = vec![
            Column::new(names[0], pairs.iter().map(|pair| &customers[pair.0])),
            Column::new(names[1], pairs.iter().map(|pair| &sites[pair.1])),
            Column::new(names[2], pairs.iter().map(|&(row, at)| instance.lengths[row][at])),
        ];
        let mut flags = "";
        if random.u8(..5) == 0 {
            columns.swap(0, 1);
            if is_directed {
                (columns[0].name, columns[1].name) = (names[0].into(), names[1].into());
                flags = "--transpose";
            }
        }
        if random.u8(..3) == 0 {
            let at = [0, 1, 3][random.usize(..3)];
            let spread = |column: Column| {
                Column::new(&column.name, pairs.iter().map(|pair| &column.cells[pair.0]))
            };
            columns.splice(at..at, instance.attributes(random).into_iter().map(spread));
        }
        if random.u8(..3) == 0 {
            columns.insert(0, Column::index(pairs.len(), random));
        }
        Self { columns, has_header, flags }
    }

    fn matrix(instance: &Instance, random: &mut Rng) -> Self {
        let is_transposed = random.u8(..5) == 0;
        let (mut rows, mut names) = (instance.customers.clone(), &instance.sites);
        let mut lengths = instance.lengths.clone();
        if is_transposed {
            (rows, names) = (instance.sites.clone(), &instance.customers);
            let row = |site| instance.lengths.iter().map(|row: &Vec<f64>| row[site]).collect();
            lengths = (0..rows.len()).map(row).collect();
        }
        let (has_header, has_ids) = (random.u8(..6) > 0, random.u8(..6) > 0);
        let part = if rows == *names && has_header && has_ids { random.usize(..4) } else { 0 };
        let has_totals = part == 0 && has_header && has_ids && random.u8(..5) == 0;
        let total = ["Total", "Grand Total", "Yhteensä"][random.usize(..3)];
        if has_totals {
            lengths
                .push((0..names.len()).map(|at| lengths.iter().map(|row| row[at]).sum()).collect());
            rows.push(total.into());
        }
        let cell = |row: usize, at: usize| match [true, row != at, row >= at, row < at][part] {
            true => lengths[row][at].to_string(),
            false => String::new(),
        };
        let column = |(at, name): (usize, &String)| {
            Column::new(name, (0..rows.len()).map(|row| cell(row, at)))
        };
        let mut columns: Vec<_> = names.iter().enumerate().map(column).collect();
        if has_totals {
            columns.push(Column::new(total, lengths.iter().map(|row| row.iter().sum::<f64>())));
        } else if !is_transposed && has_header && random.u8(..3) == 0 {
            let at = if random.u8(..3) == 0 { columns.len() } else { 0 };
            columns.splice(at..at, instance.attributes(random));
        }
        let corners = if is_transposed {
            ["", "facility", "id", "asema"]
        } else {
            ["", "customer", "id", "kylä"]
        };
        let corner = corners[random.usize(..4)];
        if has_ids {
            columns.insert(0, Column::new(corner, rows.iter()));
        }
        // Nothing tells an index from the distances to a site, or one set of numbers from the other.
        let names_ids =
            has_header && !corner.is_empty() && corner.is_ascii() && corner != "facility";
        if (names_ids || rows[0].parse::<u64>().is_err() || !has_ids)
            && rows.len() > 3
            && random.u8(..5) == 0
        {
            columns.insert(0, Column::index(rows.len(), random));
        }
        let is_told = has_header && has_ids && corner == "facility";
        Self {
            columns,
            has_header,
            flags: if is_transposed && !is_told { "--transpose" } else { "" },
        }
    }

    fn text(&self, delimiter: &str) -> String {
        let line = |cell: &dyn Fn(&Column) -> String| {
            self.columns.iter().map(cell).collect::<Vec<_>>().join(delimiter) + "\n"
        };
        let header = self.has_header.then(|| line(&|column| column.name.clone()));
        let rows =
            (0..self.columns[0].cells.len()).map(|row| line(&|column| column.cells[row].clone()));
        header.into_iter().chain(rows).collect()
    }
}

/// Whether a run found this radius, with all the customers and sites and no others.
fn is_right(run: &Run, instance: &Instance) -> bool {
    let size = format!("{} customers and {} sites", instance.customers.len(), instance.sites.len());
    let radius = || run.json()["objective"].as_f64().unwrap();
    run.code == Some(0) && run.stderr.contains(&size) && (radius() - instance.radius()).abs() < 1e-6
}

/// Whether the layout of this seed was refused at first, or else what went wrong.
fn is_refused(seed: u64) -> Result<bool, String> {
    let random = &mut Rng::with_seed(seed);
    let instance = Instance::new(random);
    let layout = if random.bool() {
        Layout::long(&instance, random)
    } else {
        Layout::matrix(&instance, random)
    };
    let text = layout.text([",", ",", "\t", "|"][random.usize(..4)]);
    let folder = Folder::with("in", &text);
    let run = folder.run(&format!("solve in -p 2 --alpha 1 --json --out plan {}", layout.flags));
    let fault = |what: &str| {
        let head: Vec<_> = text.lines().take(6).collect();
        Err(format!("seed {seed}: {what} {}\n{}\n{}", layout.flags, head.join("\n"), run.stderr))
    };
    let is_refused = run.code == Some(2);
    let works = |(_, line): &(&str, &str)| is_right(&folder.run_printed(line), &instance);
    if is_refused && !run.readings().iter().any(works) {
        return fault("no reading is right");
    } else if !is_refused && !is_right(&run, &instance) {
        return fault("misread");
    }
    let check = folder.run("verify in --plan plan");
    if check.code != Some(0) {
        return fault(&format!("the recorded reading fails: {}", check.stderr));
    }
    Ok(is_refused)
}

#[test]
fn a_random_layout_gives_the_radius_or_the_flags_that_do() {
    let results: Vec<_> = (0..SEEDS).map(is_refused).collect();
    let faults: Vec<_> = results.iter().filter_map(|result| result.clone().err()).collect();
    let refused = results.iter().filter(|result| **result == Ok(true)).count();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(3 * refused <= results.len(), "{refused} were refused");
}
