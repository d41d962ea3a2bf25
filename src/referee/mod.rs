//! A race between a Greedy tree and a balanced index over the same nodes. It knows
//! no key and frees no node.
//!
//! A search first tries the nodes that its [lane] found last. If the key is
//! elsewhere, Greedy searches while the lane is in credit, and else the index does.
//!
//! # Invariants
//!
//! - **One list.** The tree and the index hold the same nodes, at least one.
//! - **Lanes.** The nodes that a lane remembers are in the list. Any thread may write any lane,
//!   so nothing but speed depends on the rest of it.
//! - **Small groups.** Unless the race is [observed](watch), every plain group has
//!   O(log n) nodes. A search's pass is cut short at its budget, and an edit rebuilds
//!   a longer row at once. So no search through `&self` takes more than O(log n) time,
//!   unless a comparison panics.
//! - **Spare.** The spare is in no list. The layer above owns it, and alone sets it.
//! - **Arrival.** An edit that needs a node at the root checks that it got there,
//!   before it changes anything.

#![allow(unsafe_code)]

#[cfg(any(test, fuzzing))]
mod check;
mod edit;
mod lane;
mod search;
mod splice;
mod terms;
mod thread;
mod watch;

use alloc::boxed::Box;
use core::mem::offset_of;

use crate::index::Index;
use crate::tree::{LINE, List, NodePtr, Tree, rare};
use crate::tuning::{Rare, limits, reached};
use lane::Lanes;
use terms::Terms;
use watch::Watch;

pub(crate) use edit::Removal;
pub(crate) use lane::Lane;
pub(crate) use search::{Handover, Missed};
pub(crate) use terms::Keys;

/// The fields lie on three cache lines: what every search reads, what only some do,
/// and from the root word on, what searches write.
#[repr(C, align(64))]
pub(crate) struct Race {
    /// The number of the thread that made or last edited the race. It has the first lane.
    keeper: usize,
    watch: Watch,
    /// The height of a balanced tree over the nodes.
    depth: u8,
    index: Index,
    /// A large map's lanes for other threads.
    lanes: Option<Box<Lanes>>,
    /// A node outside the list, which the layer above keeps here for its next insert.
    pub(crate) spare: Option<NodePtr>,
    terms: Terms,
    tree: Tree,
    /// The first lane.
    lane: Lane,
}

const _: () = assert!(usize::BITS != 64 || offset_of!(Race, tree) + size_of::<List>() == 2 * LINE);

impl Race {
    /// A race of no nodes. Only its list may be used until [`Race::rebuild`].
    pub(crate) fn new() -> Box<Self> {
        Box::new(Race {
            keeper: thread::number(),
            lanes: None,
            watch: Watch::new(),
            depth: 0,
            index: Index::new(),
            spare: None,
            terms: Terms::new(0, 0),
            tree: Tree::new(),
            lane: Lane::new(),
        })
    }

    #[inline]
    pub(crate) fn list(&self) -> &List {
        self.tree.list()
    }

    /// The list, for building or dismantling in bulk.
    ///
    /// # Safety
    /// A node that joins it has room for a label. Once the list is changed, nothing
    /// else is used until [`Race::rebuild`].
    #[inline]
    pub(crate) unsafe fn list_mut(&mut self) -> &mut List {
        // SAFETY: the caller's promise.
        unsafe { self.tree.list_mut() }
    }

    /// Builds the tree and the index anew from the list, and forgets all accesses.
    pub(crate) fn rebuild(&mut self) {
        self.tree.rebuild();
        // SAFETY: `&mut self` has the list, and what joined it has room for a label.
        self.index = unsafe { Index::of(self.tree.list()) };
        self.watch.restart();
        self.restart_lanes();
    }

    #[inline]
    pub(crate) fn nodes(&self) -> usize {
        self.index.len()
    }

    #[inline]
    pub(crate) fn index(&self) -> &Index {
        &self.index
    }

    /// The calling thread's lane. In a small map only one thread has one. The others
    /// use the index and write nothing, unless Greedy must see them.
    #[inline(always)]
    pub(crate) fn lane(&self) -> Option<&Lane> {
        // A branch, unlike an index, lets the processor read the first lane at once.
        if thread::has_number(self.keeper) {
            return Some(&self.lane);
        }
        rare();
        match &self.lanes {
            Some(lanes) => Some(lanes.of(thread::number())),
            None => self.watch.is_on().then_some(&self.lane),
        }
    }

    /// Gives the first lane to the calling thread, and returns it.
    #[inline(always)]
    pub(crate) fn take_lane(&mut self) -> &Lane {
        if !thread::has_number(self.keeper) {
            rare();
            self.keeper = thread::number();
        }
        &self.lane
    }

    fn all_lanes(&self) -> impl Iterator<Item = &Lane> {
        self.lanes.iter().flat_map(|lanes| lanes.iter()).chain([&self.lane])
    }

    fn restart_lanes(&mut self) {
        self.all_lanes().for_each(Lane::restart);
        self.refit();
    }

    /// Follows a change in the number of nodes. The lanes open and close at sizes two apart.
    fn refit(&mut self) {
        self.depth = (self.nodes() | 1).ilog2() as u8;
        self.terms = Terms::new(self.nodes(), self.depth);
        if self.nodes() >= limits().lanes_from && self.lanes.is_none() {
            reached(Rare::LanesOpened);
            self.lanes = Some(Lanes::new());
        } else if self.nodes() + 1 < limits().lanes_from && self.lanes.take().is_some() {
            reached(Rare::LanesClosed);
        }
    }

    /// The most probes that a pass may make.
    #[inline]
    fn budget(&self) -> usize {
        limits().probes_a_level * usize::from(self.depth) + limits().spare_probes
    }
}
