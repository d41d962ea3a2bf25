//! Every operation, at every gap, in every state that a few nodes can reach.
//!
//! The search is breadth-first from the empty map, under tiny thresholds. A state
//! is kept as the steps that lead to it, and is made afresh for each step tried.
//!
//! Up to `DETAILED` nodes, states also differ by how full each node is, and by the lane.
//! Beyond that they differ only by the tree's shape and tags, and each shape is tried with
//! one filling of its nodes. Set `EXHAUSTIVE_NODES` to go further, or less far.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::io::Write;
use std::mem;
use std::ops::Bound::{Excluded, Included};
use std::prelude::rust_2024::*;

use super::setting::{Greedy, Tiny};
use super::tuning::Rare::{self, *};
use super::tuning::with_limits;
use super::{Map, assert_reached};

/// Between steps the keys are numbered 8, 16, … again, so every gap has room.
const SPACING: u8 = 8;

const DETAILED: usize = 3;

type Subject<const N: usize> = Map<Cell<u8>, u8, N>;
type Model = BTreeMap<u8, u8>;
type Answer = Option<(u8, u8)>;

/// The value of each new entry. Older ones have their key as their value.
const NEW: u8 = u8::MAX;

#[derive(Clone, Copy, Debug)]
enum Step {
    Get(u8),
    Insert(u8),
    Remove(u8),
    Pop {
        last: bool,
    },
    /// Edits from the gap before the key, or from the one after it.
    Cursor {
        key: u8,
        after: bool,
        moves: [Option<Move>; 2],
    },
    Split(u8, Then),
    /// Keeps all but this key.
    Retain(u8),
    Clone,
}

/// The flag says whether it acts on the side after the gap.
#[derive(Clone, Copy, Debug)]
enum Move {
    Step(bool),
    Remove(bool),
    Insert(bool),
}

#[derive(Clone, Copy, Debug)]
enum Then {
    KeepLower,
    KeepUpper,
    AppendUpper,
    AppendLower,
}

/// All steps on a map of `len` entries. Up to 4, a cursor also makes each pair of moves.
fn steps(len: usize) -> Vec<Step> {
    let kinds = [Move::Step, Move::Remove, Move::Insert];
    let moves = kinds.into_iter().flat_map(|kind| [Some(kind(false)), Some(kind(true))]);
    let seconds: Vec<_> = moves.clone().filter(|_| len <= 4).chain([None]).collect();
    let mut steps = std::vec![Step::Pop { last: false }, Step::Pop { last: true }, Step::Clone];
    for key in (1..=2 * len as u8 + 1).map(|place| place * (SPACING / 2)) {
        let present = key % SPACING == 0;
        steps.extend([Step::Get(key), if present { Step::Remove(key) } else { Step::Insert(key) }]);
        steps.extend(present.then_some(Step::Retain(key)));
        let ways = [Then::KeepLower, Then::KeepUpper, Then::AppendUpper, Then::AppendLower];
        steps.extend(ways.map(|then| Step::Split(key, then)));
        for after in [false, true].into_iter().filter(|&after| present || !after) {
            for first in moves.clone() {
                let cursor = |&second| Step::Cursor { key, after, moves: [first, second] };
                steps.extend(seconds.iter().map(cursor));
            }
        }
    }
    steps
}

/// A key between these two.
fn between(before: Answer, after: Answer) -> u8 {
    let before = before.map_or(0, |(key, _)| key);
    u8::midpoint(before, after.map_or(before + SPACING, |(key, _)| key))
}

fn apply<const N: usize>(map: &mut Subject<N>, step: Step) -> [Answer; 2] {
    let owned = |(key, value): (Cell<u8>, u8)| (key.get(), value);
    let seen = |(key, value): (&Cell<u8>, &u8)| (key.get(), *value);
    let mut answers = [None; 2];
    match step {
        Step::Get(key) => answers[0] = map.get_key_value(&key.into()).map(seen),
        Step::Insert(key) => answers[0] = map.insert(key.into(), NEW).map(|old| (key, old)),
        Step::Remove(key) => answers[0] = map.remove_entry(&key.into()).map(owned),
        Step::Pop { last: false } => answers[0] = map.pop_first().map(owned),
        Step::Pop { last: true } => answers[0] = map.pop_last().map(owned),
        Step::Retain(doomed) => map.retain(|key, _| key.get() != doomed),
        Step::Clone => *map = map.clone(),
        Step::Split(key, then) => {
            let mut upper = map.split_off(&key.into());
            answers[0] = upper.first_key_value().map(seen);
            if matches!(then, Then::KeepUpper | Then::AppendLower) {
                mem::swap(map, &mut upper);
            }
            if matches!(then, Then::AppendUpper | Then::AppendLower) {
                map.append(&mut upper);
            }
        }
        Step::Cursor { key, after, moves } => {
            let key = &Cell::new(key);
            let mut cursor = map.lower_bound_mut(if after { Excluded(key) } else { Included(key) });
            for (answer, action) in answers.iter_mut().zip(moves.into_iter().flatten()) {
                let around = cursor.as_cursor();
                let new = between(around.peek_prev().map(seen), around.peek_next().map(seen));
                *answer = match action {
                    Move::Step(true) => cursor.next().map(|(key, value)| (key.get(), *value)),
                    Move::Step(false) => cursor.prev().map(|(key, value)| (key.get(), *value)),
                    Move::Remove(true) => cursor.remove_next().map(owned),
                    Move::Remove(false) => cursor.remove_prev().map(owned),
                    Move::Insert(true) => cursor.insert_after(new.into(), NEW).ok().and(None),
                    Move::Insert(false) => cursor.insert_before(new.into(), NEW).ok().and(None),
                };
            }
        }
    }
    answers
}

/// What [`apply`] should do. A cursor is the least key that may follow it.
fn expect(model: &mut Model, step: Step) -> [Answer; 2] {
    let seen = |(&key, &value): (&u8, &u8)| (key, value);
    let mut answers = [None; 2];
    match step {
        Step::Get(key) => answers[0] = model.get_key_value(&key).map(seen),
        Step::Insert(key) => answers[0] = model.insert(key, NEW).map(|old| (key, old)),
        Step::Remove(key) => answers[0] = model.remove_entry(&key),
        Step::Pop { last } => answers[0] = if last { model.pop_last() } else { model.pop_first() },
        Step::Retain(doomed) => _ = model.remove(&doomed),
        Step::Clone => {}
        Step::Split(key, then) => {
            answers[0] = model.range(key..).next().map(seen);
            match then {
                Then::KeepLower => _ = model.split_off(&key),
                Then::KeepUpper => *model = model.split_off(&key),
                Then::AppendUpper | Then::AppendLower => {}
            }
        }
        Step::Cursor { key, after, moves } => {
            let mut cursor = key + u8::from(after);
            for (answer, action) in answers.iter_mut().zip(moves.into_iter().flatten()) {
                let around = [model.range(..cursor).next_back(), model.range(cursor..).next()];
                let around = around.map(|entry| entry.map(seen));
                match action {
                    Move::Step(forward) => {
                        *answer = around[usize::from(forward)];
                        cursor = answer.map_or(cursor, |(key, _)| key + u8::from(forward));
                    }
                    Move::Remove(forward) => {
                        *answer = around[usize::from(forward)].inspect(|e| _ = model.remove(&e.0));
                    }
                    Move::Insert(forward) => {
                        let new = between(around[0], around[1]);
                        model.insert(new, NEW);
                        cursor = new + u8::from(!forward);
                    }
                }
            }
        }
    }
    answers
}

fn replay<const N: usize>(path: &[Step]) -> Subject<N> {
    let mut map = Map::new();
    for &step in path {
        apply(&mut map, step);
        for ((key, value), place) in map.iter_mut().zip(1..) {
            *value = place * SPACING;
            key.set(*value);
        }
    }
    map
}

/// A step, with the answers and the contents that it should give.
type Trial = (Step, [Answer; 2], Vec<(u8, u8)>);

fn trials(len: usize) -> Vec<Trial> {
    let trial = |step| {
        let mut model = (1..=len as u8).map(|place| (place * SPACING, place * SPACING)).collect();
        (step, expect(&mut model, step), model.into_iter().collect())
    };
    steps(len).into_iter().map(trial).collect()
}

/// Explores the states of up to `most_nodes` nodes, and returns their number.
fn explore<const N: usize>(most_nodes: usize) -> usize {
    let (mut known, mut all_trials) = (HashSet::new(), HashMap::new());
    let mut paths = VecDeque::from([Vec::new()]);
    while let Some(path) = paths.pop_front() {
        let len = replay::<N>(&path).len();
        for &(step, answers, ref contents) in &*all_trials.entry(len).or_insert_with(|| trials(len))
        {
            let mut map = replay::<N>(&path);
            assert_eq!(apply(&mut map, step), answers, "{step:?} after {path:?}");
            let nodes = map.check().len();
            let entries = map.iter().map(|(key, &value)| (key.get(), value));
            assert!(
                entries.eq(contents.iter().copied()),
                "wrong contents: {step:?} after {path:?}"
            );
            if nodes <= most_nodes && known.insert(map.store.describe(nodes <= DETAILED)) {
                paths.push_back([&path[..], &[step]].concat());
            }
        }
    }
    known.len()
}

fn run<const N: usize>(two: bool, greedy: Greedy, most_nodes: usize, paths: &[Rare]) {
    let chosen = std::env::var("EXHAUSTIVE_NODES").ok();
    let most_nodes = chosen.map_or(most_nodes, |nodes| nodes.parse().expect("a number of nodes"));
    let tiny = Tiny { two, greedy };
    let states = with_limits(tiny.limits(), || explore::<N>(most_nodes));
    // Unlike `println`, this is shown when the test passes.
    let line = std::format!("N = {N}, {tiny:?}: {states} states of up to {most_nodes} nodes\n");
    std::io::stdout().write_all(line.as_bytes()).unwrap();
    assert_reached(paths);
}

#[test]
fn one_key_a_node() {
    let paths = [DeepGroup, LongRow, NeighbourInRow, Reordered, Compacted, Transplanted];
    run::<1>(false, Greedy::Working, 6, &paths);
    run::<1>(true, Greedy::Working, 5, &paths);
}

#[test]
fn two_keys_a_node() {
    let paths = [DeepGroup, LongRow, PageSplit, PageMerge, Relabel, Spill, SpareUsed, Collapsed];
    run::<2>(false, Greedy::Watched, 5, &paths);
}

#[test]
fn two_keys_a_node_in_a_race() {
    run::<2>(false, Greedy::Working, 4, &[LanesOpened, LanesClosed]);
    run::<2>(false, Greedy::Resting, 4, &[Rest]);
    run::<2>(false, Greedy::CutShort, 4, &[CutShort, Tamed]);
}
