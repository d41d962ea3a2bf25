//! The memory of one grove's nodes.
//!
//! A small map allocates each node by itself, and keeps at most one spare. So does a
//! map of large nodes, which gain nothing from their order. Any other takes its
//! nodes from slabs, where those given back wait in a free list.
//!
//! # Safety
//! Every unsafe method needs the same layout each time, which starts with a header.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ptr::NonNull;

use crate::tree::{Header, LINE, NodePtr};
use crate::tuning::{Rare, limits, reached};

/// It has no destructor: it ends with [`Pool::free`].
pub(super) struct Pool {
    /// The first place given back. Each holds the address of the next.
    free: Option<NodePtr>,
    slabs: Option<Box<Slabs>>,
}

struct Slabs {
    /// The first place of each slab, and the number of its places.
    all: Vec<(NodePtr, usize)>,
    /// The next place of the last slab that has never been used, and their number.
    fresh: (NodePtr, usize),
    /// The places in all slabs.
    room: usize,
    /// The pairs of neighbours that lie far apart.
    breaks: isize,
}

fn allocate(layout: Layout) -> NodePtr {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    let Some(memory) = NonNull::new(unsafe { alloc(layout) }) else { handle_alloc_error(layout) };
    NodePtr(memory.cast())
}

fn slab_layout(places: usize, layout: Layout) -> Layout {
    let size = layout.size().checked_mul(places);
    let slab = size.and_then(|size| Layout::from_size_align(size, layout.align()).ok());
    slab.unwrap_or_else(|| handle_alloc_error(layout))
}

#[inline]
fn wants_slabs(len: usize, layout: Layout) -> bool {
    len >= limits().slabs_from && layout.size() <= 4 * LINE
}

impl Slabs {
    #[cold]
    fn add(&mut self, places: usize, layout: Layout) {
        self.fresh = (allocate(slab_layout(places, layout)), places);
        self.all.push(self.fresh);
        self.room += places;
    }
}

impl Pool {
    /// A pool of the kind that suits `len` nodes. If it has slabs, they fit exactly.
    pub(super) fn with_room(len: usize, layout: Layout) -> Self {
        let slabs = wants_slabs(len, layout).then(|| {
            let fresh = (allocate(slab_layout(len, layout)), len);
            Box::new(Slabs { all: alloc::vec![fresh], fresh, room: len, breaks: 0 })
        });
        Pool { free: None, slabs }
    }

    #[inline]
    pub(super) fn has_slabs(&self) -> bool {
        self.slabs.is_some()
    }

    #[inline]
    pub(super) fn count_breaks(&mut self, more: isize) {
        if let Some(slabs) = &mut self.slabs {
            slabs.breaks += more;
        }
    }

    /// Whether `len` nodes would be better off in a new pool.
    #[inline]
    pub(super) fn is_untidy(&self, len: usize, layout: Layout) -> bool {
        let Some(slabs) = &self.slabs else { return wants_slabs(len, layout) };
        if slabs.room - len > (len / 8).max(len.min(limits().slabs_from)) {
            reached(Rare::Compacted);
            return true;
        }
        // A node that is out of place makes two breaks.
        let disordered = slabs.breaks as usize > len / 4 && len >= limits().ordered_from;
        if disordered {
            reached(Rare::Reordered);
        }
        disordered
    }

    /// A place with a fresh header. `len` places are in use.
    #[inline]
    pub(super) unsafe fn take(&mut self, len: usize, layout: Layout) -> NodePtr {
        // SAFETY: a free place holds the next one's address, a slab has the places
        // that `fresh` counts, and each place starts with room for a header.
        unsafe {
            let place = if let Some(place) = self.free {
                self.free = place.0.cast().read();
                place
            } else if let Some(slabs) = &mut self.slabs {
                if slabs.fresh.1 == 0 {
                    // Half of what may be free, so that a few removals do not undo it.
                    slabs.add((len / 16).max(limits().slabs_from.div_ceil(2)), layout);
                }
                let (place, left) = slabs.fresh;
                slabs.fresh = (NodePtr(place.0.byte_add(layout.size())), left - 1);
                place
            } else {
                allocate(layout)
            };
            place.0.write(Header::new());
            place
        }
    }

    /// Takes back a place of this pool that nobody uses again.
    #[inline]
    pub(super) unsafe fn give(&mut self, place: NodePtr, layout: Layout) {
        // SAFETY: the caller's promise. Without slabs, each place is an allocation.
        unsafe {
            if self.slabs.is_some() || self.free.is_none() {
                place.0.cast().write(self.free.replace(place));
            } else {
                dealloc(place.0.as_ptr().cast(), layout);
            }
        }
    }

    /// Frees the slabs, in which no place is used again, or else the spare.
    pub(super) unsafe fn free(self, layout: Layout) {
        // SAFETY: the caller's promise, and these are the layouts allocated.
        unsafe {
            match (self.slabs, self.free) {
                (Some(slabs), _) => {
                    for (slab, places) in slabs.all {
                        dealloc(slab.0.as_ptr().cast(), slab_layout(places, layout));
                    }
                }
                (None, Some(spare)) => dealloc(spare.0.as_ptr().cast(), layout),
                (None, None) => {}
            }
        }
    }

    /// Panics unless each place is in use by one of `nodes`, free or fresh, and only that.
    #[cfg(any(test, fuzzing))]
    pub(super) fn check(&self, nodes: &[NodePtr], breaks: isize, layout: Layout) {
        // SAFETY: a free place holds the next one's address.
        let free = core::iter::successors(self.free, |place| unsafe { place.0.cast().read() });
        let Some(slabs) = &self.slabs else {
            return assert!(
                free.take(2).filter(|spare| !nodes.contains(spare)).count()
                    == self.free.iter().len(),
                "a spare is in use, or has a twin"
            );
        };
        assert!(slabs.breaks == breaks, "the breaks are miscounted");
        let places = |(first, count): (NodePtr, usize)| {
            (0..count).map(move |at| first.0.addr().get() + at * layout.size())
        };
        let taken =
            nodes.iter().copied().chain(free.take(slabs.room)).map(|place| place.0.addr().get());
        let mut known = Vec::from_iter(taken.chain(places(slabs.fresh)));
        let mut owned = Vec::from_iter(slabs.all.iter().copied().flat_map(places));
        known.sort_unstable();
        owned.sort_unstable();
        assert!(known == owned && owned.len() == slabs.room, "a place is lost, shared or foreign");
    }
}
