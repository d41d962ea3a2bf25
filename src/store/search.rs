//! Comparing a key with a node, and finding it inside one.
//!
//! Whatever the comparisons answer, every slot returned holds an entry.

use core::borrow::Borrow;
use core::cmp::Ordering::{self, Equal, Greater, Less};
use core::hint::select_unpredictable;
use core::mem::needs_drop;

use super::block::Block;
use super::position::Position;
use crate::tree::{Side, prefetch};

/// The entry at which a search ended, and how the key sought compares with it.
/// On a miss it is one of the two entries beside the gap.
pub(super) type Landing<K, V, const N: usize> = (Position<K, V, N>, Ordering);

/// # Safety
/// Every method needs the node to be in a store that is borrowed during the call.
impl<K, V, const N: usize> Block<K, V, N> {
    /// A guess, which decides only speed, that comparing keys costs less than a
    /// mispredicted branch: they are small and own no memory.
    pub(super) const CHEAP_KEYS: bool = size_of::<K>() <= 8 && !needs_drop::<K>();

    #[inline(always)]
    unsafe fn compare<Q: Ord + ?Sized>(self, key: &Q, slot: usize) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: callers pass a slot that holds an entry.
        key.cmp(unsafe { &*self.key(slot) }.borrow())
    }

    /// `Equal` if `key` lies between the node's first and last key, or else its side.
    #[inline(always)]
    pub(super) unsafe fn probe<Q: Ord + ?Sized>(self, key: &Q) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: no node of a store is empty.
        unsafe {
            if N == 1 {
                self.compare(key, 0)
            } else if self.compare(key, self.edge(Side::Left)) == Less {
                Less
            } else if self.compare(key, self.edge(Side::Right) - 1) == Greater {
                Greater
            } else {
                Equal
            }
        }
    }

    /// [`Block::probe`] for a node below the root, which may not be in the cache.
    /// It asks for the keys early, so that their misses overlap.
    #[inline(always)]
    pub(super) unsafe fn probe_cold<Q: Ord + ?Sized>(self, key: &Q) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            if N == 1 {
                return self.probe(key);
            }
            prefetch(self.key(N - 1));
            let order = self.probe(key);
            if Self::CHEAP_KEYS && order == Equal {
                self.prefetch_keys();
            }
            order
        }
    }

    /// Finishes a search that ended at this node, where the probe answered `order`.
    #[inline(always)]
    pub(super) unsafe fn land<Q: Ord + ?Sized>(self, key: &Q, order: Ordering) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            match Side::of(order) {
                _ if N == 1 => (Position::new(self, 0), order),
                Some(side) => (Position::end_of(self, side), order),
                None if Self::CHEAP_KEYS => self.bisect(key),
                None => {
                    let (position, order) = self.search_from_hint(key);
                    self.set_hint(position.slot());
                    (position, order)
                }
            }
        }
    }

    /// A binary search that never branches on a comparison, so that the processor
    /// can overlap it with the next lookup. `N` must exceed 1.
    #[inline(always)]
    unsafe fn bisect<Q: Ord + ?Sized>(self, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the steps add up to less than `size`, so no slot is past the last entry.
        unsafe {
            let choose =
                |low, high| select_unpredictable(self.compare(key, high) == Less, low, high);
            let (mut base, mut size) = (self.edge(Side::Left), self.len());
            let window = N.next_power_of_two() / 2;
            if size >= window {
                // Two windows cover the node, and in either the steps are constants.
                base = choose(base, base + size - window);
                for step in (0..window.ilog2()).rev() {
                    base = choose(base, base + (1 << step));
                }
            } else {
                while size > 1 {
                    base = choose(base, base + size / 2);
                    size -= size / 2;
                }
            }
            (Position::new(self, base), self.compare(key, base))
        }
    }

    /// A search that spends few comparisons when `key` is near the last one
    /// found here: it strides outward from there, then bisects. `N` must exceed 1.
    #[inline]
    pub(super) unsafe fn search_from_hint<Q: Ord + ?Sized>(self, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: `slot` stays within `low..high`, which shrinks from the node's slots.
        unsafe {
            let (mut low, mut high) = (self.edge(Side::Left), self.edge(Side::Right));
            let mut slot = self.hint().min(high - 1).max(low);
            let first = self.compare(key, slot);
            let mut order = first;
            let mut stride = 1;
            loop {
                match order {
                    Less => high = slot,
                    Greater => low = slot + 1,
                    Equal => break,
                }
                if low == high {
                    break;
                }
                if order != first {
                    stride = 0;
                }
                slot = match order {
                    _ if stride == 0 => low + (high - low) / 2,
                    Less => high - stride.min(high - low),
                    _ => low + stride.min(high - low) - 1,
                };
                stride = stride.saturating_mul(8);
                order = self.compare(key, slot);
            }
            (Position::new(self, slot), order)
        }
    }
}
