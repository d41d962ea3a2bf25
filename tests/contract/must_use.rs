//! Each `#[must_use]` of std's. The compiler is the test: a line that draws no
//! warning leaves its expectation unfulfilled, which is an error here.

#![deny(unfulfilled_lint_expectations)]

use greedy_map::map::Entry;
use greedy_map::{PackedMap, PackedSet};

macro_rules! each_warns {
    ($($unused:expr),+ $(,)?) => {$(
        #[expect(unused_must_use)]
        {
            $unused;
        }
    )+};
}

#[test]
fn results_that_std_wants_used_warn_and_change_nothing() {
    let (mut map, mut set) = (PackedMap::from([(1, 1)]), PackedSet::from([1]));
    each_warns!(PackedMap::<u8, u8>::new(), map.len(), map.is_empty());
    each_warns!(map.iter(), map.iter_mut(), map.keys(), map.values(), map.values_mut());
    each_warns!(map.clone().into_keys(), map.clone().into_values());
    each_warns!(map.range(1..), map.range_mut(1..), map.extract_if(.., |_, _| true));
    let Entry::Occupied(entry) = map.entry(1) else { panic!("the key is missing") };
    each_warns!(entry.key(), entry.get(), entry.into_mut());

    each_warns!(PackedSet::<u8>::new(), set.len(), set.is_empty(), set.first(), set.last());
    each_warns!(set.is_disjoint(&set), set.is_subset(&set), set.is_superset(&set));
    each_warns!(set.iter(), set.range(1..), set.extract_if(.., |_| true));
    each_warns!(set.union(&set), set.intersection(&set));
    each_warns!(set.difference(&set), set.symmetric_difference(&set));
    assert_eq!((map.len(), set.len()), (1, 1));
}
