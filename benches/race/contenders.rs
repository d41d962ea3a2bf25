//! The maps that race, behind one interface.

use std::collections::BTreeMap;
use std::hash::Hash;

use ahash::AHashMap;
use greedy_map::{GreedyMap, PackedMap};
use serde::{Serialize, Serializer};
use splay_tree::SplayMap;
use sweep_bptree::BPlusTreeMap;

/// A type that every contender accepts as its key.
pub trait Key: Ord + Hash + Clone + 'static {}

impl<K: Ord + Hash + Clone + 'static> Key for K {}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contender {
    BTree,
    Greedy,
    Packed,
    Splay,
    Sweep,
    Hash,
}

/// A macro, so that a program that only looks up compiles no other method.
macro_rules! collect_ordered {
    ($contender:ident, $keys:ident, $entries:ident => $hash:expr) => {{
        let $entries = $keys.iter().cloned().zip(0..);
        match $contender {
            Contender::BTree => Box::new(BTreeMap::from_iter($entries)),
            Contender::Greedy => Box::new(GreedyMap::from_iter($entries)),
            Contender::Packed => Box::new(PackedMap::from_iter($entries)),
            Contender::Splay => Box::new(SplayMap::from_iter($entries)),
            // Its bulk load needs at least one entry.
            Contender::Sweep if $keys.is_empty() => Box::new(BPlusTreeMap::<K, u64>::new()),
            Contender::Sweep => Box::new(BPlusTreeMap::<K, u64>::from_iter($entries)),
            Contender::Hash => $hash,
        }
    }};
}

impl Contender {
    /// The baseline comes first.
    pub const ALL: [Contender; 6] = {
        use Contender::*;
        [BTree, Greedy, Packed, Splay, Sweep, Hash]
    };

    /// All but the hash map.
    pub const ORDERED: &[Contender] = Self::ALL.split_at(5).0;

    /// The baseline and this crate's maps.
    pub const MAIN: &[Contender] = Self::ALL.split_at(3).0;

    pub fn name(self) -> &'static str {
        match self {
            Contender::BTree => "BTreeMap",
            Contender::Greedy => "GreedyMap",
            Contender::Packed => "PackedMap",
            Contender::Splay => "splay_tree",
            Contender::Sweep => "sweep-bptree",
            Contender::Hash => "ahash",
        }
    }

    /// Collects a map from each key to its index.
    pub fn collect<K: Key>(self, keys: &[K]) -> Box<dyn Racer<K>> {
        collect_ordered!(self, keys, entries => Box::new(AHashMap::from_iter(entries)))
    }

    /// [`Contender::collect`] for one of [`Contender::ORDERED`].
    pub fn collect_ordered<K: Key>(self, keys: &[K]) -> Box<dyn OrderedRacer<K>> {
        collect_ordered!(self, keys, entries => panic!("a hash map has no order"))
    }
}

impl Serialize for Contender {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// Folds one answer into a checksum that depends on the order of the answers.
#[inline]
pub fn tally(sum: u64, answer: Option<u64>) -> u64 {
    sum.rotate_left(1).wrapping_add(answer.unwrap_or(u64::MAX))
}

/// A map. Each method is a whole loop, so that no lookup pays for the dynamic
/// call, and returns a checksum of the answers.
pub trait Racer<K> {
    fn get_all(&mut self, queries: &[K]) -> u64;
}

pub trait OrderedRacer<K>: Racer<K> {
    fn insert_all(&mut self, keys: &[K]) -> u64;
    /// Inserts each key and pops the first entry.
    fn rotate(&mut self, keys: &[K]) -> u64;
    /// Inserts each key that is marked `true`, and removes the others.
    fn churn(&mut self, edits: &[(K, bool)]) -> u64;
    fn iterate(&self) -> u64;
}

macro_rules! racer {
    ($map:ty) => {
        impl<K: Key> Racer<K> for $map {
            fn get_all(&mut self, queries: &[K]) -> u64 {
                queries.iter().fold(0, |sum, key| tally(sum, self.get(key).copied()))
            }
        }
    };
    ($map:ty, $pop_first:expr) => {
        racer!($map);

        impl<K: Key> OrderedRacer<K> for $map {
            fn insert_all(&mut self, keys: &[K]) -> u64 {
                let entries = keys.iter().cloned().zip(0..);
                entries.fold(0, |sum, (key, value)| tally(sum, self.insert(key, value)))
            }

            fn rotate(&mut self, keys: &[K]) -> u64 {
                keys.iter().cloned().zip(0..).fold(0, |sum, (key, value)| {
                    self.insert(key, value);
                    tally(sum, $pop_first(&mut *self).map(|(_, value): (K, u64)| value))
                })
            }

            fn churn(&mut self, edits: &[(K, bool)]) -> u64 {
                edits.iter().zip(0..).fold(0, |sum, ((key, insert), value)| {
                    let old =
                        if *insert { self.insert(key.clone(), value) } else { self.remove(key) };
                    tally(sum, old)
                })
            }

            fn iterate(&self) -> u64 {
                let mut sum = 0;
                for (_, &value) in self.iter() {
                    sum = tally(sum, Some(value));
                }
                sum
            }
        }
    };
}

racer!(BTreeMap<K, u64>, BTreeMap::pop_first);
racer!(GreedyMap<K, u64>, GreedyMap::pop_first);
racer!(PackedMap<K, u64>, PackedMap::pop_first);
racer!(SplayMap<K, u64>, SplayMap::take_smallest);
racer!(BPlusTreeMap<K, u64>, pop_first_by_key);
racer!(AHashMap<K, u64>);

fn pop_first_by_key<K: Key>(map: &mut BPlusTreeMap<K, u64>) -> Option<(K, u64)> {
    let key = map.iter().next()?.0.clone();
    map.remove(&key).map(|value| (key, value))
}
