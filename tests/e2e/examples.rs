//! Instances whose answers can be checked by hand.

use alphacenter_tests::{Folder, generate};

/// A road with customers at 0, 4.5 and 10, and sites A to E at 0, 2, 5, 8.5 and 11.
pub const ROAD: &str = "\
customer,A,B,C,D,E
west,0,2,5,8.5,11
middle,4.5,2.5,0.5,4,6.5
east,10,8,5,1.5,1
";

/// Two islands, with sites A and B on one and C and D on the other.
pub const ISLANDS: &str = "\
customer,A,B,C,D
north,1,2,,
south,,,3,4
";

/// A path 1-2-3-4 with lengths 3, 4 and 5, and a long way round from 1 to 4.
pub const GRAPH: &str = "4 4 2\n1 2 3\n2 3 4\n3 4 5\n1 4 20\n";

/// Three corners of a unit square.
pub const CORNERS: &str = "\
NAME : corners
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 1 0
3 1 1
EOF
";

pub fn road() -> Folder {
    Folder::with("road.csv", ROAD)
}

/// Random points. With a thousand of them and p = 60, the proof is far out of reach.
pub fn scattered(nodes: usize) -> String {
    generate::points(nodes, 7)
}

/// The road, and an island that is far from all of it.
pub const REMOTE: &str = "\
customer,A,B,C,D,E
west,0,2,5,8.5,11
middle,4.5,2.5,0.5,4,6.5
east,10,8,5,1.5,1
island,50,51,52,53,54
";
