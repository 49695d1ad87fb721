//! Bad input exits 2 with the file, the line and the cause.

use alphacenter_tests::Folder;

use crate::examples::{CORNERS, GRAPH, road};

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (content, cause) in cases {
        Folder::with("in", content).run("solve in -p 2").refuses(&format!("error: in: {cause}"));
    }
}

#[test]
fn a_bad_matrix() {
    assert_refused(&[
        (" \n", "the file is empty"),
        ("hello\n", "line 1: expected a table of distances or of points"),
        ("customer,A,B\n", "line 1: no row follows the header"),
        ("customer,A,B\r\nx,1,2\r\ny,1", "line 3: the table has 3 columns, but this row has 2"),
        ("customer,A,B\nx,1,2,3\n", "line 2: the table has 3 columns, but this row has 4"),
        ("customer,A,B\nx,1,-2\n", "line 2: customer 'x', site 'B': the distance '-2' is negative"),
        ("customer,A,B\nx,far,2\n", "line 2: customer 'x', site 'A': 'far' is not a number"),
    ]);
}

#[test]
fn a_bad_graph() {
    assert_refused(&[
        ("4 4\n", "line 1: expected a pmed header"),
        ("0 0 2\n", "line 1: the graph has no nodes"),
        ("4000000000 1 2\n1 2 3\n", "line 1: 4000000000 customers and 4000000000 sites are too"),
        ("99999999999999999999 1 2\n", "line 1: '99999999999999999999' is too large"),
        ("2 4000000000 2\n1 2 3\n", "line 2: the file is cut off after 1 of 4000000000 edges"),
        (&GRAPH[..GRAPH.len() - 4], "line 5: expected an edge, FROM TO LENGTH, but found '1 4'"),
        ("2 1 2\n1 2 3\n2 1 3\n", "line 3: the header promises 1 edges, but more lines follow"),
        ("2 1 2\n0 2 3\n", "line 2: node 0 is not between 1 and 2"),
        ("2 1 2\n1 2 -3\n", "line 2: the distance '-3' is negative"),
    ]);
}

#[test]
fn bad_coordinates() {
    let with = |old, new| CORNERS.replace(old, new);
    assert_refused(&[
        (&with(": 3", ": 4000000000"), "line 2: DIMENSION 4000000000 is not between"),
        (&with(": 3", ": 16000000"), "line 7: the file is cut off after 3 of 16000000 nodes"),
        (&with(": 3", ": 2"), "line 7: node 3 is not between 1 and 2"),
        (&with("DIMENSION", "COMMENT"), "line 4: DIMENSION must come before the data"),
        (&with("EUC_2D", "EXPLICIT"), "line 4: the file is cut off, or has no EDGE_WEIGHT_SECTION"),
        (&with("EUC_2D", "MAN_2D"), "line 3: EDGE_WEIGHT_TYPE 'MAN_2D' is not supported"),
        (&with("3 1 1", "1 1 1"), "line 7: node 1 is repeated"),
        (&with("3 1 1", "3 1 inf"), "line 7: 'inf' is not a number"),
        (&with("3 1 1", "3 1.7e308 1.7e308"), "line 4: the points are too far apart"),
        (&with("3 1 1", "3 91 1").replace("EUC_2D", "GEO"), "line 7: latitude: '91' is beyond 90"),
        ("NAME: cut\nDIMENSION: 3\n", "line 2: the file is cut off"),
    ]);
}

#[test]
fn a_bad_question() {
    let folder = road();
    for (arguments, cause) in [
        ("solve none.csv -p 2", "none.csv: cannot open the file"),
        ("solve road.csv", "road.csv does not say how many sites to open"),
        ("solve road.csv -p 2 --alpha 3", "road.csv: alpha is 3, but p is only 2"),
        ("solve road.csv -p 2 --alpha 0", "alpha must be between 1 and"),
        ("solve road.csv -p 6", "road.csv: p is 6, but only 5 sites can be opened"),
        ("solve road.csv -p 2 --keep A,B,C", "3 sites must stay open, but p is 2"),
        ("solve road.csv -p 2 --keep a", "--keep: unknown site 'a'; did you mean 'A'?"),
        ("solve road.csv -p 2 --exclude A,A", "--exclude: site 'A' is listed twice"),
        ("solve road.csv -p 2 --keep B --exclude B", "site 'B' is both kept and excluded"),
        ("solve road.csv -p 2 --time-limit -1", "expected a number, 0 or more"),
        ("solve road.csv -p 2 --time-limit nan", "expected a number, 0 or more"),
        ("evaluate road.csv --open A", "alpha is 2, but p is only 1"),
        ("evaluate road.csv", "--plan <FILE>|--open <IDS>"),
        ("repair road.csv --open A,B --failed Z", "--failed: unknown site 'Z'"),
        ("repair road.csv --open A,B --failed A -p 6", "p is 6, but only 5 sites"),
        ("repair road.csv --open A,B --failed A --restored A", "both failed and restored"),
        ("repair road.csv --open A,B --failed A --max-moves some", "a whole number, or 'any'"),
    ] {
        folder.run(arguments).refuses(cause);
    }
}
