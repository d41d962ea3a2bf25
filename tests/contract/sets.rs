//! Set algebra against `BTreeSet`, on sets of similar and of very different sizes.

use std::collections::BTreeSet;

use greedy_map::set::Set;
use proptest::collection::btree_set;
use proptest::prelude::*;

use crate::support::{for_each_node_size, seeded};

fn sets() -> impl Strategy<Value = BTreeSet<u16>> {
    prop_oneof![
        btree_set(0..400u16, 0..5),
        btree_set(0..400u16, 0..300),
        btree_set(399..600u16, 0..50)
    ]
}

/// Collects, checking at each step that the size hint is true and that a clone agrees.
fn collect<'a>(mut values: impl Iterator<Item = &'a u16> + Clone) -> Vec<u16> {
    let all: Vec<u16> = values.clone().copied().collect();
    for left in (0..=all.len()).rev() {
        let (low, high) = values.size_hint();
        assert!(low <= left && Some(left) <= high);
        assert_eq!(values.next(), all.get(all.len() - left));
    }
    assert_eq!(values.next(), None);
    all
}

fn algebra_agrees_with_std<const N: usize>() {
    proptest!(seeded(300), |(a in sets(), b in sets(), subset: bool)| {
        let b = if subset { &a | &b } else { b };
        let [x, y] = [&a, &b].map(|set| set.iter().copied().collect::<Set<u16, N>>());
        for ((x, y), (a, b)) in [((&x, &y), (&a, &b)), ((&y, &x), (&b, &a)), ((&x, &x), (&a, &a))] {
            prop_assert_eq!(collect(x.union(y)), collect(a.union(b)));
            prop_assert_eq!(collect(x.intersection(y)), collect(a.intersection(b)));
            prop_assert_eq!(collect(x.difference(y)), collect(a.difference(b)));
            prop_assert_eq!(collect(x.symmetric_difference(y)), collect(a.symmetric_difference(b)));
            prop_assert_eq!(x.is_subset(y), a.is_subset(b));
            prop_assert_eq!(x.is_superset(y), a.is_superset(b));
            prop_assert_eq!(x.is_disjoint(y), a.is_disjoint(b));
            prop_assert!((x | y).iter().eq(&(a | b)) && (x & y).iter().eq(&(a & b)));
            prop_assert!((x ^ y).iter().eq(&(a ^ b)) && (x - y).iter().eq(&(a - b)));
        }
    });
}

for_each_node_size!(algebra_agrees_with_std);
