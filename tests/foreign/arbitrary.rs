//! The same bytes give the same entries, and leave the same bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::num::NonZeroU8;

use arbitrary::{Arbitrary, Unstructured};
use greedy_map::map::Map;
use greedy_map::set::Set;
use proptest::collection::vec;
use proptest::prelude::{any, proptest};

use crate::assert_prints_alike;
use crate::support::{for_each_node_size, seeded};

/// All that a fuzzer can see of `T` on these bytes.
fn outcome<'a, T: Arbitrary<'a> + Debug>(bytes: &'a [u8]) -> impl Debug {
    let mut input = Unstructured::new(bytes);
    let first = T::arbitrary(&mut input);
    (first, input.len(), T::arbitrary_take_rest(Unstructured::new(bytes)), T::size_hint(0))
}

fn the_same_bytes_give_stds_entries<const N: usize>() {
    proptest!(seeded(100), |(mut bytes in vec(any::<u8>(), 0..600), odd in 0..600usize)| {
        // An even byte can end a collection, so that most would be tiny.
        bytes.iter_mut().take(odd).for_each(|byte| *byte |= 1);
        assert_prints_alike(outcome::<Map<u8, i8, N>>(&bytes), outcome::<BTreeMap<u8, i8>>(&bytes));
        assert_prints_alike(outcome::<Set<u8, N>>(&bytes), outcome::<BTreeSet<u8>>(&bytes));
        assert_prints_alike(
            outcome::<Map<&str, Set<u8, N>, N>>(&bytes),
            outcome::<BTreeMap<&str, BTreeSet<u8>>>(&bytes),
        );
    });
}

fn an_items_error_is_passed_on<const N: usize>() {
    /// Cannot be made from a zero.
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Picky(NonZeroU8);

    impl Arbitrary<'_> for Picky {
        fn arbitrary(input: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
            NonZeroU8::new(input.arbitrary()?).map(Picky).ok_or(arbitrary::Error::IncorrectFormat)
        }
    }

    let bytes = [1, 5, 1, 0];
    assert!(Unstructured::new(&bytes).arbitrary::<Set<Picky, N>>().is_err());
    assert_prints_alike(outcome::<Set<Picky, N>>(&bytes), outcome::<BTreeSet<Picky>>(&bytes));
    assert_prints_alike(
        outcome::<Map<(), Picky, N>>(&bytes),
        outcome::<BTreeMap<(), Picky>>(&bytes),
    );
}

for_each_node_size!(the_same_bytes_give_stds_entries, an_items_error_is_passed_on);
