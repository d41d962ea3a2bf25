//! The places where a store is edited: a gap, or the entry after one.

use super::Store;
use super::block::Block;
use super::body::BodyMut;
use super::gap::Gap;
use super::position::Position;
use crate::tree::{Side, or_abort};

/// A gap in the node last accessed, or at one of its edges.
///
/// In a grove that node is the root. Safety does not rest on that: each edit there
/// happens at whatever the root is, and takes its node from the tree.
pub(crate) struct Finger<'a, K, V, const N: usize> {
    pub(super) store: &'a mut Store<K, V, N>,
    /// A node of the store. It is missing only if the store has none.
    pub(super) block: Option<Block<K, V, N>>,
    /// It lies within the edges of `block`.
    pub(super) gap: usize,
}

impl<'a, K, V, const N: usize> Finger<'a, K, V, N> {
    /// The gap on `side` of `position`.
    ///
    /// # Safety
    /// `position` is in `store`.
    #[inline]
    pub(super) unsafe fn beside(
        store: &'a mut Store<K, V, N>,
        position: Position<K, V, N>,
        side: Side,
    ) -> Self {
        store.claim();
        Finger { store, block: Some(position.block), gap: position.gap(side) }
    }

    /// The gap at the end on `side`. This is not an access.
    #[inline]
    pub(super) fn at_end(store: &'a mut Store<K, V, N>, side: Side) -> Self {
        store.claim();
        let block = store.end_block(side);
        // SAFETY: the block is in the store.
        Finger { store, block, gap: block.map_or(0, |block| unsafe { block.edge(side) }) }
    }

    /// The number of entries in the whole store.
    pub(crate) fn total(&self) -> usize {
        self.store.len()
    }

    /// Moves to the edge on `side` of `block`, which must be in the store.
    #[inline]
    pub(super) unsafe fn move_to(&mut self, block: Block<K, V, N>, side: Side) {
        // SAFETY: the caller's promise.
        (self.block, self.gap) = (Some(block), unsafe { block.edge(side) });
    }

    #[inline]
    fn next_to(&self, side: Side) -> Option<Position<K, V, N>> {
        // SAFETY: the block is alive, and the gap is in it.
        unsafe { Position::across(self.block?, self.gap, side) }
    }

    #[inline]
    pub(crate) fn as_gap(&self) -> Gap<'_, K, V, N> {
        // SAFETY: the positions are adjacent, and the result borrows `self`.
        unsafe { Gap::new([self.next_to(Side::Left), self.next_to(Side::Right)]) }
    }

    #[inline]
    pub(crate) fn peek(&mut self, side: Side) -> Option<(&K, &mut V)> {
        // SAFETY: the result borrows `self`, and so the store, exclusively.
        self.next_to(side).map(|position| unsafe { position.entry_mut() })
    }

    /// Accesses the finger's node again.
    #[inline]
    fn touch(&mut self) {
        // SAFETY: the block is in the store.
        unsafe {
            match (self.store.body_mut(), self.block) {
                (BodyMut::Grove(grove), _) => grove.tree.touch_root(),
                (BodyMut::Race(race), Some(block)) => race.touch(block.node()),
                (BodyMut::Lone(block), _) => block.access_mut(),
                _ => {}
            }
        }
    }

    /// Accesses the entry on `side`, and moves into its node.
    #[inline]
    fn reach(&mut self, side: Side) -> Option<Position<K, V, N>> {
        let mut position = self.next_to(side)?;
        if N == 1 && self.block != Some(position.block) {
            let root = self.store.grove_mut().tree.touch_neighbour(side)?;
            position = Position::new(Block::at(root), 0);
            self.block = Some(position.block);
        } else {
            self.block = Some(position.block);
            self.touch();
        }
        self.gap = position.gap(!side);
        Some(position)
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
        // SAFETY: the position is fresh.
        Some(unsafe { self.take(position, side) })
    }

    /// Removes an entry and moves to the gap it leaves. If the node goes with it,
    /// that is in the node on `heir`, or else in the other.
    ///
    /// # Safety
    /// `position` is in the finger's node.
    #[inline(always)]
    unsafe fn take(&mut self, position: Position<K, V, N>, heir: Side) -> (K, V) {
        let (block, len) = (position.block, self.store.len());
        // SAFETY: the caller's promise. A grove has the layout and the length given, and
        // its entry is read from the node that it unlinks.
        unsafe {
            if N == 1 {
                let grove = self.store.grove_mut();
                let read = |node| Block::<K, V, N>::at(node).read(0);
                let (entry, from) = grove.remove_root(heir, len, Block::<K, V, N>::LAYOUT, read);
                (self.block, self.gap) = (grove.tree.root().map(Block::at), !from as usize);
                self.store.raw.len -= 1;
                return entry;
            }
            let entry;
            if block.len() == 1 && block.is_linked() {
                entry = or_abort(|| self.retire(block, heir));
            } else {
                (entry, self.gap) = block.remove(position.slot());
            }
            self.store.raw.len -= 1;
            self.mend();
            entry
        }
    }

    /// Accesses this gap and inserts an entry, which ends up on `side` of it.
    #[inline]
    pub(crate) fn insert_on(&mut self, side: Side, key: K, value: V) {
        self.touch();
        self.put(key, value);
        self.gap += !side as usize;
    }

    /// Inserts an entry, as part of the access that found this gap.
    #[inline]
    pub(crate) fn insert(mut self, key: K, value: V) -> Held<'a, K, V, N> {
        self.put(key, value);
        Held(self)
    }

    /// Inserts an entry, and moves to the gap before it, in its node.
    #[inline]
    fn put(&mut self, key: K, value: V) {
        let (len, new_len) = (self.store.len(), self.store.len_with(1));
        // SAFETY: a grove has the layout and the length given, and its new node is
        // filled at once. A packed node has room, or is given some, and the gap is in it.
        unsafe {
            if N == 1 {
                let side = if self.gap == 0 { Side::Left } else { Side::Right };
                let node = self.store.grove_mut().insert(side, len, Block::<K, V, N>::LAYOUT);
                Block::<K, V, N>::at(node).write(0, key, value);
                self.move_to(Block::at(node), Side::Left);
            } else {
                let block = match self.block {
                    Some(block) if block.len() < block.room() => block,
                    _ => self.make_room(),
                };
                (self.block, self.gap) = (Some(block), block.insert(self.gap, key, value));
            }
        }
        self.store.raw.len = new_len;
    }
}

/// A finger whose node has an entry just after its gap.
pub(crate) struct Held<'a, K, V, const N: usize>(Finger<'a, K, V, N>);

impl<'a, K, V, const N: usize> Held<'a, K, V, N> {
    /// # Safety
    /// `position` is in `store`.
    #[inline]
    pub(super) unsafe fn new(store: &'a mut Store<K, V, N>, position: Position<K, V, N>) -> Self {
        // SAFETY: the caller's promise.
        Held(unsafe { Finger::beside(store, position, Side::Left) })
    }

    #[inline]
    fn position(&self) -> Position<K, V, N> {
        // SAFETY: the finger has a node.
        Position::new(unsafe { self.0.block.unwrap_unchecked() }, self.0.gap)
    }

    #[inline]
    pub(crate) fn entry(&self) -> (&K, &V) {
        // SAFETY: the result borrows `self`, and so the store.
        unsafe { self.position().entry() }
    }

    /// The key should be changed only for one that is equal to it.
    #[inline]
    pub(crate) fn entry_mut(&mut self) -> (&mut K, &mut V) {
        let (block, slot) = (self.position().block, self.position().slot());
        // SAFETY: the result borrows `self`, and so the store, exclusively.
        unsafe { (&mut *block.key(slot), &mut *block.value(slot)) }
    }

    #[inline]
    pub(crate) fn into_value(self) -> &'a mut V {
        // SAFETY: the result takes over our exclusive borrow of the store.
        unsafe { self.position().entry_mut().1 }
    }

    /// Removes the entry, as part of the access that found it.
    #[inline]
    pub(crate) fn remove(mut self) -> (K, V) {
        // SAFETY: the position is in the finger's node.
        unsafe { self.0.take(self.position(), Side::Right) }
    }
}
