//! Every operation, at every gap, in every state that a few nodes can reach.
//!
//! The search is breadth-first from the empty map, under tiny thresholds. A state
//! is kept as the steps that lead to it, and is made afresh for each step tried.

use std::cell::Cell;
use std::collections::{BTreeMap, HashSet, VecDeque};
use std::io::Write;
use std::mem;
use std::ops::Bound::{Excluded, Included};
use std::prelude::rust_2024::*;

use super::setting::{Greedy, Tiny};
use super::tuning::Rare::*;
use super::tuning::with_limits;
use super::{Map, assert_reached};

/// Between steps the keys are numbered 8, 16, … again, so every gap has room.
const SPACING: u8 = 8;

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

/// All steps on a map of `len` entries. Pairs of cursor moves are tried if `pairs`.
fn steps(len: usize, pairs: bool) -> Vec<Step> {
    let kinds = [Move::Step, Move::Remove, Move::Insert];
    let moves = kinds.into_iter().flat_map(|kind| [Some(kind(false)), Some(kind(true))]);
    let seconds: Vec<_> = moves.clone().filter(|_| pairs).chain([None]).collect();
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

/// Explores the states of up to `most_nodes` nodes, and returns their number.
fn explore<const N: usize>(most_nodes: usize) -> usize {
    let mut known = HashSet::new();
    let mut paths = VecDeque::from([Vec::new()]);
    while let Some(path) = paths.pop_front() {
        let start = replay::<N>(&path);
        let contents: Model = start.iter().map(|(key, &value)| (key.get(), value)).collect();
        for step in steps(start.len(), start.check().len() + 2 <= most_nodes) {
            let (mut map, mut model) = (replay::<N>(&path), contents.clone());
            assert_eq!(apply(&mut map, step), expect(&mut model, step), "{step:?} after {path:?}");
            let nodes = map.check().len();
            let entries = map.iter().map(|(key, &value)| (key.get(), value));
            assert!(entries.eq(model), "the contents differ: {step:?} after {path:?}");
            if nodes <= most_nodes && known.insert(map.store.describe()) {
                paths.push_back([&path[..], &[step]].concat());
            }
        }
    }
    known.len()
}

fn run<const N: usize>(tiny: Tiny, most_nodes: usize) {
    let states = with_limits(tiny.limits(), || explore::<N>(most_nodes));
    // Unlike `println`, this is shown when the test passes.
    let line = std::format!("N = {N}, {tiny:?}: {states} states of up to {most_nodes} nodes\n");
    std::io::stdout().write_all(line.as_bytes()).unwrap();
}

#[test]
fn one_key_a_node() {
    run::<1>(Tiny { two: false, greedy: Greedy::Working }, 6);
    run::<1>(Tiny { two: true, greedy: Greedy::Working }, 5);
    assert_reached(&[DeepGroup, LongRow, NeighbourInRow, Reordered, Compacted, Transplanted]);
}

#[test]
fn two_keys_a_node() {
    for greedy in [Greedy::Watched, Greedy::Working, Greedy::Resting, Greedy::CutShort] {
        run::<2>(Tiny { two: false, greedy }, 4);
    }
    assert_reached(&[DeepGroup, LongRow, PageSplit, PageMerge, Relabel, CutShort, Rest, Tamed]);
    assert_reached(&[LanesOpened, LanesClosed, Spill, SpareUsed, Collapsed]);
}
