//! The same seed and parameters give the same entries, which shrink the same way.

use std::collections::{BTreeMap, BTreeSet};

use greedy_map::map::Map;
use greedy_map::set::Set;
use proptest::collection::size_range;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{for_each_node_size, seeded};

/// Some values of a strategy, each followed by the first steps of shrinking it.
fn history(strategy: impl Strategy) -> Vec<String> {
    let mut runner = TestRunner::new(seeded(1));
    let mut seen = Vec::new();
    for _ in 0..8 {
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        for step in 0..20 {
            seen.push(format!("{:?}", tree.current()));
            if !(if step % 3 == 2 { tree.complicate() } else { tree.simplify() }) {
                break;
            }
        }
    }
    seen
}

fn the_same_seed_gives_stds_values<const N: usize>() {
    assert_eq!(history(any::<Map<u8, i16, N>>()), history(any::<BTreeMap<u8, i16>>()));
    assert_eq!(history(any::<Set<u8, N>>()), history(any::<BTreeSet<u8>>()));
}

fn the_parameters_are_stds<const N: usize>() {
    let for_maps = || (size_range(70..90), (), (size_range(2), ()));
    assert_eq!(
        history(any_with::<Map<u32, Vec<bool>, N>>(for_maps())),
        history(any_with::<BTreeMap<u32, Vec<bool>>>(for_maps())),
    );
    assert_eq!(
        history(any_with::<Set<u32, N>>((size_range(3), ()))),
        history(any_with::<BTreeSet<u32>>((size_range(3), ()))),
    );
}

for_each_node_size!(the_same_seed_gives_stds_values, the_parameters_are_stds);
