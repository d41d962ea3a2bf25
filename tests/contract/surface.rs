//! One program that uses every stable method, compiled against std and against
//! both aliases by a change of its `use` line. All three must print the same.

mod standard {
    use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};
    include!("program.rs");
}

mod greedy {
    use greedy_map::{GreedyMap as BTreeMap, GreedySet as BTreeSet, map::Entry};
    include!("program.rs");
}

mod packed {
    use greedy_map::{PackedMap as BTreeMap, PackedSet as BTreeSet, map::Entry};
    include!("program.rs");
}

#[test]
fn a_change_of_the_use_line_changes_no_answer() {
    let expected = standard::run();
    for ours in [greedy::run(), packed::run()] {
        assert_eq!(ours.len(), expected.len());
        for (ours, expected) in ours.iter().zip(&expected) {
            assert_eq!(ours, expected);
        }
    }
}

#[test]
#[should_panic(expected = "no entry found for key")]
fn indexing_with_a_missing_key_panics() {
    _ = greedy_map::PackedMap::from([(1, 1)])[&2];
}
