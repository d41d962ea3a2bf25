//! Cutting a store in two and joining two into one, without comparing keys.

use core::mem;

use super::Store;
use super::block::Block;
use super::finger::Finger;
use crate::tree::{Side, Tree};

impl<K, V, const N: usize> Finger<'_, K, V, N> {
    /// Takes away the entries after this gap, in time for the smaller part.
    pub(crate) fn split_off(self) -> Store<K, V, N> {
        let mut taken = Store::new();
        let Some(root) = self.root() else { return taken };
        let tree = &mut self.store.raw.tree;
        // SAFETY: the store is ours. A gap that is at neither edge has entries
        // on both sides, so `N` exceeds 1 and neither node ends up empty.
        let side = unsafe {
            if self.gap == root.edge(Side::Left) {
                Side::Left
            } else if self.gap == root.edge(Side::Right) {
                Side::Right
            } else {
                let upper = Block::new(Side::Right);
                root.pour(Side::Right, root.edge(Side::Right) - self.gap, upper);
                tree.insert(Side::Right, upper.node());
                Side::Left
            }
        };
        taken.raw.tree = tree.cut(side);
        if side == Side::Left {
            mem::swap(tree, &mut taken.raw.tree);
        }

        let total = self.store.raw.len;
        [self.store.raw.len, taken.raw.len] = share_out(total, [self.store, &taken]);
        if N > 1 {
            self.store.finger_at_end(Side::Right).mend();
            taken.finger_at_end(Side::Left).mend();
        }
        taken
    }
}

/// The lengths of the two parts of a cut, found by counting both in step until one ends.
fn share_out<K, V, const N: usize>(total: usize, parts: [&Store<K, V, N>; 2]) -> [usize; 2] {
    let mut blocks = Side::BOTH.map(|side| parts[side].blocks(!side));
    let mut counted = [0; 2];
    loop {
        for side in Side::BOTH {
            match blocks[side].next() {
                // SAFETY: the block is in a borrowed store.
                Some(block) => counted[side] += unsafe { block.len() },
                None => return side.pair(counted[side], total - counted[side]),
            }
        }
    }
}

impl<K, V, const N: usize> Store<K, V, N> {
    /// Moves all of `other` beyond the end on `side`.
    pub(crate) fn join(&mut self, side: Side, other: &mut Self) {
        self.raw.len += mem::take(&mut other.raw.len);
        self.raw.tree.join(side, mem::replace(&mut other.raw.tree, Tree::new()));
        if let Some(seam) = self.raw.tree.root().map(Block::<K, V, N>::at) {
            // SAFETY: an edge of the root is a gap in it.
            unsafe { Finger::new(self, seam.edge(side)) }.mend();
        }
    }
}
