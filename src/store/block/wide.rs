//! The fastest search for cheap keys, in a linked node that is more than half full.

use core::borrow::Borrow;
use core::cmp::Ordering::Less;
use core::hint::{assert_unchecked, select_unpredictable};

use super::search::outside;
use super::{Block, Landing};
use crate::store::position::Position;
use crate::tree::Side;

/// A linked node that two windows cover, in either of which the steps of a bisection are
/// constants. Its last key is not its first, and so is not parked.
///
/// # Safety
/// Every unsafe method needs the node to be in a store that has been borrowed since
/// this was made.
pub(in crate::store) struct Wide<K, V, const N: usize> {
    block: Block<K, V, N>,
    edges: [usize; 2],
}

impl<K, V, const N: usize> Wide<K, V, N> {
    const WINDOW: usize = N.next_power_of_two() / 2;

    /// `block` must be a linked node, and `N` exceed 1.
    #[inline(always)]
    pub(in crate::store) unsafe fn new(block: Block<K, V, N>) -> Option<Self> {
        // SAFETY: the caller's promise.
        let [start, end] = Side::BOTH.map(|side| unsafe { block.edge(side) });
        (start + Self::WINDOW < end).then_some(Wide { block, edges: [start, end] })
    }

    #[inline(always)]
    pub(in crate::store) fn block(&self) -> Block<K, V, N> {
        self.block
    }

    /// [`Block::excludes`] in fewer instructions.
    #[inline(always)]
    pub(in crate::store) unsafe fn excludes<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Side>
    where
        K: Borrow<Q>,
    {
        let Wide { block, edges: [_, end] } = *self;
        // SAFETY: the type's contract.
        unsafe { outside(block.compare_at(key, 0), block.compare_at(key, end - 1)) }
    }

    /// [`Block::bisect`] in fewer instructions.
    #[inline(always)]
    pub(in crate::store) unsafe fn bisect<Q: Ord + ?Sized>(self, key: &Q) -> Landing<K, V, N>
    where
        K: Borrow<Q>,
    {
        let Wide { block, edges: [start, end] } = self;
        // SAFETY: the upper window starts after the first slot, and no step is 0, so none
        // is to that slot. The steps add up to less than a window, so none is past the last.
        // A linked node has room for `N`.
        unsafe {
            let reaches = |slot| block.compare_at(key, slot) != Less;
            let choose = |low, high| select_unpredictable(reaches(high), high, low);
            let steps = (0..Self::WINDOW.ilog2()).rev();
            let window = choose(start, end - Self::WINDOW);
            let slot = steps.fold(window, |base, step| choose(base, base + (1 << step)));
            let order = block.compare_seldom_first(key, slot);
            assert_unchecked(block.room() == N);
            (Position::new(block, slot), order)
        }
    }
}

impl<K, V, const N: usize> Block<K, V, N> {
    /// [`Block::bisect`] for a linked node, which is mostly wide.
    #[inline(always)]
    pub(in crate::store) unsafe fn bisect_linked<Q>(self, key: &Q) -> Landing<K, V, N>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
    {
        // SAFETY: the caller's promise.
        unsafe { Wide::new(self).map_or_else(|| self.bisect(key), |wide| wide.bisect(key)) }
    }
}
