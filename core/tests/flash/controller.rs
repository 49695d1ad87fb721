//! A controller on flash: whatever it acknowledged is still there after a power cut.

use alphacenter_core::link::{
    Baked, Controller, DeviceStatus, FlashStore, Limits, RepairOrder, Reply, Request, Setup,
    Storage, Store, bake,
};
use alphacenter_core::{OwnedMatrix, Status};

use crate::mock::Flash;
use crate::support::{aligned, scattered_matrix};
use crate::{Small, cuts, load};

/// What [`repaired_twice`] stores.
const GOLDEN: &[u8] = include_bytes!("../golden/record-1.bin");

struct Device {
    controller: Controller<'static>,
    store: FlashStore<Small>,
}

impl Device {
    fn boot(matrix: &OwnedMatrix, flash: &Small) -> Self {
        let setup = Setup { p: 4, alpha: 2, open: [1, 5, 9, 10].into(), ..Setup::default() };
        let baked = Baked::read(aligned(&bake(matrix, true, Some(&setup)).unwrap())).unwrap();
        let controller = Controller::new(Limits::new(50_000, 10_000_000), Some(baked));
        Self { controller, store: FlashStore::new(flash.clone()) }
    }

    fn ask(&mut self, request: &Request) -> Reply {
        self.controller.handle_with_store(request, &mut self.store, &mut ())
    }

    /// Whether the device acknowledged the change.
    fn change(&mut self, failed: &[u16], restored: &[u16]) -> bool {
        let mut order = RepairOrder::default();
        order.failed.extend(failed.iter().copied());
        order.restored.extend(restored.iter().copied());
        (order.max_moves, order.budget.memory_bytes) = (Some(1), Some(30_000));
        matches!(self.ask(&Request::Repair(order)), Reply::Outcome(_))
    }

    fn setup(&mut self) -> Setup {
        let Reply::State(state) = self.ask(&Request::ReadState) else { panic!("no state") };
        state.setup.unwrap()
    }

    fn status(&mut self) -> DeviceStatus {
        let Reply::Status(status) = self.ask(&Request::ReadStatus) else { panic!("no status") };
        status
    }
}

/// Twelve places along a road.
fn road() -> OwnedMatrix {
    let cells = (0..144u32).map(|cell| (cell / 12).pow(2).abs_diff((cell % 12).pow(2)));
    OwnedMatrix::new(12, 12, cells.collect()).unwrap()
}

fn repaired_twice(flash: &Small) -> Device {
    let mut device = Device::boot(&road(), flash);
    assert!(device.change(&[5], &[]) && device.change(&[9], &[]));
    device
}

#[test]
fn a_power_cut_at_any_byte_loses_no_failure_and_leaves_none_in_the_plan() {
    let (matrix, flash) = (scattered_matrix(20, 1), Flash::default());
    let (mut device, mut repaired_at_boot) = (Device::boot(&matrix, &flash), 0);
    for round in 0..12 {
        let before = device.setup();
        let (failed, restored) = ([before.open[round % 4]], &before.failed[..round / 3 % 2]);
        let change = |flash: &Small| Device::boot(&matrix, flash).change(&failed, restored);
        let cut_short: Vec<_> = cuts(&flash.copy(), change).collect();
        assert!(change(&flash));
        device = Device::boot(&matrix, &flash);
        let after = device.setup();
        assert!(after.failed.contains(&failed[0]) && after.failed != before.failed);

        for cut in cut_short {
            let record = load(&cut.copy());
            let mut rebooted = Device::boot(&matrix, &cut);
            let (found, status) = (rebooted.setup(), rebooted.status());
            assert!(found == before || found == after, "{found:?} in round {round}");
            assert!(found.open.iter().all(|site| !found.failed.contains(site)));
            assert!(!status.pending && (round == 0 || status.is_proven()));
            repaired_at_boot += usize::from(load(&cut) != record);
        }
    }
    assert!(repaired_at_boot > 100, "{repaired_at_boot}");
}

#[test]
fn a_record_for_another_instance_is_not_applied_and_not_lost() {
    let flash = Small::default();
    let setup = repaired_twice(&flash).setup();
    let mut other = Device::boot(&scattered_matrix(12, 1), &flash);
    let status = other.status();
    assert_eq!((status.storage, status.recorded.unwrap().failures), (Storage::Unapplied, 2));
    assert!(other.setup().failed.is_empty());
    assert_eq!(Device::boot(&road(), &flash).setup(), setup);
}

#[test]
fn a_trial_writes_nothing_and_brings_the_state_back() {
    let flash = Small::default();
    let mut device = repaired_twice(&flash);
    let before = (device.setup(), device.status(), flash.bytes());
    assert_eq!(device.ask(&Request::BeginTrial), Reply::Accepted);
    assert!(device.change(&[1], &[5]));
    assert_eq!(device.setup().failed, [1, 9]);
    assert_eq!(device.ask(&Request::EndTrial), Reply::Accepted);
    assert_eq!((device.setup(), device.status(), flash.bytes()), before);
}

#[test]
fn record_format_1_opens_and_is_still_what_we_write() {
    let flash = Small::default();
    repaired_twice(&flash);
    assert_eq!(load(&flash), Ok(Some(GOLDEN.into())));

    let mut device = holding(GOLDEN);
    let (setup, status) = (device.setup(), device.status());
    assert_eq!((setup.p, setup.alpha, &setup.failed[..]), (4, 2, &[5, 9][..]));
    assert_eq!(setup.open, [1, 7, 10, 11]);
    let origin = status.origin.unwrap();
    assert_eq!((status.storage, origin.status), (Storage::Saved, Status::Optimal));
    assert_eq!(Some(origin.lower_bound), status.service.unwrap().radius);
}

#[test]
fn a_newer_or_damaged_record_is_named_and_the_baked_plan_is_in_force() {
    let mut newer = GOLDEN[..GOLDEN.len() - 4].to_vec();
    newer[4] = 2;
    newer.extend(crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&newer).to_le_bytes());
    for (record, storage) in [(&newer[..], Storage::Newer), (&GOLDEN[1..], Storage::Damaged)] {
        let mut device = holding(record);
        assert_eq!(device.status().storage, storage);
        assert_eq!(device.setup().open, [1, 5, 9, 10]);
    }
}

fn holding(record: &[u8]) -> Device {
    let flash = Small::default();
    FlashStore::new(flash.clone()).save(record).unwrap();
    Device::boot(&road(), &flash)
}
