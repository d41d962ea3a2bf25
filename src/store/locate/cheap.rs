//! Locating a key that costs less to compare than a mispredicted branch does.
//!
//! # Safety
//! Every function needs a race from a `Store<K, V, N>` that is borrowed during the call,
//! and any lane or node to be that race's. The race shows only its own nodes.

use core::borrow::Borrow;
use core::cmp::Ordering::{Equal, Less};

use crate::referee::{Handover, Keys, Lane, Missed, Race};
use crate::store::block::{Block, Landing, Wide};
use crate::store::position::Position;
use crate::tree::Side;
use crate::tuning::{Rare, reached};

/// From this many nodes up, one that the index finds is seldom in the cache.
const COLD_FROM: usize = 1024;

/// Searches within a guess that is wide and right, and leaves all else to other functions.
#[inline(always)]
pub(super) unsafe fn in_race<Q, K, V, T, const N: usize>(
    race: &Race,
    key: &Q,
    finish: impl FnOnce(Landing<K, V, N>) -> T,
) -> T
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let at = Block::<K, V, N>::at;
    // SAFETY: the module's contract.
    unsafe {
        let landing = 'elsewhere: {
            let Some(lane) = race.lane() else {
                break 'elsewhere by_index(race, Handover::UNRECORDED, key);
            };
            let Some(guess) = lane.guess() else { break 'elsewhere search(race, lane, None, key) };
            let Some(mut wide) = Wide::new(at(guess)) else {
                break 'elsewhere from_narrow(race, lane, at(guess), key);
            };
            if let Some(side) = wide.excludes(key) {
                let second = lane.second_guess().and_then(|second| Wide::new(at(second)));
                let Some(second) = second.filter(|second| second.excludes(key).is_none()) else {
                    break 'elsewhere beyond(race, lane, at(guess), side, key);
                };
                reached(Rare::WentBack);
                race.go_to(lane, second.block().node());
                wide = second;
            } else {
                lane.stay();
            }
            return finish(wide.bisect(key));
        };
        finish(landing)
    }
}

/// Starts from a guess that is not wide.
#[inline(never)]
unsafe fn from_narrow<Q, K, V, const N: usize>(
    race: &Race,
    lane: &Lane,
    guess: Block<K, V, N>,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        let Some(side) = guess.excludes(key) else {
            lane.stay();
            return guess.bisect(key);
        };
        beyond(race, lane, guess, side, key)
    }
}

/// Goes on to a key that lies on `side` of the guess.
#[inline(always)]
unsafe fn beyond<Q, K, V, const N: usize>(
    race: &Race,
    lane: &Lane,
    guess: Block<K, V, N>,
    side: Side,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        let Some(next) = guess.node().neighbour(side).map(Block::at) else {
            // A key beyond the end of the list belongs to the node there.
            lane.stay();
            return (Position::end_of(guess, side), side.order());
        };
        // Lookups that hop would only load a node that they never need.
        if !lane.is_hopping() && next.excludes(key) != Some(side) {
            reached(Rare::NextDoor);
            race.go_to(lane, next.node());
            return next_door(next, side, key);
        }
        search(race, lane, Some((guess.node(), side)), key)
    }
}

/// Searches a node that a walk toward `side` has just entered.
#[inline(never)]
unsafe fn next_door<Q, K, V, const N: usize>(
    block: Block<K, V, N>,
    side: Side,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        block.prefetch_neighbour(side);
        block.bisect_linked(key)
    }
}

#[inline(always)]
unsafe fn search<Q, K, V, const N: usize>(
    race: &Race,
    lane: &Lane,
    missed: Missed,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        match race.resting(lane) {
            Some(handover) => by_index(race, handover, key),
            None => by_greedy(race, lane, missed, key),
        }
    }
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
        let node = race.index().fan(|node| at(node).compare_at(key, 0) != Less);
        if race.nodes() >= COLD_FROM {
            at(node).prefetch();
        }
        race.indexed(node, handover, Keys::Cheap);
        at(node).bisect_linked(key)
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
        let block = match race.pass(lane, missed, Keys::Cheap, move |node| at(node).probe(key)) {
            Ok((node, _)) => at(node),
            Err(handover) => return by_index(race, handover, key),
        };
        super::look_ahead(missed, block);
        // A search that hops back to a node is often for the same key.
        if missed.is_some()
            && let landing @ (_, Equal) = block.compare_with_hint(key)
        {
            return landing;
        }
        block.prefetch_keys();
        super::remember(block.bisect_linked(key))
    }
}
