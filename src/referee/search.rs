//! Searching through `&self`: who searches, for how long, and what it earns.

use alloc::vec::Vec;
use core::cell::Cell;
use core::cmp::Ordering;

use super::Race;
use super::lane::{Lane, Way};
use crate::tree::{NodePtr, Probe, Side, rare};
use crate::tuning::{Rare, limits, reached};

/// Credit is counted in these parts of a probe.
const PROBE: isize = 16;

/// What the index would have cost, which is what each pass earns. It depends on the keys.
#[derive(Clone, Copy)]
pub(crate) enum Par {
    Cheap,
    Costly,
}

impl Par {
    #[inline(always)]
    fn at(self, depth: u8) -> isize {
        match self {
            // The index mispredicts no branch, so it costs little until it leaves the cache.
            Par::Cheap => (isize::from(depth) - 3).max(1) * PROBE * 11 / 16,
            Par::Costly => (isize::from(depth) - 1).max(0) * PROBE * 7 / 8,
        }
    }
}

/// A node that does not hold the key sought, and the side on which the key lies.
pub(crate) type Missed = Option<(NodePtr, Side)>;

/// Why a search is left to the index.
pub(crate) struct Handover(Way);

/// The node hit or one beside the key's gap, with the probe's answer for it.
type Outcome = Result<(NodePtr, Ordering), Handover>;

impl Race {
    /// Whether this search is left to the index. If not, run a [pass](Race::pass).
    #[inline(always)]
    pub(crate) fn resting(&self, lane: &Lane) -> Option<Handover> {
        (lane.sits_out() && !self.watch.is_on()).then_some(Handover(Way::Indexed))
    }

    /// Records the node that the index found.
    ///
    /// # Safety
    /// `lane` and `node` are this race's.
    #[inline(always)]
    pub(crate) unsafe fn indexed(&self, lane: &Lane, node: NodePtr, Handover(way): Handover) {
        lane.found(node, way, lane.warms_to(node) & !self.watch.is_on());
    }

    /// [`Race::pass`] for costly keys. Beside their comparisons an indirect call is
    /// nothing, so one copy of the pass serves them all.
    ///
    /// # Safety
    /// As for `pass`.
    #[inline(never)]
    pub(crate) unsafe fn costly_pass(
        &self,
        lane: &Lane,
        missed: Missed,
        probe: &dyn Fn(NodePtr) -> Ordering,
    ) -> Outcome {
        // SAFETY: the caller's promise.
        unsafe { self.pass(lane, missed, Par::Costly, probe) }
    }

    /// Lets Greedy search within its budget, and books that. If it hands over, search
    /// the index and report with [`Race::indexed`].
    ///
    /// # Safety
    /// `lane` is this race's.
    #[inline(always)]
    pub(crate) unsafe fn pass(
        &self,
        lane: &Lane,
        missed: Missed,
        par: Par,
        probe: impl Probe,
    ) -> Outcome {
        let watched = self.watch.is_on();
        let mut budget = self.budget();
        if watched {
            rare();
            self.watch.count_access();
            budget = if self.watch.is_observed() { usize::MAX } else { budget };
        } else if lane.is_overtaken(self.tree.root()) {
            reached(Rare::RootMoved);
            lane.rest();
            return Err(Handover(Way::Indexed));
        }

        // Past the budget the probe says "here", which makes a true access to a node on the way.
        let probes = &Cell::new(0);
        let metered = move |node| {
            probes.set(probes.get() + 1);
            if probes.get() > budget { Ordering::Equal } else { probe(node) }
        };
        let at_root = |root| match missed {
            Some((node, side)) if node == root => side.order(),
            _ => metered(root),
        };
        let Some((root, order)) = self.tree.try_find(at_root, metered) else {
            reached(Rare::LockTaken);
            lane.rest();
            return Err(Handover(Way::Indexed));
        };

        let arrived = probes.get() <= budget;
        if !watched {
            let par = par.at(self.depth);
            let balance = if arrived { par } else { 0 } - probes.get() as isize * PROBE;
            // A scan ends in a row of all nodes, and a stride in one as long as its lap.
            let cap = limits().stake * par + self.nodes().min(1 << 24) as isize * 4 * PROBE;
            lane.settle(root, balance, limits().stake * par, cap);
        }
        if !arrived {
            reached(Rare::CutShort);
            return Err(Handover(Way::CutShort));
        }
        lane.found(root, Way::Passed, !self.watch.is_on());
        Ok((root, order))
    }

    /// Whether a row has ever been read.
    pub(crate) fn is_observed(&self) -> bool {
        self.watch.is_observed()
    }

    /// Has Greedy see every access in full from now on.
    pub(crate) fn observe(&self) {
        self.notice();
        self.watch.count_access();
    }

    /// Turns the watch on for good. Tells whether the last access was observed.
    fn notice(&self) -> bool {
        let observed = self.watch.observe();
        // Greedy would not see a lookup that a guess answers.
        self.all_lanes().for_each(Lane::stop_guessing);
        observed
    }

    /// The nodes that the last access touched, ascending. It also [observes](Race::observe).
    pub(crate) fn touched(&self) -> Vec<NodePtr> {
        let (observed, lane) = (self.notice(), self.lane());
        let (mut nodes, found) = match lane.way() {
            _ if observed => return self.tree.row(),
            Way::Passed => return self.tree.row(),
            Way::CutShort => (self.tree.row(), lane.last()),
            Way::Stayed | Way::Indexed if lane.last().is_none() => return self.tree.row(),
            Way::Stayed | Way::Indexed => (Vec::new(), lane.last()),
            Way::Front => (Vec::new(), self.list().end(Side::Left)),
            Way::Back => (Vec::new(), self.list().end(Side::Right)),
        };
        nodes.extend(found);
        // SAFETY: all of these are nodes of the race.
        let rank = unsafe { self.index.ranks() };
        nodes.sort_unstable_by_key(|&node| rank(node));
        nodes.dedup();
        nodes
    }
}
