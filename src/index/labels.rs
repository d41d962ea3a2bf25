//! Numbers that follow the order of a list, as nodes join it anywhere.
//!
//! The labels lie on a circle of 2^64 places, so a queue never runs out of them.
//! When two neighbours leave no room, a stretch of the list is spread out evenly.
//! By the rule of Dietz and Sleator, which [`spread`] follows, that costs amortized
//! O(log n) for each node added.
//!
//! # Safety
//! Every function needs live nodes with room for a label. Those that write one need
//! the list exclusively.

use alloc::vec::Vec;
use core::iter;

use crate::tree::{List, NodePtr, Side};
use crate::tuning::{Rare, limits, reached};

/// The room that a label takes before a node's header.
pub(crate) const LABEL_BYTES: usize = size_of::<u64>();

#[inline]
unsafe fn label(node: NodePtr) -> *mut u64 {
    // SAFETY: the module's contract.
    unsafe { node.0.as_ptr().byte_sub(LABEL_BYTES).cast() }
}

/// A function that tells how far around the circle a node is from `origin`.
#[inline]
pub(super) unsafe fn counted_from(origin: Option<NodePtr>) -> impl Fn(NodePtr) -> u64 + Copy {
    // SAFETY: the module's contract, which binds the function returned too.
    unsafe {
        let origin = origin.map_or(0, |node| *label(node));
        move |node| (*label(node)).wrapping_sub(origin)
    }
}

/// Labels all the nodes of a list, and returns them.
pub(super) unsafe fn deal(list: &List) -> Vec<NodePtr> {
    let nodes = Vec::from_iter(list.nodes(Side::Left));
    let step = limits().label_step.min(u64::MAX / (nodes.len() as u64 + 1));
    for (&node, count) in nodes.iter().zip(0..) {
        // SAFETY: the module's contract.
        unsafe { label(node).write(count * step) };
    }
    nodes
}

/// The nodes on `side` of `node`, going on from the other end and round again.
unsafe fn around(list: &List, node: NodePtr, side: Side) -> impl Iterator<Item = NodePtr> {
    // SAFETY: the module's contract.
    let next = move |node: &NodePtr| unsafe { node.neighbour(side) }.or(list.end(!side));
    iter::successors(next(&node), next)
}

/// Labels `node`, which has just joined the list on `side` of another.
pub(super) unsafe fn fit(list: &List, side: Side, node: NodePtr) {
    // SAFETY: the module's contract. No label of `node` is read before it is written.
    unsafe {
        let beside = |side| around(list, node, side).next().expect("the list has a node");
        let [before, after] = Side::BOTH.map(beside);
        let room = if before == after { u64::MAX } else { counted_from(Some(before))(after) };
        if room < 2 {
            return spread(list, before, node);
        }
        // A run of inserts goes on to the same side, so most of the room stays there.
        let step = (room / 2).min(limits().label_step);
        label_beside([before, after][!side], side, step, node);
    }
}

/// Labels `node` at `step` from `anchor`, toward `side`.
unsafe fn label_beside(anchor: NodePtr, side: Side, step: u64, node: NodePtr) {
    let offset = if side == Side::Right { step } else { step.wrapping_neg() };
    // SAFETY: the module's contract.
    unsafe { label(node).write((*label(anchor)).wrapping_add(offset)) }
}

/// Labels `count` nodes that have joined the list at its end on `side`, given from
/// the inside out. Tells whether the circle had room for them.
pub(super) unsafe fn prolong(
    list: &List,
    side: Side,
    added: impl Iterator<Item = NodePtr>,
    count: usize,
) -> bool {
    let mut added = added.peekable();
    // SAFETY: the module's contract. The two old ends have labels.
    unsafe {
        let Some(mut anchor) = added.peek().and_then(|first| first.neighbour(!side)) else {
            return false;
        };
        let [first, last] = side.pair(anchor, list.end(!side).unwrap_or(anchor));
        let room = u64::MAX - counted_from(Some(first))(last);
        let step = limits().label_step.min(room / 2 / count as u64);
        for node in added {
            label_beside(anchor, side, step, node);
            anchor = node;
        }
        step > 0
    }
}

/// Labels `node`, which follows `origin`, by spreading out the fewest nodes from it
/// onward that have more room than the square of their number.
#[cold]
unsafe fn spread(list: &List, origin: NodePtr, node: NodePtr) {
    reached(Rare::Relabel);
    // SAFETY: the module's contract. The search ends at `origin`, before `node`.
    unsafe {
        let distance = counted_from(Some(origin));
        let roomy = |(end, parts): (NodePtr, u64)| match end == origin {
            true => Some((u64::MAX, parts)),
            false => (distance(end) > parts.saturating_mul(parts)).then(|| (distance(end), parts)),
        };
        let stretch = around(list, node, Side::Right).zip(2..).find_map(roomy);
        let (room, parts) = stretch.expect("the circle leads back to the origin");
        for (moved, count) in around(list, origin, Side::Right).zip(1..parts) {
            label(moved).write((*label(origin)).wrapping_add(room / parts * count));
        }
    }
}
