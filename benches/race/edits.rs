//! The workloads that are not lookups, on `u64` keys.

use super::contenders::{Contender, OrderedRacer};
use super::workloads::{Workload, integer_keys, queries, shuffled};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Job {
    /// Inserts n ascending keys into an empty map.
    Ascending,
    /// On a map of n entries, n times: insert last, `pop_first`.
    Queue,
    /// On a map of n entries, n inserts and removes, half of each, along walk-16.
    Churn,
    /// Inserts n shuffled keys into an empty map.
    RandomInserts,
    /// Visits all n entries with a `for` loop.
    Iteration,
}

impl Job {
    pub const ALL: [Job; 5] =
        [Job::Ascending, Job::Queue, Job::Churn, Job::RandomInserts, Job::Iteration];

    pub fn name(self) -> &'static str {
        match self {
            Job::Ascending => "ascending inserts",
            Job::Queue => "queue",
            Job::Churn => "churn along walk-16",
            Job::RandomInserts => "random inserts",
            Job::Iteration => "iteration",
        }
    }
}

/// The input of every job, made before any clock starts.
pub struct Inputs {
    keys: Vec<u64>,
    later_keys: Vec<u64>,
    shuffled_keys: Vec<u64>,
    edits: Vec<(u64, bool)>,
}

impl Inputs {
    pub fn new(n: usize, seed: u64) -> Self {
        let mut keys = integer_keys(2 * n, seed);
        let later_keys = keys.split_off(n);
        let walk = Workload::named("walk-16").expect("it is built in").ranks(n, n, seed);
        let inserts = shuffled((0..n).map(|i| i % 2 == 0).collect(), seed ^ 1);
        let edits = queries(&keys, &walk).into_iter().zip(inserts).collect();
        Inputs { shuffled_keys: shuffled(keys.clone(), seed), keys, later_keys, edits }
    }

    /// The map on which `job` starts.
    pub fn prepare(&self, job: Job, contender: Contender) -> Box<dyn OrderedRacer<u64>> {
        let empty = matches!(job, Job::Ascending | Job::RandomInserts);
        contender.collect_ordered(if empty { &[] } else { &self.keys })
    }

    /// Does the n steps of `job`, and returns a checksum.
    pub fn run(&self, job: Job, map: &mut dyn OrderedRacer<u64>) -> u64 {
        match job {
            Job::Ascending => map.insert_all(&self.keys),
            Job::Queue => map.rotate(&self.later_keys),
            Job::Churn => map.churn(&self.edits),
            Job::RandomInserts => map.insert_all(&self.shuffled_keys),
            Job::Iteration => map.iterate(),
        }
    }
}
