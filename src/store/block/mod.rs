//! One node's memory, as the store's picture shows it.
//!
//! This file has the layout and reads it. [`moves`] edits a node, [`search`]
//! compares keys with it, and [`row`] is a lone node's stand-in for a tree.

mod moves;
mod row;
mod search;
mod wide;

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::marker::PhantomData;
use core::mem::{self, offset_of};
use core::ops::Range;
use core::ptr::NonNull;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use crate::index::LABEL_BYTES;
use crate::referee::Race;
use crate::tree::{Header, LINE, NodePtr, Side, prefetch};
use crate::tuning::{Rare, reached};

pub(super) use search::Landing;
pub(super) use wide::Wide;

/// The layout for `N == 1`, which spends nothing on counting entries.
#[repr(C)]
struct Single<K, V> {
    header: Header,
    key: K,
    value: V,
}

/// What a packed node knows of itself. It is never borrowed as a whole.
#[repr(C)]
struct Meta {
    /// The slots `edges[0]..edges[1]` hold entries. With both edges free to
    /// move, either end of the node gains or loses an entry in constant time.
    edges: [u16; 2],
    /// The number of slots: `N` in a linked node.
    room: u16,
    /// About the slot last found or filled, where the next search starts. Any value is valid.
    hint: AtomicU8,
    flags: AtomicU8,
}

/// The node has a header and a label. This flag never changes.
const LINKED: u8 = 1;

/// A pointer to a node, typed. It owns and borrows nothing.
///
/// # Safety
/// Every unsafe method needs the node alive and not being edited by another
/// thread. Those that edit it need it exclusively, with no entry borrowed.
pub(super) struct Block<K, V, const N: usize>(NonNull<u8>, PhantomData<fn() -> (K, V)>);

// SAFETY: as for `NodePtr`, an address gives no access by itself.
unsafe impl<K, V, const N: usize> Send for Block<K, V, N> {}
// SAFETY: as for `Send`.
unsafe impl<K, V, const N: usize> Sync for Block<K, V, N> {}

impl<K, V, const N: usize> Clone for Block<K, V, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, const N: usize> Copy for Block<K, V, N> {}

impl<K, V, const N: usize> PartialEq for Block<K, V, N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

impl<K, V, const N: usize> Block<K, V, N> {
    const ALIGN: usize = max(align_of::<Meta>(), align_of::<(K, V)>());

    /// From the start of a linked node's allocation to its meta.
    const PREFIX: usize = (LABEL_BYTES + size_of::<Header>()).next_multiple_of(Self::ALIGN);

    /// From the block's address to its keys.
    const KEYS: usize = {
        assert!(N >= 1 && N <= u16::MAX as usize, "a node holds from 1 to 65535 entries");
        if N == 1 {
            offset_of!(Single<K, V>, key)
        } else {
            size_of::<Meta>().next_multiple_of(align_of::<K>())
        }
    };

    /// The layout of a single or a linked node. A lone one is smaller, so its size
    /// cannot overflow if this compiles.
    pub(super) const LAYOUT: Layout = if N == 1 {
        Layout::new::<Single<K, V>>()
    } else {
        // These two fail to compile if they are too large.
        let _ = (size_of::<[K; N]>(), size_of::<[(K, V); N]>());
        let align = max(Self::ALIGN, align_of::<Header>());
        match Layout::from_size_align(Self::PREFIX + Self::bytes(N), align) {
            Ok(layout) => layout,
            Err(_) => panic!("a node of these entries is too large"),
        }
    };

    /// From the address of a packed block with this room to its values.
    #[inline(always)]
    const fn values(room: usize) -> usize {
        let end_of_keys = Self::KEYS + room * size_of::<K>();
        if align_of::<V>() <= align_of::<K>() {
            end_of_keys
        } else {
            (end_of_keys + align_of::<V>() - 1) & !(align_of::<V>() - 1)
        }
    }

    /// From the address of a packed block with this room to its end.
    #[inline(always)]
    const fn bytes(room: usize) -> usize {
        Self::values(room) + room * size_of::<V>()
    }

    /// The layout of a packed block, and how far into it the block's address is.
    #[inline]
    fn allocation(room: usize, linked: bool) -> (Layout, usize) {
        assert!(room <= N);
        // SAFETY: it is no larger and no more aligned than `LAYOUT`.
        let lone = unsafe { Layout::from_size_align_unchecked(Self::bytes(room), Self::ALIGN) };
        if linked { (Self::LAYOUT, Self::PREFIX) } else { (lone, 0) }
    }

    #[inline]
    fn allocate(room: usize, linked: bool) -> Self {
        let (layout, prefix) = Self::allocation(room, linked);
        // SAFETY: the meta makes the size non-zero, and it lies within the layout.
        unsafe {
            let Some(memory) = NonNull::new(alloc(layout)) else { handle_alloc_error(layout) };
            let block = Self::from_address(memory.add(prefix));
            let flags = AtomicU8::new(if linked { LINKED } else { 0 });
            block.meta().write(Meta { edges: [0; 2], room: room as u16, hint: 0.into(), flags });
            block
        }
    }

    /// Allocates an empty lone node. `N` must exceed 1, and be at least `room`.
    #[inline]
    pub(super) fn lone(room: usize) -> Self {
        assert!(N > 1);
        Self::allocate(room, false)
    }

    /// An empty linked node with a fresh header, and all its room on the side
    /// `growing`. It is the spare of `race`, if there is one.
    ///
    /// `N` must exceed 1, and the race must be of such blocks.
    pub(super) unsafe fn linked(race: &mut Race, growing: Side) -> Self {
        let spare = race.spare.take().inspect(|_| reached(Rare::SpareUsed));
        let block = spare.map_or_else(|| Self::allocate(N, true), Self::at);
        let edge = if growing == Side::Left { N } else { 0 };
        // SAFETY: the block is ours alone, and has room for a header.
        unsafe {
            block.node().0.write(Header::new());
            block.set_slots(edge..edge);
        }
        block
    }

    /// Frees the spare of `race`, and keeps `spare` instead, which is linked, in no
    /// list, and has no entry whatever its edges say. The race must be of such blocks.
    pub(super) unsafe fn set_spare(race: &mut Race, spare: Option<Self>) {
        // SAFETY: the caller's promise.
        unsafe {
            if let Some(old) = mem::replace(&mut race.spare, spare.map(|spare| spare.node())) {
                Self::at(old).free();
            }
        }
    }

    /// Frees a packed node without dropping its entries. It must be in no list.
    #[inline]
    pub(super) unsafe fn free(self) {
        // SAFETY: `allocate` used this layout.
        unsafe {
            let (layout, prefix) = Self::allocation(self.room(), self.is_linked());
            dealloc(self.address().sub(prefix).as_ptr(), layout);
        }
    }

    #[inline(always)]
    pub(super) fn from_address(address: NonNull<u8>) -> Self {
        Block(address, PhantomData)
    }

    #[inline(always)]
    pub(super) fn address(self) -> NonNull<u8> {
        self.0
    }

    /// From a node's header to its block's address.
    const HEADER: usize = if N == 1 { 0 } else { size_of::<Header>() };

    /// The block of a single or linked node.
    #[inline(always)]
    pub(super) fn at(node: NodePtr) -> Self {
        // SAFETY: every `NodePtr` is the address of a header, which does not end
        // at the end of the address space.
        Self::from_address(unsafe {
            NonNull::new_unchecked(node.0.as_ptr().wrapping_byte_add(Self::HEADER).cast())
        })
    }

    /// The node must not be lone.
    #[inline(always)]
    pub(super) unsafe fn node(self) -> NodePtr {
        // SAFETY: the header lies in the same allocation.
        NodePtr(unsafe { self.0.sub(Self::HEADER).cast() })
    }

    /// It may be read only if `N` exceeds 1.
    #[inline(always)]
    fn meta(self) -> *mut Meta {
        self.address().as_ptr().cast()
    }

    #[inline(always)]
    unsafe fn has(self, flag: u8) -> bool {
        // SAFETY: the caller knows that `N` exceeds 1. Only the atomic is borrowed.
        unsafe { (*self.meta()).flags.load(Relaxed) & flag != 0 }
    }

    /// Whether the node is not lone.
    #[inline(always)]
    pub(super) unsafe fn is_linked(self) -> bool {
        // SAFETY: the type's contract.
        N == 1 || unsafe { self.has(LINKED) }
    }

    #[inline]
    pub(super) unsafe fn neighbour(self, side: Side) -> Option<Self> {
        // SAFETY: the type's contract, and only a linked node's header is read.
        unsafe { self.is_linked().then(|| self.node().neighbour(side))?.map(Self::at) }
    }

    /// Starts loading the first `bytes` of the block, up to a limit that spares the cache.
    #[inline(always)]
    fn prefetch_bytes(self, bytes: usize) {
        for line in 0..bytes.div_ceil(LINE).min(20) {
            prefetch(self.address().as_ptr().wrapping_add(line * LINE));
        }
    }

    /// Starts loading a linked node.
    #[inline(always)]
    pub(super) fn prefetch(self) {
        self.prefetch_bytes(Self::bytes(N));
    }

    /// Starts loading the keys of a linked node.
    #[inline(always)]
    pub(super) fn prefetch_keys(self) {
        self.prefetch_bytes(Self::values(N));
    }

    /// Starts loading the packed node on `side`, for a walk that has just entered this one.
    #[inline(always)]
    pub(super) unsafe fn prefetch_neighbour(self, side: Side) {
        // SAFETY: the type's contract.
        if let Some(next) = unsafe { self.neighbour(side) }.filter(|_| N > 1) {
            next.prefetch();
        }
    }

    /// The gap before the first entry, or the one after the last. A gap has the
    /// number of the slot to its right.
    #[inline(always)]
    pub(super) unsafe fn edge(self, side: Side) -> usize {
        // SAFETY: the type's contract, and the node is packed when it is read.
        if N == 1 { side as usize } else { unsafe { (*self.meta()).edges[side as usize].into() } }
    }

    /// The slots that hold entries.
    #[inline(always)]
    pub(super) unsafe fn slots(self) -> Range<usize> {
        // SAFETY: the type's contract.
        unsafe { self.edge(Side::Left)..self.edge(Side::Right) }
    }

    #[inline(always)]
    pub(super) unsafe fn len(self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.edge(Side::Right) - self.edge(Side::Left) }
    }

    #[inline(always)]
    pub(super) unsafe fn room(self) -> usize {
        // SAFETY: as in `edge`.
        if N == 1 { 1 } else { unsafe { (*self.meta()).room.into() } }
    }

    /// `N` must exceed 1, and exactly these slots must hold entries.
    #[inline(always)]
    unsafe fn set_slots(self, slots: Range<usize>) {
        // SAFETY: the caller's promise. `KEYS` makes `N` fit.
        unsafe {
            debug_assert!(N > 1 && slots.start <= slots.end && slots.end <= self.room());
            (*self.meta()).edges = [slots.start as u16, slots.end as u16];
        }
    }

    /// Where the key of the entry in `slot` lies. The first is parked in place 0, so
    /// that a search reads it without waiting for the edges.
    #[inline(always)]
    pub(super) unsafe fn place(self, slot: usize) -> usize {
        // SAFETY: the type's contract.
        if slot == unsafe { self.edge(Side::Left) } { 0 } else { slot }
    }

    /// `place` must be at most the room.
    #[inline(always)]
    pub(super) unsafe fn key_place(self, place: usize) -> *mut K {
        // SAFETY: the address is within the node, or just past its end.
        unsafe { self.address().as_ptr().add(Self::KEYS).cast::<K>().add(place) }
    }

    /// The key of the entry in `slot`.
    #[inline(always)]
    pub(super) unsafe fn key(self, slot: usize) -> *mut K {
        // SAFETY: `slot` holds an entry.
        unsafe { self.key_place(self.place(slot)) }
    }

    /// `slot` must be at most the room.
    #[inline(always)]
    pub(super) unsafe fn value(self, slot: usize) -> *mut V {
        // SAFETY: as in `key_place`.
        unsafe {
            let values =
                if N == 1 { offset_of!(Single<K, V>, value) } else { Self::values(self.room()) };
            self.address().as_ptr().add(values).cast::<V>().add(slot)
        }
    }
}
