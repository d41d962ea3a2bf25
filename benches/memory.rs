//! Bytes asked of the allocator for each entry of a map from `u64` to `u64`.
//!
//! It stands apart from the survey because counting would slow the allocator there.
//! Run it with `cargo bench --bench memory`.

mod race;

use race::contenders::Contender;
use race::display::table;
use race::workloads::{SEED, integer_keys, shuffled};

fn main() {
    let mut rows = Vec::new();
    for n in [10, 1_000, 100_000, 1_000_000, 10_000_000] {
        let keys = shuffled(integer_keys(n, SEED), SEED);
        let bytes = |contender: &Contender| {
            let each = [(&keys[..], &[][..]), (&[], &keys)].map(|(collected, inserted)| {
                let mut map = None;
                let heap = allocation_counter::measure(|| {
                    map.insert(contender.collect_ordered(collected)).insert_all(inserted);
                });
                let boxed = size_of_val(&*map.expect("it was built"));
                (heap.bytes_current as usize - boxed) as f64 / n as f64
            });
            format!("{:.1} / {:.1}", each[0], each[1])
        };
        rows.push([n.to_string()].into_iter().chain(Contender::MAIN.iter().map(bytes)).collect());
    }
    let header = ["entries"].into_iter().chain(Contender::MAIN.iter().map(|map| map.name()));
    println!("Bytes an entry, after collect / after random inserts.\n");
    println!("{}", table(header.map(String::from).collect(), 1, rows));
}
