//! The classic upper bounds, and Wilber's lower bound.

use alloc::vec;

use super::range_fold::RangeFold;
use super::{Error, Sequence};

impl Sequence {
    /// The dynamic finger bound: the sum of 1 + log(1 + d), where d is the
    /// distance in rank from the lookup before. It is small when lookups are
    /// near in key. O(m).
    ///
    /// ```
    /// let sequence = greedy_map::analysis::Sequence::from_ranks(8, vec![0, 1, 4])?;
    /// assert_eq!(sequence.dynamic_finger(), 1.0 + 2.0 + 3.0);
    /// # Ok::<(), greedy_map::analysis::Error>(())
    /// ```
    pub fn dynamic_finger(&self) -> f64 {
        self.moves().map(|(low, high)| bits((high - low + 1) as f64)).sum()
    }

    /// The weighted dynamic finger bound: the sum of 1 + log(W / w), where W is
    /// the weight of all keys from the lookup before to this one, both included,
    /// and w that of the lighter of the two. O(n + m log n).
    ///
    /// `weights` has one weight for each key, by rank. GreedyASS meets the
    /// bound for every choice of weights, without being told them.
    ///
    /// # Errors
    ///
    /// [`Error::WrongLength`] or [`Error::BadWeight`].
    ///
    /// ```
    /// let sequence = greedy_map::analysis::Sequence::from_ranks(3, vec![0, 2])?;
    /// assert_eq!(sequence.weighted_dynamic_finger(&[1.0, 1.0, 2.0])?, 1.0 + 3.0);
    /// # Ok::<(), greedy_map::analysis::Error>(())
    /// ```
    pub fn weighted_dynamic_finger(&self, weights: &[f64]) -> Result<f64, Error> {
        self.expect_one_per_key(weights.len())?;
        let mut total = 0.0;
        for (rank, &weight) in weights.iter().enumerate() {
            total += weight;
            if weight <= 0.0 || !total.is_finite() {
                return Err(Error::BadWeight { rank, weight });
            }
        }
        let sums = RangeFold::new(weights, |a, b| a + b);
        let cost = |(low, high): (usize, usize)| {
            bits(sums.fold(low..high + 1)) - weights[low].min(weights[high]).log2()
        };
        Ok(self.moves().map(cost).sum())
    }

    /// The working set bound: the sum of 1 + log t, where t counts the distinct
    /// keys since this one was last looked up, itself included. The first time,
    /// t is n. It is small when lookups are near in time. O(n + m log m).
    ///
    /// ```
    /// let sequence = greedy_map::analysis::Sequence::from_ranks(4, vec![0, 3, 0, 0])?;
    /// assert_eq!(sequence.working_set(), 3.0 + 3.0 + 2.0 + 1.0);
    /// # Ok::<(), greedy_map::analysis::Error>(())
    /// ```
    pub fn working_set(&self) -> f64 {
        // Marks each time that is, so far, the last lookup of its key.
        let mut latest = RangeFold::new(&vec![0usize; self.len()], |a, b| a + b);
        let mut last_time = vec![None; self.keys];
        let cost = |(time, &rank): (usize, &usize)| {
            let distinct = last_time[rank].replace(time).map_or(self.keys, |before| {
                let distinct = latest.fold(before..time);
                latest.set(before, 0);
                distinct
            });
            latest.set(time, 1);
            bits(distinct as f64)
        };
        self.ranks.iter().enumerate().map(cost).sum()
    }

    /// The static entropy bound: the sum of 1 + log(m / f), where f is how often
    /// the key is looked up. It is about the cost of the best tree that never
    /// changes, searched from its root. O(m + n).
    ///
    /// ```
    /// assert_eq!(greedy_map::analysis::Sequence::new("abac".chars()).entropy(), 10.0);
    /// ```
    pub fn entropy(&self) -> f64 {
        let frequencies = self.frequencies().into_iter().filter(|&count| count > 0);
        frequencies.map(|count| count as f64 * bits(self.len() as f64 / count as f64)).sum()
    }

    /// Wilber's alternation bound: no binary search tree touches fewer nodes on
    /// this sequence, even one that knows the future. O(n + m log n).
    ///
    /// The keys are halved, and the halves again, down to single keys. At each
    /// cut, an *alternation* is a lookup on one side whose predecessor among the
    /// lookups in that range was on the other. The bound is m plus half of all
    /// alternations.
    ///
    /// ```
    /// let sequence = greedy_map::analysis::Sequence::new([0, 1, 0, 1, 0]);
    /// assert_eq!(sequence.alternation_bound(), 5.0 + 4.0 / 2.0);
    /// ```
    pub fn alternation_bound(&self) -> f64 {
        // For the cut just below each rank, whether its last lookup was above it.
        let mut was_above = vec![None; self.keys];
        let mut alternations = 0u64;
        for &rank in &self.ranks {
            let (mut start, mut end) = (0, self.keys);
            while end - start > 1 {
                let cut = start.midpoint(end);
                let above = rank >= cut;
                alternations += u64::from(was_above[cut].replace(above) == Some(!above));
                (start, end) = if above { (cut, end) } else { (start, cut) };
            }
        }
        self.len() as f64 + alternations as f64 / 2.0
    }
}

/// The cost of choosing among this many.
fn bits(choices: f64) -> f64 {
    1.0 + choices.log2()
}
