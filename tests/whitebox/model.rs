//! Random sequences of all operations, against `BTreeMap`.

use std::ops::Bound::{Included, Unbounded};
use std::vec::Vec;

use arbitrary::{Arbitrary, Unstructured};
use proptest::collection::vec;
use proptest::prelude::*;

use super::keys::Hook;
use super::ops::{Action, Ends, Move, Op, Run};
use super::script::{self, Temper};
use super::support::{for_each_node_size, seeded};

/// Steps in the fuzzer's own encoding, of which `share` in 8 get a `temper`.
fn steps(
    share: u32,
    temper: impl Strategy<Value = Temper>,
) -> impl Strategy<Value = Vec<(Op, Temper)>> {
    let op = vec(any::<u8>(), 96).prop_filter_map("undecodable", |mut bytes| {
        // A vector goes on while its bytes are odd.
        bytes.iter_mut().skip(12).for_each(|byte| *byte |= u8::from(*byte > 16));
        Op::arbitrary(&mut Unstructured::new(&bytes)).ok()
    });
    let temper = (0..8u32, temper)
        .prop_map(move |(roll, bad)| if roll < share { bad } else { Temper::Honest });
    vec((op, temper), 0..120)
}

fn operations_agree_with_std<const N: usize>() {
    proptest!(seeded(150), |(steps in steps(0, Just(Temper::Honest)))| script::run::<N>(&steps));
}

fn panics_break_nothing<const N: usize>() {
    let hooks = proptest::sample::select(&[Hook::Cmp, Hook::Clone, Hook::Drop, Hook::Closure][..]);
    let temper =
        (hooks, prop_oneof![0..4u8, 0..48u8]).prop_map(|(hook, nth)| Temper::Panics(hook, nth));
    proptest!(seeded(100), |(steps in steps(4, temper))| script::run::<N>(&steps));
}

fn lies_break_nothing_but_the_answers<const N: usize>() {
    let temper = any::<u16>().prop_map(Temper::Lies);
    proptest!(seeded(100), |(steps in steps(3, temper))| script::run::<N>(&steps));
}

for_each_node_size!(
    operations_agree_with_std,
    panics_break_nothing,
    lies_break_nothing_but_the_answers
);

/// Found by the fuzzer: Rust leaks a return value if a local then panics on
/// drop. Here that local is a key to search for, and the value what the operation saw or took.
fn a_sought_key_that_panics_on_drop_leaks_nothing<const N: usize>() {
    let insert = Move { action: Action::Insert(1), forward: true };
    let operations = [
        Op::Edit { start: Included(0), upper: false, moves: std::vec![insert] },
        Op::Remove(Run { start: 5, step: 0, len: 1 }),
        Op::Read { start: Included(0), upper: false, turns: 1 },
        Op::Drain { ends: Ends(Included(0), Unbounded), turns: 0, take: 1 },
    ];
    for (op, nth) in operations.iter().flat_map(|op| (0..3).map(move |nth| (op, nth))) {
        let steps =
            [(Op::EntryOrInsert(5), Temper::Honest), (op.clone(), Temper::Panics(Hook::Drop, nth))];
        // The first run lets the table of live tokens grow.
        script::run::<N>(&steps);
        assert_eq!(
            allocation_counter::measure(|| script::run::<N>(&steps)).bytes_current,
            0,
            "{op:?}"
        );
    }
}

for_each_node_size!(a_sought_key_that_panics_on_drop_leaks_nothing);

/// Thresholds such as `N / 2` round differently for these.
#[test]
fn odd_and_tiny_node_sizes_agree_with_std() {
    proptest!(seeded(50), |(steps in steps(0, Just(Temper::Honest)))| {
        script::run::<2>(&steps);
        script::run::<3>(&steps);
        script::run::<11>(&steps);
    });
}
