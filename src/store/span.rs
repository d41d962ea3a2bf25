//! Borrowed runs of entries. They follow only the list.

use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use super::block::Block;
use super::position::Position;
use super::run::Run;
use crate::tree::Side;

/// Some consecutive entries of one node.
struct Part<K, V, const N: usize> {
    /// It may dangle if the part is empty.
    block: Block<K, V, N>,
    /// The gaps at both ends. The part is empty unless they ascend.
    gaps: [usize; 2],
    /// Where its first key lies, so that a step to the right need not ask the node.
    place: usize,
}

impl<K, V, const N: usize> Clone for Part<K, V, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, const N: usize> Copy for Part<K, V, N> {}

/// # Safety
/// Every method needs the store to be unedited since the part was made.
impl<K, V, const N: usize> Part<K, V, N> {
    /// The gaps must be in `block`.
    #[inline(always)]
    unsafe fn new(block: Block<K, V, N>, gaps: [usize; 2]) -> Self {
        // SAFETY: the caller's promise.
        Part { block, gaps, place: unsafe { block.place(gaps[Side::Left]) } }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.gaps[Side::Left] >= self.gaps[Side::Right]
    }

    /// The part must not be empty.
    #[inline(always)]
    unsafe fn pop(&mut self, from: Side) -> (*const K, *mut V) {
        let at = Position::beside(self.block, self.gaps[from], !from);
        self.gaps[from] = at.gap(!from);
        // SAFETY: the slot holds an entry.
        unsafe {
            let place = if N > 1 && from == Side::Left {
                mem::replace(&mut self.place, self.gaps[from])
            } else {
                self.block.place(at.slot())
            };
            (self.block.key_place(place), self.block.value(at.slot()))
        }
    }
}

/// The entries not yet yielded: two parts, and the whole nodes between them. If both
/// are in one node, one of them is empty.
///
/// An inconsistent `Ord` can put the right part before the left. Then the two move
/// apart until the list ends, so that even then no entry is yielded twice.
struct Ends<K, V, const N: usize>([Part<K, V, N>; 2]);

/// # Safety
/// Every method needs the store to be unedited since the positions were taken.
impl<K, V, const N: usize> Ends<K, V, N> {
    #[inline]
    fn none() -> Self {
        Ends([Part { block: Block::from_address(NonNull::dangling()), gaps: [0; 2], place: 0 }; 2])
    }

    #[inline]
    unsafe fn new(first: Position<K, V, N>, last: Position<K, V, N>) -> Self {
        let (start, end) = (first.gap(Side::Left), last.gap(Side::Right));
        // SAFETY: the contract of this `impl`.
        unsafe {
            let inner = if first.block == last.block {
                [end; 2]
            } else {
                [first.block.edge(Side::Right), last.block.edge(Side::Left)]
            };
            Ends([
                Part::new(first.block, [start, inner[0]]),
                Part::new(last.block, [inner[1], end]),
            ])
        }
    }

    /// Gives the part on `side`, which is empty, the next entries. `None` if there are none.
    #[inline(always)]
    unsafe fn refill(&mut self, side: Side) -> Option<()> {
        let other = self.0[!side];
        // SAFETY: the contract of this `impl`. A block that dangles is in both parts.
        unsafe {
            if self.0[side].block != other.block {
                let next = self.0[side].block.neighbour(!side)?;
                if next != other.block {
                    next.prefetch_neighbour(!side);
                    self.0[side] = Part::new(next, Side::BOTH.map(|side| next.edge(side)));
                    return Some(());
                }
            }
        }
        self.0[side] = other;
        self.0[!side].gaps = [0; 2];
        (!other.is_empty()).then_some(())
    }

    #[inline(always)]
    unsafe fn pop(&mut self, from: Side) -> Option<(*const K, *mut V)> {
        // SAFETY: the contract of this `impl`, and a part that was refilled is not empty.
        unsafe {
            if self.0[from].is_empty() {
                self.refill(from)?;
            }
            Some(self.0[from].pop(from))
        }
    }

    /// Visits the entries in order, with a plain counted loop for each node.
    #[inline]
    unsafe fn fold<B>(
        mut self,
        mut state: B,
        mut visit: impl FnMut(B, (*const K, *mut V)) -> B,
    ) -> B {
        // SAFETY: the contract of this `impl`. Only a part's first key can be parked.
        unsafe {
            while let Some(first) = self.pop(Side::Left) {
                state = visit(state, first);
                let Part { block, gaps: [start, end], .. } = self.0[Side::Left];
                for slot in start..if N == 1 { 0 } else { end } {
                    state = visit(state, (block.key_place(slot), block.value(slot)));
                }
                self.0[Side::Left].gaps = [0; 2];
            }
        }
        state
    }
}

/// Consecutive entries of a store that is borrowed for `'a`.
pub(crate) struct Span<'a, K, V, const N: usize>(Ends<K, V, N>, PhantomData<&'a (K, V)>);

impl<'a, K, V, const N: usize> Span<'a, K, V, N> {
    /// The entries from `first` to `last`, or none if either is missing.
    ///
    /// # Safety
    /// The positions are in a store that is borrowed for `'a`.
    #[inline]
    pub(super) unsafe fn new(
        first: Option<Position<K, V, N>>,
        last: Option<Position<K, V, N>>,
    ) -> Self {
        // SAFETY: the caller's promise.
        let ends = first.zip(last).map(|(first, last)| unsafe { Ends::new(first, last) });
        Span(ends.unwrap_or_else(Ends::none), PhantomData)
    }

    /// # Safety
    /// The store is borrowed exclusively for `'b`, by the result alone, and claimed.
    #[inline]
    pub(super) unsafe fn assume_exclusive<'b>(self) -> SpanMut<'b, K, V, N> {
        SpanMut(self.0, PhantomData)
    }
}

impl<'a, K, V, const N: usize> Run for Span<'a, K, V, N> {
    type Key = K;
    type Value = V;
    type Entry = (&'a K, &'a V);

    #[inline]
    fn pop(&mut self, from: Side) -> Option<Self::Entry> {
        // SAFETY: the store is borrowed for `'a`.
        unsafe { self.0.pop(from).map(|(key, value)| (&*key, &*value)) }
    }

    #[inline]
    fn fold<B>(self, state: B, mut visit: impl FnMut(B, Self::Entry) -> B) -> B {
        // SAFETY: the store is borrowed for `'a`.
        unsafe { self.0.fold(state, |state, (key, value)| visit(state, (&*key, &*value))) }
    }

    fn remaining(&self) -> impl Iterator<Item = (&K, &V)> {
        self.clone().ascending()
    }
}

impl<K, V, const N: usize> Clone for Span<'_, K, V, N> {
    fn clone(&self) -> Self {
        Span(Ends(self.0.0), PhantomData)
    }
}

impl<K, V, const N: usize> Default for Span<'_, K, V, N> {
    fn default() -> Self {
        Span(Ends::none(), PhantomData)
    }
}

/// Consecutive entries of a store that is borrowed exclusively for `'a`.
pub(crate) struct SpanMut<'a, K, V, const N: usize>(Ends<K, V, N>, PhantomData<&'a mut (K, V)>);

impl<'a, K, V, const N: usize> Run for SpanMut<'a, K, V, N> {
    type Key = K;
    type Value = V;
    type Entry = (&'a K, &'a mut V);

    #[inline]
    fn pop(&mut self, from: Side) -> Option<Self::Entry> {
        // SAFETY: the store is ours for `'a`, no entry is yielded twice, and a
        // step reads only a node's edges and list links, never an entry.
        unsafe { self.0.pop(from).map(|(key, value)| (&*key, &mut *value)) }
    }

    #[inline]
    fn fold<B>(self, state: B, mut visit: impl FnMut(B, Self::Entry) -> B) -> B {
        // SAFETY: as in `pop`.
        unsafe { self.0.fold(state, |state, (key, value)| visit(state, (&*key, &mut *value))) }
    }

    fn remaining(&self) -> impl Iterator<Item = (&K, &V)> {
        // Nobody else can be borrowing the entries not yet yielded.
        Span(Ends(self.0.0), PhantomData).ascending()
    }
}

impl<K, V, const N: usize> Default for SpanMut<'_, K, V, N> {
    fn default() -> Self {
        SpanMut(Ends::none(), PhantomData)
    }
}
