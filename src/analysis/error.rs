//! Why an analysis refused its input.

use core::fmt::{self, Display};

use super::BEST_TREE_MAX_KEYS;

/// Input that an analysis cannot use.
///
/// ```
/// let error = greedy_map::analysis::Sequence::from_ranks(3, vec![0, 7]).unwrap_err();
/// assert_eq!(error.to_string(), "lookup 1 has rank 7, but there are only 3 keys");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A lookup names a key that does not exist.
    RankOutOfRange {
        /// Its index in the sequence.
        lookup: usize,
        /// The rank it names.
        rank: usize,
        /// The number of keys.
        keys: usize,
    },
    /// Weights or a tree are for another number of keys than the sequence has.
    WrongLength {
        /// The number of weights or tree nodes.
        given: usize,
        /// The number of keys.
        keys: usize,
    },
    /// A weight is not positive, or makes the sum of the weights infinite.
    BadWeight {
        /// The rank of its key.
        rank: usize,
        /// The weight.
        weight: f64,
    },
    /// No binary search tree has these depths.
    NotATree {
        /// The rank of a key that cannot be at its depth.
        rank: usize,
    },
    /// There are more than [`BEST_TREE_MAX_KEYS`] keys.
    TooManyKeys {
        /// The number of keys.
        keys: usize,
    },
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::RankOutOfRange { lookup, rank, keys } => {
                write!(f, "lookup {lookup} has rank {rank}, but there are only {keys} keys")
            }
            Error::WrongLength { given, keys } => {
                write!(f, "{given} weights or tree nodes were given for {keys} keys")
            }
            Error::BadWeight { rank, weight } => {
                write!(
                    f,
                    "key {rank} has weight {weight:e}; weights must be positive with a finite sum"
                )
            }
            Error::NotATree { rank } => {
                write!(f, "no binary search tree has these depths: key {rank} does not fit")
            }
            Error::TooManyKeys { keys } => {
                write!(
                    f,
                    "the best tree is found for at most {BEST_TREE_MAX_KEYS} keys, not {keys}"
                )
            }
        }
    }
}

impl core::error::Error for Error {}
