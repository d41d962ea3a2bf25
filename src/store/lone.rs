//! A store's only node: how it grows, shrinks, and becomes a linked one and back.
//!
//! Everything here needs `N` to exceed 1.

use super::block::Block;
use super::body::{Kind, OwnedBody};
use super::finger::Finger;
use crate::referee::Race;
use crate::tree::Side;
use crate::tuning::{Rare, reached};

/// A lone node with this much room is no larger than the one node of a `BTreeMap`, so
/// it need not shrink.
const MODEST: usize = 11;

/// The room to which a lone node grows for `len` entries: 4, 11, 24, 48, …
pub(super) fn room_to_grow(len: usize) -> usize {
    match len {
        ..=4 => 4,
        5..=MODEST => MODEST,
        _ => 24 * len.div_ceil(24).next_power_of_two(),
    }
}

impl<K, V, const N: usize> Finger<'_, K, V, N> {
    /// Moves all entries to a new lone node with this room, or `N`, and returns it.
    ///
    /// # Safety
    /// The store has at most one node, and at most `room` entries.
    #[inline(never)]
    pub(super) unsafe fn refit(&mut self, room: usize) -> Block<K, V, N> {
        let block = Block::lone(room.min(N));
        // SAFETY: the caller's promise.
        unsafe {
            block.access_mut();
            self.move_into(block, Kind::Lone(block));
        }
        block
    }

    /// Makes the finger's node, which is lone, smaller if it would be at most half full
    /// after the next insert.
    ///
    /// # Safety
    /// `block` is that node.
    #[inline]
    pub(super) unsafe fn shrink(&mut self, block: Block<K, V, N>) {
        // SAFETY: the caller's promise.
        unsafe {
            let (wanted, room) = (block.len() + 1, block.room());
            if 2 * wanted <= room && room > MODEST {
                reached(Rare::Shrunk);
                self.refit(wanted);
            }
        }
    }

    /// Moves all entries to a linked node in a new race, and returns it.
    ///
    /// # Safety
    /// The store has a lone node with an entry.
    pub(super) unsafe fn link(&mut self) -> Block<K, V, N> {
        let mut race = Race::new();
        // SAFETY: the caller's promise. The block is fresh, and is filled at once.
        unsafe {
            let block = Block::linked(&mut race, Side::Right);
            race.list_mut().push(block.node());
            race.rebuild();
            race.touch(block.node());
            self.move_into(block, Kind::Race(race));
            block
        }
    }

    /// Trades the store's body, of at most one node, for one whose only node is `block`.
    /// That is empty, has its edges at 0, and has room for all entries.
    unsafe fn move_into(&mut self, block: Block<K, V, N>, body: OwnedBody<K, V, N>) {
        let observed = self.store.is_observed();
        // SAFETY: the caller's promise. The old node is freed once it is empty, and a
        // race frees no node of its own accord.
        unsafe {
            if let Kind::Race(mut race) = self.store.replace_body(body) {
                Block::<K, V, N>::set_spare(&mut race, None);
            }
            if let Some(old) = self.block.replace(block) {
                self.gap -= old.edge(Side::Left);
                old.pour(Side::Left, old.len(), block);
                old.free();
            } else {
                self.gap = 0;
            }
        }
        self.store.observe_if(observed);
    }
}
