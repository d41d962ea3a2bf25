//! The part of a store that has a destructor.

use core::mem::needs_drop;

use super::block::Block;
use crate::tree::{Side, Tree};

/// Owns the nodes, without naming their type.
///
/// It is not generic, so the drop check sees only the store's `PhantomData`: a
/// borrow in an entry may end before the store does, unless the entry's own
/// destructor could read it.
pub(super) struct Raw {
    pub(super) tree: Tree,
    pub(super) len: usize,
    destroy: unsafe fn(&Tree),
}

impl Raw {
    /// An owner for nodes of type `Block<K, V, N>`.
    pub(super) const fn new<K, V, const N: usize>() -> Self {
        Raw { tree: Tree::new(), len: 0, destroy: destroy::<K, V, N> }
    }

    /// # Safety
    /// The nodes are valid as `Block<K, V, N>`.
    #[inline]
    pub(super) unsafe fn set_type<K, V, const N: usize>(&mut self) {
        self.destroy = destroy::<K, V, N>;
    }
}

impl Drop for Raw {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the function was chosen for these nodes, which nobody uses again.
        unsafe { (self.destroy)(&self.tree) }
    }
}

/// Drops the entries in ascending order, going on if one of them panics, and frees the nodes.
///
/// # Safety
/// The list holds nodes of type `Block<K, V, N>` that are not used again.
unsafe fn destroy<K, V, const N: usize>(tree: &Tree) {
    Remains::<K, V, N> { block: tree.list().end(Side::Left).map(Block::at), done: 0 }.clear();
}

/// The nodes still to be freed, which it owns.
struct Remains<K, V, const N: usize> {
    block: Option<Block<K, V, N>>,
    /// How many keys and values of `block` have been dropped, a key first.
    done: usize,
}

impl<K, V, const N: usize> Remains<K, V, N> {
    /// Entries are dropped in place: one may hold a dead borrow, which must not even be moved.
    fn clear(&mut self) {
        while let Some(block) = self.block {
            // SAFETY: the block is ours. `done` moves on before each destructor
            // runs, so none runs twice, and the link is read before the block is freed.
            unsafe {
                while needs_drop::<(K, V)>() && self.done < 2 * block.len() {
                    let slot = block.edge(Side::Left) + self.done / 2;
                    self.done += 1;
                    match self.done % 2 {
                        1 => block.key(slot).drop_in_place(),
                        _ => block.value(slot).drop_in_place(),
                    }
                }
                (self.block, self.done) = (block.neighbour(Side::Right), 0);
                block.free();
            }
        }
    }
}

/// Finishes the job if a destructor has panicked.
impl<K, V, const N: usize> Drop for Remains<K, V, N> {
    fn drop(&mut self) {
        self.clear();
    }
}
