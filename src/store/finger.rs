//! A gap or an entry in the root node: the places where a store is edited.

use super::Store;
use super::block::Block;
use super::gap::Gap;
use super::position::Position;
use crate::tree::Side;

/// A gap in the root node, or at one of its edges.
pub(crate) struct Finger<'a, K, V, const N: usize> {
    pub(super) store: &'a mut Store<K, V, N>,
    /// It lies within the root's edges, and means nothing in an empty store.
    pub(super) gap: usize,
}

impl<'a, K, V, const N: usize> Finger<'a, K, V, N> {
    /// # Safety
    /// `gap` lies within the edges of the root, if there is one.
    #[inline]
    pub(super) unsafe fn new(store: &'a mut Store<K, V, N>, gap: usize) -> Self {
        store.claim();
        Finger { store, gap }
    }

    /// The number of entries in the whole store.
    pub(crate) fn total(&self) -> usize {
        self.store.len()
    }

    #[inline]
    pub(super) fn root(&self) -> Option<Block<K, V, N>> {
        self.store.raw.tree.root().map(Block::at)
    }

    #[inline]
    fn beside(&self, side: Side) -> Option<Position<K, V, N>> {
        // SAFETY: the root is alive, and the gap is in it.
        unsafe { Position::across(self.root()?, self.gap, side) }
    }

    #[inline]
    pub(crate) fn as_gap(&self) -> Gap<'_, K, V, N> {
        // SAFETY: the positions are adjacent, and the result borrows `self`.
        unsafe { Gap::new([self.beside(Side::Left), self.beside(Side::Right)]) }
    }

    #[inline]
    pub(crate) fn peek(&mut self, side: Side) -> Option<(&K, &mut V)> {
        // SAFETY: the result borrows `self`, and so the store, exclusively.
        self.beside(side).map(|position| unsafe { position.entry_mut() })
    }

    /// Accesses the entry on `side`, so that it is in the root.
    #[inline]
    fn reach(&mut self, side: Side) -> Option<Position<K, V, N>> {
        let root = self.root()?;
        let tree = &mut self.store.raw.tree;
        // SAFETY: the gap is in the root, and the tree names the root that it makes.
        unsafe {
            if self.gap != root.edge(side) {
                tree.touch_root();
                return Some(Position::beside(root, self.gap, side));
            }
            root.neighbour(side)?;
            let position = Position::end_of(Block::at(tree.touch_neighbour(side)?), !side);
            self.gap = position.gap(!side);
            Some(position)
        }
    }

    /// Moves over the entry on `side`, and returns it.
    #[inline]
    pub(crate) fn step(&mut self, side: Side) -> Option<(&K, &mut V)> {
        let position = self.reach(side)?;
        self.gap = position.gap(side);
        // SAFETY: as in `peek`.
        Some(unsafe { position.entry_mut() })
    }

    /// Accesses and removes the entry on `side`.
    #[inline]
    pub(crate) fn remove(&mut self, side: Side) -> Option<(K, V)> {
        let position = self.reach(side)?;
        // SAFETY: `reach` has put it in the root.
        Some(unsafe { self.take(position, side) })
    }

    /// Removes an entry and moves to the gap it leaves. If the node goes with
    /// it, the one on `heir` becomes the root.
    ///
    /// # Safety
    /// `position` is in the root.
    #[inline]
    unsafe fn take(&mut self, position: Position<K, V, N>, heir: Side) -> (K, V) {
        let root = position.block;
        self.store.raw.len -= 1;
        // SAFETY: the caller's promise; a node left empty is retired at once.
        unsafe {
            let (entry, gap) = root.remove(position.slot());
            self.gap = gap;
            if N == 1 || root.len() == 0 {
                self.retire(heir);
            } else {
                self.mend();
            }
            entry
        }
    }

    /// Accesses this gap and inserts an entry, which ends up on `side` of it.
    #[inline]
    pub(crate) fn insert_on(&mut self, side: Side, key: K, value: V) {
        self.store.raw.tree.touch_root();
        self.gap = self.put(key, value).gap(!side);
    }

    /// Inserts an entry, as part of the access that found this gap.
    #[inline]
    pub(crate) fn insert(mut self, key: K, value: V) -> Held<'a, K, V, N> {
        let position = self.put(key, value);
        Held { store: self.store, position }
    }

    /// Returns the new entry's position, which is in the root. The caller sets `gap`.
    #[inline]
    fn put(&mut self, key: K, value: V) -> Position<K, V, N> {
        // SAFETY: the root has room, or is given some, and the gap is in it.
        unsafe {
            let root = match self.root() {
                Some(root) if root.len() < N => root,
                _ => self.make_room(),
            };
            self.store.raw.len += 1;
            Position::new(root, root.insert(self.gap, key, value))
        }
    }
}

/// An entry in the root node.
pub(crate) struct Held<'a, K, V, const N: usize> {
    store: &'a mut Store<K, V, N>,
    position: Position<K, V, N>,
}

impl<'a, K, V, const N: usize> Held<'a, K, V, N> {
    /// # Safety
    /// `position` is in the root of `store`.
    #[inline]
    pub(super) unsafe fn new(store: &'a mut Store<K, V, N>, position: Position<K, V, N>) -> Self {
        store.claim();
        Held { store, position }
    }

    #[inline]
    pub(super) fn position(&self) -> Position<K, V, N> {
        self.position
    }

    #[inline]
    pub(crate) fn entry(&self) -> (&K, &V) {
        // SAFETY: the result borrows `self`, and so the store.
        unsafe { self.position.entry() }
    }

    /// The key should be changed only for one that is equal to it.
    #[inline]
    pub(crate) fn entry_mut(&mut self) -> (&mut K, &mut V) {
        let (block, slot) = (self.position.block, self.position.slot());
        // SAFETY: the result borrows `self`, and so the store, exclusively.
        unsafe { (&mut *block.key(slot), &mut *block.value(slot)) }
    }

    #[inline]
    pub(crate) fn into_value(self) -> &'a mut V {
        // SAFETY: the result takes over our exclusive borrow of the store.
        unsafe { self.position.entry_mut().1 }
    }

    /// Removes the entry, as part of the access that found it.
    #[inline]
    pub(crate) fn remove(self) -> (K, V) {
        let mut finger = Finger { store: self.store, gap: self.position.slot() };
        // SAFETY: a held position is in the root.
        unsafe { finger.take(self.position, Side::Right) }
    }
}
