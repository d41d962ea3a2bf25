//! Splitting and merging nodes, so that any two neighbours together hold more
//! than `N / 2` entries, and sorted inserts leave full nodes behind.

use super::block::Block;
use super::finger::Finger;
use crate::tree::Side;
use crate::tuning::{Rare, reached};

impl<K, V, const N: usize> Finger<'_, K, V, N> {
    /// A neighbour with less room than this is not worth spilling into.
    const WORTH_SPILLING: usize = N.div_ceil(8);

    /// Nodes merge only up to this size, so that an insert does not undo it.
    const MERGED: usize = N - N.div_ceil(4);

    /// Makes the root a node with room, with the gap in it, and returns it.
    ///
    /// # Safety
    /// The root is full or missing. The caller inserts an entry at once, since
    /// the new root may be empty.
    #[inline]
    pub(super) unsafe fn make_room(&mut self) -> Block<K, V, N> {
        // SAFETY: the caller's promise.
        unsafe {
            match self.root() {
                None => self.add_node(Side::Right),
                Some(_) if N == 1 && self.gap == 0 => self.add_node(Side::Left),
                Some(_) if N == 1 => self.add_node(Side::Right),
                Some(root) => self.relieve(root),
            }
        }
    }

    /// [`Finger::make_room`] for a full, packed root.
    #[inline(never)]
    unsafe fn relieve(&mut self, root: Block<K, V, N>) -> Block<K, V, N> {
        // The entries of the root on either side of the gap.
        let beside = [self.gap, N - self.gap];
        let nearer =
            if beside[Side::Left] < beside[Side::Right] { Side::Left } else { Side::Right };
        // SAFETY: the store is ours. Each pour fits the room measured for it,
        // and leaves entries in the root.
        unsafe {
            let roomy = |side, room| root.neighbour(side).filter(|next| next.len() + room <= N);

            // At an edge, the entry goes next door and the root stays full.
            if beside[nearer] == 0 {
                let Some(neighbour) = roomy(nearer, 1) else { return self.add_node(nearer) };
                self.store.raw.tree.cross_gap(nearer);
                self.gap = neighbour.edge(!nearer);
                return neighbour;
            }
            for side in [!nearer, nearer] {
                if let Some(neighbour) = roomy(side, Self::WORTH_SPILLING) {
                    reached(Rare::Spill);
                    let count = (N - neighbour.len()).min(beside[side]).min(N / 2);
                    root.pour(side, count, neighbour);
                    return root;
                }
            }
            let half = Block::new(Side::Right);
            let first = root.pour(nearer, N / 2, half);
            self.store.raw.tree.insert(nearer, half.node());
            self.gap = first + if nearer == Side::Left { self.gap } else { N / 2 - beside[nearer] };
            half
        }
    }

    /// Inserts an empty node on `side` of the root, and moves into it. The
    /// caller must give it an entry at once.
    #[inline]
    unsafe fn add_node(&mut self, side: Side) -> Block<K, V, N> {
        let block = Block::new(side);
        // SAFETY: the block is fresh, and the store owns it from here on.
        unsafe {
            self.store.raw.tree.insert(side, block.node());
            self.gap = block.edge(Side::Left);
        }
        block
    }

    /// Merges a sparse root into a neighbour that has room to spare.
    #[inline]
    pub(super) fn mend(&mut self) {
        let Some(root) = self.root() else { return };
        // SAFETY: the root and its neighbours are alive.
        unsafe {
            if root.len() >= N / 2 {
                return;
            }
            for side in Side::BOTH {
                if let Some(neighbour) = root.neighbour(side)
                    && root.len() + neighbour.len() <= Self::MERGED
                {
                    return self.merge(root, side, neighbour);
                }
            }
        }
    }

    /// `neighbour` must be on `side` of the root, with room for all its entries.
    #[inline(never)]
    unsafe fn merge(&mut self, root: Block<K, V, N>, side: Side, neighbour: Block<K, V, N>) {
        reached(Rare::Merge);
        // SAFETY: the caller's promise; the pour empties the root.
        unsafe {
            let offset = self.gap - root.edge(Side::Left);
            let first = root.pour(side, root.len(), neighbour);
            self.retire(side);
            self.gap = first + offset;
        }
    }

    /// Frees the root and moves to the gap it leaves, in the node on `heir` if
    /// there is one.
    ///
    /// # Safety
    /// The root's entries have been moved out.
    #[inline]
    pub(super) unsafe fn retire(&mut self, heir: Side) {
        let Some((unlinked, from)) = self.store.raw.tree.remove_root(heir) else { return };
        // SAFETY: the old root is out of the tree and the list; the new one is alive.
        unsafe {
            Block::<K, V, N>::at(unlinked).free();
            if let Some(root) = self.root() {
                self.gap = root.edge(!from);
            }
        }
    }
}
