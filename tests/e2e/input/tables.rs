//! Long tables and matrices: which is which, what is no site, and what is completed.

use alphacenter::input::{Input, Options};
use alphacenter_core::{Customer, Distance, Site};
use alphacenter_tests::{Folder, Run};
use fastrand::Rng;

const LENGTHS: [[u32; 3]; 4] = [[4, 9, 15], [8, 3, 12], [14, 7, 5], [18, 11, 2]];
const CLINICS: &str = "4 9 15; 8 3 12; 14 7 5; 18 11 2";
const SQUARE: &str = "0 3 20 9; 3 0 7 30; 20 7 0 12; 9 30 12 0";

/// The distances that are read, row by row, with `-` for no route.
fn cells_with(text: &str, options: &Options) -> String {
    let folder = Folder::with("in", text);
    let input = Input::read_with(&folder.path("in"), options)
        .unwrap_or_else(|error| panic!("{error:#}\n{text}"));
    let row = |customer| {
        let cell = |site| match input.instance.distance(customer, site) {
            Distance::NO_ROUTE => "-".into(),
            Distance(units) => units.to_string(),
        };
        Site::all(input.instance.sites()).map(cell).collect::<Vec<_>>().join(" ")
    };
    Customer::all(input.instance.customers()).map(row).collect::<Vec<_>>().join("; ")
}

fn cells(text: &str) -> String {
    cells_with(text, &Options::default())
}

fn as_given(text: &str) -> String {
    cells_with(text, &Options { as_given: true, ..Options::default() })
}

fn solve(text: &str, flags: &str) -> Run {
    Folder::with("in", text).run(&format!("solve in -p 2 --alpha 1 --json {flags}"))
}

/// The radius under each reading that a refusal offers. Each plan must verify without flags.
#[track_caller]
fn offered_radii(text: &str, cause: &str) -> Vec<f64> {
    let folder = Folder::with("in", text);
    let run = folder.run("solve in -p 2 --alpha 1 --json --out plan").exits(2).reports(cause);
    let radius = |(_, line): (&str, &str)| {
        let radius = folder.run_printed(line).exits(0).json()["objective"].as_f64().unwrap();
        folder.run("verify in --plan plan").exits(0);
        radius
    };
    run.readings().into_iter().map(radius).collect()
}

/// A row for each pair, from its number, its customer's, its site's and its distance.
fn long(header: &str, row: impl Fn(usize, usize, usize, u32) -> String) -> String {
    let line = |pair: usize| row(pair, pair / 3, pair % 3, LENGTHS[pair / 3][pair % 3]) + "\n";
    header.to_owned() + &(0..12).map(line).collect::<String>()
}

/// A row for each customer, from its number and its distances.
fn wide(header: &str, row: impl Fn(usize, String) -> String) -> String {
    let line = |at: usize| row(at, LENGTHS[at].map(|length| length.to_string()).join(",")) + "\n";
    format!("{header}\n{}", (0..4).map(line).collect::<String>())
}

#[test]
fn repeating_ids_make_a_long_table_under_any_header() {
    for header in ["", "gmina,szpital,czas\n", "0,1,2\n", "start_vid,end_vid,agg_cost\n"] {
        assert_eq!(
            cells(&long(header, |_, c, s, d| format!("{},{},{d}", c + 11, s + 21))),
            CLINICS
        );
    }
    let indexed = |n, c, s, d| format!("{n},c{c},{},s{s},{d}", 700 - 90 * c);
    for header in ["", ",a,b,c,d\n", "nr,kylä,väki,asema,aika\n"] {
        assert_eq!(cells(&long(header, indexed)), CLINICS);
    }
    assert_eq!(cells(&long("school,pupil,time\n", |_, c, s, d| format!("s{s},c{c},{d}"))), CLINICS);
}

#[test]
fn ids_that_repeat_only_after_many_rows_are_found() {
    let row = |pair: usize| format!("{},{},{}\n", pair % 400, pair / 400, 1 + pair * 7919 % 97);
    solve(&(0..1200).map(row).collect::<String>(), "")
        .exits(0)
        .reports("400 customers and 3 sites");
}

#[test]
fn a_long_table_that_does_not_say_who_the_customers_are_offers_both_ways() {
    let text = long("", |_, c, s, d| format!("s{s},c{c},{d}"));
    assert_eq!(offered_radii(&text, "nothing says which are the customers"), [7.0, 8.0]);
    assert_eq!(solve(&text, "--transpose").exits(0).json()["objective"], 8);
}

#[test]
fn each_column_that_may_be_the_distance_is_offered() {
    let text = long("a,b,c,d\n", |_, c, s, d| format!("c{c},s{s},{d},{}", 60 * d));
    assert_eq!(offered_radii(&text, "long table")[..2], [8.0, 480.0]);
    let text =
        long("origin,dest,total_pop,aika\n", |_, c, s, d| format!("c{c},s{s},{},{d}", c + 50));
    assert_eq!(offered_radii(&text, "--distance-column"), [53.0, 8.0]);
}

#[test]
fn named_columns_keep_their_roles_under_transpose() {
    let text = long("origin,destination,km\n", |_, c, s, d| format!("s{s},c{c},{d}"));
    let named = "--transpose --customer-column destination --site-column origin";
    assert_eq!(solve(&text, named).exits(0).json()["objective"], 8);
    solve(&text, "--transpose --customer-column origin --site-column destination")
        .refuses("leave out --transpose");
}

#[test]
fn ids_may_show_that_the_origins_are_sites() {
    let header = "distance,name,DestinationName,demand\n";
    let row = |_, c, s, d| format!("{d},Store_{s},06075047{c}.01,{}", [65, 44, 65, 90][c]);
    assert_eq!(cells(&long(header, row)), CLINICS);
    let text = long("from_id,to_id,km\n", |_, c, s, d| format!("Depot {s},c{c},{d}"));
    assert_eq!(offered_radii(&text, "look like sites"), [8.0, 7.0]);
}

#[test]
fn pgrouting_leaves_out_the_trip_from_a_vertex_to_itself() {
    let text = "seq,start_vid,end_vid,agg_cost\n1,5,6,1\n2,5,10,2\n3,6,10,4\n";
    assert_eq!(cells(text), "1 2; 0 4");
    let printed = " start_vid | end_vid | agg_cost\n-----------+---------+----------\n \
        5 | 6 | 1\n 6 | 5 | 3\n(2 rows)\n";
    assert_eq!(cells(printed), "0 1; 3 0");
}

#[test]
fn trips_between_coordinates_are_no_matrix_and_no_points() {
    let header = "origin_lon,origin_lat,dest_lon,dest_lat,minutes\n";
    let text = long(header, |_, c, s, d| format!("10.{c}1,59.{c}2,10.{s}5,59.{s}7,{d}"));
    assert_eq!(
        offered_radii(&text.replace("_lon", "_x").replace("_lat", "_y"), "no column has their IDs")
            [0],
        8.0
    );
    solve(&text, "").refuses("no column has their IDs");
    let text = long(header, |_, c, s, d| {
        format!("10.{}1,59.{}2,10.{}5,59.{}7,{d}", c / 2, c % 2, s / 2, s % 2)
    });
    solve(&text, "").refuses("add a column of origin IDs");
}

#[test]
fn bare_matrices_of_small_numbers_are_never_read_as_long_tables() {
    let (random, mut refused) = (&mut Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let (rows, columns, high) = (random.usize(3..30), random.usize(3..9), random.u8(3..12));
        let mut row =
            |_| (0..columns).map(|_| random.u8(1..=high).to_string()).collect::<Vec<_>>().join(",");
        let text = (0..rows).map(&mut row).collect::<Vec<_>>().join("\n");
        match Input::parse(&text) {
            Ok(input) => assert_eq!(
                (input.instance.customers(), input.instance.sites()),
                (rows, columns),
                "{text}"
            ),
            Err(_) => refused += 1,
        }
    }
    assert!(refused < 60, "{refused}");
}

#[test]
fn an_index_a_second_id_and_a_demand_are_no_sites() {
    let indexed = wide(",zone,A,B,C", |at, row| format!("{at},c{at},{row}"));
    assert_eq!(cells(&indexed), CLINICS);
    solve(&indexed, "").exits(0).reports("without column '#1' (an index or an ID)");
    let demand = wide("customer,demand,A,B,C", |at, row| format!("c{at},{},{row}", 4 - at));
    assert_eq!(cells(&demand), CLINICS);
    assert_eq!(as_given(&demand), "4 4 9 15; 3 8 3 12; 2 14 7 5; 1 18 11 2");
    solve(&demand, "--as-given").exits(0).reports("'demand' looks like a quantity");
    assert_eq!(
        cells(&(wide("id,A,B,C", |at, row| format!("c{at},{row}")) + "Capacity,1,1,2\n")),
        CLINICS
    );
}

#[test]
fn a_column_unlike_the_distances_is_asked_about() {
    let text = wide("id,väki,Mill,Quay,Ridge", |at, row| {
        format!("c{at},{},{row}", [900, 4100, 350, 2700][at])
    });
    assert_eq!(offered_radii(&text, "'väki' looks like an ID or a quantity"), [8.0, 8.0]);
    solve(&text, "--skip-column väki").exits(0).reports("4 customers and 3 sites");
    solve(&text, "--skip-column folk").refuses("no column is named 'folk'");
}

#[test]
fn totals_are_known_by_their_values() {
    let sum = |at: usize| LENGTHS[at].iter().sum::<u32>();
    for name in ["Grand Total", "Yhteensä"] {
        let text = wide(&format!("id,A,B,C,{name}"), |at, row| format!("c{at},{row},{}", sum(at)));
        let text = format!("{text}{name},44,30,34,108\n");
        assert_eq!(cells(&text), CLINICS);
        assert!(as_given(&text).ends_with("44 30 34 108"));
    }
    let station = wide("id,A,B,C", |at, row| format!("c{at},{row}")) + "Total,40,50,60\n";
    assert_eq!(offered_radii(&station, "the row 'Total' looks like a total"), [8.0, 40.0]);
    solve(&station, "--skip-row Sum").refuses("no row has the ID 'Sum'");
}

#[test]
fn coordinates_are_known_by_their_values() {
    let rows = "10.7,59.9\n10.82,59.91\n10.71,59.97\n10.95,59.88\n10.6,59.95\n";
    for header in ["", "pituus,leveys\n"] {
        let radii = offered_radii(&format!("{header}{rows}"), "looks like a coordinate");
        assert!((radii[0] - 7871.593).abs() < 0.01, "{radii:?}");
    }
    let text = "tract,lon,lat,Mill,Quay,Ridge\nw,4.1,52.1,10,25,30\nm,4.2,52.2,20,14,22\ne,4.3,52.0,30,22,9\n";
    assert_eq!(offered_radii(text, "may be distances to sites")[1], 20.0);
    solve(&text.replace("Mill,Quay,Ridge", "pop,income,age"), "").exits(0).reports("from points");
}

#[test]
fn points_and_their_sites_may_both_lack_a_header() {
    let folder = Folder::with("in", "a,0,0\nb,3,4\n");
    folder.write("sites", "S,0,0\nT,9,9\n");
    let flags = "--no-header --x-column 2 --y-column 3 --sites sites";
    assert_eq!(folder.json(&format!("solve in -p 1 --alpha 1 {flags}"))["objective"], 5);
}

#[test]
fn sites_in_the_rows_need_transpose() {
    let text = "facility,P,Q,R,S\nMill,4,8,14,18\nQuay,9,3,7,11\nRidge,15,12,5,2\n";
    assert_eq!(offered_radii(text, "the rows are sites"), [8.0, 7.0]);
    assert_eq!(cells_with(text, &Options { transpose: true, ..Options::default() }), CLINICS);
}

#[test]
fn a_triangle_is_mirrored() {
    for text in [
        "id,A,B,C,D\nA,0,,,\nB,3,0,,\nC,20,7,0,\nD,9,30,12,0\n",
        "id,A,B,C,D\nA,NA,3,20,9\nB,NA,NA,7,30\nC,NA,NA,NA,12\nD,NA,NA,NA,NA\n",
        "id,A,B,C,D\nA,0\nB,3,0\nC,20,7,0\nD,9,30,12,0\n",
        "id,A,B,C,D\nA,3,20,9\nB,7,30\nC,12\nD\n",
        "D,C,B,A,id\n,,,0,A\n,,0,3,B\n,0,7,20,C\n0,12,30,9,D\n",
        ",A,B,C\nB,3,,\nC,20,7,\nD,9,30,12\n",
        "0,3,20,9\n0,0,7,30\n0,0,0,12\n0,0,0,0\n",
        "0\n3,0\n20,7,0\n9,30,12,0\n",
        "0,3,20,9\n0,7,30\n0,12\n0\n",
        ",,,\n3,,,\n20,7,,\n9,30,12,\n",
        "InputID,TargetID,Distance\nA,B,3\nA,C,20\nA,D,9\nB,C,7\nB,D,30\nC,D,12\n",
    ] {
        assert_eq!(cells(text), SQUARE, "{text}");
    }
    let text = "id,A,B,C\nA,0,,\nB,3,0,\nC,20,7,0\n";
    solve(text, "").exits(0).reports("mirrored from one triangle");
    assert_eq!(as_given(text), "0 - -; 3 0 -; 20 7 0");
    solve("id,A,B,C\nx,5\ny,3,8\nz,20,7,1\n", "").refuses("do not fit its places");
}

#[test]
fn a_missing_diagonal_is_filled() {
    let text = "id,A,B,C,D\nA,,3,20,9\nB,3,,7,30\nC,20,7,,12\nD,9,30,12,\n";
    assert_eq!(cells(text), SQUARE);
    assert_eq!(as_given(text), SQUARE.replace("0 3 ", "- 3 ").replace(" 0", " -"));
    assert_eq!(cells("id,B,A,C\nA,3,-,20\nB,-,4,7\nC,8,21,-\n"), "3 0 20; 0 4 7; 8 21 0");
    assert_eq!(cells("customer,site,km\nA,B,3\nB,A,4\nC,A,5\nC,B,6\n"), "3 0; 0 4; 6 5");
}

#[test]
fn a_real_lack_of_a_route_stays() {
    assert_eq!(cells("id,A,B,C\nx,5,,\ny,3,8,\nz,20,7,1\n"), "5 - -; 3 8 -; 20 7 1");
    assert_eq!(cells("id,A,B,C\nx,,2,6\ny,3,,9\nz,20,7,\n"), "- 2 6; 3 - 9; 20 7 -");
    assert_eq!(cells("id,A,B,C\nA,0,2,\nB,3,0,\nC,20,7,0\n"), "0 2 -; 3 0 -; 20 7 0");
    assert_eq!(cells("id,A,B,C\nA,0,inf,inf\nB,3,0,inf\nC,9,7,0\n"), "0 - -; 3 0 -; 9 7 0");
    assert_eq!(cells("customer,site,km\n1,2,3\n2,1,4\n2,2,1\n3,1,5\n3,2,6\n"), "3 -; 1 4; 6 5");
}

#[test]
fn repeated_and_absent_ids_are_places_of_their_own() {
    let text = wide("id,A,A,", |at, row| format!("{},{row}", ["Mill", "Quay", "Mill", ""][at]));
    assert_eq!(cells(&text), CLINICS);
    solve(&text, "")
        .exits(0)
        .reports("'Mill (row 3)', '(row 4)'")
        .reports("'A (column 3)', '(column 4)'");
}

#[test]
fn data_that_cannot_be_meant_is_named() {
    solve("id,A,B\nx,0,0\ny,0,0\n", "").exits(0).reports("every distance is 0");
    solve("id,A,B,C\nx,0,0,0\ny,4,5,7\n", "").exits(0).reports("distance 0 from 1 customer: 'x'");
    solve("customer,site,km\nx,Côte,1\ny,cote,2\n", "").exits(0).reports("'Côte' and 'cote'");
    let text = "id,A,B,C\nx,4,9,2\ny,4294967.295,3,8\n";
    solve(text, "")
        .exits(0)
        .reports("('y' to 'A'); if it means no route, give --no-route 4294967.295");
    solve(text, "--no-route 4294967.295").exits(0).reports("1 pair without a route");
}
