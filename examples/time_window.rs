//! A sliding window over readings that arrive a little out of order. Inserts,
//! evictions and queries each move along the keys in small steps.

use greedy_map::PackedMap;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The readings of the last `span` milliseconds, and their sum.
struct Window {
    span: u64,
    readings: PackedMap<u64, i64>,
    sum: i64,
}

impl Window {
    fn new(span: u64) -> Self {
        Window { span, readings: PackedMap::new(), sum: 0 }
    }

    /// Stores a reading, which corrects any other at that time, and evicts the old ones.
    fn record(&mut self, time: u64, value: i64) {
        self.sum += value - self.readings.insert(time, value).unwrap_or(0);
        let newest = self.readings.last_key_value().map_or(time, |(&newest, _)| newest);
        let expired = self.readings.drain(..newest.saturating_sub(self.span));
        self.sum -= expired.map(|(_, value)| value).sum::<i64>();
    }

    fn mean(&self) -> f64 {
        self.sum as f64 / self.readings.len() as f64
    }

    /// The reading that was in force at `time`.
    fn as_of(&self, time: u64) -> Option<i64> {
        self.readings.floor(&time).map(|(_, &value)| value)
    }
}

fn main() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut window = Window::new(60_000);
    let mut level = 2000;
    for now in (100..=600_000).step_by(10) {
        level += rng.random_range(-3..=3);
        window.record(now - rng.random_range(0..100), level);
        if now % 60_000 == 0 {
            let change = window.as_of(now - 5000).map_or(0, |before| level - before);
            let (minute, count, mean) = (now / 60_000, window.readings.len(), window.mean());
            println!(
                "minute {minute:2}: {count} readings, mean {mean:.1}, {change:+} in the last 5 s"
            );
        }
    }
}

#[test]
fn late_readings_count_and_old_ones_do_not() {
    let mut window = Window::new(10);
    for (time, value) in [(1, 100), (20, 4), (15, 1), (15, 2), (3, 100)] {
        window.record(time, value);
    }
    assert_eq!((window.mean(), window.as_of(19), window.as_of(14)), (3.0, Some(2), None));
}
