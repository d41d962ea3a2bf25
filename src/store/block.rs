//! One node's memory: a header, then up to `N` keys, then their values.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::marker::PhantomData;
use core::mem::offset_of;
use core::ops::Range;
use core::ptr::{self, NonNull};
use core::sync::atomic::AtomicU16;
use core::sync::atomic::Ordering::Relaxed;

use crate::tree::{Header, LINE, NodePtr, Side, prefetch};

/// The layout for `N == 1`, which spends nothing on counting entries.
#[repr(C)]
struct Single<K, V> {
    header: Header,
    key: K,
    value: V,
}

/// The layout for `N > 1`. Neither layout is ever borrowed or moved as a whole.
#[repr(C)]
struct Packed<K, V, const N: usize> {
    header: Header,
    /// The slots `edges[0]..edges[1]` hold entries. With both edges free to
    /// move, either end of the node gains or loses an entry in constant time.
    edges: [u16; 2],
    /// The slot last found or filled, where the next search starts. Any value is valid.
    hint: AtomicU16,
    keys: [K; N],
    values: [V; N],
}

/// A pointer to a node, typed. It owns and borrows nothing.
///
/// # Safety
/// Every unsafe method needs the node alive and not being edited by another
/// thread. Those that edit it need it exclusively, with no entry borrowed.
pub(super) struct Block<K, V, const N: usize>(NodePtr, PhantomData<fn() -> (K, V)>);

impl<K, V, const N: usize> Clone for Block<K, V, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, const N: usize> Copy for Block<K, V, N> {}

impl<K, V, const N: usize> Block<K, V, N> {
    /// The layout, and the offsets of the keys and of the values.
    const SHAPE: (Layout, usize, usize) = {
        assert!(N >= 1 && N <= u16::MAX as usize, "a node holds from 1 to 65535 entries");
        if N == 1 {
            let layout = Layout::new::<Single<K, V>>();
            (layout, offset_of!(Single<K, V>, key), offset_of!(Single<K, V>, value))
        } else {
            let layout = Layout::new::<Packed<K, V, N>>();
            (layout, offset_of!(Packed<K, V, N>, keys), offset_of!(Packed<K, V, N>, values))
        }
    };

    /// Allocates an empty node, with all its room on the side `growing`.
    ///
    /// If `N` is 1 it looks full at once, so the caller must fill it at once.
    #[inline]
    pub(super) fn new(growing: Side) -> Self {
        let layout = Self::SHAPE.0;
        // SAFETY: the header makes the size non-zero, and the writes stay
        // within the layout chosen for this `N`.
        unsafe {
            let Some(memory) = NonNull::new(alloc(layout)) else { handle_alloc_error(layout) };
            memory.cast().write(Header::new());
            let block = Self::at(NodePtr(memory.cast()));
            if N > 1 {
                let edge = if growing == Side::Left { N } else { 0 };
                block.set_slots(edge..edge);
                (&raw mut (*block.packed()).hint).write(AtomicU16::new(0));
            }
            block
        }
    }

    /// Frees the node without dropping its entries. It must be in no list.
    #[inline]
    pub(super) unsafe fn free(self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { dealloc(self.0.0.as_ptr().cast(), Self::SHAPE.0) }
    }

    #[inline]
    pub(super) fn at(node: NodePtr) -> Self {
        Block(node, PhantomData)
    }

    #[inline]
    pub(super) fn node(self) -> NodePtr {
        self.0
    }

    #[inline]
    fn packed(self) -> *mut Packed<K, V, N> {
        self.0.0.as_ptr().cast()
    }

    #[inline]
    pub(super) unsafe fn neighbour(self, side: Side) -> Option<Self> {
        // SAFETY: the type's contract.
        unsafe { self.0.neighbour(side).map(Self::at) }
    }

    /// Starts loading the first `bytes` of the node, up to a limit that spares the cache.
    #[inline(always)]
    fn prefetch_bytes(self, bytes: usize) {
        for line in 0..bytes.div_ceil(LINE).min(20) {
            prefetch(self.0.0.as_ptr().wrapping_byte_add(line * LINE));
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_keys(self) {
        self.prefetch_bytes(Self::SHAPE.2);
    }

    /// Starts loading the packed node on `side`, for a walk that has just entered this one.
    #[inline(always)]
    pub(super) unsafe fn prefetch_neighbour(self, side: Side) {
        // SAFETY: the type's contract.
        if let Some(next) = unsafe { self.neighbour(side) }.filter(|_| N > 1) {
            next.prefetch_bytes(Self::SHAPE.0.size());
        }
    }

    /// The gap before the first entry, or the one after the last. A gap has the
    /// number of the slot to its right.
    #[inline]
    pub(super) unsafe fn edge(self, side: Side) -> usize {
        // SAFETY: the type's contract, and the node is `Packed` when it is read.
        if N == 1 { side as usize } else { unsafe { (*self.packed()).edges[side as usize].into() } }
    }

    /// The slots that hold entries.
    #[inline]
    pub(super) unsafe fn slots(self) -> Range<usize> {
        // SAFETY: the type's contract.
        unsafe { self.edge(Side::Left)..self.edge(Side::Right) }
    }

    #[inline]
    pub(super) unsafe fn len(self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.edge(Side::Right) - self.edge(Side::Left) }
    }

    /// `N` must exceed 1, and exactly these slots must hold entries.
    #[inline]
    unsafe fn set_slots(self, slots: Range<usize>) {
        debug_assert!(N > 1 && slots.start <= slots.end && slots.end <= N);
        // SAFETY: the caller's promise. `SHAPE` makes `N` fit.
        unsafe { (*self.packed()).edges = [slots.start as u16, slots.end as u16] }
    }

    /// The slot last found or filled, which may be out of date. `N` must exceed 1.
    #[inline]
    pub(super) unsafe fn hint(self) -> usize {
        // SAFETY: the node is `Packed`, and only the atomic is borrowed.
        unsafe { (*self.packed()).hint.load(Relaxed).into() }
    }

    /// `N` must exceed 1. Readers may call this at the same time.
    #[inline]
    pub(super) unsafe fn set_hint(self, slot: usize) {
        // SAFETY: as in `hint`.
        unsafe { (*self.packed()).hint.store(slot as u16, Relaxed) }
    }

    /// `slot` must be at most `N`.
    #[inline]
    pub(super) unsafe fn key(self, slot: usize) -> *mut K {
        // SAFETY: the address is within the node, or just past its end.
        unsafe { self.0.0.as_ptr().byte_add(Self::SHAPE.1).cast::<K>().add(slot) }
    }

    /// `slot` must be at most `N`.
    #[inline]
    pub(super) unsafe fn value(self, slot: usize) -> *mut V {
        // SAFETY: as in `key`.
        unsafe { self.0.0.as_ptr().byte_add(Self::SHAPE.2).cast::<V>().add(slot) }
    }

    /// Moves the bits of `slots` so that they start at slot `at` of `to`, which
    /// may be this node. Both ranges must lie within `0..N`.
    #[inline]
    unsafe fn copy(self, slots: Range<usize>, to: Self, at: usize) {
        debug_assert!(slots.end <= N && at + slots.len() <= N);
        if !slots.is_empty() {
            // SAFETY: the caller's promise.
            unsafe {
                ptr::copy(self.key(slots.start), to.key(at), slots.len());
                ptr::copy(self.value(slots.start), to.value(at), slots.len());
            }
        }
    }

    /// Moves all the entries so that they start at `start`, where they must fit.
    unsafe fn slide(self, start: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            self.copy(self.slots(), self, start);
            self.set_slots(start..start + self.len());
        }
    }

    /// Puts an entry into `gap`, and returns its slot. The node must have room.
    #[inline]
    pub(super) unsafe fn insert(self, mut gap: usize, key: K, value: V) -> usize {
        // SAFETY: each branch moves entries toward a slot that it knows is free.
        unsafe {
            if N > 1 {
                let Range { start, end } = self.slots();
                if start > 0 && gap - start <= end - gap {
                    self.copy(start..gap, self, start - 1);
                    self.set_slots(start - 1..end);
                    gap -= 1;
                } else {
                    if end == N {
                        self.slide(0);
                        gap -= start;
                    }
                    let Range { start, end } = self.slots();
                    self.copy(gap..end, self, gap + 1);
                    self.set_slots(start..end + 1);
                }
                if !Self::CHEAP_KEYS {
                    self.set_hint(gap);
                }
            } else {
                gap = 0;
            }
            self.key(gap).write(key);
            self.value(gap).write(value);
        }
        gap
    }

    /// Takes the entry out of `slot`, and returns it with the gap it leaves.
    ///
    /// If `N` is 1 the node still looks full, so the caller must free it at once.
    #[inline]
    pub(super) unsafe fn remove(self, slot: usize) -> ((K, V), usize) {
        // SAFETY: `slot` holds an entry, which is forgotten by closing the gap.
        unsafe {
            let entry = (self.key(slot).read(), self.value(slot).read());
            let Range { start, end } = self.slots();
            if N == 1 {
                (entry, 0)
            } else if slot - start < end - 1 - slot {
                self.copy(start..slot, self, start + 1);
                self.set_slots(start + 1..end);
                (entry, slot + 1)
            } else {
                self.copy(slot + 1..end, self, slot);
                self.set_slots(start..end - 1);
                (entry, slot)
            }
        }
    }

    /// Moves the `count` outermost entries on `side` to the facing end of `to`,
    /// which must have room. The entries that stay keep their slots.
    ///
    /// Returns the slot of the first entry moved. `N` must exceed 1.
    pub(super) unsafe fn pour(self, side: Side, count: usize, to: Self) -> usize {
        // SAFETY: `to` is slid until the room it has lies on the facing side.
        unsafe {
            let Range { start, end } = self.slots();
            match side {
                Side::Left => {
                    if to.edge(Side::Right) + count > N {
                        to.slide(0);
                    }
                    let theirs = to.slots();
                    self.copy(start..start + count, to, theirs.end);
                    self.set_slots(start + count..end);
                    to.set_slots(theirs.start..theirs.end + count);
                    theirs.end
                }
                Side::Right => {
                    if to.edge(Side::Left) < count {
                        to.slide(count);
                    }
                    let theirs = to.slots();
                    self.copy(end - count..end, to, theirs.start - count);
                    self.set_slots(start..end - count);
                    to.set_slots(theirs.start - count..theirs.end);
                    theirs.start - count
                }
            }
        }
    }
}
