//! Entries in a list with nothing over it: a store being built or dismantled.

use super::Store;
use super::block::Block;
use super::body::{BodyMut, Kind};
use super::finger::Finger;
use super::run::{Counted, Run};
use crate::grove::Grove;
use crate::referee::Race;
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

    /// Builds a store of full nodes, with all times equal, in the order given. It
    /// sizes its memory by the iterator's hint, and takes no more than that allows.
    pub(crate) fn from_sorted(mut entries: impl Iterator<Item = (K, V)>) -> Self {
        let mut store = Store::new();
        // SAFETY: each body is of a kind for `N`. If `entries` panics the store is only
        // dropped, which needs just the list, and allows an empty node.
        unsafe {
            match entries.size_hint() {
                (_, Some(0)) => return store,
                (least, _) if N == 1 => store.fill_grove(least, entries),
                (_, Some(most)) if most <= N => {
                    let block = Block::lone(most);
                    store.replace_body(Kind::Lone(block));
                    block.fill(&mut entries);
                    store.raw.len = block.len();
                }
                _ => store.fill_race(entries),
            }
        }
        if store.len() == 0 {
            return Store::new();
        } else if N > 1 && store.len() <= N {
            Finger::at_end(&mut store, Side::Right).mend();
        }
        store.reset_times();
        store
    }

    /// The store must be new, and `N` be 1. Only its list is valid afterwards.
    unsafe fn fill_grove(&mut self, least: usize, entries: impl Iterator<Item = (K, V)>) {
        let layout = Block::<K, V, N>::LAYOUT;
        // SAFETY: the caller's promise. Each node is filled at once.
        unsafe {
            self.replace_body(Kind::Grove(Grove::with_room(least, layout)));
            let grove = self.grove_mut();
            let len = entries.fold(0, |len, (key, value)| {
                Block::<K, V, N>::at(grove.push(len, layout)).write(0, key, value);
                len + 1
            });
            grove.tidy(len, layout);
            self.raw.len = len;
        }
    }

    /// The store must be new, and `N` exceed 1. Only its list is valid afterwards,
    /// unless it has a single node. That may be empty, and then must be mended.
    unsafe fn fill_race(&mut self, mut entries: impl Iterator<Item = (K, V)>) {
        // SAFETY: the caller's promise. Each block is fresh, and in the list while it is filled.
        unsafe {
            self.replace_body(Kind::Race(Race::new()));
            let (race, mut len) = (self.race_mut(), 0);
            loop {
                let block = Block::<K, V, N>::linked(race, Side::Right);
                race.list_mut().push(block.node());
                block.fill(&mut entries);
                len += block.len();
                if block.len() == 0 && len > 0 {
                    race.list_mut().remove(block.node());
                    block.free();
                    break;
                } else if block.len() < N {
                    break;
                }
            }
            if len <= N {
                race.rebuild();
            }
            self.raw.len = len;
        }
    }
}

impl<K, V, const N: usize> Run for Loose<K, V, N> {
    type Key = K;
    type Value = V;
    type Entry = (K, V);

    #[inline]
    fn pop(&mut self, from: Side) -> Option<(K, V)> {
        let block = self.0.end_position(from)?.block;
        self.0.raw.len -= 1;
        // SAFETY: a `Loose` uses only the list. A node in it is freed once it is empty.
        unsafe {
            let entry = if N == 1 { block.read(0) } else { block.pop(from) };
            match self.0.body_mut() {
                BodyMut::Grove(grove) => grove.discard(block.node(), Block::<K, V, N>::LAYOUT),
                BodyMut::Race(race) if block.len() == 0 => {
                    race.list_mut().remove(block.node());
                    block.free();
                }
                _ => {}
            }
            Some(entry)
        }
    }

    fn remaining(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.entries().ascending()
    }
}
