//! Comparing a key with a node, and finding it inside one.
//!
//! Whatever the comparisons answer, every slot returned holds an entry.

use core::borrow::Borrow;
use core::cmp::Ordering::{self, Equal, Greater, Less};
use core::hint::{black_box, select_unpredictable};
use core::mem::needs_drop;
use core::sync::atomic::Ordering::Relaxed;

use super::Block;
use crate::index::search;
use crate::store::position::Position;
use crate::tree::{Side, rare};

/// The entry at which a search ended, and how the key sought compares with it.
/// On a miss it is one of the two entries beside the gap.
pub(in crate::store) type Landing<K, V, const N: usize> = (Position<K, V, N>, Ordering);

/// The side on which a key lies outside a node, from how it compares with the first
/// and the last key there.
#[inline(always)]
pub(super) fn outside(first: Ordering, last: Ordering) -> Option<Side> {
    let (before, after) = (first == Less, last == Greater);
    (before != after).then(|| select_unpredictable(before, Side::Left, Side::Right))
}

/// # Safety
/// Every method needs the node to have an entry, and to be in a store that is
/// borrowed during the call. All but the first two comparisons need `N` to exceed 1.
impl<K, V, const N: usize> Block<K, V, N> {
    /// A guess, which decides only speed, that comparing keys costs less than a
    /// mispredicted branch: they own no memory, and are one word or two plain ones.
    ///
    /// A type with exactly one spare bit pattern, such as `&str`, likely holds a pointer.
    pub(in crate::store) const CHEAP_KEYS: bool = {
        let size = size_of::<K>();
        let one_niche = size_of::<Option<K>>() == size && size_of::<Option<Option<K>>>() > size;
        !needs_drop::<K>() && (size <= 8 || size <= 16 && !one_niche)
    };

    /// A hint has 8 bits, so in a larger node it names a group of slots.
    const HINT_SHIFT: u32 = N.next_power_of_two().ilog2().saturating_sub(u8::BITS);

    /// Readers may call this at the same time.
    #[inline(always)]
    pub(in crate::store) unsafe fn set_hint(self, slot: usize) {
        // SAFETY: the node is packed, and only the atomic is borrowed.
        unsafe { (*self.meta()).hint.store((slot >> Self::HINT_SHIFT) as u8, Relaxed) }
    }

    /// The slot nearest to the hint that holds an entry.
    #[inline(always)]
    pub(in crate::store) unsafe fn hint(self) -> usize {
        // SAFETY: as in `set_hint`.
        unsafe {
            let slot = usize::from((*self.meta()).hint.load(Relaxed)) << Self::HINT_SHIFT;
            slot.min(self.edge(Side::Right) - 1).max(self.edge(Side::Left))
        }
    }

    /// Compares with the key that lies at `place`: 0 for the first, or any later slot.
    #[inline(always)]
    pub(in crate::store) unsafe fn compare_at<Q: Ord + ?Sized>(
        self,
        key: &Q,
        place: usize,
    ) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: the caller's promise.
        key.cmp(unsafe { &*self.key_place(place) }.borrow())
    }

    #[inline(always)]
    unsafe fn compare<Q: Ord + ?Sized>(self, key: &Q, slot: usize) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: callers pass a slot that holds an entry.
        key.cmp(unsafe { &*self.key(slot) }.borrow())
    }

    /// [`Block::compare`] with a branch in place of a selection, for a slot that is
    /// seldom the first.
    #[inline(always)]
    pub(super) unsafe fn compare_seldom_first<Q: Ord + ?Sized>(
        self,
        key: &Q,
        slot: usize,
    ) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: callers pass a slot that holds an entry.
        unsafe {
            if slot == self.edge(Side::Left) {
                rare();
                // An opaque place keeps the compiler from making this a selection again.
                return self.compare_at(key, black_box(0));
            }
            self.compare_at(key, slot)
        }
    }

    /// `Equal` if `key` lies between the node's first and last key, or else its side.
    #[inline(always)]
    pub(in crate::store) unsafe fn probe<Q: Ord + ?Sized>(self, key: &Q) -> Ordering
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            if self.compare_at(key, 0) == Less {
                Less
            } else if self.compare_seldom_first(key, self.edge(Side::Right) - 1) == Greater {
                Greater
            } else {
                Equal
            }
        }
    }

    /// The side on which `key` lies outside the node, if it does. Unlike
    /// [`Block::probe`], it makes both comparisons, and branches once.
    #[inline(always)]
    pub(in crate::store) unsafe fn excludes<Q: Ord + ?Sized>(self, key: &Q) -> Option<Side>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            let last = self.edge(Side::Right) - 1;
            outside(self.compare_at(key, 0), self.compare_seldom_first(key, last))
        }
    }

    /// Compares `key` with the entry that was last found here.
    #[inline(always)]
    pub(in crate::store) unsafe fn compare_with_hint<Q: Ord + ?Sized>(
        self,
        key: &Q,
    ) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`, and the hint is one of the slots.
        unsafe {
            let slot = self.hint();
            (Position::new(self, slot), self.compare(key, slot))
        }
    }

    /// The search for cheap keys. It never branches on a comparison.
    #[inline(always)]
    pub(in crate::store) unsafe fn bisect<Q: Ord + ?Sized>(self, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: `bisect` asks only about slots after the first, and returns one of the slots.
        unsafe {
            let slot = search::bisect(self.slots(), |slot| self.compare_at(key, slot) != Less);
            (Position::new(self, slot), self.compare(key, slot))
        }
    }

    /// The search for costly keys that may be anywhere in the node.
    #[inline]
    pub(in crate::store) unsafe fn scan<Q: Ord + ?Sized>(self, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: `scan` asks only about slots after the first, and returns one of the slots.
        unsafe {
            let (slot, order) = search::scan(self.slots(), |slot| self.compare_at(key, slot));
            (Position::new(self, slot), order.unwrap_or_else(|| self.compare_at(key, 0)))
        }
    }

    /// The search for costly keys that are likely near the last one found here. It
    /// compares with that one, and then with those at each of `strides` from it toward
    /// the key, up to the edge, until it has passed the key. It scans what is left.
    #[inline(always)]
    pub(in crate::store) unsafe fn gallop<Q: Ord + ?Sized>(
        self,
        key: &Q,
        strides: &[usize],
    ) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the contract of this `impl`.
        unsafe {
            let (position, order) = self.compare_with_hint(key);
            match order {
                Equal => (position, order),
                Less => self.gallop_toward(Side::Left, key, position.slot(), strides),
                Greater => self.gallop_toward(Side::Right, key, position.slot(), strides),
            }
        }
    }

    /// `key` lies on `side` of the entry in `from`.
    #[inline(always)]
    unsafe fn gallop_toward<Q: Ord + ?Sized>(
        self,
        side: Side,
        key: &Q,
        from: usize,
        strides: &[usize],
    ) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        let slot = |steps| if side == Side::Right { from + steps } else { from - steps };
        // SAFETY: no number of steps exceeds `most`, which leads to the outermost entry.
        unsafe {
            let most = Position::end_of(self, side).slot().abs_diff(from);
            let onward = |steps| {
                let order = self.compare(key, slot(steps));
                if side == Side::Right { order } else { order.reverse() }
            };
            let (mut passed, mut beyond) = (0, most + 1);
            for steps in strides.iter().map(|&stride| stride.min(most)) {
                if steps <= passed {
                    break;
                }
                match onward(steps) {
                    Equal => return (Position::new(self, slot(steps)), Equal),
                    Greater => passed = steps,
                    Less => {
                        beyond = steps;
                        break;
                    }
                }
            }
            let (steps, order) = search::scan(passed..beyond, onward);
            (
                Position::new(self, slot(steps)),
                if order == Some(Equal) { Equal } else { side.order() },
            )
        }
    }
}
