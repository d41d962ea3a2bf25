//! What a store's one pointer points to.

use alloc::boxed::Box;
use core::mem;
use core::ptr::{self, NonNull};

use super::Store;
use super::block::Block;
use crate::grove::Grove;
use crate::referee::Race;
use crate::tree::Side;

/// Null, or else an owned body: a grove if `N` is 1, and otherwise a lone node or,
/// with this tag, a race.
#[derive(Clone, Copy)]
pub(super) struct BodyPtr(*mut u8);

const RACE: usize = 1;

// SAFETY: it stands for a box of a grove or a race, which are `Send` and `Sync`, and
// for entries, about which the store's marker speaks.
unsafe impl Send for BodyPtr {}
// SAFETY: as for `Send`.
unsafe impl Sync for BodyPtr {}

/// A body, with its grove as a `G` or its race as an `R`.
pub(super) enum Kind<G, R, K, V, const N: usize> {
    None,
    Lone(Block<K, V, N>),
    Race(R),
    Grove(G),
}

pub(super) type Body<'a, K, V, const N: usize> = Kind<&'a Grove, &'a Race, K, V, N>;
pub(super) type BodyMut<'a, K, V, const N: usize> = Kind<&'a mut Grove, &'a mut Race, K, V, N>;
/// Dropping one frees no node, and so leaks.
pub(super) type OwnedBody<K, V, const N: usize> = Kind<Box<Grove>, Box<Race>, K, V, N>;

impl BodyPtr {
    pub(super) const NONE: Self = BodyPtr(ptr::null_mut());

    #[inline]
    fn of<K, V, const N: usize>(body: OwnedBody<K, V, N>) -> Self {
        BodyPtr(match body {
            Kind::None => ptr::null_mut(),
            Kind::Lone(block) => block.address().as_ptr(),
            Kind::Race(race) => Box::into_raw(race).map_addr(|addr| addr | RACE).cast(),
            Kind::Grove(grove) => Box::into_raw(grove).cast(),
        })
    }

    #[inline(always)]
    fn decode<G, R, K, V, const N: usize>(
        self,
        grove: impl FnOnce(*mut Grove) -> G,
        race: impl FnOnce(*mut Race) -> R,
    ) -> Kind<G, R, K, V, N> {
        if N > 1 && self.0.addr() & RACE != 0 {
            return Kind::Race(race(self.0.wrapping_byte_sub(RACE).cast()));
        }
        match NonNull::new(self.0) {
            None => Kind::None,
            Some(_) if N == 1 => Kind::Grove(grove(self.0.cast())),
            Some(address) => Kind::Lone(Block::from_address(address)),
        }
    }

    /// # Safety
    /// It is the body of a `Store<K, V, N>`, which no longer uses it.
    #[inline]
    pub(super) unsafe fn into_owned<K, V, const N: usize>(self) -> OwnedBody<K, V, N> {
        // SAFETY: `of` made these pointers from boxes.
        unsafe { self.decode(|grove| Box::from_raw(grove), |race| Box::from_raw(race)) }
    }
}

impl<G, R, K, V, const N: usize> Kind<G, R, K, V, N>
where
    G: core::ops::Deref<Target = Grove>,
    R: core::ops::Deref<Target = Race>,
{
    /// The node at the end on `side`, which may be empty.
    #[inline]
    pub(super) fn end(&self, side: Side) -> Option<Block<K, V, N>> {
        match self {
            Kind::None => None,
            Kind::Lone(block) => Some(*block),
            Kind::Race(race) => race.list().end(side).map(Block::at),
            Kind::Grove(grove) => grove.tree.list().end(side).map(Block::at),
        }
    }
}

impl<K, V, const N: usize> Store<K, V, N> {
    #[inline(always)]
    pub(super) fn body(&self) -> Body<'_, K, V, N> {
        // SAFETY: the store owns its body, and the result borrows the store.
        unsafe { self.raw.body.decode(|grove| &*grove, |race| &*race) }
    }

    #[inline(always)]
    pub(super) fn body_mut(&mut self) -> BodyMut<'_, K, V, N> {
        // SAFETY: the store owns its body, and the result borrows the store exclusively.
        unsafe { self.raw.body.decode(|grove| &mut *grove, |race| &mut *race) }
    }

    /// Panics unless the body is a race.
    #[inline]
    pub(super) fn race_mut(&mut self) -> &mut Race {
        let Kind::Race(race) = self.body_mut() else { unreachable!("the nodes are linked") };
        race
    }

    /// The grove, which is made if there is none. `N` must be 1.
    #[inline]
    pub(super) fn grove_mut(&mut self) -> &mut Grove {
        if N == 1 && self.raw.body.0.is_null() {
            // SAFETY: an empty grove fits an empty store.
            unsafe {
                self.replace_body(Kind::Grove(Grove::with_room(0, Block::<K, V, N>::LAYOUT)))
            };
        }
        let Kind::Grove(grove) = self.body_mut() else { unreachable!("the nodes are single") };
        grove
    }

    /// # Safety
    /// The body is of a kind for this `N`. The caller makes `len` true before any
    /// user code runs.
    #[inline]
    pub(super) unsafe fn replace_body(&mut self, body: OwnedBody<K, V, N>) -> OwnedBody<K, V, N> {
        // SAFETY: the old body has just left the store.
        unsafe { mem::replace(&mut self.raw.body, BodyPtr::of(body)).into_owned() }
    }

    /// Whether a packed store's row has ever been read.
    pub(super) fn is_observed(&self) -> bool {
        match self.body() {
            // SAFETY: the block is this store's, and lone.
            Kind::Lone(block) => unsafe { block.is_observed() },
            Kind::Race(race) => race.is_observed(),
            Kind::None | Kind::Grove(_) => false,
        }
    }

    /// Carries an observation over to this store's body.
    pub(super) fn observe_if(&self, observed: bool) {
        match self.body() {
            // SAFETY: the block is this store's, and lone.
            Kind::Lone(block) if observed => unsafe { block.observe() },
            Kind::Race(race) if observed => race.observe(),
            _ => {}
        }
    }

    /// Swaps the contents of two stores. If this one is observed, it stays so, and the
    /// other is then only fit to be emptied and dropped.
    pub(crate) fn trade(&mut self, other: &mut Self) {
        mem::swap(self, other);
        self.observe_if(other.is_observed());
    }
}
