//! What one reader remembers: the node it found last, and how Greedy is doing.
//!
//! Threads may share a lane, so each field is atomic. None is updated atomically,
//! since any mix of values that were once stored is valid.

#![deny(unsafe_code)]

use alloc::boxed::Box;
use core::ptr::{self, NonNull};
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicIsize, AtomicPtr, AtomicU8};

use crate::tree::{Header, NodePtr, Side};
use crate::tuning::{Rare, limits, reached};

pub(crate) struct Lane {
    last: AtomicPtr<Header>,
    /// The root that this lane's last pass left, if it may expect to find it again.
    root: AtomicPtr<Header>,
    /// Above zero, Greedy's credit. Below, minus the searches that it has yet to sit
    /// out. At zero it is due a new stake.
    credit: AtomicIsize,
    /// A [`Way`].
    way: AtomicU8,
}

/// How a lane's last access went.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    /// It was to the last node, with no search.
    Stayed,
    /// A pass arrived.
    Passed,
    /// A pass was cut short, and then the index found the last node.
    CutShort,
    /// The index found the last node.
    Indexed,
    /// It was to the first node of the list, and left the last node as it was.
    Front,
    /// It was to the other end.
    Back,
}

impl Way {
    const ALL: [Way; 6] =
        [Way::Stayed, Way::Passed, Way::CutShort, Way::Indexed, Way::Front, Way::Back];

    pub(super) fn to_end(side: Side) -> Way {
        [Way::Front, Way::Back][side]
    }
}

fn load(node: &AtomicPtr<Header>) -> Option<NodePtr> {
    NonNull::new(node.load(Relaxed)).map(NodePtr)
}

fn store(place: &AtomicPtr<Header>, node: Option<NodePtr>) {
    place.store(node.map_or(ptr::null_mut(), |node| node.0.as_ptr()), Relaxed);
}

impl Lane {
    pub(super) const fn new() -> Self {
        Lane {
            last: AtomicPtr::new(ptr::null_mut()),
            root: AtomicPtr::new(ptr::null_mut()),
            credit: AtomicIsize::new(0),
            way: AtomicU8::new(Way::Stayed as u8),
        }
    }

    pub(super) fn restart(&self) {
        store(&self.last, None);
        store(&self.root, None);
        self.credit.store(0, Relaxed);
        self.note(Way::Stayed);
    }

    /// Relaxed is enough to read the node: it was written under `&mut`.
    #[inline(always)]
    pub(super) fn last(&self) -> Option<NodePtr> {
        load(&self.last)
    }

    pub(super) fn way(&self) -> Way {
        Way::ALL[usize::from(self.way.load(Relaxed))]
    }

    /// Whether the last search needed the index, and so the next is unlikely to be near.
    #[inline(always)]
    pub(crate) fn is_scattered(&self) -> bool {
        self.way.load(Relaxed) == Way::Indexed as u8
    }

    #[inline(always)]
    pub(super) fn note(&self, way: Way) {
        self.way.store(way as u8, Relaxed);
    }

    #[inline(always)]
    pub(super) fn found(&self, node: NodePtr, way: Way) {
        store(&self.last, Some(node));
        self.note(way);
    }

    /// Records that the last node held the key sought.
    #[inline(always)]
    pub(crate) fn stay(&self) {
        // Reading first lets readers of one node share the cache line.
        if self.way.load(Relaxed) != Way::Stayed as u8 {
            self.note(Way::Stayed);
        }
    }

    /// Lets go of `node`, which is leaving the list by way of the root.
    pub(super) fn forget(&self, node: NodePtr) {
        if self.last() == Some(node) {
            store(&self.last, None);
        }
        if load(&self.root).is_some() {
            store(&self.root, None);
        }
    }

    /// Whether Greedy is resting. If so, this search counts toward its rest.
    #[inline(always)]
    pub(super) fn sits_out(&self) -> bool {
        let credit = self.credit.load(Relaxed);
        if credit < 0 {
            self.credit.store(credit + 1, Relaxed);
        }
        credit < 0
    }

    /// Whether another lane has moved the root since this one's last pass.
    #[inline]
    pub(super) fn is_overtaken(&self, root: Option<NodePtr>) -> bool {
        load(&self.root).is_some_and(|left| Some(left) != root)
    }

    /// Books a pass that left `root` on top, and gained or lost `balance`.
    #[inline]
    pub(super) fn settle(&self, root: NodePtr, balance: isize, stake: isize, cap: isize) {
        let credit = Some(self.credit.load(Relaxed)).filter(|&credit| credit > 0).unwrap_or(stake);
        let credit = credit.saturating_add(balance);
        if credit > 0 {
            self.credit.store(credit.min(cap), Relaxed);
            store(&self.root, Some(root));
        } else {
            reached(Rare::Rest);
            self.rest();
        }
    }

    pub(super) fn rest(&self) {
        self.credit.store(-limits().rest, Relaxed);
        store(&self.root, None);
    }

    #[cfg(test)]
    pub(super) fn is_resting(&self) -> bool {
        self.credit.load(Relaxed) < 0
    }
}

#[repr(align(64))]
struct OnItsOwnLine(Lane);

/// A lane for each reading thread, as far as they go round.
pub(super) struct Lanes([OnItsOwnLine; 16]);

impl Lanes {
    pub(super) fn new() -> Box<Self> {
        Box::new(Lanes([const { OnItsOwnLine(Lane::new()) }; 16]))
    }

    #[inline(always)]
    pub(super) fn own(&self) -> &Lane {
        &self.0[thread_number() % self.0.len()].0
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Lane> {
        self.0.iter().map(|line| &line.0)
    }
}

/// Threads are numbered as they first ask, so those that start together differ.
#[cfg(feature = "std")]
#[inline(always)]
fn thread_number() -> usize {
    std::thread_local!(static NUMBER: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

    #[cold]
    fn draw() -> usize {
        static DRAWN: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(1);
        NUMBER.set(DRAWN.fetch_add(1, Relaxed));
        NUMBER.get()
    }

    match NUMBER.get() {
        0 => draw(),
        number => number,
    }
}

/// Without `std`, a hash of where the stack lies tells most threads apart.
#[cfg(not(feature = "std"))]
#[inline(always)]
fn thread_number() -> usize {
    let local = 0u8;
    let region = ((&raw const local).addr() >> 18) as u32;
    (region.wrapping_mul(0x9e37_79b9) >> 28) as usize
}
