//! What a program without locality sees: ten common steps on random keys, in maps
//! of every size.

use std::collections::BTreeMap;
use std::time::Instant;

use greedy_map::{GreedyMap, PackedMap};
use rand::distr::{Alphanumeric, SampleString};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

pub const SIZES: [usize; 6] = [2, 10, 100, 1_000, 100_000, 1_000_000];

/// Small maps come in crowds of this many entries in all.
const CROWD: usize = 200_000;

pub const STEPS: [&str; 10] =
    ["insert", "get", "miss", "entry", "range", "iterate", "clone", "collect", "retain", "remove"];

/// For each step, a checksum of its answers and its nanoseconds.
pub type Laps = Vec<(u64, f64)>;

pub trait RandomKey: Ord + Clone {
    const NAME: &str;
    fn random(rng: &mut Rng) -> Self;
}

impl RandomKey for u64 {
    const NAME: &str = "u64";
    fn random(rng: &mut Rng) -> Self {
        rng.random()
    }
}

impl RandomKey for (u64, u64) {
    const NAME: &str = "(u64, u64)";
    fn random(rng: &mut Rng) -> Self {
        rng.random()
    }
}

impl RandomKey for String {
    const NAME: &str = "String";
    fn random(rng: &mut Rng) -> Self {
        Alphanumeric.sample_string(rng, 20).as_str().into()
    }
}

/// The keys of some maps of one size. In each list, those of one map follow each other.
pub struct Crowd<K> {
    pub size: usize,
    pub inserted: Vec<K>,
    /// The same keys, in another order for each map.
    pub sought: Vec<K>,
    pub absent: Vec<K>,
}

impl<K: RandomKey> Crowd<K> {
    pub fn new(size: usize, seed: u64) -> Self {
        let mut rng = Rng::seed_from_u64(seed);
        let mut keys = || Vec::from_iter((0..size.max(CROWD)).map(|_| K::random(&mut rng)));
        let (inserted, absent) = (keys(), keys());
        let mut order = Vec::from_iter(&inserted);
        order.chunks_mut(size).for_each(|keys| keys.shuffle(&mut rng));
        Crowd { size, sought: order.into_iter().cloned().collect(), inserted, absent }
    }
}

/// A map that can be put through the steps.
pub trait Everyday<K> {
    fn run(crowd: &Crowd<K>) -> Laps;
}

/// Times `work`, which adds its answers to a checksum.
pub fn lap(laps: &mut Laps, work: impl FnOnce(&mut u64)) {
    let (mut sum, start) = (0, Instant::now());
    work(&mut sum);
    laps.push((std::hint::black_box(sum), start.elapsed().as_nanos() as f64));
}

/// One source text for every map, as a program that swaps its `use` line has.
macro_rules! everyday {
    ($($map:ty),+) => {$(
        impl<K: RandomKey> Everyday<K> for $map {
            fn run(crowd: &Crowd<K>) -> Laps {
                let (size, mut laps) = (crowd.size, Laps::new());
                let mut maps = vec![Self::new(); crowd.inserted.len() / size];
                // Keys that a step consumes are cloned before its clock starts.
                let entries = |keys: &[K]| Vec::from_iter(keys.iter().cloned().zip(0..)).into_iter();

                let mut inserted = entries(&crowd.inserted);
                lap(&mut laps, |sum| {
                    for map in &mut maps {
                        for (key, value) in inserted.by_ref().take(size) {
                            *sum += map.insert(key, value).unwrap_or(1);
                        }
                    }
                });
                for keys in [&crowd.sought, &crowd.absent] {
                    lap(&mut laps, |sum| {
                        for (map, keys) in maps.iter().zip(keys.chunks(size)) {
                            *sum += keys.iter().filter_map(|key| map.get(key)).sum::<u64>();
                        }
                    });
                }
                let mut sought = entries(&crowd.sought);
                lap(&mut laps, |sum| {
                    for map in &mut maps {
                        for (key, _) in sought.by_ref().take(size) {
                            *sum += *map.entry(key).and_modify(|value| *value += 1).or_insert(0);
                        }
                    }
                });
                lap(&mut laps, |sum| {
                    for (map, keys) in maps.iter().zip(crowd.absent.chunks(size)) {
                        for key in keys {
                            *sum += map.range(key..).take(4).map(|(_, value)| value).sum::<u64>();
                        }
                    }
                });
                lap(&mut laps, |sum| {
                    for map in &maps {
                        for (_, value) in map {
                            *sum += value;
                        }
                    }
                });
                lap(&mut laps, |sum| {
                    *sum += maps.iter().map(|map| std::hint::black_box(map.clone()).len() as u64).sum::<u64>();
                });
                let (mut inserted, mut collected) = (entries(&crowd.inserted), Vec::with_capacity(maps.len()));
                lap(&mut laps, |_| {
                    collected.extend(maps.iter().map(|_| Self::from_iter(inserted.by_ref().take(size))));
                });
                lap(&mut laps, |sum| {
                    for map in &mut collected {
                        map.retain(|_, value| *value % 2 == 0);
                        *sum += map.len() as u64;
                    }
                });
                lap(&mut laps, |sum| {
                    for (map, keys) in maps.iter_mut().zip(crowd.sought.chunks(size)) {
                        *sum += keys.iter().filter_map(|key| map.remove(key)).sum::<u64>();
                    }
                });
                laps
            }
        }
    )+};
}

everyday!(BTreeMap<K, u64>, GreedyMap<K, u64>, PackedMap<K, u64>);

/// The geometric mean of speed-ups, of which none counts for more than 2, so that
/// fast iteration cannot hide slow lookups.
pub fn capped_mean(speed_ups: &[f64]) -> f64 {
    let logs: f64 = speed_ups.iter().map(|speed_up| speed_up.min(2.0).ln()).sum();
    (logs / speed_ups.len() as f64).exp()
}
