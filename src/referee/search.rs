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

/// What the index would have cost, for each of its levels, in sixteenths of a probe.
/// Each pass earns that, and pays for its own probes.
#[derive(Clone, Copy)]
pub(crate) struct Par(isize);

impl Par {
    /// Against a bisection, which mispredicts no branch.
    pub(crate) const CHEAP: Par = Par(7);
    /// Against a scan, which makes more comparisons than a bisection.
    pub(crate) const COSTLY: Par = Par(12);
}

/// A node that does not hold the key sought, and the side on which the key lies.
type Missed = Option<(NodePtr, Side)>;

/// Why a search is left to the index.
pub(crate) struct Handover(Way);

/// The node hit or one beside the key's gap, with the probe's answer for it.
type Outcome = Result<(NodePtr, Ordering), Handover>;

impl Race {
    /// The node to try before any search. If it holds the key, call [`Lane::stay`].
    #[inline(always)]
    pub(crate) fn last(&self, lane: &Lane) -> Option<NodePtr> {
        if self.watch.is_on() { None } else { lane.last() }
    }

    /// Lets Greedy look for the node that holds a key, or one beside the key's gap.
    /// If it hands over, search the index and report with [`Race::indexed`].
    ///
    /// # Safety
    /// `lane` is this race's, and `missed` is of its [last](Race::last) node.
    #[inline(always)]
    pub(crate) unsafe fn try_greedy(
        &self,
        lane: &Lane,
        missed: Missed,
        par: Par,
        probe: impl Probe,
    ) -> Outcome {
        match missed {
            // SAFETY: the caller's promise.
            Some((end, side)) if unsafe { end.neighbour(side) }.is_none() => {
                lane.stay();
                Ok((end, side.order()))
            }
            _ if !self.watch.is_on() && lane.sits_out() => Err(Handover(Way::Indexed)),
            _ => self.pass(lane, missed, par, &probe),
        }
    }

    /// Records the node that the index found.
    ///
    /// # Safety
    /// `lane` and `node` are this race's.
    #[inline(always)]
    pub(crate) unsafe fn indexed(&self, lane: &Lane, node: NodePtr, Handover(way): Handover) {
        lane.found(node, way);
    }

    /// Runs a pass within its budget, and books it.
    #[inline(never)]
    fn pass(
        &self,
        lane: &Lane,
        missed: Missed,
        par: Par,
        probe: &dyn Fn(NodePtr) -> Ordering,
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
            let par = par.0 * self.depth() as isize;
            let stake = limits().stake * par;
            // One lap of a stride ends in a row as long as the lap, so the cap grows with the map.
            let cap = (self.nodes() as isize).saturating_mul(PROBE).max(stake);
            let balance = if arrived { par } else { 0 } - probes.get() as isize * PROBE;
            lane.settle(root, balance, stake, cap);
        }
        if !arrived {
            reached(Rare::CutShort);
            return Err(Handover(Way::CutShort));
        }
        lane.found(root, Way::Passed);
        Ok((root, order))
    }

    /// Whether a row has ever been read.
    pub(crate) fn is_observed(&self) -> bool {
        self.watch.is_observed()
    }

    /// Has Greedy see every access in full from now on.
    pub(crate) fn observe(&self) {
        self.watch.observe();
        self.watch.count_access();
    }

    /// The nodes that the last access touched, ascending. It also [observes](Race::observe).
    pub(crate) fn touched(&self) -> Vec<NodePtr> {
        let (observed, lane) = (self.watch.observe(), self.lane());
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
