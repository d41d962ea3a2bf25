//! Keyed searches of a whole store.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::Bound;

use super::Store;
use super::block::Block;
use super::finger::{Finger, Held};
use super::gap::Gap;
use super::position::Position;
use super::run::Run;
use super::search::Landing;
use super::span::{Span, SpanMut};
use crate::tree::{NodePtr, Probe, Side};

/// One key's search: the probes it lends to the tree, and what they learn.
struct Search<'q, Q: ?Sized, K, V, const N: usize> {
    key: &'q Q,
    /// Set if probing the root has already found the key's place in it.
    in_root: Option<Landing<K, V, N>>,
}

/// # Safety
/// Every unsafe method, and the probe, must be given only nodes of a borrowed
/// `Store<K, V, N>`.
impl<'q, Q: Ord + ?Sized, K: Borrow<Q>, V, const N: usize> Search<'q, Q, K, V, N> {
    #[inline(always)]
    unsafe fn probe(&self) -> impl Probe + use<'q, Q, K, V, N> {
        let key = self.key;
        // SAFETY: the contract of this `impl`.
        move |node| unsafe { Block::<K, V, N>::at(node).probe_cold(key) }
    }

    /// The root is the likeliest node, so costly keys skip its bounds and
    /// start at the slot found last.
    #[inline(always)]
    unsafe fn at_root(&mut self, root: NodePtr) -> Ordering {
        let root = Block::<K, V, N>::at(root);
        // SAFETY: the contract of this `impl`; `N` exceeds 1 where it must.
        unsafe {
            if N == 1 || Block::<K, V, N>::CHEAP_KEYS {
                return root.probe(self.key);
            }
            let (position, order) = root.search_from_hint(self.key);
            if Side::of(order).is_some_and(|side| position.gap(side) == root.edge(side)) {
                // The key lies outside. The hint stays, for a search that comes back.
                return order;
            }
            root.set_hint(position.slot());
            self.in_root = Some((position, order));
            Ordering::Equal
        }
    }

    #[inline(always)]
    unsafe fn land(self, (node, order): (NodePtr, Ordering)) -> Landing<K, V, N> {
        match self.in_root {
            Some(landing) => landing,
            // SAFETY: the contract of this `impl`.
            None => unsafe { Block::at(node).land(self.key, order) },
        }
    }
}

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
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Landing<K, V, N>>
    where
        K: Borrow<Q>,
    {
        let mut search = Search { key, in_root: None };
        // SAFETY: the tree probes and returns only its own nodes.
        unsafe {
            let probe = search.probe();
            let found = self.raw.tree.find(|root| search.at_root(root), probe)?;
            Some(search.land(found))
        }
    }

    /// Like `find`, and the landing is in the root.
    #[inline(always)]
    fn find_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<Landing<K, V, N>>
    where
        K: Borrow<Q>,
    {
        let mut search = Search { key, in_root: None };
        // SAFETY: the tree probes and returns only its own nodes.
        unsafe {
            let probe = search.probe();
            let found = self.raw.tree.seek(|root| search.at_root(root), probe)?;
            Some(search.land(found))
        }
    }

    #[inline(always)]
    pub(crate) fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        let (position, order) = self.find(key)?;
        // SAFETY: the position is fresh, and the result borrows the store.
        order.is_eq().then(|| unsafe { position.entry() })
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
        let landing = self.find_mut(key);
        // SAFETY: the landing is in the root, or there is no root.
        unsafe {
            let Some((position, order)) = landing else { return Err(Finger::new(self, 0)) };
            match Side::of(order) {
                None => Ok(Held::new(self, position)),
                Some(side) => Err(Finger::new(self, position.gap(side))),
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
                self.find(key).map(|(at, order)| (at, Side::of(order).unwrap_or(if_equal)))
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
        let landing = self.find_mut(key);
        let gap = landing.map_or(0, |(at, order)| at.gap(Side::of(order).unwrap_or(if_equal)));
        // SAFETY: the landing is in the root, or there is no root.
        unsafe { Finger::new(self, gap) }
    }

    /// Accesses the end on `side`, and returns the gap beyond it.
    #[inline]
    pub(crate) fn finger_at_end(&mut self, side: Side) -> Finger<'_, K, V, N> {
        let gap = self.hold_end(side).map_or(0, |held| held.position().gap(side));
        // SAFETY: a held entry is in the root, or else there is no root.
        unsafe { Finger::new(self, gap) }
    }

    /// Accesses the entry at the end on `side`.
    #[inline]
    pub(crate) fn hold_end(&mut self, side: Side) -> Option<Held<'_, K, V, N>> {
        let root = Block::at(self.raw.tree.touch_end(side)?);
        // SAFETY: the position is in the root.
        Some(unsafe { Held::new(self, Position::end_of(root, side)) })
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
