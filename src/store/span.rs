//! Borrowed runs of entries. They follow only the list.

use core::marker::PhantomData;

use super::position::Position;
use super::run::Run;
use crate::tree::Side;

/// An entry, and the place of its key. A step to the right knows that place without
/// asking the node whether the key is parked.
type Stop<K, V, const N: usize> = (Position<K, V, N>, usize);

/// The first and last entry not yet yielded.
///
/// An inconsistent `Ord` can put the last before the first. Then the two move
/// apart until the list ends, so that even then no entry is yielded twice.
struct Ends<K, V, const N: usize>(Option<[Stop<K, V, N>; 2]>);

/// # Safety
/// The stop is in a store that has not been edited since.
#[inline(always)]
unsafe fn addresses<K, V, const N: usize>((at, place): Stop<K, V, N>) -> (*const K, *mut V) {
    // SAFETY: the caller's promise.
    unsafe { (at.block.key_place(if N == 1 { 0 } else { place }), at.block.value(at.slot())) }
}

/// # Safety
/// Every method needs the store to be unedited since the positions were taken.
impl<K, V, const N: usize> Ends<K, V, N> {
    #[inline(always)]
    unsafe fn stop(at: Position<K, V, N>) -> Stop<K, V, N> {
        // SAFETY: the contract of this `impl`.
        (at, unsafe { at.block.place(at.slot()) })
    }

    #[inline]
    unsafe fn pop(&mut self, from: Side) -> Option<(*const K, *mut V)> {
        let ends = self.0.as_mut()?;
        let stop @ (position, _) = ends[from];
        let (block, gap) = (position.block, position.gap(!from));
        // SAFETY: the contract of this `impl`.
        unsafe {
            if position == ends[!from].0 {
                self.0 = None;
            } else if gap != block.edge(!from) {
                let next = Position::beside(block, gap, !from);
                ends[from] = if from == Side::Left { (next, gap) } else { Self::stop(next) };
            } else if let Some(next) = block.neighbour(!from) {
                next.prefetch_neighbour(!from);
                ends[from] = Self::stop(Position::end_of(next, from));
            } else {
                self.0 = None;
            }
            Some(addresses(stop))
        }
    }

    /// Visits the entries in order, with a plain counted loop for each node.
    #[inline]
    unsafe fn fold<B>(self, mut state: B, mut visit: impl FnMut(B, Position<K, V, N>) -> B) -> B {
        let Some([(mut first, _), (last, _)]) = self.0 else { return state };
        loop {
            let block = first.block;
            let is_last = block == last.block;
            // SAFETY: the contract of this `impl`.
            let (edge, next) = unsafe { (block.edge(Side::Right), block.neighbour(Side::Right)) };
            let end = if is_last { last.gap(Side::Right) } else { edge };
            for slot in first.slot()..end {
                state = visit(state, Position::new(block, slot));
            }
            match next {
                // SAFETY: the contract of this `impl`.
                Some(next) if !is_last => unsafe {
                    next.prefetch_neighbour(Side::Right);
                    first = Position::end_of(next, Side::Left);
                },
                _ => return state,
            }
        }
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
        let ends =
            first.zip(last).map(|(first, last)| unsafe { [Ends::stop(first), Ends::stop(last)] });
        Span(Ends(ends), PhantomData)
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
        unsafe { self.0.fold(state, |state, position| visit(state, position.entry())) }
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
        Span(Ends(None), PhantomData)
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
        unsafe { self.0.fold(state, |state, position| visit(state, position.entry_mut())) }
    }

    fn remaining(&self) -> impl Iterator<Item = (&K, &V)> {
        // Nobody else can be borrowing the entries not yet yielded.
        Span(Ends(self.0.0), PhantomData).ascending()
    }
}

impl<K, V, const N: usize> Default for SpanMut<'_, K, V, N> {
    fn default() -> Self {
        SpanMut(Ends(None), PhantomData)
    }
}
