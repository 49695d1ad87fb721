//! What `compare` says and does before it changes a device's state.

use alphacenter_core::link::{Request, State, Version, sites_of};
use anyhow::{Result, ensure};

use crate::cli::connect::Connection;
use crate::cli::terminal::warn;
use crate::device::{Job, LinkError, Snapshot, is_instance_of};
use crate::input::Input;
use crate::render::words::{counted, short_list};

const MAY_DIFFER: &str = "so plans and counts may differ although both are right";

/// With `preserve`, waits for any run and starts a trial. Without, ends any run.
pub fn begin(connection: &mut Connection, input: &Input, job: &Job, preserve: bool) -> Result<()> {
    let client = &mut connection.client;
    if connection.is_outdated {
        ensure!(!job.problem.best_effort, LinkError::Outdated);
        warn(&format!("the device's solver is from an earlier release, {MAY_DIFFER}"));
        warn_of_failures(&client.state(&Request::ReadState)?, 0, input);
        return Ok(());
    }
    let Snapshot { state, status } = Snapshot::read(client)?;
    if status.version != Version::CURRENT {
        let (theirs, ours) = (status.version, Version::CURRENT);
        warn(&format!("the device's solver is version {theirs} and this one {ours}, {MAY_DIFFER}"));
    }
    if preserve {
        client.ask(&Request::BeginTrial)?;
    } else {
        warn_of_failures(&state, status.recorded.map_or(0, |record| record.failures.into()), input);
        client.take_over()?;
    }
    Ok(())
}

/// The store may hold `recorded` failures for an instance that is not in force.
fn warn_of_failures(state: &State, recorded: usize, input: &Input) {
    let failed = Vec::from_iter(state.setup.iter().flat_map(|setup| sites_of(&setup.failed)));
    let count = if failed.is_empty() { recorded } else { failed.len() };
    if count == 0 {
        return;
    }
    let has_names = state.instance.is_some_and(|info| is_instance_of(input, &info))
        && failed.iter().all(|site| site.index() < input.sites.len());
    let names = (has_names && !failed.is_empty())
        .then(|| format!(" ({})", short_list(&input.sites.names(&failed))));
    warn(&format!(
        "this replaces the device's plan and its {}{}; --preserve would leave them",
        counted(count, "recorded failure"),
        names.unwrap_or_default()
    ));
}
