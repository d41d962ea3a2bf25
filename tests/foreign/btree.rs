//! `From`, to and from std's map and set.

use std::collections::{BTreeMap, BTreeSet};

use greedy_map::map::Map;
use greedy_map::set::Set;

use crate::assert_prints_alike;
use crate::support::for_each_node_size;
use crate::support::keys::{Key, comparisons};

const SIZES: [u32; 8] = [0, 1, 4, 5, 63, 64, 65, 3000];

fn keys(len: u32) -> impl Iterator<Item = Key> {
    (0..len).map(|n| Key::tagged(n * 2, n))
}

fn a_map_goes_there_and_back_in_linear_time<const N: usize>() {
    for len in SIZES {
        let std = BTreeMap::from_iter(keys(len).zip(100..));
        let (copy, mut ours, mut back) = (std.clone(), Map::<_, _, N>::new(), BTreeMap::new());
        assert_eq!(comparisons(|| ours = copy.into()), 0);
        assert_prints_alike(&ours, &std);
        assert_eq!(ours.len(), std.len());
        assert!(std.iter().all(|(key, value)| ours.get(key) == Some(value)));
        assert!(comparisons(|| back = ours.into()) <= 2 * u64::from(len));
        assert_prints_alike(back, std);
    }
}

fn a_set_goes_there_and_back_in_linear_time<const N: usize>() {
    for len in SIZES {
        let std = BTreeSet::from_iter(keys(len));
        let (copy, mut ours, mut back) = (std.clone(), Set::<_, N>::new(), BTreeSet::new());
        assert_eq!(comparisons(|| ours = copy.into()), 0);
        assert_prints_alike(&ours, &std);
        assert_eq!(ours.len(), std.len());
        assert!(std.iter().all(|key| ours.contains(key)));
        assert!(comparisons(|| back = ours.into()) <= 2 * u64::from(len));
        assert_prints_alike(back, std);
    }
}

for_each_node_size!(
    a_map_goes_there_and_back_in_linear_time,
    a_set_goes_there_and_back_in_linear_time,
);
