//! What `bake` writes, and what it refuses.

use alphacenter::input::Input;
use alphacenter_core::link::{Baked, InstanceInfo, Setup, digest};
use alphacenter_tests::{Folder, generate};

use crate::support::small;

fn bake(folder: &Folder, flags: &str) -> (InstanceInfo, Option<Setup>) {
    let run = folder.run(&format!("bake in.txt --out in.bin {flags}")).exits(0);
    let bytes = std::fs::read(folder.path("in.bin")).unwrap();
    assert!(run.stdout.replace(',', "").contains(&format!(" {} bytes", bytes.len())));
    let baked = Baked::read(&bytes).unwrap();
    let input = Input::read(&folder.path("in.txt")).unwrap();
    assert_eq!(digest(baked.instance()), digest(&*input.instance));
    (baked.info(), baked.setup())
}

#[test]
fn the_plan_is_solved_for_given_or_left_out() {
    let folder = small();
    folder.json("solve in.txt -p 4 --alpha 3 --out plan.json");
    let (info, solved) = bake(&folder, "-p 4 --alpha 3");
    assert!(info.sorted);
    assert_eq!(solved.as_ref().map(|setup| (setup.open.len(), setup.alpha)), Some((4, 3)));
    assert_eq!(bake(&folder, "--plan plan.json").1, solved);

    folder.json("repair in.txt --open s2,s5,s7 --failed s1 --keep s5 --out plan.json");
    let setup = bake(&folder, "--plan plan.json").1.unwrap();
    assert_eq!([&setup.open[..], &setup.keep, &setup.failed], [&[1, 4, 6][..], &[4], &[0]]);

    let (info, setup) = bake(&folder, "--no-lists");
    assert_eq!((info.sorted, setup), (false, None));
}

#[test]
fn what_cannot_fit_in_flash_is_refused_with_advice() {
    for (nodes, advice) in
        [(400, "it fits with --no-lists\n"), (500, "whole numbers below"), (700, "use fewer")]
    {
        let folder = Folder::with("in.txt", generate::points(nodes, 1));
        folder.run("bake in.txt --out in.bin").refuses(advice);
        assert_eq!(folder.files(), ["in.txt"]);
    }
    bake(&Folder::with("in.txt", generate::points(400, 1)), "--no-lists");
}

#[test]
fn a_bake_that_fails_writes_nothing() {
    let folder = Folder::with("in.txt", "customer,A,B,C\nx,1,,\n");
    folder.run("bake in.txt -p 2 --out in.bin").exits(3).reports("no plan");
    folder.run("bake in.txt --open A --out in.bin").refuses("alpha is 2");
    folder.run("bake in.txt --out in.txt").refuses("it is the input file");
    assert_eq!(folder.files(), ["in.txt"]);

    let folder = Folder::with("in.txt", generate::points(200, 1));
    folder.run("bake in.txt -p 129 --out in.bin").refuses("at most 128 sites");
}
