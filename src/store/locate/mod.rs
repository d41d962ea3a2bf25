//! Where a key is: the one search that every keyed operation starts with. This is
//! where keys become the probes that the layers below ask.

mod cheap;
mod costly;

use core::borrow::Borrow;

use super::Store;
use super::block::{Block, Landing};
use super::body::{Body, BodyMut};
use super::position::Position;
use crate::referee::Missed;

impl<K, V, const N: usize> Store<K, V, N> {
    /// Accesses `key`. `None` if the store is empty.
    #[inline(always)]
    pub(super) fn locate<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Landing<K, V, N>>
    where
        K: Borrow<Q>,
    {
        self.locate_then(key, Some)
    }

    /// [`Store::locate`] and then `finish`, of which each kind of search gets a copy
    /// that is fitted to it.
    #[inline(always)]
    pub(super) fn locate_then<Q: Ord + ?Sized, T>(
        &self,
        key: &Q,
        finish: impl FnOnce(Landing<K, V, N>) -> Option<T>,
    ) -> Option<T>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the tree probes and returns only nodes of this store. A lone node
        // is searched only if it has an entry.
        unsafe {
            let cheap = Block::<K, V, N>::CHEAP_KEYS;
            match self.body() {
                Body::Grove(grove) => {
                    let probe = move |node| Block::<K, V, N>::at(node).compare_at(key, 0);
                    let (node, order) = grove.tree.find(probe)?;
                    finish((Position::new(Block::at(node), 0), order))
                }
                Body::Race(race) if cheap => cheap::in_race(race, key, finish),
                Body::Race(race) => finish(costly::in_race(race, key)),
                Body::Lone(block) if self.len() > 0 => {
                    block.access();
                    finish(if cheap { block.bisect(key) } else { block.scan(key) })
                }
                Body::Lone(_) | Body::None => None,
            }
        }
    }

    /// [`Store::locate`], by the store's only user. That spares a grove its lock.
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
                BodyMut::Lone(block) => {
                    block.access_mut();
                    if !Block::<K, V, N>::CHEAP_KEYS
                        && block.len() > 0
                        && let Some(landing) = costly::after_run(block, key)
                    {
                        return Some(landing);
                    }
                }
                BodyMut::Race(race) => _ = race.take_lane(),
                BodyMut::None => {}
            }
        }
        if N == 1 { None } else { self.locate(key) }
    }
}

/// If a pass has gone to the node next door, starts loading the one beyond it.
///
/// # Safety
/// The nodes are linked ones, in a store that is borrowed during the call.
#[inline(always)]
unsafe fn look_ahead<K, V, const N: usize>(missed: Missed, found: Block<K, V, N>) {
    // SAFETY: the caller's promise.
    unsafe {
        if let Some((from, side)) = missed
            && from.neighbour(side) == Some(found.node())
        {
            found.prefetch_neighbour(side);
        }
    }
}

/// Makes the next search of a packed node start where this one ended.
///
/// # Safety
/// The landing is in a store that is borrowed during the call.
#[inline(always)]
unsafe fn remember<K, V, const N: usize>(landing: Landing<K, V, N>) -> Landing<K, V, N> {
    // SAFETY: the caller's promise.
    unsafe { landing.0.block.set_hint(landing.0.slot()) };
    landing
}
