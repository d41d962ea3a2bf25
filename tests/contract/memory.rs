//! What the maps ask of the allocator.

use allocation_counter::measure;
use greedy_map::map::Map;
use greedy_map::{GreedyMap, PackedMap};

use crate::support::for_each_node_size;

/// Distinct keys in no order.
fn scattered(count: u64) -> impl Iterator<Item = (u64, u64)> {
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    (0..count).map(|n| (n.wrapping_mul(MIX).swap_bytes().wrapping_mul(MIX), n))
}

fn new_maps_and_lookups_allocate_nothing<const N: usize>() {
    assert_eq!(measure(|| drop(const { Map::<u64, u64, N>::new() })).count_total, 0);
    let map: Map<u64, u64, N> = (0..50_000).map(|key| (2 * key, key)).collect();
    let heap = measure(|| {
        for key in (0..100_000).chain(scattered(9000).map(|(key, _)| key % 100_000)) {
            assert_eq!(map.contains_key(&key), key % 2 == 0);
        }
        assert_eq!(map.range(10..20).count(), 5);
    });
    assert_eq!(heap.count_total, 0);
}

fn retain_gives_memory_back<const N: usize>() {
    let mut map = Map::<u64, u64, N>::new();
    let full = measure(|| map.extend((0..500_000).map(|key| (key, key)))).bytes_current;
    let kept = full + measure(|| map.retain(|key, _| key % 100 == 0)).bytes_current;
    assert!(kept < full / 10, "{kept} of {full} bytes are kept");
    assert_eq!(kept + measure(|| drop(map)).bytes_current, 0);
}

fn steady_churn_does_not_grow<const N: usize>() {
    let mut map = Map::<u64, u64, N>::new();
    let start = measure(|| map.extend(scattered(5000))).bytes_current;
    let growth = measure(|| {
        for ((old, _), (new, value)) in scattered(200_000).zip(scattered(205_000).skip(5000)) {
            assert!(map.remove(&old).is_some() && map.insert(new, value).is_none());
        }
    });
    assert!(growth.bytes_current < start / 2, "{start} bytes grew by {}", growth.bytes_current);
}

for_each_node_size!(
    new_maps_and_lookups_allocate_nothing,
    retain_gives_memory_back,
    steady_churn_does_not_grow
);

#[test]
fn entries_cost_at_most_56_and_30_bytes() {
    let (mut greedy, mut packed) = (GreedyMap::new(), PackedMap::new());
    assert!(measure(|| greedy.extend(scattered(50_000))).bytes_current <= 56 * 50_000);
    assert!(measure(|| packed.extend(scattered(50_000))).bytes_current <= 30 * 50_000);
}
