//! `device`: reading a device's plan, giving it one, and reporting failures to it.

mod load;
mod session;

use alphacenter_core::link::{MAX_LIST, RepairOrder, site_list};
use anyhow::{Context, Result, ensure};

use super::{flag_sites, read_input};
use crate::cli::Exit;
use crate::cli::args::{ChangeArgs, DeviceCommand, StatusArgs};
use crate::cli::terminal::warn;
use crate::input::text::excerpt;
use session::{Outputs, Session};

pub fn run(command: &DeviceCommand) -> Result<Exit> {
    match command {
        DeviceCommand::Status(args) => status(args),
        DeviceCommand::Load(args) => load::run(args),
        DeviceCommand::Fail(args) => change(args, Change::Failed),
        DeviceCommand::Restore(args) => change(args, Change::Restored),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Failed,
    Restored,
}

fn status(args: &StatusArgs) -> Result<Exit> {
    let outputs = Outputs::prepare(args, &None)?;
    let mut session = Session::open(args, read_input(&args.input)?, outputs)?;
    session.ensure_plan()?;
    session.report()
}

fn change(args: &ChangeArgs, change: Change) -> Result<Exit> {
    let (common, ids) = (&args.common, std::slice::from_ref(&args.ids));
    let (outputs, input) = (Outputs::prepare(common, &None)?, read_input(&common.input)?);
    ensure!(!flag_sites("IDS", ids, &input)?.is_empty(), "IDS names no site");
    let mut session = Session::open(common, input, outputs)?;
    let down = session.ensure_plan()?.failed;
    // The device's instance may be another reading of the file, with other indices.
    let sites = flag_sites("IDS", ids, &session.input)?;
    let list = site_list(&sites).with_context(|| format!("give at most {MAX_LIST} sites"))?;
    for (site, index) in sites.iter().zip(&list) {
        let id = excerpt(&session.input.sites.name(site.index()));
        match (change, down.contains(index)) {
            (Change::Failed, true) => warn(&format!("site {id} had failed already")),
            (Change::Restored, false) => warn(&format!("site {id} had not failed")),
            _ => {}
        }
    }
    let mut order = RepairOrder::default();
    order.max_moves = args.max_moves.0.map(|moves| moves.min(MAX_LIST) as u16);
    *if change == Change::Failed { &mut order.failed } else { &mut order.restored } = list;
    session.warn_if_forgetful();
    session.repair(order)?;
    session.report()
}
