//! Moving entries into, out of and between nodes.
//!
//! Between calls the first key is parked in slot 0. A move that may change which
//! key is first puts it back in its own slot, and parks the new first key last.

use core::ops::Range;
use core::ptr;

use super::Block;
use crate::tree::Side;

impl<K, V, const N: usize> Block<K, V, N> {
    /// Moving this many more entries costs less than a mispredicted choice of side.
    const FEW: usize = 384 / (size_of::<K>() + size_of::<V>() + 1);

    #[inline(always)]
    unsafe fn unpark(self) {
        // SAFETY: if there is an entry, both slots are in the node.
        unsafe {
            if self.len() > 0 {
                self.key_place(self.edge(Side::Left)).copy_from(self.key_place(0), 1);
            }
        }
    }

    #[inline(always)]
    unsafe fn park(self) {
        // SAFETY: as in `unpark`. Slot 0 is free, or the first key's own.
        unsafe {
            if self.len() > 0 {
                self.key_place(0).copy_from(self.key_place(self.edge(Side::Left)), 1);
            }
        }
    }

    /// Moves the bits of `slots` so that they start at slot `at` of `to`, which may be
    /// this node. Both ranges must be within the room, and no key in them parked.
    #[inline]
    unsafe fn copy(self, slots: Range<usize>, to: Self, at: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            debug_assert!(slots.end <= self.room() && at + slots.len() <= to.room());
            if !slots.is_empty() {
                ptr::copy(self.key_place(slots.start), to.key_place(at), slots.len());
                ptr::copy(self.value(slots.start), to.value(at), slots.len());
            }
        }
    }

    /// Moves all the entries, unparked, so that they start at `start`, where they must fit.
    #[inline(never)]
    unsafe fn slide(self, start: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            self.copy(self.slots(), self, start);
            self.set_slots(start..start + self.len());
        }
    }

    /// Fills `slot`, which must be free and within the room, and parks nothing.
    #[inline(always)]
    pub(in crate::store) unsafe fn write(self, slot: usize, key: K, value: V) {
        // SAFETY: the caller's promise.
        unsafe {
            self.key_place(slot).write(key);
            self.value(slot).write(value);
        }
    }

    /// Takes the entry out of `slot`, which the caller then treats as free.
    #[inline(always)]
    pub(in crate::store) unsafe fn read(self, slot: usize) -> (K, V) {
        // SAFETY: the caller's promise.
        unsafe { (self.key(slot).read(), self.value(slot).read()) }
    }

    /// Fills a packed node that is empty from slot 0 up, until it or `entries` runs
    /// out. If that panics, the node has the entries so far.
    #[inline]
    pub(in crate::store) unsafe fn fill(self, entries: &mut impl Iterator<Item = (K, V)>) {
        // SAFETY: each slot is within the room, and counted once it is filled.
        unsafe {
            for slot in 0..self.room() {
                let Some((key, value)) = entries.next() else { return };
                self.write(slot, key, value);
                self.set_slots(0..slot + 1);
            }
        }
    }

    /// Puts an entry into `gap`, and returns its slot. The node must be packed and have room.
    #[inline]
    pub(in crate::store) unsafe fn insert(self, mut gap: usize, key: K, value: V) -> usize {
        // SAFETY: each branch moves entries toward a slot that it knows is free.
        unsafe {
            let Range { start, mut end } = self.slots();
            let blocked = end == self.room();
            if start > 0 && (gap - start <= end - gap || blocked && gap < end) {
                self.unpark();
                self.copy(start..gap, self, start - 1);
                gap -= 1;
                self.write(gap, key, value);
                self.set_slots(start - 1..end);
                self.park();
            } else {
                // The first key stays the first, or else it is in slot 0 and moves as any other.
                if blocked {
                    self.unpark();
                    self.slide(0);
                    (gap, end) = (gap - start, end - start);
                }
                self.copy(gap..end, self, gap + 1);
                self.write(gap, key, value);
                self.set_slots(self.edge(Side::Left)..end + 1);
            }
            if !Self::CHEAP_KEYS {
                self.set_hint(gap);
            }
        }
        gap
    }

    /// Takes the outermost entry on `side` out of a packed node, which must have one.
    #[inline(always)]
    pub(in crate::store) unsafe fn pop(self, side: Side) -> (K, V) {
        // SAFETY: the slot holds an entry, which is forgotten by moving the edge past it.
        unsafe {
            let Range { start, end } = self.slots();
            let entry = self.read(if side == Side::Left { start } else { end - 1 });
            if side == Side::Left {
                self.set_slots(start + 1..end);
                self.park();
            } else {
                self.set_slots(start..end - 1);
            }
            entry
        }
    }

    /// Takes the entry out of `slot` of a packed node, and returns it with the gap it leaves.
    #[inline(always)]
    pub(in crate::store) unsafe fn remove(self, slot: usize) -> ((K, V), usize) {
        // SAFETY: `slot` holds an entry, which is forgotten by closing the gap.
        unsafe {
            let Range { start, end } = self.slots();
            if slot == start {
                return (self.pop(Side::Left), slot + 1);
            }
            let entry = self.read(slot);
            if slot - start + Self::FEW < end - 1 - slot {
                self.unpark();
                self.copy(start..slot, self, start + 1);
                self.set_slots(start + 1..end);
                self.park();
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
    #[inline(never)]
    pub(in crate::store) unsafe fn pour(self, side: Side, count: usize, to: Self) -> usize {
        // SAFETY: `to` is slid until the room it has lies on the facing side.
        unsafe {
            self.unpark();
            to.unpark();
            let Range { start, end } = self.slots();
            let (moved, kept, first) = match side {
                Side::Left => {
                    if to.edge(Side::Right) + count > to.room() {
                        to.slide(0);
                    }
                    (start..start + count, start + count..end, to.edge(Side::Right))
                }
                Side::Right => {
                    if to.edge(Side::Left) < count {
                        to.slide(count);
                    }
                    (end - count..end, start..end - count, to.edge(Side::Left) - count)
                }
            };
            self.copy(moved, to, first);
            self.set_slots(kept);
            to.set_slots(to.edge(Side::Left).min(first)..to.edge(Side::Right).max(first + count));
            self.park();
            to.park();
            first
        }
    }

    /// Drops the entries of a packed node for which `keep` says `false`, and counts
    /// them off `len`. If user code panics, the node keeps those not yet judged.
    #[inline]
    pub(in crate::store) unsafe fn retain(
        self,
        len: &mut usize,
        keep: &mut impl FnMut(&K, &mut V) -> bool,
    ) {
        /// An unparked node with a hole in its slots, which it closes when dropped.
        struct Holed<'a, K, V, const N: usize>(Block<K, V, N>, Range<usize>, &'a mut usize);

        impl<K, V, const N: usize> Drop for Holed<'_, K, V, N> {
            #[inline]
            fn drop(&mut self) {
                let Holed(block, hole, len) = self;
                // SAFETY: the slots outside the hole hold entries.
                unsafe {
                    let Range { start, end } = block.slots();
                    block.copy(hole.end..end, *block, hole.start);
                    block.set_slots(start..end - hole.len());
                    block.park();
                }
                **len -= hole.len();
            }
        }

        // SAFETY: an entry joins the hole before it is dropped, and a kept one
        // moves to the start of the hole, which moves on.
        unsafe {
            self.unpark();
            let slots = self.slots();
            let mut holed = Holed(self, slots.start..slots.start, len);
            for slot in slots {
                let (key, value) = (self.key_place(slot), self.value(slot));
                let kept = keep(&*key, &mut *value);
                holed.1.end += 1;
                if kept {
                    self.key_place(holed.1.start).copy_from(key, 1);
                    self.value(holed.1.start).copy_from(value, 1);
                    holed.1.start += 1;
                } else {
                    drop((key.read(), value.read()));
                }
            }
        }
    }
}
