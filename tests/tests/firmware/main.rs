//! Builds the firmware's images, and runs them under QEMU.

mod flash;
mod rig;
mod small;

use std::fs;

use alphacenter_core::link::{Budget, Change, Reply, Request, Setup, bake, site_list};
use alphacenter_core::{Distance, Metric, OwnedMatrix, Point, Site};
use rig::{build, build_baked, built, connect, frame, receive, run, send};

/// The stack in memory.x, and what must stay free of it for paths deeper than those tested.
const STACK_BYTES: u32 = 24 * 1024;
const STACK_MARGIN: u32 = 2 * 1024;

#[test]
fn a_stack_overflow_faults_and_is_reported() {
    let (code, log) = run("overflow");
    assert_eq!(log, ["the stack overflowed"]);
    assert_eq!(code, Some(1));
}

#[test]
fn the_meters_read_known_amounts() {
    let (code, mut log) = run("meters");
    assert_eq!((code, log.len()), (Some(0), 9), "{log:#?}");
    let lap =
        log.remove(4).strip_prefix("cost of a lap ").and_then(|cost| cost.parse::<u32>().ok());
    assert!(lap.is_some_and(|cost| cost <= 64), "a lap costs {lap:?} instructions");
    for line in log {
        let words: Vec<_> = line.split(' ').collect();
        let [spent, read] = [1, 2].map(|word| words[word].parse::<u64>().expect("a number"));
        // The calls to the stopwatch count too, as does the stack of the image's `main`.
        let slack = if words[0] == "heap" { 0 } else { 256 };
        assert!((spent..=spent + slack).contains(&read), "{line}");
    }
}

#[test]
fn a_baked_image_repairs_at_power_on_and_answers_while_it_works() {
    let plain = build("alphacenter-firmware");
    let before = fs::read(&plain).expect("the ELF is there");
    let elf = built(build_baked(&baked_region()));
    assert!(fs::read(&plain).is_ok_and(|after| after == before), "the plain image changed");

    let (_qemu, mut line) = connect(&elf, None);

    // Each repeat is answered once: with `Working` during the run, and with the outcome after it.
    // Answering during a run takes the stack to its deepest.
    const REPEATS: usize = 500;
    let budget = Budget { work: Some(3_000_000), ..Budget::default() };
    let sites = site_list(&[Site(0)]).expect("one site fits");
    let failure = frame(2, &Request::SiteFailed(Change { sites, max_moves: None, budget }));
    send(&line, [frame(1, &Request::Describe), failure.repeat(1 + REPEATS)].concat());

    let Reply::Description(description) = receive(&mut line) else { panic!("no description") };
    assert_eq!(description.baked.map(|baked| (baked.customers, baked.sites)), Some((80, 50)));
    let replies = std::iter::repeat_with(|| receive(&mut line));
    let answers = replies.filter(|reply| !matches!(reply, Reply::Better { .. }));
    let answers: Vec<_> = answers.take(1 + REPEATS).collect();
    let working = answers.iter().take_while(|&answer| *answer == Reply::Working).count();
    assert!(working > 0, "the run ended before a repeat came");
    let Reply::Outcome(outcome) = &answers[working] else { panic!("{:?}", answers[working]) };
    assert!(answers[working..].iter().all(|answer| *answer == answers[working]));

    assert!(outcome.open.len() == 8 && !outcome.open.contains(&0), "{outcome:?}");
    assert!(outcome.counts.pivots > 0, "the simplex did not run: {outcome:?}");
    let stack = outcome.usage.peak_stack_bytes.expect("the board measures its stack");
    assert!(stack <= STACK_BYTES - STACK_MARGIN, "a stack of {stack} bytes is too near the end");
}

#[test]
fn no_byte_is_lost_when_the_ring_is_full() {
    // The device reads only now and then while it measures these 160,000 pairs, and the repeats
    // that follow are three times the ring. Each is answered once.
    const REPEATS: usize = 420;
    let mut requests = vec![
        Request::Describe,
        Request::BeginPoints { customers: 400, sites: None, metric: Metric::Euclidean, scale: 1.0 },
    ];
    let points = (0..25).map(|step| Point { x: step.into(), y: 0.5 }).collect();
    let chunk = |offset| Request::Points { offset, points: Clone::clone(&points) };
    requests.extend((0..400).step_by(25).map(chunk));
    let mut bytes: Vec<_> = (1..).zip(&requests).flat_map(|(n, sent)| frame(n, sent)).collect();
    bytes.extend(frame(100, &Request::FinishLoad).repeat(REPEATS));

    let (_qemu, mut line) = connect(&build("alphacenter-firmware"), None);
    send(&line, bytes);
    let replies = std::iter::repeat_with(|| receive(&mut line));
    for reply in replies.skip(requests.len()).take(REPEATS) {
        assert!(matches!(reply, Reply::Working | Reply::State(_)), "{reply:?}");
    }
}

#[test]
fn a_baked_file_that_the_device_could_not_use_stops_the_build() {
    let mut damaged = baked_region();
    damaged[100] ^= 1;
    for (bytes, cause) in [(damaged, "are damaged"), (vec![0; 1 << 20], "flash has room for")] {
        let output = build_baked(&bytes);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success(), "{errors}");
        assert!(errors.contains("region.baked") && errors.contains(cause), "{errors}");
    }
}

/// Random distances, which are hard for their size, and a poor plan.
fn baked_region() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let region = OwnedMatrix::<u16>::from_fn(80, 50, |_, _| Distance(random.u32(..100)));
    let setup = Setup { p: 8, alpha: 2, open: (0..8).collect(), ..Setup::default() };
    bake(&region.expect("a sound size"), true, Some(&setup)).expect("the plan fits")
}
