//! The potential against the paper's figures and its finer lemmas, and the check against
//! rows that are not Greedy's.

#[path = "../../tests/support/mod.rs"]
mod support;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::cases::{Lookup, greedy};
use crate::lemmas::{Lemma, check, replay};
use crate::plot;
use crate::potential::Colour::{Blue, Green, Purple, Red};
use crate::potential::{Colour, State};
use crate::reference::Reference;
use crate::survey::Survey;
use crate::worked::Worked;

fn lookups<const N: usize>(rows: [(usize, &[usize]); N]) -> [Lookup; N] {
    rows.map(|(key, row)| Lookup { key, row: row.to_vec() })
}

/// The colour and the potential of `key` at the end, in a balanced tree on 32 keys.
fn colour_after(lookups: &[Lookup], key: usize) -> Option<(Colour, usize)> {
    replay(&Reference::balanced(32), lookups).1.colours()[key]
}

/// Figures 4, 5 and 6 each work out one potential. Their keys start at 1, and these at 0.
#[test]
fn the_papers_three_examples_come_out() {
    assert_eq!(colour_after(&greedy(32, [11, 24]), 11), Some((Blue, 6)));
    assert_eq!(colour_after(&greedy(32, [1, 2, 7, 24]), 2), Some((Green, 5)));
    let buried = lookups([(18, &[15, 18, 19]), (15, &[15]), (19, &[15, 19])]);
    assert_eq!(colour_after(&buried, 18), Some((Red, 6)));
}

#[test]
fn purple_remembers_the_highest_blue_until_the_key_is_touched() {
    // No later row has a point to the right of 17, so it stays glancing.
    let rows = lookups([(17, &[0, 17, 31]), (0, &[0]), (16, &[0, 16]), (17, &[16, 17, 31])]);
    let seen = [1, 2, 3, 4].map(|count| colour_after(&rows[..count], 17).unwrap());
    assert_eq!(seen, [(Purple, 2), (Purple, 6), (Purple, 6), (Purple, 2)]);
}

#[test]
fn a_root_is_a_virgin_from_its_making_to_its_first_touch() {
    let (steps, _) = replay(&Reference::balanced(8), &greedy(8, [0, 1, 7, 0]));
    let virgins = steps.iter().map(|step| [step.between.virgin / 12, step.after.virgin / 12]);
    // The roots are 0, 1, 2..4 and 4..8, except that the search for 7 has 0..4, 4..6, 6 and 7.
    assert_eq!(Vec::from_iter(virgins), [[4, 3], [3, 2], [4, 2], [4, 2]]);

    let costs = steps.iter().map(|step| (step.distance, step.amortized_cost()));
    let expected = [(None, 1 + 38), (Some(3), 2 - 10), (Some(7), 2 + 6), (Some(7), 2 - 2)];
    assert_eq!(Vec::from_iter(costs), expected);
}

/// Any tree on up to 24 keys, with Greedy's rows for any searches.
fn runs() -> impl Strategy<Value = (Vec<usize>, Vec<usize>)> {
    (1..=24usize).prop_flat_map(|keys| (vec(0..keys, keys - 1), vec(0..keys, 0..60)))
}

/// The tree in which each node cuts its keys at the gap with the least priority.
fn treap(priorities: &[usize]) -> Reference {
    Reference::new(priorities.len() + 1, |keys| {
        keys.skip(1).min_by_key(|key| priorities[key - 1]).unwrap()
    })
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn greedy_passes_with_any_tree((priorities, searches) in runs()) {
        let tree = treap(&priorities);
        check(&replay(&tree, &greedy(tree.keys(), searches)).0).unwrap();
    }

    /// Lemmas 3.9 to 3.17. They have no slack, so they notice a colour that is slightly wrong.
    #[test]
    fn a_row_raises_no_keys_potential((priorities, searches) in runs()) {
        let tree = treap(&priorities);
        let mut state = State::new(&tree);
        for Lookup { key, row } in greedy(tree.keys(), searches) {
            state.aim(key);
            let between = state.colours();
            state.touch(&row);
            for (key, pair) in between.into_iter().zip(state.colours()).enumerate() {
                let (Some((was, before)), Some((is, after))) = pair else { continue };
                let pays = row.contains(&key) && matches!((was, is), (Green, _) | (Red, Red));
                prop_assert!(after + usize::from(pays) <= before, "key {key}: {pair:?}");
            }
        }
    }
}

/// The lemmas that some lookup violates.
fn violated(tree: &Reference, lookups: impl Iterator<Item = Lookup>) -> Vec<Lemma> {
    let (steps, _) = replay(tree, &Vec::from_iter(lookups));
    let lemmas = Lemma::ALL.into_iter().filter(|lemma| !steps.iter().all(|step| lemma.holds(step)));
    let lemmas = Vec::from_iter(lemmas);
    assert_eq!(check(&steps).is_ok(), lemmas.is_empty());
    lemmas
}

#[test]
fn a_search_tree_that_stays_a_path_costs_too_much() {
    let scan = (0..200).map(|key| Lookup { key, row: Vec::from_iter(0..=key) });
    assert_eq!(violated(&Reference::balanced(200), scan), [Lemma::AmortizedCost]);
}

#[test]
fn one_padded_row_is_named_although_the_sum_would_hide_it() {
    let mut scan = greedy(200, 0..200);
    scan[101].row = Vec::from_iter(0..200);
    let error = check(&replay(&Reference::balanced(200), &scan).0).unwrap_err().to_string();
    assert!(error.starts_with("lookup 102 violates Lemma 3.19"), "{error}");
}

/// Each row leaves a purple key behind. No search tree has these rows.
fn purple_trail(rows: usize) -> impl Iterator<Item = Lookup> {
    (0..rows).map(|i| Lookup { key: 2 * i, row: vec![2 * i, 2 * i + 1, 199] })
}

#[test]
fn a_trail_of_purple_keys_crowds_a_root_and_then_makes_merges_too_dear() {
    let path = Reference::new(200, |keys| keys.end - 1);
    assert_eq!(violated(&path, purple_trail(3)), []);
    assert_eq!(violated(&path, purple_trail(4)), [Lemma::FewBlueAndPurple]);
    assert_eq!(violated(&path, purple_trail(99)), Lemma::ALL);
}

#[test]
fn the_survey_ends_with_the_largest_constant_of_its_table() {
    let report = Survey::run(&[3, 20]).unwrap().to_string();
    let last_number =
        |line: &str| line.trim_end_matches([' ', '|']).rsplit(' ').next()?.parse().ok();
    let cases = report.lines().filter(|line| line.starts_with("| ") && !line.contains("allowed"));
    let constants: Vec<f64> = cases.filter_map(last_number).collect();
    assert_eq!(constants.len(), 16);
    assert_eq!(report.lines().last().and_then(last_number), constants.into_iter().reduce(f64::max));
}

#[test]
fn the_picture_in_the_docs_is_current_and_has_every_colour() {
    let Worked { tree, lookups, .. } = Worked::run().unwrap();
    let potential = replay(&tree, &lookups).1.potential();
    assert!(!potential.by_colour.contains(&0) && potential.virgin > 0, "{potential:?}");

    let file = tempfile::NamedTempFile::new().unwrap();
    plot::draw(&tree, &lookups, file.path()).unwrap();
    let drawn = std::fs::read_to_string(file.path()).unwrap();
    assert!(drawn.lines().eq(include_str!("../../docs/potential.svg").lines()), "draw it again");
}
