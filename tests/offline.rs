//! Lucas's offline Greedy, as a plain search tree that knows the future.
//!
//! After each search it rearranges the search path, and nothing else, so that the searches
//! to come end as high as they can. Section 2 of Iacono and Langerman's *Weighted dynamic
//! finger in binary search trees* says that this is GreedyASS, so its paths must be
//! `GreedyMap`'s rows. It has no times, groups or grid, and shares no code with the map.

mod support;

use std::cmp::Ordering;

use greedy_map::GreedyMap;
use proptest::collection::vec;
use proptest::prelude::*;
use support::seeded;

type Tree = Option<Box<Node>>;

struct Node {
    key: usize,
    left: Tree,
    right: Tree,
}

/// Searches for `key` and takes the path apart. Its keys go to `path` and the subtrees
/// that hung from it to `hanging`, both in key order, so the two alternate.
fn search(tree: Tree, key: usize, path: &mut Vec<usize>, hanging: &mut Vec<Tree>) {
    let node = *tree.expect("every search is a hit");
    match key.cmp(&node.key) {
        Ordering::Less => {
            search(node.left, key, path, hanging);
            path.push(node.key);
            hanging.push(node.right);
        }
        Ordering::Equal => {
            path.push(node.key);
            hanging.extend([node.left, node.right]);
        }
        Ordering::Greater => {
            hanging.push(node.left);
            path.push(node.key);
            search(node.right, key, path, hanging);
        }
    }
}

/// Puts a path together again, for the `future` searches that will enter it.
///
/// The next search goes on top. The paper leaves open what to do if it falls between two
/// keys of the path. Here both go on top: the upper one now, and the lower one as its
/// child, because the same search is also the next to enter the left side.
fn arrange(path: &[usize], hanging: &mut [Tree], future: &[usize]) -> Tree {
    let Some(last) = path.len().checked_sub(1) else { return hanging[0].take() };
    let top = match future.first() {
        Some(next) => path.partition_point(|key| key < next).min(last),
        // No search comes here again, so any shape will do.
        None => last / 2,
    };
    let key = path[top];
    let (below, above): (Vec<_>, Vec<_>) =
        future.iter().filter(|&&search| search != key).partition(|&&search| search < key);
    let left = arrange(&path[..top], &mut hanging[..=top], &below);
    let right = arrange(&path[top + 1..], &mut hanging[top + 1..], &above);
    Some(Box::new(Node { key, left, right }))
}

/// The path of each search among the keys `0..keys`, in key order.
fn offline_paths(keys: usize, searches: &[usize]) -> Vec<Vec<usize>> {
    // The first shape comes from the same rule, with all the keys as the path.
    let mut nothing = Vec::from_iter((0..=keys).map(|_| None));
    let mut tree = arrange(&Vec::from_iter(0..keys), &mut nothing, searches);
    let paths = searches.iter().enumerate().map(|(now, &key)| {
        let (mut path, mut hanging) = (Vec::new(), Vec::new());
        search(tree.take(), key, &mut path, &mut hanging);
        tree = arrange(&path, &mut hanging, &searches[now + 1..]);
        path
    });
    paths.collect()
}

fn assert_paths_are_rows(keys: usize, searches: &[usize]) {
    let map = GreedyMap::from_iter((0..keys).map(|key| (key, ())));
    for (now, path) in offline_paths(keys, searches).into_iter().enumerate() {
        assert!(map.contains_key(&searches[now]));
        let row = Vec::from_iter(map.touched().into_iter().copied());
        assert_eq!(row, path, "at index {now} of {searches:?}, on {keys} keys");
    }
}

#[test]
fn a_search_between_two_keys_of_the_path_lifts_both_and_no_other() {
    // The search for 3 takes the path 0, 4, 3, and then 2 hangs between 0 and 3.
    let paths = offline_paths(5, &[0, 4, 3, 2]);
    assert_eq!(paths, [vec![0], vec![0, 4], vec![0, 3, 4], vec![0, 2, 3]]);
}

#[test]
fn paths_are_rows_on_every_six_searches_of_five_keys() {
    for number in 0..5usize.pow(6) {
        let digits = [0, 1, 2, 3, 4, 5].map(|place| number / 5usize.pow(place) % 5);
        assert_paths_are_rows(5, &digits);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn paths_are_rows_on_scattered_searches(keys in 1..80usize, picks in vec(0..1000usize, 0..120)) {
        assert_paths_are_rows(keys, &Vec::from_iter(picks.iter().map(|pick| pick % keys)));
    }

    /// Scans leave long rows behind, for which the map has shapes of its own.
    #[test]
    fn paths_are_rows_on_scans(
        keys in 1..150usize,
        scans in vec((0..150isize, -3..=3isize, prop_oneof![1..3isize, 1..80isize]), 1..12),
    ) {
        let searches = scans.into_iter().flat_map(|(start, step, len)| {
            (0..len).map(move |i| (start + i * step).rem_euclid(keys as isize) as usize)
        });
        assert_paths_are_rows(keys, &Vec::from_iter(searches));
    }
}
