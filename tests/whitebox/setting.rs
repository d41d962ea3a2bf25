//! Where a run of operations starts, and under which thresholds.

use arbitrary::Arbitrary;

use super::Map;
use super::keys::Key;
use super::ops::{RANKS, Value, entry, key};
use super::tuning::Limits;

#[derive(Clone, Copy, Debug, Default, Arbitrary)]
pub struct Setting {
    /// Without it, the thresholds are the real ones.
    pub tiny: Option<Tiny>,
    pub start: Start,
}

/// Thresholds so low that a few nodes take every rare path.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub struct Tiny {
    /// Whether they are 2 instead of 1.
    pub two: bool,
}

/// A shape that random operations seldom make: long rows and deep groups.
#[derive(Clone, Copy, Debug, Default, Arbitrary)]
pub struct Start([Option<Sweep>; 3]);

/// Inserts or lookups of many keys in a row.
#[derive(Clone, Copy, Debug, Arbitrary)]
struct Sweep {
    inserts: bool,
    descending: bool,
    /// Whether it starts with the lowest or highest rank, or else anywhere.
    from: Option<u16>,
    len: u16,
    /// Whether a lookup back at its start follows, whose row is the whole sweep.
    back: bool,
}

impl Setting {
    pub fn limits(self) -> Limits {
        self.tiny.map_or(Limits::REAL, Tiny::limits)
    }
}

impl Tiny {
    pub fn limits(self) -> Limits {
        let few = 1 + usize::from(self.two);
        Limits { deep_group: few, long_row: few }
    }
}

impl Start {
    pub fn shape<P: Default, const N: usize>(self, map: &mut Map<Key<P>, Value, N>) {
        for sweep in self.0.into_iter().flatten() {
            let from = sweep.from.unwrap_or(0) % RANKS;
            let ranks = (from..RANKS).take(usize::from(sweep.len % RANKS));
            let turned = |rank: u16| if sweep.descending { RANKS - 1 - rank } else { rank };
            for rank in ranks.map(turned) {
                if sweep.inserts || map.len() < 2 {
                    map.extend([entry(rank, 0)]);
                } else {
                    map.get(&key(rank));
                }
            }
            if sweep.back {
                map.get(&key(turned(from)));
            }
        }
    }
}
