//! Entries of known types in the nodes of the layers below. What it offers the
//! layers above is safe.
//!
//! A store has one of three [bodies](body::Body). With `N == 1` it is a grove of single
//! nodes. Otherwise it is one *lone* node that grows and shrinks with its entries,
//! and beyond `N` entries a race of *linked* nodes:
//!
//! ```text
//!                     NodePtr        Block
//!                     v              v
//!   linked:  [ label | header       | meta | keys: N         | values: N       ]
//!   lone:                           [ meta | keys: room | values: room ]
//!   single:          [ header | key | value ]      (here Block is the NodePtr)
//!
//!   slot:      0   1   2   3   4   5   6   7       edges: 2 and 6
//!   keys:    [ a |   |   | b | c | d |   |   ]     the first key is parked in slot 0
//!   values:  [   |   | A | B | C | D |   |   ]     gap g lies before slot g
//! ```
//!
//! # Handles
//!
//! | Handle | Is | Borrows the store | Behind |
//! |---|---|---|---|
//! | [`Block`] | a node | no: its methods are unsafe | all the others |
//! | [`Position`] | an entry: a block and a slot | no: likewise | all from `Gap` down |
//! | [`Wide`](block::Wide) | a block that is over half full, with its edges | no: likewise | searches for cheap keys |
//! | [`Gap`] | the two entries around a gap | shared | `Cursor` |
//! | [`Span`] | consecutive entries | shared | `Iter`, `Range` |
//! | [`SpanMut`] | the same | exclusively | `IterMut`, `RangeMut` |
//! | [`Finger`] | a gap in a block, where edits happen | exclusively | `CursorMut`, `VacantEntry` |
//! | [`Held`] | a finger with an entry after it | exclusively | `OccupiedEntry` |
//! | [`Loose`] | a store of which only the list is valid | owns it | `IntoIter`, bulk builds |
//! | [`Drained`] | entries that have been moved out | in name only | `Drain` |
//!
//! The spans and the last two are [`Run`]s, from which the iterators are made.
//! [`Counted`] adds a length to a run.
//!
//! # Invariants
//!
//! - Every node is a [`Block<K, V, N>`] that the store owns.
//! - Only a lone node is ever empty, and `len` is the number of entries in all nodes.
//! - Any two neighbouring nodes hold more than `N / 2` entries together.
//! - Entries move only under `&mut Store`. A lookup changes only child links,
//!   lanes and hints, so it disturbs no reference and no iterator.
//! - Nodes are reached through raw pointers, one field or entry at a time. A
//!   `&mut V` therefore overlaps nothing that is used while it lives.
//! - A node is emptied and freed only once the layer below has handed it back.
//! - Work that breaks one of these for a while runs no user code and aborts if it
//!   unwinds, or else has a guard that mends it.
//!
//! That the keys are sorted is *not* an invariant: nothing here relies on it.
//! User code runs in searches, which hold no entry out of place; in destructors,
//! after their entry has left the store; and in bulk work, under a guard.

#![allow(unsafe_code)]

mod block;
mod body;
#[cfg(any(test, fuzzing))]
mod check;
mod drained;
mod fill;
mod finger;
mod gap;
mod locate;
mod lone;
mod lookup;
mod loose;
mod position;
mod raw;
mod retain;
mod run;
mod span;
mod splice;

use alloc::vec::Vec;
use core::iter;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::tree::or_abort;
use block::Block;
use body::{Body, BodyMut};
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

    /// The length with `more` entries. Only those of no size can make it overflow.
    #[inline]
    fn len_with(&self, more: usize) -> usize {
        let len = self.len().wrapping_add(more);
        assert!(size_of::<(K, V)>() > 0 || len >= more, "a map cannot hold that many entries");
        len
    }

    /// Forgets all past accesses, and builds all else anew from the list.
    pub(crate) fn reset_times(&mut self) {
        match self.body_mut() {
            BodyMut::None => {}
            // SAFETY: the block is this store's, and lone.
            BodyMut::Lone(block) => unsafe { block.forget_access() },
            BodyMut::Race(race) => or_abort(|| race.rebuild()),
            BodyMut::Grove(grove) => grove.tree.rebuild(),
        }
    }

    /// The node at the end on `side`, which may be empty.
    #[inline]
    fn end_block(&self, side: Side) -> Option<Block<K, V, N>> {
        self.body().end(side)
    }

    /// The nodes, from the end on `from` inward. Each one's link is read before it is yielded.
    fn blocks(&self, from: Side) -> impl Iterator<Item = Block<K, V, N>> {
        // SAFETY: the iterator borrows the store, whose nodes are alive.
        iter::successors(self.end_block(from), move |block| unsafe { block.neighbour(!from) })
    }

    #[inline]
    fn end_position(&self, side: Side) -> Option<Position<K, V, N>> {
        let block = self.end_block(side).filter(|_| self.len() > 0)?;
        // SAFETY: the block is in this store, which has an entry.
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

    /// The first key of each node that the last access touched. It puts a packed
    /// store under observation.
    pub(crate) fn touched(&self) -> Vec<&K> {
        // SAFETY: the blocks are in this store, which the result borrows. They have
        // entries, since an empty store gives none.
        unsafe {
            let first_key = |block| Position::end_of(block, Side::Left).entry().0;
            let row = match self.body() {
                Body::None => Vec::new(),
                Body::Lone(block) => {
                    block.observe();
                    let touched = Some(block).filter(|_| self.len() > 0 && block.was_accessed());
                    return touched.into_iter().map(first_key).collect();
                }
                Body::Race(race) => race.touched(),
                Body::Grove(grove) => grove.tree.row(),
            };
            row.into_iter().map(Block::<K, V, N>::at).map(first_key).collect()
        }
    }
}
