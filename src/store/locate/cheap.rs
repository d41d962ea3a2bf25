//! Locating a key that costs less to compare than a mispredicted branch does.
//!
//! # Safety
//! Every function needs a race and a lane of it, from a `Store<K, V, N>` that is
//! borrowed during the call. The race shows only its own nodes.

use core::borrow::Borrow;
use core::cmp::Ordering::{Equal, Less};

use crate::referee::{Handover, Lane, Missed, Par, Race};
use crate::store::block::{Block, Landing};

/// From this many nodes up, one that the index finds is seldom in the cache.
const COLD_FROM: usize = 512;

/// How far a search has got.
pub(super) enum Found<K, V, const N: usize> {
    /// The key is in this node or beside it.
    Node(Block<K, V, N>),
    Landing(Landing<K, V, N>),
}

#[inline(always)]
pub(super) unsafe fn in_race<Q, K, V, const N: usize>(race: &Race, key: &Q) -> Found<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let at = Block::<K, V, N>::at;
    let mut missed = None;
    // SAFETY: the module's contract.
    unsafe {
        let Some(lane) = race.lane() else {
            return Found::Node(by_index(race, Handover::UNRECORDED, key));
        };
        if let Some(guess) = lane.guess() {
            // A key beyond the end of the list belongs to the node there.
            let outside = at(guess).excludes(key).filter(|&side| guess.neighbour(side).is_some());
            let Some(side) = outside else {
                lane.stay();
                return Found::Node(at(guess));
            };
            if let Some(second) = lane.second_guess()
                && at(second).excludes(key).is_none()
            {
                race.go_back(lane, second);
                return Found::Node(at(second));
            }
            missed = Some((guess, side));
        }
        match race.resting(lane) {
            Some(handover) => Found::Node(by_index(race, handover, key)),
            None => Found::Landing(by_greedy(race, lane, missed, key)),
        }
    }
}

#[inline(never)]
unsafe fn by_index<Q, K, V, const N: usize>(
    race: &Race,
    handover: Handover,
    key: &Q,
) -> Block<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let at = Block::<K, V, N>::at;
    // SAFETY: the module's contract.
    unsafe {
        let node = race.index().fan(|node| at(node).compare_at(key, 0) != Less);
        if race.nodes() >= COLD_FROM {
            at(node).prefetch();
        }
        race.indexed(node, handover);
        at(node)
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
        let block = match race.pass(lane, missed, Par::Cheap, move |node| at(node).probe(key)) {
            Ok((node, _)) => at(node),
            Err(handover) => by_index(race, handover, key),
        };
        super::look_ahead(missed, block);
        // A search that hops back to a node is often for the same key.
        if missed.is_some()
            && let landing @ (_, Equal) = block.compare_with_hint(key)
        {
            return landing;
        }
        block.prefetch_keys();
        super::remember(block.bisect(key))
    }
}
