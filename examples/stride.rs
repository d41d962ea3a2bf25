//! The paper's example: look up every √n-th key, round and round.
//!
//! No lookup is near the one before, in key or in time, so the dynamic finger and
//! working set bounds grow with n. With weight 1 on the keys looked up and 1/n on
//! the others, the weighted dynamic finger bound does not, and nor does Greedy's cost.

#[path = "../benches/race/workloads.rs"]
#[allow(dead_code, reason = "this example uses one workload")]
mod workloads;

use greedy_map::analysis::{Error, Sequence};
use workloads::{SEED, Workload};

const LAPS: usize = 64;

fn main() -> Result<(), Error> {
    let stride = Workload::named("stride").expect("it is built in");
    println!("Cost of one lookup, over {LAPS} laps.\n");
    println!("|    n | Greedy touched | weighted finger | dynamic finger | working set |");
    println!("|-----:|---------------:|----------------:|---------------:|------------:|");
    for log in (8..=20).step_by(4) {
        let n: usize = 1 << log;
        let sequence = Sequence::from_ranks(n, stride.ranks(n, LAPS * n.isqrt(), SEED))?;
        let weight = |count: &u64| if *count > 0 { 1.0 } else { 1.0 / n as f64 };
        let weights: Vec<f64> = sequence.frequencies().iter().map(weight).collect();
        let [greedy, weighted, finger, working_set] = [
            sequence.greedy_touches() as f64,
            sequence.weighted_dynamic_finger(&weights)?,
            sequence.dynamic_finger(),
            sequence.working_set(),
        ]
        .map(|total| total / sequence.len() as f64);
        println!(
            "| 2^{log:<2} | {greedy:14.2} | {weighted:15.2} | {finger:14.2} | {working_set:11.2} |"
        );
    }
    Ok(())
}
