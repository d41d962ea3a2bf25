//! The second layer: entries of known types in the tree's nodes. What it offers
//! the layers above is safe.
//!
//! # Invariants
//!
//! - Every node of the tree is a [`Block<K, V, N>`] that the store owns.
//! - No node is empty, and `len` is the number of entries in all of them.
//! - Any two neighbouring nodes hold more than `N / 2` entries together.
//! - Entries move only under `&mut Store`. A lookup changes only child links
//!   and hints, so it disturbs no reference and no iterator.
//! - Nodes are reached through raw pointers, one field or entry at a time. A
//!   `&mut V` therefore overlaps nothing that is used while it lives.
//!
//! That the keys are sorted is *not* an invariant: nothing here relies on it.
//! User code runs only in searches, which hold no entry out of place, and in
//! destructors, after their entry has left the store.

#![allow(unsafe_code)]

mod block;
#[cfg(any(test, fuzzing))]
mod check;
mod drained;
mod fill;
mod finger;
mod gap;
mod lookup;
mod loose;
mod position;
mod raw;
mod run;
mod search;
mod span;
mod splice;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use block::Block;
use position::Position;
use raw::Raw;

pub(crate) use crate::tree::Side;
pub(crate) use drained::Drained;
pub(crate) use finger::{Finger, Held};
pub(crate) use gap::Gap;
pub(crate) use loose::Loose;
pub(crate) use run::{Counted, Run};
pub(crate) use span::{Span, SpanMut};

/// A sequence of entries, up to `N` in each node of a Greedy tree.
pub(crate) struct Store<K, V, const N: usize> {
    raw: Raw,
    /// Gives the store the variance, drop check, `Send` and `Sync` of its entries.
    entries: PhantomData<(K, V)>,
}

// These two are as for `BTreeMap`: the entries live behind pointers.
impl<K, V, const N: usize> Unpin for Store<K, V, N> {}
impl<K: RefUnwindSafe, V: RefUnwindSafe, const N: usize> UnwindSafe for Store<K, V, N> {}

impl<K, V, const N: usize> Store<K, V, N> {
    pub(crate) const fn new() -> Self {
        Store { raw: Raw::new::<K, V, N>(), entries: PhantomData }
    }

    /// Must come before handing out any way to write a key or a value.
    ///
    /// Covariance may have turned the store into one of a supertype with another
    /// destructor. Its entries are all valid as that type, but a new one would
    /// not be as the old.
    #[inline]
    fn claim(&mut self) {
        // SAFETY: the nodes are of this store's type.
        unsafe { self.raw.set_type::<K, V, N>() }
    }

    #[inline]
    pub(crate) const fn len(&self) -> usize {
        self.raw.len
    }

    /// Forgets all past accesses, as a bulk build does.
    pub(crate) fn reset_times(&mut self) {
        self.raw.tree.rebuild();
    }

    fn blocks(&self, from: Side) -> impl Iterator<Item = Block<K, V, N>> {
        self.raw.tree.list().nodes(from).map(Block::at)
    }

    #[inline]
    fn end_position(&self, side: Side) -> Option<Position<K, V, N>> {
        let block = Block::at(self.raw.tree.list().end(side)?);
        // SAFETY: the block is in this store.
        Some(unsafe { Position::end_of(block, side) })
    }

    /// The entry at the end on `side`. This is not an access.
    #[inline]
    pub(crate) fn end(&self, side: Side) -> Option<(&K, &V)> {
        // SAFETY: the position is fresh, and the result borrows the store.
        self.end_position(side).map(|position| unsafe { position.entry() })
    }

    #[inline]
    fn whole(&self) -> Span<'_, K, V, N> {
        // SAFETY: the positions are fresh, and the result borrows the store.
        unsafe { Span::new(self.end_position(Side::Left), self.end_position(Side::Right)) }
    }

    #[inline]
    pub(crate) fn entries(&self) -> Counted<Span<'_, K, V, N>> {
        Counted::new(self.len(), self.whole())
    }

    #[inline]
    pub(crate) fn entries_mut(&mut self) -> Counted<SpanMut<'_, K, V, N>> {
        self.claim();
        // SAFETY: the result borrows the store exclusively, and it is claimed.
        Counted::new(self.len(), unsafe { self.whole().assume_exclusive() })
    }

    /// The first key of each node in the last row.
    pub(crate) fn touched(&self) -> Vec<&K> {
        let row = self.raw.tree.row().into_iter().map(Block::<K, V, N>::at);
        // SAFETY: the blocks are in this store, which the result borrows.
        row.map(|block| unsafe { Position::end_of(block, Side::Left).entry().0 }).collect()
    }
}
