//! Sums and minima over ranges.

use alloc::vec::Vec;
use core::ops::Range;

/// An array that folds any range in O(log of its length), with a commutative `combine`.
///
/// It never subtracts, so a range of tiny weights is not lost beside huge ones,
/// as it would be in prefix sums.
pub(super) struct RangeFold<T, F> {
    /// The items are the second half. Node `i` combines `2i` and `2i + 1`.
    nodes: Vec<T>,
    combine: F,
}

impl<T: Copy, F: Fn(T, T) -> T> RangeFold<T, F> {
    pub(super) fn new(items: &[T], combine: F) -> Self {
        let mut nodes = [items, items].concat();
        for node in (1..items.len()).rev() {
            nodes[node] = combine(nodes[2 * node], nodes[2 * node + 1]);
        }
        RangeFold { nodes, combine }
    }

    pub(super) fn set(&mut self, index: usize, item: T) {
        let mut node = self.nodes.len() / 2 + index;
        self.nodes[node] = item;
        while node > 1 {
            node /= 2;
            self.nodes[node] = (self.combine)(self.nodes[2 * node], self.nodes[2 * node + 1]);
        }
    }

    /// Folds a range that is not empty.
    pub(super) fn fold(&self, range: Range<usize>) -> T {
        let first = self.nodes.len() / 2;
        let (mut low, mut high) = (first + range.start + 1, first + range.end);
        let mut result = self.nodes[low - 1];
        while low < high {
            if low % 2 == 1 {
                result = (self.combine)(result, self.nodes[low]);
            }
            if high % 2 == 1 {
                result = (self.combine)(result, self.nodes[high - 1]);
            }
            (low, high) = (low.div_ceil(2), high / 2);
        }
        result
    }
}
