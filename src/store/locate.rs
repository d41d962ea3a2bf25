//! Where a key is: the one search that every keyed operation starts with. This is
//! where keys become the probes that the layers below ask.

use core::borrow::Borrow;
use core::cmp::Ordering::Less;

use super::Store;
use super::block::{Block, Landing};
use super::body::{Body, BodyMut};
use super::position::Position;
use crate::referee::{Lane, Par, Race};
use crate::tree::{NodePtr, Side};

/// A lone node of up to this many costly keys is scanned, and keeps no hint.
const SHORT: usize = 12;

impl<K, V, const N: usize> Store<K, V, N> {
    /// Accesses `key`. `None` if the store is empty.
    #[inline(always)]
    pub(super) fn locate<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Landing<K, V, N>>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the tree probes and returns only nodes of this store. A lone node
        // is searched only if it has an entry.
        unsafe {
            match self.body() {
                Body::Grove(grove) => {
                    let probe = move |node| Block::<K, V, N>::at(node).compare_at(key, 0);
                    let (node, order) = grove.tree.find(probe)?;
                    Some((Position::new(Block::at(node), 0), order))
                }
                Body::Race(race) if Block::<K, V, N>::CHEAP_KEYS => {
                    Some(Self::node_for_cheap(race, key).bisect(key))
                }
                Body::Race(race) => Some(Self::locate_costly(race, key)),
                Body::Lone(block) if self.len() > 0 => {
                    block.access();
                    Some(Self::locate_in_lone(block, key))
                }
                Body::Lone(_) | Body::None => None,
            }
        }
    }

    /// [`Store::locate`], which spares a grove its lock.
    #[inline(always)]
    pub(super) fn locate_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<Landing<K, V, N>>
    where
        K: Borrow<Q>,
    {
        // SAFETY: as in `locate`.
        unsafe {
            match self.body_mut() {
                BodyMut::Grove(grove) => {
                    let probe = move |node| Block::<K, V, N>::at(node).compare_at(key, 0);
                    let (node, order) = grove.tree.seek(probe)?;
                    return Some((Position::new(Block::at(node), 0), order));
                }
                BodyMut::Lone(block) => block.access_mut(),
                BodyMut::Race(_) | BodyMut::None => {}
            }
        }
        if N == 1 { None } else { self.locate(key) }
    }
}

/// # Safety
/// Every function needs a block with an entry, or a race and a lane of it, from a
/// `Store<K, V, N>` that is borrowed during the call.
impl<K, V, const N: usize> Store<K, V, N> {
    #[inline(always)]
    unsafe fn locate_in_lone<Q: Ord + ?Sized>(block: Block<K, V, N>, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            if Block::<K, V, N>::CHEAP_KEYS {
                block.bisect(key)
            } else if block.len() <= SHORT {
                block.scan(key)
            } else {
                Self::remember(block.gallop(key))
            }
        }
    }

    /// The node that holds `key`, or one beside its gap.
    #[inline(always)]
    unsafe fn node_for_cheap<Q: Ord + ?Sized>(race: &Race, key: &Q) -> Block<K, V, N>
    where
        K: Borrow<Q>,
    {
        let lane = race.lane();
        let mut missed = None;
        // SAFETY: the contract of this `impl`.
        unsafe {
            if let Some(last) = race.last(lane) {
                let Some(side) = Block::<K, V, N>::at(last).excludes(key) else {
                    lane.stay();
                    return Block::at(last);
                };
                missed = Some((last, side));
            }
            Self::search_for_cheap(race, lane, missed, key)
        }
    }

    #[inline(never)]
    unsafe fn search_for_cheap<Q: Ord + ?Sized>(
        race: &Race,
        lane: &Lane,
        missed: Option<(NodePtr, Side)>,
        key: &Q,
    ) -> Block<K, V, N>
    where
        K: Borrow<Q>,
    {
        let at = Block::<K, V, N>::at;
        // SAFETY: the contract of this `impl`. The race shows only its own nodes.
        let node = unsafe {
            match race.try_greedy(lane, missed, Par::CHEAP, move |node| at(node).probe(key)) {
                Ok((node, _)) => node,
                Err(handover) => {
                    let node = race.index().bisect(|node| at(node).compare_at(key, 0) != Less);
                    race.indexed(lane, node, handover);
                    node
                }
            }
        };
        // The keys may not be in the cache. Asked for at once, their misses overlap.
        at(node).prefetch_keys();
        at(node)
    }

    #[inline(never)]
    unsafe fn locate_costly<Q: Ord + ?Sized>(race: &Race, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        let (at, lane) = (Block::<K, V, N>::at, race.lane());
        // SAFETY: the contract of this `impl`. The race shows only its own nodes.
        unsafe {
            let mut missed = None;
            if let Some(last) = race.last(lane) {
                // Among scattered lookups the bounds say "not here" sooner than the hint does.
                let bounds = lane.is_scattered().then(|| Side::of(at(last).probe(key))).flatten();
                match bounds.map_or_else(|| Self::gallop_within(at(last), key), Err) {
                    Ok(landing) => {
                        lane.stay();
                        return landing;
                    }
                    Err(side) => missed = Some((last, side)),
                }
            }
            match race.try_greedy(lane, missed, Par::COSTLY, move |node| at(node).probe(key)) {
                Ok((node, order)) => match Side::of(order) {
                    Some(side) => (Position::end_of(at(node), side), order),
                    None => Self::remember(at(node).gallop(key)),
                },
                Err(handover) => {
                    let node = race.index().scan(|node| at(node).compare_at(key, 0));
                    race.indexed(lane, node, handover);
                    Self::remember(at(node).scan(key))
                }
            }
        }
    }

    /// The landing in `block`, or else the side on which `key` lies outside it. Then
    /// the hint stays, for a search that comes back.
    #[inline(always)]
    unsafe fn gallop_within<Q: Ord + ?Sized>(
        block: Block<K, V, N>,
        key: &Q,
    ) -> Result<Landing<K, V, N>, Side>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            let (position, order) = block.gallop(key);
            match Side::of(order) {
                Some(side) if position.gap(side) == block.edge(side) => Err(side),
                _ => Ok(Self::remember((position, order))),
            }
        }
    }

    /// Makes the next search of this node start here.
    #[inline(always)]
    unsafe fn remember(landing: Landing<K, V, N>) -> Landing<K, V, N> {
        // SAFETY: the contract of this `impl`.
        unsafe { landing.0.block.set_hint(landing.0.slot()) };
        landing
    }
}
