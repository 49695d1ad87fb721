//! The cell search: is there a plan of few sites within a given radius?
//!
//! The free sites are clustered into a binary [tree](tree) of *cells*. A [node](node) of the search
//! divides the sites to choose among *groups*, each a set of cells. No site of a group is nearer to
//! a customer than the group's nearest, so the α smallest of those distances bound its α-distance
//! from below. That refutes a node, or [drops](narrowing) the cells that a group cannot use. Only a
//! few customers are [watched](table), and a node of single sites is scored on them all.
//!
//! In little memory, a [compact](compact) search works on the same tree. For a share of the demand, all are watched and [weighed](weighing).
//!
//! It needs no LP, no geometry and no floating point, and the tree affects only speed. It is a
//! discrete kin of the "big square, small square" method of Hansen, Peeters, Richard and Thisse,
//! with the domain reduction of constraint programming.

mod clustering;
mod compact;
mod explorer;
mod frontier;
mod landmarks;
mod narrowing;
mod node;
mod table;
mod tree;
mod weighing;
#[cfg(feature = "std")]
mod workers;

use crate::context::{Budget, Handle, Lease, Locked, Task, Threads, Verdict};
use crate::model::{Customer, Domain, Plan, Radius, Ratio, Stop};
use crate::proof_log::{CellSteps, WholeProof};
pub(crate) use compact::CompactSearch;
use explorer::Explorer;
pub(crate) use frontier::Goal;
use frontier::{Common, Frontier};
use landmarks::Landmarks;
use node::Node;
use tree::CellTree;
use weighing::Weights;

/// Each further site costs a factor of two or more, so beyond this many it is not even tried. A
/// larger α would leave too few of a lane's 16 bits for each distance.
pub(crate) const MOST_SITES: usize = 64;

/// The share of the free memory that one thread's part may take.
const MEMORY_SHARE: Ratio = Ratio(1, 3);

/// The work that it does before the workers join, who must first fill tables of their own.
#[cfg(feature = "std")]
const SOLO_WORK: u64 = 1 << 23;

/// Finds the customer that is worst off under a plan, sooner than a look at everyone would.
pub(crate) type FindWorst =
    Handle<dyn Fn(&Plan, &Task<'_>, &mut Budget<'_>) -> Option<Customer> + Send + Sync>;

pub(crate) struct CellSearch<'a> {
    shared: Handle<Shared>,
    explorer: Explorer<'a>,
    threads: Threads<'a>,
    /// What each proof starts with, if a certificate is wanted.
    header: Option<CellSteps>,
    work: u64,
    _lease: Lease<'a>,
}

/// What the threads have in common.
struct Shared {
    tree: Handle<CellTree>,
    /// What each thread's explorer may take.
    memory: u64,
    find_worst: Option<FindWorst>,
    weights: Option<Weights>,
    common: Locked<Common>,
}

/// How many sites of a plan are not fixed, if there are some, and at `most` so many.
pub(crate) fn sites_to_place(task: &Task<'_>, most: usize) -> Option<usize> {
    let count = |wanted| task.domains.iter().filter(|&&domain| domain == wanted).count();
    let placed = task.freedom().and(task.p.checked_sub(count(Domain::Open)))?;
    // Nothing else can finish the proof for a share.
    let is_worthwhile = placed.max(task.alpha) <= most || task.allowance().is_some();
    ((1..=count(Domain::Free)).contains(&placed) && is_worthwhile).then_some(placed)
}

impl<'a> CellSearch<'a> {
    /// A search for radii up to `radius`, on a task that has [`sites_to_place`].
    pub fn new(
        task: &'a Task<'a>,
        radius: Radius,
        find_worst: Option<FindWorst>,
        certifies: bool,
        threads: Threads<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let lease = task.memory.lease(CellTree::bytes(task.sites()))?;
        let mut tree = clustering::unsplit(task);
        let count = landmarks::to_watch(tree.to_place as usize);
        let mut landmarks = Landmarks::choose(count, task, radius, budget)?;
        let customers = core::mem::take(&mut landmarks.customers);
        clustering::cluster(&mut tree, landmarks, budget)?;
        let mut watched = clustering::in_order(customers, &tree, task);
        if task.allowance().is_some() {
            watched = weighing::everyone(&tree, task, budget)?;
        }
        let header = certifies.then(|| CellSteps::header(&tree.sites, tree.left_sizes()));
        let shared = Handle::new(Shared {
            tree: Handle::new(tree),
            memory: MEMORY_SHARE.of(task.memory.available()),
            find_worst,
            weights: task.allowance().map(|allowance| Weights::new(&watched, allowance)),
            common: Locked::new(Common::new(watched, radius)),
        });
        let explorer = Explorer::new(&shared, task)?;
        Ok(Self { shared, explorer, threads, header, work: 0, _lease: lease })
    }

    /// Searches for a plan within `radius` for about `work`. The target never rises between calls,
    /// and its search goes on when it falls. A bound's starts afresh whenever its radius changes.
    pub fn search(
        &mut self,
        goal: Goal,
        radius: Radius,
        work: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let start = || Frontier::new(Node::root(&self.shared.tree), radius, self.header.clone());
        self.shared.common.with(|common| common.pursue(goal, radius, start));
        let pause_at = budget.work().saturating_add(work);
        loop {
            #[cfg(feature = "std")]
            if self.work >= SOLO_WORK {
                self.threads.assign(&self.shared);
            }
            let before = budget.work();
            if !self.explorer.explore(&self.shared, pause_at.saturating_sub(before), budget)? {
                self.threads.wait(budget)?;
            }
            self.threads.collect(budget)?;
            self.work += budget.work() - before;
            match self.shared.common.with(|common| common.verdict(self.shared.memory))? {
                Verdict::Paused if budget.work() < pause_at => {}
                verdict => return Ok(verdict),
            }
        }
    }

    /// Ends a search, and returns its steps if a certificate is wanted.
    pub fn end(&mut self, goal: Goal) -> Option<WholeProof> {
        self.shared.common.with(|common| common.end(goal))
    }
}

impl Drop for CellSearch<'_> {
    fn drop(&mut self) {
        self.shared.common.with(|common| common.is_closed = true);
    }
}
