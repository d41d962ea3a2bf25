//! A limit order book. Nearly all orders land within a few ticks of the last
//! trade, so each search starts close to its key.

use std::cmp::Reverse;

use greedy_map::PackedMap;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The quantity waiting at each price. On both sides the best price comes first.
#[derive(Default)]
struct Book {
    bids: PackedMap<Reverse<u32>, u64>,
    asks: PackedMap<u32, u64>,
}

impl Book {
    /// Buys at up to `limit`, leaves the rest as a bid, and returns the quantity traded.
    fn buy(&mut self, limit: u32, quantity: u64) -> u64 {
        let traded = fill(&mut self.asks, limit, quantity);
        rest(&mut self.bids, Reverse(limit), quantity - traded);
        traded
    }

    /// Sells at `limit` or more, leaves the rest as an ask, and returns the quantity traded.
    fn sell(&mut self, limit: u32, quantity: u64) -> u64 {
        let traded = fill(&mut self.bids, Reverse(limit), quantity);
        rest(&mut self.asks, limit, quantity - traded);
        traded
    }
}

/// Takes up to `wanted` from the best levels, as far as `limit`.
fn fill<P: Ord>(levels: &mut PackedMap<P, u64>, limit: P, wanted: u64) -> u64 {
    let mut traded = 0;
    while traded < wanted
        && let Some(mut best) = levels.first_entry().filter(|best| *best.key() <= limit)
    {
        let part = (wanted - traded).min(*best.get());
        traded += part;
        *best.get_mut() -= part;
        if *best.get() == 0 {
            best.remove();
        }
    }
    traded
}

fn rest<P: Ord>(levels: &mut PackedMap<P, u64>, price: P, quantity: u64) {
    if quantity > 0 {
        *levels.entry(price).or_default() += quantity;
    }
}

fn main() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut book = Book::default();
    let (mut price, mut volume) = (50_000_u32, 0);
    for _ in 0..1_000_000 {
        price = price.saturating_add_signed(rng.random_range(-1..=1));
        let limit = price.saturating_add_signed(rng.random_range(-8..=8));
        let quantity = rng.random_range(1..=100);
        volume += if rng.random() { book.buy(limit, quantity) } else { book.sell(limit, quantity) };
    }

    println!("{volume} traded; {} bid and {} ask levels wait", book.bids.len(), book.asks.len());
    for (price, quantity) in book.asks.iter().take(3).rev() {
        println!("ask {price} × {quantity}");
    }
    for (Reverse(price), quantity) in book.bids.iter().take(3) {
        println!("bid {price} × {quantity}");
    }
}

#[test]
fn an_order_takes_the_best_prices_and_leaves_the_rest() {
    let mut book = Book::default();
    assert_eq!([book.sell(101, 5), book.sell(100, 5), book.sell(103, 5)], [0; 3]);
    assert_eq!(book.buy(102, 12), 10);
    assert_eq!(book.sell(99, 1), 1);
    assert!(book.asks.into_iter().eq([(103, 5)]) && book.bids.into_iter().eq([(Reverse(102), 1)]));
}
