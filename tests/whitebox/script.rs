//! Runs operations, some of them sabotaged, and checks everything after each.

use std::collections::BTreeMap;
use std::ops::Bound::Included;
use std::prelude::rust_2024::*;

use arbitrary::Arbitrary;

use super::Map;
use super::keys::{Hook, Key, Token, live_tokens, with_lies, with_panic};
use super::ops::{Action, Move, Op, Seen, Subject, Value, see};
use super::setting::Setting;
use super::tuning::with_limits;

/// What the user's code does during one operation.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Temper {
    Honest,
    Panics(Hook, u8),
    Lies(u16),
}

/// Runs the steps with both kinds of key.
pub fn run<const N: usize>(setting: Setting, steps: &[(Op, Temper)]) {
    let before = live_tokens();
    with_limits(setting.limits(), || {
        run_with::<(), N>(setting, steps, before);
        run_with::<Token, N>(setting, steps, before);
    });
    assert_eq!(live_tokens(), before, "something leaked");
}

/// Removes the entry on each side of each key, each time from a fresh copy of the
/// setting's shape, since one operation wears it down. Large shapes are passed over.
pub fn from_every_gap<const N: usize>(setting: Setting) {
    let mut map = Map::<Key, Value, N>::new();
    setting.start.shape(&mut map);
    let ranks = Vec::from_iter(map.into_keys().map(|key| key.rank as u16));
    for &rank in ranks.iter().filter(|_| ranks.len() <= 40) {
        for forward in [false, true] {
            let moves = std::vec![Move { action: Action::Remove, forward }];
            let edit = Op::Edit { start: Included(rank), upper: forward, moves };
            run::<N>(setting, &[(edit, Temper::Honest)]);
        }
    }
}

fn run_with<P: Default + Clone, const N: usize>(
    setting: Setting,
    steps: &[(Op, Temper)],
    tokens_before: usize,
) {
    let mut ours: [Map<Key<P>, Value, N>; 2] = Default::default();
    let mut model: [BTreeMap<Key<P>, Value>; 2] = Default::default();
    setting.start.shape(&mut ours[0]);
    if setting.observed {
        assert!(ours[0].touched().len() <= ours[0].len());
    }
    model[0] = ours[0].clone().into_iter().collect();
    // Lies can leave keys out of order, and then no answer is the right one.
    let mut modelled = true;

    for (&(ref op, temper), stamp) in steps.iter().zip((0..).step_by(256)) {
        let before = ranks(&ours);
        let [map, spare] = &mut ours;
        let mut work = || map.apply(spare, op, stamp);
        let answer = match temper {
            Temper::Honest => Some(work()),
            Temper::Panics(hook, nth) => with_panic(hook, usize::from(nth % 48), work),
            Temper::Lies(seed) => {
                with_lies(seed.into(), || _ = work());
                None
            }
        };
        ours.iter().for_each(|map| _ = map.check());

        if let Some(answer) = answer.filter(|_| modelled) {
            let [map, spare] = &mut model;
            assert_eq!(answer, map.apply(spare, op, stamp), "{op:?}");
        } else {
            let sorted = ours.iter().all(|map| map.keys().is_sorted_by(|a, b| a.rank < b.rank));
            if let (true, Temper::Panics(hook, _)) = (modelled, temper) {
                assert!(sorted, "a panic in {op:?} left keys out of order");
                let after = ranks(&ours);
                let lost = before.iter().any(|rank| after.binary_search(rank).is_err());
                assert!(!(lost && hook == Hook::Cmp && keeps_all(op)), "{op:?} lost an entry");
            }
            modelled = sorted;
            let copy = |map: &Map<Key<P>, Value, N>| map.clone().into_iter().collect();
            model = if modelled { ours.each_ref().map(copy) } else { Default::default() };
        }

        let entries =
            ours.iter().map(Map::len).chain(model.iter().map(BTreeMap::len)).sum::<usize>();
        let tokens_each = 1 + usize::from(std::mem::needs_drop::<P>());
        assert_eq!(live_tokens() - tokens_before, entries * tokens_each, "{op:?} leaked");
        if modelled {
            for (map, model) in ours.iter().zip(&model) {
                let contents: Vec<Seen> = map.iter().map(see).collect();
                assert!(model.iter().map(see).eq(contents), "contents differ after {op:?}");
            }
        }
    }
}

/// The ranks in either map, sorted.
fn ranks<P, const N: usize>(maps: &[Map<Key<P>, Value, N>; 2]) -> Vec<u32> {
    let mut ranks: Vec<u32> = maps.iter().flat_map(Map::keys).map(|key| key.rank).collect();
    ranks.sort_unstable();
    ranks
}

/// Whether `op` cannot have removed anything by the time of its last comparison.
fn keeps_all(op: &Op) -> bool {
    !matches!(op, Op::Remove(_) | Op::ExtractIf { .. } | Op::Edit { .. } | Op::SplitOff(_))
}
