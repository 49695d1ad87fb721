//! Telling a road network from a table of pairs, where `--format` does not say.

use alphacenter_tests::{Folder, Run};

const SOLVE: &str = "solve in -p 2 --alpha 1 --json";

/// The rows for the pairs among twelve places on a line that `has` accepts. `row` has `{a}`, `{b}`
/// and `{d}` for the two places and their distance.
fn table(header: &str, row: &str, has: impl Fn(i32, i32) -> bool) -> Folder {
    let pairs = (1..=12).flat_map(|a| (1..=12).map(move |b| (a, b))).filter(|&(a, b)| has(a, b));
    let line = |(a, b): (i32, i32)| {
        let row = row.replace("{a}", &a.to_string()).replace("{b}", &b.to_string());
        row.replace("{d}", &(10 * (a - b).abs()).to_string()) + "\n"
    };
    Folder::with("in", format!("{header}\n{}", pairs.map(line).collect::<String>()))
}

fn neighbours(a: i32, b: i32) -> bool {
    (a - b).abs() == 1
}

/// The run of the first reading with this meaning.
fn follow(folder: &Folder, meaning: &str) -> Run {
    let run = folder.run(SOLVE).exits(2);
    let readings = run.readings();
    let found = readings.iter().find(|(offered, _)| offered.starts_with(meaning));
    folder.run_printed(found.unwrap_or_else(|| panic!("{}", run.stderr)).1)
}

#[test]
fn an_edge_list_stops_with_a_command_for_each_reading() {
    for (header, row) in [
        ("u,v,key,length", "{a},{b},0,{d}"),
        ("u,v,key,length,travel_time", "{a},{b},0,{d},1"),
        ("id,source,target,cost,reverse_cost", "e,{a},{b},{d},{d}"),
        ("From Node,To Node,Minutes", "{a},{b},{d}"),
        ("source,target,cost", "{a},{b},{d}"),
        ("from,to,seconds", "{a},{b},{d}"),
    ] {
        let folder = table(header, row, neighbours);
        assert_eq!(follow(&folder, "as a road network").exits(0).json()["objective"], 30);
        follow(&folder, "as a table of pairs").exits(3).reports("a long table");
    }
}

#[test]
fn the_headers_of_an_edge_list_stop_even_a_complete_table() {
    let folder = table("from_node,to_node,length", "{a},{b},{d}", |_, _| true);
    assert_eq!(follow(&folder, "as a table of pairs").json()["objective"], 30);
}

#[test]
fn a_network_that_fails_as_a_table_of_pairs_is_offered_as_a_network() {
    let folder = table("from,to,km\n1,2,99", "{a},{b},{d}", neighbours);
    assert_eq!(follow(&folder, "as a road network").json()["objective"], 30);
}

#[test]
fn tables_of_pairs_with_the_same_headers_are_still_read() {
    type Has = fn(i32, i32) -> bool;
    let tables: [(&str, Has); 6] = [
        ("{a},{b},{d}", |_, _| true),
        ("{a},{b},{d}", |a, b| a != b),
        ("{a},{b},{d}", |_, b| b == 3 || b == 9),
        ("c{a},s{b},{d}", |a, b| (a - b).abs() <= 3),
        ("{a},{b},{d}", |a, b| (a - b).abs() <= 3),
        ("{a},{b},{d}", |a, b| (1..=3).contains(&(a - b).abs())),
    ];
    for header in ["source,target,cost", "from_id,to_id,travel_time"] {
        for (row, has) in tables {
            let run = table(header, row, has).run("solve in -p 12 --alpha 1");
            assert!(!run.stderr.contains("road network"), "{}", run.stderr);
            run.reports("a long table");
        }
    }
}

#[test]
fn a_sparse_table_with_the_headers_of_pairs_is_read() {
    let run = table("from_id,to_id,travel_time_p50", "{a},{b},{d}", neighbours).run(SOLVE);
    assert!(!run.exits(3).stderr.contains("road network"));
    let run = table("origin,destination,km", "{a},{b},{d}", neighbours).run(SOLVE);
    run.exits(3).reports("if they are, give --format edges");
}

#[test]
fn as_given_reads_an_edge_list_as_pairs_with_a_warning() {
    for (header, row) in
        [("from,to,km", "{a},{b},{d}"), ("source,target,cost,oneway", "{a},{b},{d},1")]
    {
        let run = table(header, row, neighbours).run(&format!("{SOLVE} --as-given"));
        run.exits(3).reports("a long table").reports("if they are, give --format edges");
    }
}
