//! Locating a key in few comparisons.
//!
//! # Safety
//! Every function needs a race, or a lone node with an entry, from a `Store<K, V, N>`
//! that is borrowed during the call. The race shows only its own nodes.

use core::borrow::Borrow;

use super::{look_ahead, remember};
use crate::referee::{Handover, Keys, Lane, Missed, Race};
use crate::store::block::{Block, Landing};
use crate::store::position::Position;
use crate::tree::Side;
use crate::tuning::{Rare, reached};

/// Where a search looks from the hint: at growing distances, and then at the edge.
const OUTWARD: &[usize] = &[1, 4, 9, 16, usize::MAX];
/// Lookups that hop from node to node look at the edge at once.
const EDGE: &[usize] = &[usize::MAX];

/// Finds a key that goes on a run of sorted inserts into a lone node, in one comparison.
///
/// Other searches scan such a node and keep no hint, so its readers write nothing.
#[inline]
pub(super) unsafe fn after_run<Q, K, V, const N: usize>(
    block: Block<K, V, N>,
    key: &Q,
) -> Option<Landing<K, V, N>>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        let at_edge = |side| Position::end_of(block, side).slot() == block.hint();
        if !(at_edge(Side::Left) | at_edge(Side::Right)) {
            return None;
        }
        let (position, order) = block.compare_with_hint(key);
        if Side::of(order).is_none_or(at_edge) {
            return Some((position, order));
        }
        // The run is over. The middle is no edge, unless the node is too short to matter.
        block.set_hint(block.edge(Side::Left) + block.len() / 2);
        None
    }
}

#[inline(never)]
pub(super) unsafe fn in_race<Q, K, V, const N: usize>(race: &Race, key: &Q) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let mut missed = None;
    // SAFETY: the module's contract.
    unsafe {
        let Some(lane) = race.lane() else { return by_index(race, Handover::UNRECORDED, key) };
        if let Some(guess) = lane.guess() {
            let block = Block::at(guess);
            let landing = if lane.is_hopping() {
                gallop(block, key, EDGE)
            } else {
                block.gallop(key, OUTWARD)
            };
            let Some(side) = outside(landing) else {
                lane.stay();
                return remember(landing);
            };
            if let Some(second) = lane.likely_second_guess()
                && let landing = gallop(Block::at(second), key, OUTWARD)
                && outside(landing).is_none()
            {
                reached(Rare::WentBack);
                race.go_to(lane, second);
                return remember(landing);
            }
            missed = Some((guess, side));
        }
        match race.resting(lane) {
            Some(handover) => by_index(race, handover, key),
            None => by_greedy(race, lane, missed, key),
        }
    }
}

/// The side on which the key lies outside the node of its landing, if it does. Then the
/// hint should stay, for a search that comes back.
#[inline(always)]
unsafe fn outside<K, V, const N: usize>((position, order): Landing<K, V, N>) -> Option<Side> {
    let block = position.block;
    // SAFETY: the module's contract.
    Side::of(order).filter(|&side| unsafe {
        // A key beyond the end of the list belongs to the node there.
        position.gap(side) == block.edge(side) && block.neighbour(side).is_some()
    })
}

#[inline(never)]
unsafe fn gallop<Q, K, V, const N: usize>(
    block: Block<K, V, N>,
    key: &Q,
    strides: &[usize],
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe { block.gallop(key, strides) }
}

#[inline(never)]
unsafe fn by_index<Q, K, V, const N: usize>(
    race: &Race,
    handover: Handover,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let at = Block::<K, V, N>::at;
    // SAFETY: the module's contract.
    unsafe {
        let node = race.index().scan(|node| at(node).compare_at(key, 0));
        at(node).prefetch_keys();
        let landing = at(node).scan(key);
        // A hint that nobody will use would only take the line from other readers.
        if race.indexed(node, handover, Keys::Costly) { remember(landing) } else { landing }
    }
}

#[inline(never)]
unsafe fn by_greedy<Q, K, V, const N: usize>(
    race: &Race,
    lane: &Lane,
    missed: Missed,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let at = Block::<K, V, N>::at;
    // SAFETY: the module's contract.
    unsafe {
        match race.costly_pass(lane, missed, &|node| at(node).probe(key)) {
            Ok((node, order)) => match Side::of(order) {
                Some(side) => (Position::end_of(at(node), side), order),
                None => {
                    look_ahead(missed, at(node));
                    remember(gallop(at(node), key, OUTWARD))
                }
            },
            Err(handover) => by_index(race, handover, key),
        }
    }
}
