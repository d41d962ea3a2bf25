//! The address of one entry, and steps along the list.

use super::block::Block;
use crate::tree::Side;

/// A node and a slot that holds an entry. It owns and borrows nothing.
///
/// # Safety
/// Every unsafe method needs the position to be from a store that has not been
/// edited since, and is not while the result is in use.
pub(super) struct Position<K, V, const N: usize> {
    pub(super) block: Block<K, V, N>,
    slot: usize,
}

impl<K, V, const N: usize> Clone for Position<K, V, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, const N: usize> Copy for Position<K, V, N> {}

impl<K, V, const N: usize> PartialEq for Position<K, V, N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.slot() == other.slot() && self.block == other.block
    }
}

impl<K, V, const N: usize> Position<K, V, N> {
    #[inline]
    pub(super) fn new(block: Block<K, V, N>, slot: usize) -> Self {
        Position { block, slot }
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        if N == 1 { 0 } else { self.slot }
    }

    /// The entry of `block` on `side` of `gap`. There must be one.
    #[inline]
    pub(super) fn beside(block: Block<K, V, N>, gap: usize, side: Side) -> Self {
        Position::new(block, if side == Side::Left { gap - 1 } else { gap })
    }

    /// The gap on `side` of this entry.
    #[inline]
    pub(super) fn gap(self, side: Side) -> usize {
        self.slot() + side as usize
    }

    /// The outermost entry of `block` on `side`. There must be one.
    #[inline]
    pub(super) unsafe fn end_of(block: Block<K, V, N>, side: Side) -> Self {
        // SAFETY: the block is alive, and the caller knows that it has an entry.
        Position::beside(block, unsafe { block.edge(side) }, !side)
    }

    /// The entry on `side` of `gap`, be it in `block` or in the next node.
    #[inline]
    pub(super) unsafe fn across(block: Block<K, V, N>, gap: usize, side: Side) -> Option<Self> {
        // SAFETY: the block is alive, and so are its neighbours.
        unsafe {
            if gap != block.edge(side) {
                return Some(Position::beside(block, gap, side));
            }
            Some(Position::end_of(block.neighbour(side)?, !side))
        }
    }

    /// The adjacent entry on `side`.
    #[inline]
    pub(super) unsafe fn step(self, side: Side) -> Option<Self> {
        // SAFETY: the type's contract.
        unsafe { Position::across(self.block, self.gap(side), side) }
    }

    /// The value must not be borrowed mutably during `'a`.
    #[inline]
    pub(super) unsafe fn entry<'a>(self) -> (&'a K, &'a V) {
        // SAFETY: the slot holds an entry, and only that entry is borrowed.
        unsafe { (&*self.block.key(self.slot()), &*self.block.value(self.slot())) }
    }

    /// The value must not be borrowed otherwise during `'a`.
    #[inline]
    pub(super) unsafe fn entry_mut<'a>(self) -> (&'a K, &'a mut V) {
        // SAFETY: as in `entry`.
        unsafe { (&*self.block.key(self.slot()), &mut *self.block.value(self.slot())) }
    }
}
