//! `any::<Map<..>>()` and `any::<Set<..>>()` for property tests.

use alloc::collections::{BTreeMap, BTreeSet};

use proptest::arbitrary::{Arbitrary, StrategyFor, any_with};
use proptest::strategy::{MapInto, Strategy};

use crate::map::Map;
use crate::set::Set;

/// Takes `BTreeMap`'s parameters, and makes and shrinks the same entries from the
/// same seed. O(n log n) for each map.
///
/// For keys and values from strategies of your own, end
/// `proptest::collection::btree_map(..)` with `.prop_map_into()`.
///
/// ```
/// use greedy_map::PackedMap;
/// use proptest::prelude::*;
///
/// proptest!(|(map in any::<PackedMap<u8, bool>>())| {
///     prop_assert!(map.keys().is_sorted());
/// });
/// ```
impl<K: Arbitrary + Ord, V: Arbitrary, const N: usize> Arbitrary for Map<K, V, N> {
    type Parameters = <BTreeMap<K, V> as Arbitrary>::Parameters;
    type Strategy = MapInto<StrategyFor<BTreeMap<K, V>>, Self>;

    fn arbitrary_with(parameters: Self::Parameters) -> Self::Strategy {
        any_with::<BTreeMap<K, V>>(parameters).prop_map_into()
    }
}

/// Takes `BTreeSet`'s parameters, and makes and shrinks the same values from the
/// same seed. O(n log n) for each set.
///
/// ```
/// use greedy_map::PackedSet;
/// use proptest::prelude::*;
///
/// proptest!(|(set in any_with::<PackedSet<u32>>(((1..5).into(), ())))| {
///     prop_assert!((1..5).contains(&set.len()));
/// });
/// ```
impl<T: Arbitrary + Ord, const N: usize> Arbitrary for Set<T, N> {
    type Parameters = <BTreeSet<T> as Arbitrary>::Parameters;
    type Strategy = MapInto<StrategyFor<BTreeSet<T>>, Self>;

    fn arbitrary_with(parameters: Self::Parameters) -> Self::Strategy {
        any_with::<BTreeSet<T>>(parameters).prop_map_into()
    }
}
