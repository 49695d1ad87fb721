//! F1's LP in one node, and the three ways to get one: building, adding cuts and fixing a y.

use alloc::format;
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::columns::{Columns, MARGIN};
use super::cut::{Cut, Point, WHOLE};
use super::lp_thread;
use super::region::Region;
use super::search::Search;
use crate::context::Lease;
use crate::model::{Domain, Radius, Site, Stop};
use crate::paper::claim::{Claim, Column};
use crate::paper::lp::Lp;
use crate::paper::model::{Model, Row, Sense, Var, Variable};

/// Estimates of what minilp holds for each row or column, and for each coefficient.
const LINE_BYTES: usize = 320;
const TERM_BYTES: usize = 48;

/// A solved LP.
pub(super) struct Relaxation<'a> {
    pub point: Point,
    lp: Lp,
    shape: Shape,
    _lease: Lease<'a>,
}

#[derive(Clone)]
struct Shape {
    columns: Rc<Columns>,
    model: Arc<Model>,
    /// Rows added since the model was solved.
    added: Vec<Rc<Row>>,
    bytes: u64,
}

impl Relaxation<'_> {
    pub fn bytes(&self) -> u64 {
        self.shape.bytes
    }
}

impl<'a> Search<'a, '_> {
    /// Solves the LP of `region` with `cuts` from nothing.
    pub fn relax(&mut self, region: &Region, cuts: &[Cut]) -> Result<Option<Relaxation<'a>>, Stop> {
        let pairs: usize = self.reach.lists().map(<[_]>::len).sum();
        let links: usize = self.reach.lists().map(|list| list.len().min(self.links())).sum();
        let lines = pairs + links + 3 * self.reach.lists().len() + self.task.sites();
        let bytes = (lines * LINE_BYTES + 2 * (pairs + links) * TERM_BYTES) as u64;
        // For building the model, which comes before the LP's own lease.
        let _lease = self.task.memory.lease(bytes)?;
        let (mut model, columns) = self.model(region);
        let rows: Vec<Row> = cuts.iter().map(|cut| columns.row(cut)).collect();
        let bytes = bytes + rows.iter().map(row_bytes).sum::<u64>();
        rows.into_iter().for_each(|row| model.add_row(format!("cut_{}", model.rows.len()), row));
        let (model, columns) = (Arc::new(model), Rc::new(columns));
        let shape = Shape { columns, model: model.clone(), added: Vec::new(), bytes };
        self.solve(shape, move || Lp::solve(&model).ok())
    }

    /// Adds `cuts`, and z ≥ `least_z`.
    pub fn add_cuts(
        &mut self,
        Relaxation { lp, mut shape, .. }: Relaxation<'a>,
        cuts: &[Cut],
        least_z: Option<Radius>,
    ) -> Result<Option<Relaxation<'a>>, Stop> {
        let Columns { scale, z, .. } = *shape.columns;
        let least_z =
            least_z.map(|least_z| Row::sum([z], Sense::AtLeast, scale.to_model(least_z.0)));
        let cuts = cuts.iter().map(|cut| shape.columns.row(cut));
        let rows: Vec<Row> = least_z.into_iter().chain(cuts).collect();
        shape.bytes += rows.iter().map(row_bytes).sum::<u64>();
        shape.added.extend(rows.iter().cloned().map(Rc::new));
        self.solve(shape, move || rows.iter().try_fold(lp, Lp::add_row).ok())
    }

    /// A copy of `parent` with `site` open or closed.
    pub fn fix(
        &mut self,
        parent: &Relaxation<'a>,
        site: Site,
        open: bool,
    ) -> Result<Option<Relaxation<'a>>, Stop> {
        let (lp, y) = (parent.lp.clone(), parent.shape.columns.y[site.index()]);
        let value = f64::from(u8::from(open));
        self.solve(parent.shape.clone(), move || {
            if (lp.value(y) - value).abs() > WHOLE {
                lp.fix(y, value).ok()
            } else {
                lp.add_row(&Row::sum([y], Sense::Equal, value)).ok()
            }
        })
    }

    /// A true bound on the plans of `region` within the target, unless `lp` cannot be confirmed.
    pub fn prove(&mut self, region: &Region, lp: &Relaxation<'a>) -> Result<Option<Radius>, Stop> {
        let Shape { columns, model, bytes, .. } = &lp.shape;
        let _lease = self.task.memory.lease(*bytes)?;
        let enough = columns.scale.to_model(self.reach.target.0 + 1) + 2.0 * MARGIN;
        let mut ranges: Vec<Column> = (model.variables.iter().enumerate())
            .map(|(var, &Variable { cost, lower, upper, .. })| Column {
                cost,
                lower,
                upper,
                value: lp.lp.value(Var(var)),
            })
            .collect();
        // The ranges need only hold the real plans that are wanted.
        ranges[columns.z.0].upper = enough.min(16.0 * self.task.alpha as f64 + 1.0);
        columns.shortfalls.iter().for_each(|var| ranges[var.0].upper = 0.0);
        region.sites(Domain::Open).for_each(|site| ranges[columns.y[site.index()].0].lower = 1.0);
        region.sites(Domain::Closed).for_each(|site| ranges[columns.y[site.index()].0].upper = 0.0);
        let rows = ranges.len();
        let claim = Claim::new(ranges, lp.shape.rows(), lp.lp.objective().min(enough) - MARGIN);
        let proven = lp_thread::attempt(rows, move || claim.prove(), &mut self.run.budget)?;
        self.report.failed_lps += u64::from(proven.is_none());
        Ok(proven.map(|bound| self.radii.round_up(columns.scale.to_instance(bound))))
    }

    fn solve(
        &mut self,
        shape: Shape,
        job: impl FnOnce() -> Option<Lp> + Send + 'static,
    ) -> Result<Option<Relaxation<'a>>, Stop> {
        let lease = self.task.memory.lease(shape.bytes)?;
        let solved =
            lp_thread::attempt(shape.rows().count(), job, &mut self.run.budget)?.and_then(|lp| {
                let point = shape.columns.read(&lp, self.task.p, self.task.alpha)?;
                Some(Relaxation { point, lp, shape, _lease: lease })
            });
        self.report.failed_lps += u64::from(solved.is_none());
        Ok(solved)
    }
}

fn row_bytes(row: &Row) -> u64 {
    (LINE_BYTES + row.terms.len() * TERM_BYTES) as u64
}

impl Shape {
    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.model.rows.iter().map(|(_, row)| row).chain(self.added.iter().map(Rc::as_ref))
    }
}
