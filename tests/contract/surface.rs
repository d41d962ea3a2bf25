//! One program that uses every stable method, compiled against std and against
//! our names by a change of its `use` line. All must print the same. A second
//! program does so for the names of the iterators and entries.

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

mod collections {
    use greedy_map::collections::{BTreeMap, BTreeSet, btree_map::Entry};
    include!("program.rs");
}

mod standard_names {
    use std::collections::{BTreeMap, BTreeSet, btree_map, btree_set};
    include!("names.rs");
}

mod our_names {
    use greedy_map::collections::{BTreeMap, BTreeSet, btree_map, btree_set};
    include!("names.rs");
}

#[test]
fn a_change_of_the_use_line_changes_no_answer() {
    let expected = standard::run();
    for ours in [greedy::run(), packed::run(), collections::run()] {
        assert_eq!(ours.len(), expected.len());
        for (ours, expected) in ours.iter().zip(&expected) {
            assert_eq!(ours, expected);
        }
    }
}

#[test]
fn every_type_has_stds_name_and_parameters() {
    assert_eq!(our_names::run(), standard_names::run());
}

#[test]
fn stds_names_are_the_packed_types() {
    use greedy_map::collections::{BTreeMap, BTreeSet};
    use greedy_map::map::Entry::{Occupied, Vacant};

    let mut map: greedy_map::PackedMap<u8, u8> = BTreeMap::from([(1, 1)]);
    let set: greedy_map::PackedSet<u8> = BTreeSet::from([1]);
    assert!(map.keys().eq(&set));
    assert!(matches!(map.entry(1), Occupied(_)) && matches!(map.entry(2), Vacant(_)));
}

#[test]
#[should_panic(expected = "no entry found for key")]
fn indexing_with_a_missing_key_panics() {
    _ = greedy_map::PackedMap::from([(1, 1)])[&2];
}
