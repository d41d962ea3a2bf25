//! Locating a key in few comparisons.
//!
//! # Safety
//! Every function needs a race, or a lone node with an entry, from a `Store<K, V, N>`
//! that is borrowed during the call. The race shows only its own nodes.

use core::borrow::Borrow;

use super::remember;
use crate::referee::Race;
use crate::store::block::{Block, Landing};
use crate::store::position::Position;
use crate::tree::Side;

/// A lone node of up to this many keys is scanned, and its hint is not used.
const SHORT: usize = 12;

/// Where a search looks from the hint: next door, a little further, and at the edge.
const OUTWARD: &[usize] = &[1, 9, usize::MAX];
/// Lookups that hop from node to node look at the edge at once.
const EDGE: &[usize] = &[usize::MAX];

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

#[inline]
pub(super) unsafe fn in_lone<Q, K, V, const N: usize>(
    block: Block<K, V, N>,
    key: &Q,
) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    // SAFETY: the module's contract.
    unsafe {
        if block.len() <= SHORT { block.scan(key) } else { remember(gallop(block, key, OUTWARD)) }
    }
}

#[inline(never)]
pub(super) unsafe fn in_race<Q, K, V, const N: usize>(race: &Race, key: &Q) -> Landing<K, V, N>
where
    Q: Ord + ?Sized,
    K: Borrow<Q>,
{
    let (at, lane) = (Block::<K, V, N>::at, race.lane());
    let mut missed = None;
    // SAFETY: the module's contract.
    unsafe {
        if let Some(guess) = lane.guess() {
            let (position, order) =
                at(guess).gallop(key, if lane.is_hopping() { EDGE } else { OUTWARD });
            let outside =
                Side::of(order).filter(|&side| position.gap(side) == at(guess).edge(side));
            // A key beyond the end of the list belongs to the node there.
            let Some(side) = outside.filter(|&side| guess.neighbour(side).is_some()) else {
                lane.stay();
                return remember((position, order));
            };
            // The hint stays, for a search that comes back.
            missed = Some((guess, side));
        }
        let outcome = match race.resting(lane) {
            Some(handover) => Err(handover),
            None => race.costly_pass(lane, missed, &|node| at(node).probe(key)),
        };
        match outcome {
            Ok((node, order)) => match Side::of(order) {
                Some(side) => (Position::end_of(at(node), side), order),
                None => remember(gallop(at(node), key, OUTWARD)),
            },
            Err(handover) => {
                let node = race.index().scan(|node| at(node).compare_at(key, 0));
                at(node).prefetch_keys();
                race.indexed(lane, node, handover);
                remember(at(node).scan(key))
            }
        }
    }
}
