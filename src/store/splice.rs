//! Cutting a store in two and joining two into one, without comparing keys. Each
//! takes time for the smaller part.

use core::mem;

use super::Store;
use super::block::Block;
use super::body::Kind;
use super::finger::Finger;
use super::run::Run;
use crate::tree::{Side, or_abort};

impl<K, V, const N: usize> Finger<'_, K, V, N> {
    /// Takes away the entries after this gap.
    pub(crate) fn split_off(self) -> Store<K, V, N> {
        or_abort(|| self.cut())
    }

    fn cut(self) -> Store<K, V, N> {
        let mut upper = Store::new();
        let [before, after] = self.as_gap().positions();
        let (Some(block), Some(_)) = (self.block, after) else { return upper };
        let Finger { store, gap, .. } = self;
        if before.is_none() {
            return mem::replace(store, upper);
        }
        let (total, observed) = (store.len(), store.is_observed());
        // SAFETY: the store is ours, and has entries on both sides of the gap. So a gap
        // at an edge has a node beyond it, and any other leaves no node empty.
        unsafe {
            let mut side = if gap == block.edge(Side::Left) { Side::Left } else { Side::Right };
            let above = block.edge(Side::Right) - gap;
            let (body, len) = match store.body_mut() {
                Kind::Grove(grove) => {
                    let (grove, len) = grove.split_off(side, total, Block::<K, V, N>::LAYOUT);
                    (Kind::Grove(grove), Some(len))
                }
                Kind::Race(race) => {
                    let mut anchor = block;
                    if side == Side::Right && above > 0 {
                        (anchor, side) = (Block::linked(race, Side::Right), Side::Left);
                        race.insert(block.node(), Side::Right, anchor.node());
                        block.pour(Side::Right, above, anchor);
                    }
                    (Kind::Race(race.split_off(anchor.node(), side)), None)
                }
                Kind::Lone(_) | Kind::None => {
                    let lone = Block::lone(above);
                    block.pour(Side::Right, above, lone);
                    (Kind::Lone(lone), Some(above))
                }
            };
            upper.replace_body(body);
            upper.raw.len = len.unwrap_or_else(|| count_upper(total, [store, &upper]));
            store.raw.len = total - upper.len();
        }
        if N > 1 {
            upper.observe_if(observed);
            Finger::at_end(store, Side::Right).mend();
            Finger::at_end(&mut upper, Side::Left).mend();
        }
        upper
    }
}

/// The length of the upper part of a cut, found by counting both in step until one ends.
fn count_upper<K, V, const N: usize>(total: usize, parts: [&Store<K, V, N>; 2]) -> usize {
    let mut blocks = Side::BOTH.map(|side| parts[side].blocks(!side));
    let mut counted = [0; 2];
    loop {
        for side in Side::BOTH {
            match blocks[side].next() {
                // SAFETY: the block is in a borrowed store.
                Some(block) => counted[side] += unsafe { block.len() },
                None => return side.pair(counted[side], total - counted[side])[Side::Right],
            }
        }
    }
}

impl<K, V, const N: usize> Store<K, V, N> {
    /// Moves all of `other` beyond the end on `side`.
    pub(crate) fn join(&mut self, side: Side, other: &mut Self) {
        // This may panic, so it comes before anything moves.
        self.len_with(other.len());
        or_abort(|| self.take_in(side, other));
    }

    fn take_in(&mut self, mut side: Side, other: &mut Self) {
        let lens = [self.len(), other.len()];
        // A packed store of up to one node's worth moves entry by entry.
        let few = if N == 1 { 0 } else { N };
        if lens[0] <= few && lens[0] < lens[1] {
            self.trade(other);
            side = !side;
        }
        let mut other = mem::replace(other, Store::new());
        if other.len() <= few {
            let (mut entries, mut end) = (other.into_entries(), Finger::at_end(self, side));
            while let Some((key, value)) = entries.pop(!side) {
                end.insert_on(!side, key, value);
            }
            return;
        }

        self.claim();
        (self.raw.len, other.raw.len) = (lens[0] + lens[1], 0);
        // SAFETY: both stores are ours. `other` is left with an empty list, and is
        // only dropped. The seam is a node of this store.
        unsafe {
            match (self.body_mut(), other.body_mut()) {
                (Kind::Grove(ours), Kind::Grove(theirs)) => {
                    ours.join(side, theirs, lens, Block::<K, V, N>::LAYOUT);
                }
                (Kind::Race(ours), Kind::Race(theirs)) => {
                    let seam = Block::at(ours.join(side, theirs));
                    let mut finger = Finger::at_end(self, side);
                    finger.move_to(seam, side);
                    finger.mend();
                }
                _ => unreachable!("both stores have more entries than a lone node"),
            }
        }
    }
}
