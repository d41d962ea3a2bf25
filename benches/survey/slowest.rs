//! The slowest single steps, which the mean of many hides.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hint::black_box;

use anyhow::Result;
use greedy_map::PACKED;

use crate::race::contenders::Contender;
use crate::race::display::table;
use crate::race::timing::{median, timed};
use crate::race::workloads::{INTEGERS, SEED, integer_keys, shuffled};
use crate::{ROUNDS, Trio, ranks, with_map};

thread_local!(static COMPARISONS: Cell<u64> = const { Cell::new(0) });

#[derive(Clone, Copy, PartialEq, Eq)]
struct Counted(u64);

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn row(label: String, cell: impl FnMut(usize) -> String) -> Vec<String> {
    [label].into_iter().chain((0..Contender::MAIN.len()).map(cell)).collect()
}

pub fn run() -> Result<()> {
    let mut rows = Vec::from([1_000, 1_000_000, 10_000_000].map(lookup_after_a_scan));
    rows.extend([most_comparisons(1 << 22), slowest_insert()]);
    let header = row("slowest".into(), |index| Contender::MAIN[index].name().into());
    println!("{}", table(header, 1, rows));
    Ok(())
}

/// The step of a scan that takes one key from each node, which leaves the deepest tree.
fn step(index: usize) -> usize {
    if Contender::MAIN[index] == Contender::Packed { PACKED } else { 1 }
}

/// After a scan, the first key's row is the whole map. The next lookup, in the
/// middle, rebuilds that row as a split tree.
fn lookup_after_a_scan(n: usize) -> Vec<String> {
    let keys = integer_keys(n, SEED);
    let trio = Trio::new(&keys);
    row(format!("µs for a lookup after a scan of {n}"), |index| {
        let micros = median((0..ROUNDS).map(|_| {
            with_map!(&trio, index, map => {
                keys.iter().step_by(step(index)).for_each(|key| _ = black_box(map.get(key)));
                timed(|| map.get(&keys[0])).1.max(timed(|| map.get(&keys[n / 2])).1) / 1000.0
            })
        }));
        format!("{micros:.1}")
    })
}

/// Over a scan, a return to its start, and uniform lookups.
fn most_comparisons(n: usize) -> Vec<String> {
    let keys = Vec::from_iter(integer_keys(n, SEED).into_iter().map(Counted));
    let (trio, uniform) = (Trio::new(&keys), ranks("uniform", n));
    row(format!("comparisons in a lookup among {n}"), |index| {
        let count = |rank: usize| {
            COMPARISONS.set(0);
            with_map!(&trio, index, map => black_box(map.get(&keys[rank])));
            COMPARISONS.get()
        };
        let scan = (0..n).step_by(step(index));
        scan.chain([0]).chain(uniform.iter().copied()).map(count).max().unwrap_or(0).to_string()
    })
}

/// The least of the rounds' slowest, which may still be an interrupt. An insert's best time
/// in any round would hide a `GreedyMap`'s moves: when they come depends on addresses.
fn slowest_insert() -> Vec<String> {
    let keys = shuffled(integer_keys(INTEGERS, SEED), SEED);
    row(format!("µs for one of {INTEGERS} random inserts"), |index| {
        let slowest = (0..ROUNDS).map(|_| {
            with_map!(&mut Trio::new(&[]), index, map => {
                keys.iter().map(|&key| timed(|| map.insert(key, key)).1).fold(0.0, f64::max)
            })
        });
        format!("{:.1}", slowest.fold(f64::INFINITY, f64::min) / 1000.0)
    })
}
