//! Every workload on every contender, under criterion.
//!
//! All of it takes a while. Choose a part by name: `cargo bench -- u64/scan`.

mod race;

use std::cell::LazyCell;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, Criterion, SamplingMode, Throughput};

use race::contenders::{Contender, Key};
use race::edits::{Inputs, Job};
use race::workloads::{INTEGERS, SEED, STRINGS, WORKLOADS, integer_keys, queries, string_keys};

/// A group in which one iteration is a whole round of `steps` steps.
fn group(criterion: &mut Criterion, name: String, steps: usize) -> BenchmarkGroup<'_, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(steps as u64));
    group
}

// Inputs and maps are made on first use, so that what is filtered out costs nothing.
fn lookups<K: Key>(criterion: &mut Criterion, key_type: &str, keys: &[K]) {
    for workload in WORKLOADS {
        let queries =
            LazyCell::new(|| queries(keys, &workload.ranks(keys.len(), keys.len(), SEED)));
        let mut group = group(criterion, format!("{key_type}/{}", workload.name), keys.len());
        for &contender in Contender::for_keys(keys) {
            let mut map = None;
            group.bench_function(contender.name(), |bencher| {
                let (map, queries) =
                    (map.get_or_insert_with(|| contender.collect(keys)), &*queries);
                bencher.iter(|| map.get_all(queries));
            });
        }
    }
}

fn jobs(criterion: &mut Criterion) {
    let inputs = LazyCell::new(|| Inputs::new(INTEGERS, SEED));
    for job in Job::ALL {
        let mut group = group(criterion, format!("u64/{}", job.name()), INTEGERS);
        for &contender in Contender::ORDERED {
            group.bench_function(contender.name(), |bencher| {
                let prepare = || inputs.prepare(job, contender);
                if job == Job::Iteration {
                    let mut map = prepare();
                    bencher.iter(|| inputs.run(job, &mut *map));
                } else {
                    bencher.iter_batched_ref(
                        prepare,
                        |map| inputs.run(job, &mut **map),
                        BatchSize::PerIteration,
                    );
                }
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    lookups(&mut criterion, "u64", &integer_keys(INTEGERS, SEED));
    lookups(&mut criterion, "String", &string_keys(STRINGS, SEED));
    jobs(&mut criterion);
    criterion.final_summary();
}
