//! Whether anyone reads the rows, and so whether Greedy must see every access.
//!
//! A program that reads the row after each operation makes its first operation
//! before its first reading. So a new tree sees a few accesses in full, unasked.
//!
//! ```text
//!               a few accesses          a reading              an access
//!   probation ─────────────────> off ─────────────> noticed ─────────────> observed
//!       └──────────────────────────────────────────────^
//! ```

#![deny(unsafe_code)]

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use crate::tuning::limits;

/// One of the three constants, or else the accesses left of probation.
pub(super) struct Watch(AtomicU8);

const OFF: u8 = 0;
const NOTICED: u8 = u8::MAX - 1;
const OBSERVED: u8 = u8::MAX;

impl Watch {
    pub(super) const fn new() -> Self {
        Watch(AtomicU8::new(OFF))
    }

    /// Starts probation, for a tree that has just been built.
    pub(super) fn restart(&mut self) {
        *self.0.get_mut() = if self.is_observed() { OBSERVED } else { limits().probation };
    }

    /// Whether Greedy must see every access.
    #[inline(always)]
    pub(super) fn is_on(&self) -> bool {
        self.0.load(Relaxed) != OFF
    }

    /// Whether a row has ever been read.
    #[inline]
    pub(super) fn is_observed(&self) -> bool {
        self.0.load(Relaxed) >= NOTICED
    }

    /// Records an access that Greedy is about to see because the watch is on.
    pub(super) fn count_access(&self) {
        _ = self.0.fetch_update(Relaxed, Relaxed, |state| match state {
            OFF | OBSERVED => None,
            NOTICED => Some(OBSERVED),
            left => Some(left - 1),
        });
    }

    /// Records a reading. Tells whether the last access was observed.
    pub(super) fn observe(&self) -> bool {
        self.0.fetch_max(NOTICED, Relaxed) == OBSERVED
    }
}
