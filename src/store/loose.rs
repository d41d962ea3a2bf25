//! Entries in a list with no tree over it: a store being built or dismantled.

use super::Store;
use super::block::Block;
use super::position::Position;
use super::run::{Counted, Run};
use crate::tree::Side;

/// A store of which only the list and the length are valid.
pub(crate) struct Loose<K, V, const N: usize>(Store<K, V, N>);

impl<K, V, const N: usize> Default for Loose<K, V, N> {
    fn default() -> Self {
        Loose(Store::new())
    }
}

impl<K, V, const N: usize> Store<K, V, N> {
    pub(crate) fn into_entries(self) -> Counted<Loose<K, V, N>> {
        Counted::new(self.len(), Loose(self))
    }

    /// Builds a store of full nodes, with all times equal, in the order given.
    pub(crate) fn from_sorted(entries: impl Iterator<Item = (K, V)>) -> Self {
        let mut loose = Loose::default();
        entries.for_each(|(key, value)| loose.push(key, value));
        loose.0.reset_times();
        loose.0
    }
}

impl<K, V, const N: usize> Loose<K, V, N> {
    #[inline]
    fn push(&mut self, key: K, value: V) {
        // SAFETY: a `Loose` uses only the list. A new block is filled at once.
        unsafe {
            let list = self.0.raw.tree.list_mut();
            let last = list.end(Side::Right);
            let block = match last.map(Block::<K, V, N>::at) {
                Some(block) if block.len() < N => block,
                _ => {
                    let block = Block::new(Side::Right);
                    list.insert(last, Side::Right, block.node());
                    block
                }
            };
            block.insert(block.edge(Side::Right), key, value);
        }
        self.0.raw.len += 1;
    }
}

impl<K, V, const N: usize> Run for Loose<K, V, N> {
    type Key = K;
    type Value = V;
    type Entry = (K, V);

    #[inline]
    fn pop(&mut self, from: Side) -> Option<(K, V)> {
        // SAFETY: a `Loose` uses only the list. A block left empty is freed at once.
        unsafe {
            let list = self.0.raw.tree.list_mut();
            let block = Block::<K, V, N>::at(list.end(from)?);
            let (entry, _) = block.remove(Position::end_of(block, from).slot());
            if N == 1 || block.len() == 0 {
                list.remove(block.node());
                block.free();
            }
            self.0.raw.len -= 1;
            Some(entry)
        }
    }

    fn remaining(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.entries().ascending()
    }
}
