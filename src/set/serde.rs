//! A set is serialized as `BTreeSet` is: a serde sequence, in order.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use super::Set;

/// O(n). The output is exactly `BTreeSet`'s.
impl<T: Serialize, const N: usize> Serialize for Set<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// One [`insert`](Set::insert) for each value, so O(n) on sorted input. Memory
/// grows with the values read, whatever length the input declares.
impl<'de, T: Deserialize<'de> + Ord, const N: usize> Deserialize<'de> for Set<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(SetVisitor(PhantomData))
    }
}

struct SetVisitor<T, const N: usize>(PhantomData<Set<T, N>>);

impl<'de, T: Deserialize<'de> + Ord, const N: usize> Visitor<'de> for SetVisitor<T, N> {
    type Value = Set<T, N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Self::Value, A::Error> {
        let mut set = Set::new();
        while let Some(value) = input.next_element()? {
            set.insert(value);
        }
        set.map.store.reset_times();
        Ok(set)
    }
}
