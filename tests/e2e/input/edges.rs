//! Road networks.

use std::fs;

use alphacenter::input::{Direction, Format, Input, Options};
use alphacenter_tests::{Folder, Run, assert_fields, public_instance};
use fastrand::Rng;
use serde_json::json;

use super::routing::lengths;
use super::samples;

const NONE: f64 = f64::INFINITY;

/// Four nodes in a row.
const ROAD: &str = "from,to,km\n11,12,1\n12,13,2\n13,14,4\n";

fn edges() -> Options {
    Options { format: Some(Format::Edges), ..Options::default() }
}

fn read(content: impl AsRef<[u8]>, options: Options) -> Input {
    Input::read_with(&Folder::with("in", content).path("in"), &options).unwrap()
}

fn solve(folder: &Folder, flags: &str) -> Run {
    folder.run(&format!("solve in --format edges -p 1 --alpha 1 --json {flags}"))
}

fn with_sites(network: &str, sites: &str) -> Folder {
    let folder = Folder::with("in", network);
    folder.write("sites", sites);
    folder
}

/// The shortest paths in tenths, from each node to each.
fn floyd_warshall(nodes: usize, edges: &[([usize; 2], u32)]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![NONE; nodes]; nodes];
    (0..nodes).for_each(|node| table[node][node] = 0.0);
    for &([from, to], tenths) in edges {
        table[from][to] = table[from][to].min(tenths.into());
    }
    for (via, pair) in (0..nodes).flat_map(|via| (0..nodes * nodes).map(move |pair| (via, pair))) {
        let (from, to) = (pair / nodes, pair % nodes);
        table[from][to] = table[from][to].min(table[from][via] + table[via][to]);
    }
    table
}

#[test]
fn seeded_networks_agree_exactly_with_floyd_warshall() {
    let mut random = Rng::with_seed(7);
    for _ in 0..300 {
        let nodes = random.usize(2..16);
        let mut edge = |at| ([at % nodes, random.usize(..nodes)], random.u32(..60));
        let listed: Vec<_> = (0..nodes + nodes * nodes % 11).map(&mut edge).collect();
        let row = |&([from, to], tenths): &([usize; 2], u32)| {
            format!("n{from},n{to},{}.{}\n", tenths / 10, tenths % 10)
        };
        let folder = Folder::with(
            "in",
            "u,v,length\n".to_owned() + &listed.iter().map(row).collect::<String>(),
        );
        let [customers, sites] = ["customers", "sites"].map(|name| {
            let mut chosen: Vec<_> = (0..nodes).collect();
            random.shuffle(&mut chosen);
            chosen.truncate(random.usize(1..=nodes));
            folder.write(name, chosen.iter().map(|node| format!("n{node}\n")).collect::<String>());
            chosen
        });
        let (is_two_way, transpose) = (random.bool(), random.bool());
        let options = Options {
            customers: Some(folder.path("customers")),
            sites: Some(folder.path("sites")),
            direction: Some(if is_two_way { Direction::TwoWay } else { Direction::OneWay }),
            transpose,
            ..edges()
        };
        let input = Input::read_with(&folder.path("in"), &options).unwrap();

        let back = listed.iter().filter(|_| is_two_way).map(|&([a, b], cost)| ([b, a], cost));
        let table = floyd_warshall(nodes, &back.chain(listed.clone()).collect::<Vec<_>>());
        let length = |a: usize, b: usize| if transpose { table[b][a] } else { table[a][b] } / 10.0;
        let row = |&customer: &usize| sites.iter().map(|&site| length(customer, site)).collect();
        assert_eq!(lengths(&input), customers.iter().map(row).collect::<Vec<Vec<_>>>());
        assert!(input.resolution.is_exact());
    }
}

#[test]
fn one_network_is_read_alike_from_every_kind_of_edge_list() {
    // A two-way road from a to b, and a one-way road from b to c.
    let expected = [[0.0, 2.0, 5.0], [2.0, 0.0, 3.0], [NONE, NONE, 0.0]];
    for list in [
        "from,to,seconds\na,b,2\nb,a,2\nb,c,3\nb,c,9\n",
        "u,v,key,oneway,length\na,b,0,False,2\nb,a,0,False,2\nb,c,0,True,3\n",
        "id,source,target,cost,reverse_cost\n1,a,b,2,2\n2,c,b,-1,3\n",
        "from_node,to_node,oneway,length\na,b,no,2\nb,c,yes,3\n",
        "from_node,to_node,oneway,length\na,b,,2\nc,b,-1,3\n",
        "start,end,oneway,km\na,b,B,2\nc,b,T,3\n",
        "source,target,one_way,cost\na,b,f,2\nb,c,t,3\n",
        "von,nach,Weg\na,b,2\nb,a,2\nb,c,3\nc,b,NULL\n",
        ",0,1,2\n0,a,b,2\n1,b,a,2\n2,b,c,3\n",
        "a,b,2\nb,a,2\nb,c,3\n",
    ] {
        for file in [list.into(), list.replace(',', ";").into(), samples::workbook(list)] {
            let input = read(file, edges());
            assert_eq!(lengths(&input), expected, "{list}");
            assert_eq!(input.warnings, [""; 0], "{list}");
        }
    }
}

#[test]
fn edges_without_any_reverse_are_two_way_unless_a_flag_says_otherwise() {
    let input = read(ROAD, edges());
    assert_eq!(lengths(&input)[3], [7.0, 6.0, 4.0, 0.0]);
    assert!(input.summary().contains("two-way, since no edge has its reverse"));
    let one_way = Options { direction: Some(Direction::OneWay), ..edges() };
    for options in [one_way, Options { as_given: true, ..edges() }] {
        assert_eq!(lengths(&read(ROAD, options))[3], [NONE, NONE, NONE, 0.0]);
    }
}

#[test]
fn a_few_reverses_among_many_edges_get_a_warning() {
    let road: String = (1..20).map(|node| format!("{node},{},1\n", node + 1)).collect();
    let folder = Folder::with("in", format!("from,to,km\n{road}2,1,3\n"));
    solve(&folder, "").exits(0).reports("only 2 of 20 edges have a reverse");
    assert_fields(&solve(&folder, "--direction two-way").json(), json!({"objective": 10}));
}

#[test]
fn each_cost_of_osm2pgrouting_keeps_the_one_way_streets() {
    let ways = "source,target,length_m,cost,reverse_cost,cost_s,reverse_cost_s\n\
                1,2,500,0.01,-0.01,36,-36\n2,3,250,0.005,0.005,18,20\n";
    let by = |name: &str| Options { distance_column: Some(name.into()), ..edges() };
    assert_eq!(lengths(&read(ways, by("cost_s")))[2], [NONE, 20.0, 0.0]);
    assert_eq!(lengths(&read(ways, by("length_m")))[2], [NONE, 250.0, 0.0]);
    let folder = Folder::with("in", ways);
    let run = solve(&folder, "").exits(2);
    let by_seconds = folder.run_printed(run.readings()[1].1).json();
    assert_fields(&by_seconds, json!({"objective": 36, "open": ["2"]}));
}

#[test]
fn flags_name_the_columns() {
    let folder = Folder::with("in", "nr,hin,her,b,a\n1,2,5,y,x\n2,3,-1,z,y\n");
    let flags = "--customer-column a --site-column b --distance-column hin --reverse-column her";
    assert_fields(&solve(&folder, flags).json(), json!({"objective": 5, "open": ["z"]}));
    solve(&folder, "").refuses("--customer-column");
    let folder = Folder::with("in", "1,x,y,2\n2,y,z,3\n");
    let flags = "--no-header --customer-column 2 --site-column 3 --distance-column 4";
    assert_fields(&solve(&folder, flags).json(), json!({"objective": 3, "open": ["y"]}));
}

#[test]
fn a_cost_that_closes_an_edge_can_be_declared() {
    let folder = Folder::with("in", "source,target,cost,reverse_cost\n1,2,3,1000000\n");
    solve(&folder, "").exits(0).reports("give --no-route 1000000");
    solve(&folder, "--no-route 1000000").exits(0).reports("1 pair without a route");
    let folder = Folder::with("in", format!("{ROAD}11,14,-1\n"));
    solve(&folder, "").refuses("line 5: 'km' of the edge from '11' to '14'");
    assert_fields(&solve(&folder, "--no-route -1").json(), json!({"objective": 4}));
}

#[test]
fn a_node_with_a_zero_fraction_is_the_same_node() {
    assert_eq!(lengths(&read("u,v,length\n1,2.0,4\n2,3.0,5\n", edges()))[0], [0.0, 4.0, 9.0]);
}

#[test]
fn an_accent_may_be_written_in_two_ways_but_another_case_gets_a_warning() {
    let input = read("u,v,length\nFen,Mühle,4\nMu\u{308}hle,FEN,5\n", edges());
    assert_eq!(lengths(&input)[0], [0.0, 4.0, 9.0]);
    assert_eq!(input.warnings, ["these IDs look alike, but are different nodes: 'Fen', 'FEN'"]);
}

#[test]
fn sites_come_as_a_list_or_as_a_table() {
    for sites in [
        "11\n12\n",
        "11,12\n",
        "id\n11\n12\n",
        "Knoten\n11\n12\n",
        ",0\n0,11\n1,12\n",
        "11,10.5,50.5\n12,10.6,50.6\n",
        "id,node\n13,11\n14,12\n",
        "id,Knoten,capacity\nMill,11,13\nQuay,12,14\n",
        "Depots\n\nname,lon,lat,osmid\nMill,10.5,50.5,11\nQuay,10.6,50.6,12\n",
    ] {
        let run = solve(&with_sites(ROAD, sites), "--sites sites").exits(0);
        assert_fields(&run.json(), json!({"objective": 6, "open": ["12"]}));
        run.reports("4 customers and 2 sites");
    }
}

#[test]
fn a_list_may_have_ids_with_spaces() {
    let network = "from,to,km\nFen,Old Mill Lane,1\nOld Mill Lane,North Quay,5\n";
    let folder = with_sites(network, "Fen\nOld Mill Lane\nNorth Quay\n");
    let run = solve(&folder, "--sites sites").reports("and 3 sites");
    assert_fields(&run.json(), json!({"objective": 5, "open": ["Old Mill Lane"]}));
    folder.write("sites", "Dorf\nFen\n");
    solve(&folder, "--sites sites").refuses("give --id-column Dorf");
    solve(&folder, "--sites sites --id-column Dorf").exits(0).reports("and 1 site ");
}

#[test]
fn two_columns_that_may_hold_the_nodes_give_a_command_for_each() {
    let folder = with_sites("u,v,length\n1,2,1\n2,3,2\n3,4,4\n", "id,Knoten\n1,3\n2,4\n");
    let run = solve(&folder, "--sites sites").exits(2);
    let open = |(_, line)| folder.run_printed(line).json()["open"][0].clone();
    assert_eq!(run.readings().into_iter().map(open).collect::<Vec<_>>(), ["2", "3"]);
}

#[test]
fn a_bad_list_is_refused_with_its_file_and_id() {
    for (sites, cause) in [
        ("id\n11\n99\n", "--sites sites: line 3: '99' is no node"),
        ("99\n11\n", "--sites sites: line 1: '99' is no node"),
        ("NaN\n11\n", "--sites sites: line 1: 'NaN' is no node"),
        ("11\n12\n11\n", "--sites sites: node '11' is listed twice"),
    ] {
        solve(&with_sites(ROAD, sites), "--sites sites").refuses(cause);
    }
    solve(&with_sites(ROAD, "id\n11\n"), "--sites sites --id-column nr").refuses("'nr'");
}

#[test]
fn files_with_coordinates_give_the_map_and_the_sites_to_keep() {
    let folder = with_sites(ROAD, "id,lon,lat,keep\n11,10.5,50.5,yes\n13,10.7,50.7,no\n");
    folder.write("homes", "id,node,lon,lat\n11,14,10.8,50.8\n12,12,10.6,50.6\n");
    let run = solve(&folder, "--sites sites --customers homes --geojson map").exits(0);
    assert_fields(&run.json(), json!({"objective": 7, "open": ["11"], "keep": ["11"]}));
    assert!(folder.read("map").contains("50.8"));
    run.reports_only_the_input();
}

#[test]
fn a_customer_without_any_path_is_named() {
    let folder = with_sites(&format!("{ROAD}20,21,1\n"), "11\n");
    solve(&folder, "--sites sites").exits(3).reports("any site and 2 customers: '20', '21'");
}

#[test]
fn too_many_nodes_need_lists() {
    let road: String = (1..8002).map(|node| format!("{node},{},1\n", node + 1)).collect();
    let folder = with_sites(&format!("u,v,length\n{road}"), "4001\n");
    solve(&folder, "").refuses("--customers FILE and --sites FILE");
    assert_fields(&solve(&folder, "--sites sites").json(), json!({"objective": 4001}));
}

#[test]
fn a_flag_of_another_format_is_refused() {
    let folder = Folder::with("in", ROAD);
    solve(&folder, "--skip-row 11").refuses("--skip-row does not apply");
    solve(&folder, "--point-column wkt").refuses("--point-column does not apply");
    solve(&folder, "--direction one-way --reverse-column km").refuses("give only one");
    folder.run("solve in -p 1 --format long --direction two-way").refuses("does not apply");
    let folder = Folder::with("in", r#"{"durations": [[1]]}"#);
    folder.run("solve in -p 1 --no-header").refuses("--no-header does not apply");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn the_best_ten_sites_of_edmonton_have_their_known_radius_and_a_map() {
    const BEST: [&str; 10] =
        ["3665", "9090", "21039", "25526", "27693", "33391", "33977", "42708", "43812", "44121"];
    let [roads, homes, sites] =
        ["roads", "homes", "sites"].map(|name| public_instance(&format!("edmonton/{name}.csv")));
    // Searching from all 500 sites would be slow without optimisation.
    let is_wanted = |id| id == "id" || BEST.contains(&id);
    let sites = fs::read_to_string(sites).unwrap();
    let best =
        sites.split_inclusive('\n').filter(|row| row.split(',').next().is_some_and(is_wanted));
    let folder = Folder::with("sites", best.collect::<String>());
    let mut command = folder
        .command("solve --format edges --transpose --sites sites -p 10 --json --report map.html");
    let output = command.arg(roads).arg("--customers").arg(homes).output().unwrap();
    assert_fields(&Run::from(output).exits(0).json(), json!({"objective": 1375.7}));
    assert!(folder.read("map.html").contains("class=\"map dense\""));
}
