//! From keys, bounds and ends to handles.

use core::borrow::Borrow;
use core::ops::Bound;

use super::Store;
use super::block::Block;
use super::body::BodyMut;
use super::finger::{Finger, Held};
use super::gap::Gap;
use super::position::Position;
use super::run::Run;
use super::span::{Span, SpanMut};
use crate::tree::Side;

/// The key of a bound that limits a range on `side`, and the side of an equal
/// key on which the range then ends.
#[inline]
fn limit<Q: ?Sized>(bound: Bound<&Q>, side: Side) -> Option<(&Q, Side)> {
    match bound {
        Bound::Included(key) => Some((key, side)),
        Bound::Excluded(key) => Some((key, !side)),
        Bound::Unbounded => None,
    }
}

impl<K, V, const N: usize> Store<K, V, N> {
    #[inline(always)]
    pub(crate) fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the position is fresh, and the result borrows the store.
        self.locate_then(key, |(at, order)| order.is_eq().then(|| unsafe { at.entry() }))
    }

    /// The entry with this key, or else the gap where it belongs.
    #[inline(always)]
    pub(crate) fn seek<Q: Ord + ?Sized>(
        &mut self,
        key: &Q,
    ) -> Result<Held<'_, K, V, N>, Finger<'_, K, V, N>>
    where
        K: Borrow<Q>,
    {
        let Some((position, order)) = self.locate_mut(key) else {
            return Err(Finger::at_end(self, Side::Right));
        };
        // SAFETY: the position is fresh.
        unsafe {
            match Side::of(order) {
                None => Ok(Held::new(self, position)),
                Some(side) => Err(Finger::beside(self, position, side)),
            }
        }
    }

    /// The gap at which `bound` ends a range on `side`.
    #[inline]
    pub(crate) fn gap<Q: Ord + ?Sized>(&self, bound: Bound<&Q>, side: Side) -> Gap<'_, K, V, N>
    where
        K: Borrow<Q>,
    {
        let beside = match limit(bound, side) {
            Some((key, if_equal)) => {
                self.locate(key).map(|(at, order)| (at, Side::of(order).unwrap_or(if_equal)))
            }
            None => self.end_position(side).map(|end| (end, side)),
        };
        // SAFETY: the position is fresh, and the gap borrows the store.
        unsafe {
            Gap::new(beside.map_or([None; 2], |(at, side)| side.pair(at.step(side), Some(at))))
        }
    }

    /// Like [`Store::gap`], for editing.
    #[inline]
    pub(crate) fn finger<Q>(&mut self, bound: Bound<&Q>, side: Side) -> Finger<'_, K, V, N>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
    {
        let Some((key, if_equal)) = limit(bound, side) else { return self.finger_at_end(side) };
        match self.locate_mut(key) {
            // SAFETY: the position is fresh.
            Some((at, order)) => unsafe {
                Finger::beside(self, at, Side::of(order).unwrap_or(if_equal))
            },
            None => Finger::at_end(self, side),
        }
    }

    /// Accesses the entry at the end on `side`.
    #[inline]
    fn touch_end(&mut self, side: Side) -> Option<Position<K, V, N>> {
        if self.len() == 0 {
            return None;
        }
        // SAFETY: the node is this store's, which has an entry.
        unsafe {
            let block = match self.body_mut() {
                BodyMut::None => return None,
                BodyMut::Lone(block) => {
                    block.access_mut();
                    block
                }
                BodyMut::Race(race) => Block::at(race.touch_end(side)),
                BodyMut::Grove(grove) => Block::at(grove.tree.touch_end(side)?),
            };
            Some(Position::end_of(block, side))
        }
    }

    /// Accesses the end on `side`, and returns the gap beyond it.
    #[inline]
    fn finger_at_end(&mut self, side: Side) -> Finger<'_, K, V, N> {
        self.touch_end(side);
        Finger::at_end(self, side)
    }

    /// Accesses the entry at the end on `side`, and holds it.
    #[inline]
    pub(crate) fn hold_end(&mut self, side: Side) -> Option<Held<'_, K, V, N>> {
        let position = self.touch_end(side)?;
        // SAFETY: the position is fresh.
        Some(unsafe { Held::new(self, position) })
    }

    /// The entries between two bounds. The start is sought last, since that is
    /// where the caller is likeliest to go on.
    #[inline]
    pub(crate) fn span<Q: Ord + ?Sized>(&self, [start, end]: [Bound<&Q>; 2]) -> Span<'_, K, V, N>
    where
        K: Borrow<Q>,
    {
        let end = self.gap(end, Side::Right);
        self.gap(start, Side::Left).up_to(end)
    }

    #[inline]
    pub(crate) fn span_mut<Q>(&mut self, bounds: [Bound<&Q>; 2]) -> SpanMut<'_, K, V, N>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
    {
        self.claim();
        // SAFETY: the span is of this store, which is claimed and stays borrowed exclusively.
        unsafe { self.span(bounds).assume_exclusive() }
    }

    /// The gap at the start of the entries between two bounds, and their number.
    pub(super) fn finger_and_count<Q: Ord + ?Sized>(
        &mut self,
        [start, end]: [Bound<&Q>; 2],
    ) -> (Finger<'_, K, V, N>, usize)
    where
        K: Borrow<Q>,
    {
        let end = self.gap(end, Side::Right).positions();
        let finger = self.finger(start, Side::Left);
        // SAFETY: a search moves no entry, so `end` is still a gap of this store.
        let span = finger.as_gap().up_to(unsafe { Gap::new(end) });
        let count = span.fold(0, |count, _| count + 1);
        (finger, count)
    }
}
