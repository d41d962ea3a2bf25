//! The thresholds of every layer. They decide speed and memory, never an answer.
//!
//! Most guard a path that only large or odd shapes reach. So tests and the fuzzer
//! may swap them for tiny ones, and can ask which of those paths they have taken.

#[cfg(any(test, fuzzing))]
mod testing;

#[cfg(any(test, fuzzing))]
pub use testing::{limits, reached, times_reached, with_limits};

/// One set of thresholds.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// A search that passes more nodes than this in one plain group rebuilds the
    /// group as a split tree, and starts again at its top.
    pub deep_group: usize,
    /// Up to this many groups, a row is built with its farthest keys on top, which
    /// suits scattered lookups. A longer row comes from a scan, which will go on
    /// from the key, so the rest is built with the nearest on top.
    pub long_row: usize,
}

impl Limits {
    /// The thresholds that users get.
    pub const REAL: Limits = Limits { deep_group: 10, long_row: 20 };
}

/// A path that ordinary inputs seldom take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rare {
    /// A pass rebuilt a deep group.
    DeepGroup,
    /// A pass turned a long row.
    LongRow,
    /// A probe panicked in mid-pass.
    BrokenPass,
    /// A cursor went to a neighbour that was in the last row.
    NeighbourInRow,
    /// A reader found the lock taken, and walked the list.
    ListWalk,
    /// A full node passed entries to a neighbour.
    Spill,
    /// Two sparse nodes became one.
    Merge,
}

#[cfg(not(any(test, fuzzing)))]
#[inline(always)]
pub(crate) const fn limits() -> Limits {
    Limits::REAL
}

#[cfg(not(any(test, fuzzing)))]
#[inline(always)]
pub(crate) fn reached(_: Rare) {}
