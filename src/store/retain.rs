//! Dropping entries all along a store. It follows the list, and makes no access.

use super::Store;
use super::block::Block;
use super::body::BodyMut;
use super::finger::Finger;
use crate::tree::{Side, or_abort};

/// A store that may have lost entries and kept only its list. When dropped, also
/// after a panic, it restores the rest.
struct Thinned<'a, K, V, const N: usize> {
    store: &'a mut Store<K, V, N>,
    len_before: usize,
}

impl<K, V, const N: usize> Store<K, V, N> {
    /// Drops the entries for which `keep` says `false`, asking in order.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        self.claim();
        let mut next = self.end_block(Side::Left);
        let thinned = Thinned { len_before: self.len(), store: self };
        while let Some(block) = next {
            // SAFETY: the store is ours and claimed, and the guard mends it. No node
            // moves before then, and an entry leaves the store before it is dropped.
            unsafe {
                next = block.neighbour(Side::Right);
                if N > 1 {
                    block.prefetch_neighbour(Side::Right);
                    block.retain(&mut thinned.store.raw.len, &mut keep);
                } else if !keep(&*block.key(0), &mut *block.value(0)) {
                    let entry = block.read(0);
                    thinned.store.grove_mut().discard(block.node(), Block::<K, V, N>::LAYOUT);
                    thinned.store.raw.len -= 1;
                    drop(entry);
                }
            }
        }
    }
}

impl<K, V, const N: usize> Drop for Thinned<'_, K, V, N> {
    fn drop(&mut self) {
        if self.store.len() != self.len_before {
            or_abort(|| self.restore());
        }
    }
}

impl<K, V, const N: usize> Thinned<'_, K, V, N> {
    fn restore(&mut self) {
        let len = self.store.len();
        let first = self.store.end_block(Side::Left);
        // SAFETY: the store is ours. A node is poured only where it fits, and is
        // freed once it is out of the list. Then all else is rebuilt.
        unsafe {
            match (self.store.body_mut(), first) {
                (BodyMut::Grove(grove), _) => {
                    grove.tree.rebuild();
                    return grove.tidy(len, Block::<K, V, N>::LAYOUT);
                }
                (BodyMut::Race(race), Some(mut block)) => {
                    let mut merged = false;
                    while let Some(next) = block.neighbour(Side::Right) {
                        if block.len() + next.len() <= N {
                            next.pour(Side::Left, next.len(), block);
                            race.list_mut().remove(next.node());
                            next.free();
                            merged = true;
                        } else {
                            block = next;
                        }
                    }
                    if merged {
                        Block::<K, V, N>::set_spare(race, None);
                        race.rebuild();
                    }
                }
                _ => {}
            }
        }
        // No node is empty now, unless it is the only one. Then this makes it a lone one.
        Finger::at_end(self.store, Side::Right).mend();
    }
}
