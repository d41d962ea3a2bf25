//! The packed map and set under the names and paths of `std::collections`.
//!
//! Change `std::collections` to `greedy_map::collections` in the `use` lines.
//! Iterators and entries have std's parameters here, so code that names them
//! stays as it is.
//!
//! ```
//! use greedy_map::collections::{BTreeMap, btree_map};
//!
//! fn words(counts: &BTreeMap<String, u32>) -> btree_map::Keys<'_, String, u32> {
//!     counts.keys()
//! }
//!
//! let mut counts = BTreeMap::new();
//! for word in "to be or not to be".split(' ') {
//!     match counts.entry(word.to_string()) {
//!         btree_map::Entry::Occupied(mut seen) => *seen.get_mut() += 1,
//!         btree_map::Entry::Vacant(new) => _ = new.insert(1),
//!     }
//! }
//! assert!(words(&counts).eq(["be", "not", "or", "to"]));
//! ```
//!
//! # The `use` lines that differ
//!
//! These types are aliases, and Rust does not import an enum's variants through
//! an alias. Take them from [`map::Entry`](crate::map::Entry), the same enum:
//!
//! ```
//! use greedy_map::collections::BTreeMap;
//! use greedy_map::map::Entry::{Occupied, Vacant};
//!
//! let mut map = BTreeMap::from([(1, 'a')]);
//! assert!(matches!(map.entry(1), Occupied(_)));
//! assert!(matches!(map.entry(2), Vacant(_)));
//! ```
//!
//! Only the ordered map and set are here. `HashMap`, `VecDeque` and the rest
//! keep a `use` line of std's.

pub mod btree_map;
pub mod btree_set;

/// [`PackedMap`](crate::PackedMap), under std's name.
///
/// See [`Map`](crate::map::Map) for its methods and their costs.
///
/// ```
/// use greedy_map::collections::BTreeMap;
///
/// let moons = BTreeMap::from([("Mars", 2), ("Earth", 1)]);
/// assert_eq!(moons.first_key_value(), Some((&"Earth", &1)));
/// ```
pub type BTreeMap<K, V> = crate::PackedMap<K, V>;

/// [`PackedSet`](crate::PackedSet), under std's name.
///
/// See [`Set`](crate::set::Set) for its methods and their costs.
///
/// ```
/// use greedy_map::collections::BTreeSet;
///
/// assert_eq!(BTreeSet::from_iter("banana".chars()).len(), 3);
/// ```
pub type BTreeSet<T> = crate::PackedSet<T>;
