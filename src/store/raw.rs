//! The part of a store that has a destructor.

use core::mem::{self, needs_drop};

use super::block::Block;
use super::body::{BodyPtr, Kind, OwnedBody};
use crate::tree::Side;

/// Owns the nodes, without naming their type.
///
/// It is not generic, so the drop check sees only the store's `PhantomData`: a
/// borrow in an entry may end before the store does, unless the entry's own
/// destructor could read it.
pub(super) struct Raw {
    pub(super) body: BodyPtr,
    pub(super) len: usize,
    destroy: unsafe fn(BodyPtr),
}

impl Raw {
    /// An owner for nodes of type `Block<K, V, N>`.
    pub(super) const fn new<K, V, const N: usize>() -> Self {
        Raw { body: BodyPtr::NONE, len: 0, destroy: destroy::<K, V, N> }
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
        // SAFETY: the function was chosen for this body, which nobody uses again.
        unsafe { (self.destroy)(self.body) }
    }
}

/// Drops the entries in ascending order, going on if one of them panics, and frees
/// the body. It needs only the list to be valid.
///
/// # Safety
/// The body is that of a `Store<K, V, N>`, and is not used again.
unsafe fn destroy<K, V, const N: usize>(body: BodyPtr) {
    // SAFETY: the caller's promise.
    let body = unsafe { body.into_owned::<K, V, N>() };
    // A grove frees its nodes itself, so plain entries need no visit.
    let block = body.end(Side::Left).filter(|_| N > 1 || needs_drop::<(K, V)>());
    Remains { body, block, done: 0 }.drop_entries();
}

/// What is still to be dropped and freed, which it owns.
struct Remains<K, V, const N: usize> {
    body: OwnedBody<K, V, N>,
    block: Option<Block<K, V, N>>,
    /// How many keys and values of `block` have been dropped, a key first.
    done: usize,
}

impl<K, V, const N: usize> Remains<K, V, N> {
    /// Entries are dropped in place: one may hold a dead borrow, which must not even be moved.
    fn drop_entries(&mut self) {
        while let Some(block) = self.block {
            // SAFETY: the block is ours. `done` moves on before each destructor
            // runs, so none runs twice, and the link is read before the block is freed.
            unsafe {
                let slots = block.slots();
                while needs_drop::<(K, V)>() && self.done < 2 * slots.len() {
                    let slot = slots.start + self.done / 2;
                    self.done += 1;
                    block.key(slot).drop_in_place();
                    self.done += 1;
                    block.value(slot).drop_in_place();
                }
                (self.block, self.done) = (block.neighbour(Side::Right), 0);
                if N > 1 {
                    block.free();
                }
            }
        }
    }

    /// Goes on after a destructor has panicked.
    #[cold]
    fn resume(&mut self, block: Block<K, V, N>) {
        if self.done % 2 == 1 {
            self.done += 1;
            // SAFETY: a key's destructor panicked, so its value is still to be dropped.
            unsafe { block.value(block.edge(Side::Left) + self.done / 2 - 1).drop_in_place() };
        }
        self.drop_entries();
    }
}

impl<K, V, const N: usize> Drop for Remains<K, V, N> {
    fn drop(&mut self) {
        if let Some(block) = self.block {
            self.resume(block);
        }
        // SAFETY: the body is ours. No entry is left in it, and a spare never has any.
        unsafe {
            match mem::replace(&mut self.body, Kind::None) {
                Kind::None | Kind::Lone(_) => {}
                Kind::Race(mut race) => Block::<K, V, N>::set_spare(&mut race, None),
                Kind::Grove(grove) => grove.free(Block::<K, V, N>::LAYOUT),
            }
        }
    }
}
