//! What the lemmas are checked on: shapes of reference tree, orders of lookups, and their rows.

use greedy_map::GreedyMap;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Rng;

use crate::reference::Reference;

pub struct Lookup {
    pub key: usize,
    /// The keys touched, ascending.
    pub row: Vec<usize>,
}

/// Runs `searches` on a `GreedyMap` of the keys `0..keys`.
pub fn greedy(keys: usize, searches: impl IntoIterator<Item = usize>) -> Vec<Lookup> {
    let map = GreedyMap::from_iter((0..keys).map(|key| (key, ())));
    let look_up = |key| {
        assert!(map.contains_key(&key), "the proof is about hits");
        Lookup { key, row: map.touched().into_iter().copied().collect() }
    };
    searches.into_iter().map(look_up).collect()
}

pub struct Shape {
    pub name: &'static str,
    /// The reference tree on `n` keys.
    pub tree: fn(n: usize, &mut Rng) -> Reference,
}

pub const SHAPES: [Shape; 4] = [
    Shape { name: "balanced", tree: |n, _| Reference::balanced(n) },
    Shape { name: "left path", tree: |n, _| Reference::new(n, |keys| keys.end - 1) },
    Shape { name: "right path", tree: |n, _| Reference::new(n, |keys| keys.start + 1) },
    Shape {
        name: "random",
        tree: |n, rng| Reference::new(n, |keys| rng.random_range(keys.start + 1..keys.end)),
    },
];

pub struct Order {
    pub name: &'static str,
    /// The key of lookup `i`, among `n` keys.
    pub key: fn(i: usize, n: usize, &mut Rng) -> usize,
}

pub const ORDERS: [Order; 4] = [
    Order { name: "random", key: |_, n, rng| rng.random_range(0..n) },
    Order { name: "scan", key: |i, n, _| i % n },
    Order { name: "stride", key: |i, n, _| i * n.isqrt() % n },
    Order { name: "outside-in", key: |i, n, _| outside_in(i % n, n) },
];

/// The first key, the last, the second, the last but one, and so on.
fn outside_in(i: usize, n: usize) -> usize {
    if i.is_multiple_of(2) { i / 2 } else { n - 1 - i / 2 }
}
