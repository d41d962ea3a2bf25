//! Two ways to search a sorted range, for pages and for the keys in a node.
//!
//! Both find the last place that the key reaches, and take it that it reaches the
//! first, about which they never ask. Whatever they are told, they ask only about
//! places in the range, and return one unless it is empty.

#![deny(unsafe_code)]

use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::Range;

/// For cheap keys. It never branches on an answer, so the processor can overlap it
/// with the next lookup.
#[inline(always)]
pub(crate) fn bisect(places: Range<usize>, reaches: impl Fn(usize) -> bool) -> usize {
    let (mut base, mut size) = (places.start, places.end - places.start);
    while size > 1 {
        let half = size / 2;
        base = select_unpredictable(reaches(base + half), base + half, base);
        size -= half;
    }
    base
}

/// Each round of a scan tells this many parts apart.
const WAYS: usize = 8;

/// For keys that lie behind pointers. Bisection would wait for one cache miss after
/// another, while a processor runs ahead in a scan and overlaps them.
///
/// Also returns how the key compares with the place found, unless that is the first.
#[inline(always)]
pub(crate) fn scan(
    places: Range<usize>,
    compare: impl Fn(usize) -> Ordering,
) -> (usize, Option<Ordering>) {
    let Range { start: mut base, mut end } = places;
    let mut stride = 1;
    while stride * WAYS < end - base {
        stride *= WAYS;
    }
    while stride > 0 {
        let next = base + stride;
        match if next < end { compare(next) } else { Ordering::Less } {
            Ordering::Greater => base = next,
            Ordering::Equal => return (next, Some(Ordering::Equal)),
            Ordering::Less => (end, stride) = (end.min(next), stride / WAYS),
        }
    }
    (base, (base != places.start).then_some(Ordering::Greater))
}
