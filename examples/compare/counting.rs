//! Counts the key comparisons that a contender makes, and the memory that it holds.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::race::contenders::{Contender, Key};
use crate::race::display::Progress;
use crate::race::workloads::queries;

thread_local! {
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
}

/// It has the size and the destructor of `K`, so that a map searches it as it would `K`.
#[derive(Clone)]
struct Counted<K>(K);

impl<K: Ord> Ord for Counted<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl<K: Ord> PartialOrd for Counted<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Counted<K> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Ord> Eq for Counted<K> {}

impl<K: Hash> Hash for Counted<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// The bytes that a new map asks of the allocator and keeps, its keys' included.
///
/// Counting slows every allocation in the program a little, but a timed lookup makes none.
pub fn bytes<K: Key>(contender: Contender, keys: &[K]) -> u64 {
    let mut map = None;
    let heap = allocation_counter::measure(|| map = Some(contender.collect(keys)));
    heap.bytes_current.unsigned_abs()
}

/// The comparisons of one run of the lookups on a new map. Building it is not counted.
pub fn comparisons<K: Key>(
    contender: Contender,
    keys: &[K],
    ranks: &[usize],
    batch: usize,
    progress: &Progress,
) -> u64 {
    if contender == Contender::Brie {
        // It compares integers as vectors, and never calls `Ord::cmp`.
        progress.advance(ranks.len());
        return 0;
    }
    let keys: Vec<Counted<K>> = keys.iter().cloned().map(Counted).collect();
    let mut map = contender.collect(&keys);
    COMPARISONS.set(0);
    for chunk in ranks.chunks(batch.min(1 << 16)) {
        map.get_all(&queries(&keys, chunk));
        progress.advance(chunk.len());
    }
    COMPARISONS.get()
}
