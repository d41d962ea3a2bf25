//! The lazy finger: each search starts where the last one ended, in a tree that never changes.

use alloc::vec;
use core::ops::Range;

use super::range_fold::RangeFold;
use super::{Error, Sequence, StaticTree};

/// The most keys for which [`Sequence::best_lazy_finger_tree`] does its O(n³) work.
///
/// ```
/// # use greedy_map::analysis::{BEST_TREE_MAX_KEYS, Sequence};
/// assert!(Sequence::new(0..=BEST_TREE_MAX_KEYS).best_lazy_finger_tree().is_err());
/// ```
pub const BEST_TREE_MAX_KEYS: usize = 1024;

impl Sequence {
    /// The nodes on the paths in `tree` from each lookup's predecessor to it,
    /// both ends included. GreedyASS is within a constant factor of this for
    /// every tree. O(n + m log n).
    ///
    /// # Errors
    ///
    /// [`Error::WrongLength`] if the tree has another number of keys.
    ///
    /// ```
    /// # use greedy_map::analysis::{Sequence, StaticTree};
    /// let sequence = Sequence::from_ranks(3, vec![0, 2, 1])?;
    /// assert_eq!(sequence.lazy_finger(&StaticTree::balanced(3))?, 1 + 3 + 2);
    /// # Ok::<(), greedy_map::analysis::Error>(())
    /// ```
    pub fn lazy_finger(&self, tree: &StaticTree) -> Result<u64, Error> {
        let depths = tree.depths();
        self.expect_one_per_key(depths.len())?;
        // The common ancestor of two keys is the highest key between them.
        let highest = RangeFold::new(depths, Ord::min);
        let nodes = |(low, high): (usize, usize)| {
            (1 + depths[low] + depths[high] - 2 * highest.fold(low..high + 1)) as u64
        };
        Ok(self.moves().map(nodes).sum())
    }

    /// A tree with the lowest [`lazy_finger`](Sequence::lazy_finger) cost, and
    /// that cost. O(m + n³) time and O(n²) memory.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyKeys`], at once, above [`BEST_TREE_MAX_KEYS`].
    /// [`StaticTree::balanced_by_frequency`] then makes a cheap stand-in.
    ///
    /// ```
    /// // The best tree makes neighbours of 0 and 2.
    /// let sequence = greedy_map::analysis::Sequence::from_ranks(3, vec![0, 2, 0, 2])?;
    /// let (tree, cost) = sequence.best_lazy_finger_tree()?;
    /// assert_eq!((tree.depths()[1], cost), (2, 1 + 2 + 2 + 2));
    /// # Ok::<(), greedy_map::analysis::Error>(())
    /// ```
    pub fn best_lazy_finger_tree(&self) -> Result<(StaticTree, u64), Error> {
        let n = self.keys;
        if n > BEST_TREE_MAX_KEYS {
            return Err(Error::TooManyKeys { keys: n });
        }
        // The moves between each two distinct keys, and the moves from or to each key.
        let mut between = vec![vec![0u64; n]; n];
        let mut degree = vec![0u64; n];
        for (low, high) in self.moves().filter(|(low, high)| low != high) {
            between[low][high] += 1;
            degree[low] += 1;
            degree[high] += 1;
        }

        // The least number of edge crossings in a subtree on `start..end`, counting
        // the edge above it. It is at `[start][end]` and again at `[end][start]`,
        // so that the search for a root reads two rows in order.
        let mut cost = vec![vec![0u64; n + 1]; n + 1];
        let best_root = |cost: &[vec::Vec<u64>], Range { start, end }: Range<usize>| {
            let sides = cost[start][start..end].iter().zip(&cost[end][start + 1..=end]);
            let choices = sides.map(|(left, right)| left + right).zip(start..);
            choices.min_by_key(|&(crossings, _)| crossings).expect("the range is not empty")
        };
        // The edge above a subtree is crossed by each move with exactly one end
        // in it. `leaving[end]` counts those for the current `start`.
        let mut leaving = vec![0u64; n + 1];
        for start in (0..n).rev() {
            let mut inside = 0;
            for end in start + 1..=n {
                inside += between[start][end - 1];
                leaving[end] = leaving[end] + degree[start] - 2 * inside;
                cost[start][end] = leaving[end] + best_root(&cost, start..end).0;
                cost[end][start] = cost[start][end];
            }
        }
        let tree = StaticTree::by_roots(n, |ranks| best_root(&cost, ranks).1);
        Ok((tree, cost[0][n] + self.len() as u64))
    }
}
