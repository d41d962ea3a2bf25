//! Splitting and merging linked nodes, so that any two neighbours together hold more
//! than `N / 2` entries, and sorted inserts leave full nodes behind.
//!
//! Everything here needs `N` to exceed 1. While the race changes, a node in it may be
//! empty and a finger out of date, so none of that may unwind.

use super::block::Block;
use super::finger::Finger;
use super::lone::room_to_grow;
use crate::referee::Removal;
use crate::tree::{Side, or_abort};
use crate::tuning::{Rare, reached};

impl<K, V, const N: usize> Finger<'_, K, V, N> {
    /// A neighbour with less room than this is not worth spilling into.
    const WORTH_SPILLING: usize = N.div_ceil(8);

    /// Nodes merge only up to this size, so that an insert does not undo it.
    pub(super) const MERGED: usize = N - N.div_ceil(4);

    /// Returns a node with room, and sets the gap to the same place in it.
    ///
    /// # Safety
    /// The finger's node is full or missing. The caller moves into the one returned
    /// and inserts an entry at once, since it may be empty.
    #[inline(never)]
    pub(super) unsafe fn make_room(&mut self) -> Block<K, V, N> {
        // SAFETY: the caller's promise. Only a lone node has less room than `N`.
        or_abort(|| unsafe {
            match self.block {
                Some(block) if block.is_linked() => self.relieve(block),
                Some(block) if block.room() == N => {
                    let block = self.link();
                    self.relieve(block)
                }
                _ => self.refit(room_to_grow(self.total() + 1)),
            }
        })
    }

    /// [`Finger::make_room`] for a linked node.
    unsafe fn relieve(&mut self, full: Block<K, V, N>) -> Block<K, V, N> {
        // The entries of the node on either side of the gap.
        let beside = [self.gap, N - self.gap];
        let nearer =
            if beside[Side::Left] < beside[Side::Right] { Side::Left } else { Side::Right };
        let race = self.store.race_mut();
        // SAFETY: the store is ours. Each pour fits the room measured for it,
        // and leaves entries in the full node.
        unsafe {
            let roomy = |side, room| full.neighbour(side).filter(|next| next.len() + room <= N);

            // At an edge, the entry goes next door and the node stays full.
            if beside[nearer] == 0 {
                let next_door = if let Some(neighbour) = roomy(nearer, 1) {
                    race.cross_gap(full.node(), nearer, neighbour.node());
                    neighbour
                } else {
                    let new = Block::linked(race, nearer);
                    race.insert(full.node(), nearer, new.node());
                    new
                };
                self.gap = next_door.edge(!nearer);
                return next_door;
            }
            for side in [!nearer, nearer] {
                if let Some(neighbour) = roomy(side, Self::WORTH_SPILLING) {
                    reached(Rare::Spill);
                    let count = (N - neighbour.len()).min(beside[side]).min(N / 2);
                    full.pour(side, count, neighbour);
                    return full;
                }
            }
            let half = Block::linked(race, Side::Right);
            race.insert(full.node(), nearer, half.node());
            let first = full.pour(nearer, N / 2, half);
            self.gap = first + if nearer == Side::Left { self.gap } else { N / 2 - beside[nearer] };
            half
        }
    }

    /// Gives back the room that the finger's node, or the whole store, has to spare: a
    /// sparse node merges with a sparse neighbour, and a last one becomes a lone one.
    #[inline(always)]
    pub(super) fn mend(&mut self) {
        let Some(block) = self.block else { return };
        // SAFETY: the finger's node is alive.
        unsafe {
            if !block.is_linked() {
                self.shrink(block);
                return;
            }
            if block.len() < N / 2 {
                let roomy =
                    |&side: &Side| block.neighbour(side).is_some_and(|next| Self::fit(block, next));
                if let Some(side) = Side::BOTH.into_iter().find(roomy) {
                    or_abort(|| self.merge(block, side));
                }
            }
            if self.total() <= Self::MERGED && self.store.race_mut().nodes() == 1 {
                reached(Rare::Collapsed);
                self.refit(self.total() + 1);
            }
        }
    }

    /// Whether two nodes are sparse enough to merge.
    #[inline]
    unsafe fn fit(a: Block<K, V, N>, b: Block<K, V, N>) -> bool {
        // SAFETY: the caller has two live nodes.
        unsafe { a.len() + b.len() <= Self::MERGED }
    }

    /// Merges the finger's node, which is linked, into its neighbour on `side`.
    #[inline(never)]
    unsafe fn merge(&mut self, block: Block<K, V, N>, side: Side) {
        reached(Rare::Merge);
        let race = self.store.race_mut();
        // SAFETY: the store is ours. What is poured and freed is what the race unlinked,
        // into its heir, whose room is checked.
        unsafe {
            let Removal { unlinked, heir, side } = race.remove(block.node(), side);
            let (unlinked, heir) = (Block::at(unlinked), Block::at(heir));
            assert!(unlinked == block && Self::fit(unlinked, heir), "a merge went astray");
            Block::<K, V, N>::set_spare(race, None);
            let offset = self.gap - unlinked.edge(Side::Left);
            (self.block, self.gap) =
                (Some(heir), unlinked.pour(side, unlinked.len(), heir) + offset);
            unlinked.free();
        }
    }

    /// Takes the only entry of a linked node, which becomes the spare. Moves to the
    /// gap that it leaves, in the node on `heir` if there is one.
    #[inline(never)]
    pub(super) unsafe fn retire(&mut self, block: Block<K, V, N>, heir: Side) -> (K, V) {
        let race = self.store.race_mut();
        // SAFETY: the store is ours, and the entry is read from what the race unlinked.
        unsafe {
            let Removal { unlinked, heir, side } = race.remove(block.node(), heir);
            let unlinked = Block::<K, V, N>::at(unlinked);
            let entry = unlinked.read(unlinked.edge(Side::Left));
            Block::set_spare(race, Some(unlinked));
            self.move_to(Block::at(heir), !side);
            entry
        }
    }
}
