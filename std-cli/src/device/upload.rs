//! Getting an input onto a device, unless it is there already.

use alphacenter_core::link::{
    CHUNK_CELLS, CHUNK_POINTS, Description, InstanceInfo, MAX_SITES, Recorded, Request, digest,
};
use alphacenter_core::{
    Cell, Customer, Distance, Instance, OwnedMatrix, Point, Points, Site, Sorted,
};
use anyhow::{Context, Result, ensure};

use super::Client;
use crate::input::Input;
use crate::render::words::grouped;

const BAKE_IT: &str = "bake it into the firmware with `alphacenter bake`";

/// The resolution was fitted to some problem, so it may be some places finer than the first.
const RESOLUTIONS_TRIED: usize = 8;

/// An instance on a device, and its copy on the desktop.
pub struct Held {
    /// What the device says of it.
    pub info: InstanceInfo,
    /// The same distances, stored in the same way, so that a run counts the same work.
    pub twin: Box<dyn Instance>,
    /// Whether it had to be sent.
    pub sent: bool,
}

/// The device loaded the input, but its distances are not the desktop's.
#[derive(Debug, thiserror::Error)]
#[error("the device's distances differ: their digest is {device:08x}, but {desktop:08x} here")]
pub struct WrongDigest {
    device: u32,
    desktop: u32,
}

/// Makes `input` the device's instance.
pub fn upload(client: &mut Client, input: &Input) -> Result<Held> {
    let instance = &*input.instance;
    let (customers, sites) = (instance.customers(), instance.sites());
    ensure!(
        customers <= u16::MAX.into() && sites <= MAX_SITES,
        "the instance is too large: a device takes {} customers and {MAX_SITES} sites",
        u16::MAX
    );
    let is_ours = |info: &InstanceInfo| is_instance_of(input, info);
    let limits = client.describe()?;
    let is_baked = limits.baked.as_ref().is_some_and(is_ours);
    let state = client.state(if is_baked { &Request::UseBaked } else { &Request::ReadState })?;
    if let Some(info) = state.instance.filter(is_ours) {
        return Ok(Held { info, twin: desktop_copy(input, info)?, sent: false });
    }

    match points_to_send(input) {
        Some(points) => send_points(client, points, &limits)?,
        None => send_matrix(client, instance, &limits)?,
    }
    let info = client.state(&Request::FinishLoad)?.instance.context("the device kept nothing")?;
    ensure!(is_ours(&info), WrongDigest { device: info.digest, desktop: digest(instance) });
    Ok(Held { info, twin: desktop_copy(input, info)?, sent: true })
}

/// Returns whether `input` is the device's instance at some resolution, which it then has.
pub(crate) fn take_resolution_of(input: &mut Input, info: InstanceInfo) -> bool {
    if (input.customers.len(), input.sites.len()) != (info.customers.into(), info.sites.into()) {
        return false;
    }
    if is_instance_of(input, &info) {
        return true;
    }
    let resolutions = std::iter::successors(input.first_resolution(), |last| Some(last.finer()));
    let mut others = resolutions.take(RESOLUTIONS_TRIED).filter_map(|finer| input.rescaled(finer));
    others.find(|other| is_instance_of(other, &info)).map(|found| *input = found).is_some()
}

/// As [`take_resolution_of`], for the instance that a device's store has a record of.
pub(crate) fn take_recorded_resolution(input: &mut Input, record: Recorded) -> bool {
    let Recorded { customers, sites, digest, .. } = record;
    let info =
        InstanceInfo { customers, sites, digest, tabulated: true, sorted: false, baked: false };
    take_resolution_of(input, info)
}

/// Whether a device that says `info` of its instance has the distances of `input`.
pub(crate) fn is_instance_of(input: &Input, info: &InstanceInfo) -> bool {
    let instance = &*input.instance;
    (instance.customers(), instance.sites()) == (info.customers.into(), info.sites.into())
        && (info.tabulated || points_to_send(input).is_some())
        && info.digest == digest(instance)
}

/// A device refuses points whose distances saturate, so those go as a matrix.
fn points_to_send(input: &Input) -> Option<&Points> {
    input.measured_points().filter(|_| !input.saturates())
}

/// The bytes that a device needs for each distance.
pub fn cell_bytes(instance: &dyn Instance) -> usize {
    let is_narrow = distances(instance).all(|distance| u16::from_distance(distance).is_some());
    if is_narrow { size_of::<u16>() } else { size_of::<u32>() }
}

fn distances(instance: &dyn Instance) -> impl Iterator<Item = Distance> {
    Customer::all(instance.customers()).flat_map(move |customer| {
        Site::all(instance.sites()).map(move |site| instance.distance(customer, site))
    })
}

fn send_matrix(client: &mut Client, instance: &dyn Instance, limits: &Description) -> Result<()> {
    let (customers, sites, cell) = (instance.customers(), instance.sites(), cell_bytes(instance));
    ensure_room(customers * sites * cell, "bytes", limits.instance_bytes)?;
    let wide = cell > size_of::<u16>();
    client.ask(&Request::BeginMatrix { customers: customers as u16, sites: sites as u16, wide })?;
    let mut cells = distances(instance).map(|distance| distance.0);
    for offset in (0..(customers * sites) as u32).step_by(CHUNK_CELLS) {
        client
            .ask(&Request::Cells { offset, cells: cells.by_ref().take(CHUNK_CELLS).collect() })?;
    }
    Ok(())
}

fn send_points(client: &mut Client, points: &Points, limits: &Description) -> Result<()> {
    let (customers, sites) = (points.customer_points(), points.site_points());
    let own_sites = (sites != customers).then_some(sites);
    let all = [customers, own_sites.unwrap_or_default()].concat();
    ensure_room(size_of::<Point>() * all.len(), "bytes", limits.instance_bytes)?;
    ensure_room(customers.len() * sites.len(), "customer-site pairs", limits.point_pairs)?;
    client.ask(&Request::BeginPoints {
        customers: customers.len() as u16,
        sites: own_sites.map(|sites| sites.len() as u16),
        metric: points.metric(),
        scale: points.scale(),
    })?;
    for (offset, chunk) in (0..).step_by(CHUNK_POINTS).zip(all.chunks(CHUNK_POINTS)) {
        client.ask(&Request::Points { offset, points: chunk.iter().copied().collect() })?;
    }
    Ok(())
}

fn ensure_room(needed: usize, unit: &str, limit: u32) -> Result<()> {
    ensure!(
        needed <= limit as usize,
        "the instance is too large to load: it has {} {unit} and the device takes {}; {BAKE_IT}",
        grouped(needed as u64),
        grouped(limit.into())
    );
    Ok(())
}

fn desktop_copy(input: &Input, info: InstanceInfo) -> Result<Box<dyn Instance>> {
    fn boxed(instance: impl Instance + 'static, sorted: bool) -> Result<Box<dyn Instance>> {
        Ok(if sorted { Box::new(Sorted::new(instance)?) } else { Box::new(instance) })
    }
    if let Some(points) = points_to_send(input).filter(|_| !info.tabulated) {
        return boxed(points.clone(), info.sorted);
    }
    let cells = distances(&*input.instance).map(|distance| distance.0).collect();
    boxed(OwnedMatrix::<u32>::new(info.customers.into(), info.sites.into(), cells)?, info.sorted)
}
