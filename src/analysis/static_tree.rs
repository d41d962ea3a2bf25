//! Binary search trees that never change, as references to measure against.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::range_fold::RangeFold;
use super::{Error, Sequence};

/// A binary search tree on the ranks `0..n`. The depth of each key fixes its shape.
///
/// ```
/// use greedy_map::analysis::StaticTree;
///
/// assert_eq!(StaticTree::from_depths(vec![1, 0, 1])?, StaticTree::balanced(3));
/// # Ok::<(), greedy_map::analysis::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StaticTree {
    depths: Vec<usize>,
}

impl StaticTree {
    /// The tree whose keys, by rank, have these depths. The root has depth 0. O(n log n).
    ///
    /// # Errors
    ///
    /// [`Error::NotATree`] if there is none.
    ///
    /// ```
    /// # use greedy_map::analysis::StaticTree;
    /// assert!(StaticTree::from_depths(vec![0, 2, 1]).is_ok());
    /// assert!(StaticTree::from_depths(vec![0, 1, 1]).is_err());
    /// ```
    pub fn from_depths(depths: Vec<usize>) -> Result<Self, Error> {
        let ranked: Vec<(usize, usize)> = depths.iter().copied().zip(0..).collect();
        let highest = RangeFold::new(&ranked, Ord::min);
        let tree = StaticTree::by_roots(depths.len(), |ranks| highest.fold(ranks).1);
        match depths.iter().zip(&tree.depths).position(|(given, possible)| given != possible) {
            Some(rank) => Err(Error::NotATree { rank }),
            None => Ok(tree),
        }
    }

    /// The tree on `keys` keys in which each subtree has its middle key on top. O(n).
    ///
    /// ```
    /// assert_eq!(greedy_map::analysis::StaticTree::balanced(4).depths(), [2, 1, 0, 1]);
    /// ```
    pub fn balanced(keys: usize) -> Self {
        StaticTree::by_roots(keys, |ranks| ranks.start.midpoint(ranks.end))
    }

    /// The tree in which each subtree has on top the key that halves the
    /// lookups of `sequence` in it. O(m + n log n).
    ///
    /// ```
    /// # use greedy_map::analysis::{Sequence, StaticTree};
    /// let tree = StaticTree::balanced_by_frequency(&Sequence::new("aaaabc".chars()));
    /// assert_eq!(tree.depths()[0], 0);
    /// ```
    pub fn balanced_by_frequency(sequence: &Sequence) -> Self {
        // A key that is never looked up weighs a little, so runs of them stay balanced.
        let mut below = vec![0];
        for (rank, count) in sequence.frequencies().into_iter().enumerate() {
            below.push(below[rank] + u128::from(count) * sequence.keys as u128 + 1);
        }
        StaticTree::by_roots(sequence.keys, |Range { start, end }| {
            let half = below[start].midpoint(below[end]);
            start + below[start + 1..end].partition_point(|&weight| weight <= half)
        })
    }

    /// The depth of each key, by rank. O(1).
    ///
    /// ```
    /// assert_eq!(greedy_map::analysis::StaticTree::balanced(3).depths(), [1, 0, 1]);
    /// ```
    pub fn depths(&self) -> &[usize] {
        &self.depths
    }

    /// Builds a tree from the top: `root_of` chooses among the ranks of each subtree.
    pub(super) fn by_roots(keys: usize, root_of: impl Fn(Range<usize>) -> usize) -> Self {
        let mut depths = vec![0; keys];
        let mut pending = vec![(0..keys, 0)];
        while let Some((ranks, depth)) = pending.pop() {
            if !ranks.is_empty() {
                let root = root_of(ranks.clone());
                depths[root] = depth;
                pending.extend([(ranks.start..root, depth + 1), (root + 1..ranks.end, depth + 1)]);
            }
        }
        StaticTree { depths }
    }
}
