//! A B-tree of items, all of them in its leaves.
//!
//! An inner page repeats the first item under each of its pages, so every level is
//! searched in the same way:
//!
//! ```text
//!               [a  d  g]
//!              /    |    \
//!      [a b c]   [d e f]   [g h]
//! ```
//!
//! All leaves are at one depth. A page other than the root is at least a quarter
//! full, and has at least two items. Recursion goes as deep as the tree is high.

#![deny(unsafe_code)]

use alloc::vec::Vec;
use core::mem;

use crate::tuning::{Rare, limits, reached};

pub(super) struct Page<T> {
    items: Vec<T>,
    /// One for each item, or none in a leaf.
    pages: Vec<Page<T>>,
}

fn fewest() -> usize {
    (limits().page / 4).max(2)
}

impl<T: Copy> Page<T> {
    pub(super) const fn new() -> Self {
        Page { items: Vec::new(), pages: Vec::new() }
    }

    pub(super) fn from_sorted(items: Vec<T>) -> Self {
        let mut level = Page { items, pages: Vec::new() };
        while level.items.len() > limits().page {
            let count = level.items.len().div_ceil(limits().page);
            let even_share =
                |sharers| level.split_off(level.items.len() - level.items.len() / sharers);
            let mut pages: Vec<_> = (1..=count).rev().map(even_share).collect();
            pages.reverse();
            level = Page::over(pages);
        }
        level
    }

    fn over(pages: Vec<Self>) -> Self {
        Page { items: pages.iter().map(|page| page.items[0]).collect(), pages }
    }

    fn split_off(&mut self, at: usize) -> Self {
        let pages = self.pages.drain(at.min(self.pages.len())..).collect();
        Page { items: self.items.drain(at..).collect(), pages }
    }

    pub(super) fn first(&self) -> Option<T> {
        self.items.first().copied()
    }

    /// Goes down to an item. In each page, `choose` says which to follow.
    #[inline(always)]
    pub(super) fn descend(&self, choose: impl Fn(&[T]) -> usize) -> T {
        let mut page = self;
        loop {
            let at = choose(&page.items);
            if page.pages.is_empty() {
                return page.items[at];
            }
            page = &page.pages[at];
        }
    }

    /// Adds `item` to the tree of which this is the root. `rank` rises along the items.
    pub(super) fn insert(&mut self, item: T, rank: impl Fn(T) -> u64 + Copy) {
        self.edit_leaf(rank(item), rank, |items, after| items.insert(after, item));
        self.mend_root();
    }

    /// Takes out what is at the rank of `item`, from the tree of which this is the root.
    pub(super) fn remove(&mut self, item: T, rank: impl Fn(T) -> u64 + Copy) -> T {
        let removed = self.edit_leaf(rank(item), rank, |items, after| items.remove(after - 1));
        self.mend_root();
        removed
    }

    /// Gives `edit` the leaf for `sought`, and the number of its items up to that rank.
    fn edit_leaf<R>(
        &mut self,
        sought: u64,
        rank: impl Fn(T) -> u64 + Copy,
        edit: impl FnOnce(&mut Vec<T>, usize) -> R,
    ) -> R {
        let reached = |item: &T| rank(*item) <= sought;
        // Sorted inserts and queues work at the ends, and each rank may be a cache miss.
        let after = match &self.items[..] {
            [.., last] if reached(last) => self.items.len(),
            [first, second, ..] if !reached(second) => usize::from(reached(first)),
            items => items.partition_point(reached),
        };
        if self.pages.is_empty() {
            return edit(&mut self.items, after);
        }
        let at = after.saturating_sub(1);
        let result = self.pages[at].edit_leaf(sought, rank, edit);
        self.mend(at);
        result
    }

    /// Restores the size of the page `at`, which has gained or lost an item.
    fn mend(&mut self, mut at: usize) {
        if self.pages[at].items.len() < fewest() {
            reached(Rare::PageMerge);
            at = at.min(self.pages.len() - 2);
            self.items.remove(at + 1);
            let next = self.pages.remove(at + 1);
            self.pages[at].items.extend(next.items);
            self.pages[at].pages.extend(next.pages);
        }
        let page = &mut self.pages[at];
        self.items[at] = page.items[0];
        if page.items.len() > limits().page {
            reached(Rare::PageSplit);
            let next = page.split_off(page.items.len() / 2);
            page.items.shrink_to(limits().page);
            self.items.insert(at + 1, next.items[0]);
            self.pages.insert(at + 1, next);
        }
    }

    fn mend_root(&mut self) {
        if self.items.len() > limits().page {
            *self = Page::over(alloc::vec![mem::replace(self, Page::new())]);
            self.mend(0);
        } else if self.pages.len() == 1 {
            *self = self.pages.remove(0);
        }
    }
}

#[cfg(any(test, fuzzing))]
impl<T: Copy + PartialEq> Page<T> {
    /// Panics unless the tree is balanced, and returns its items.
    pub(super) fn check(&self) -> Vec<T> {
        let height = |page: &Self| core::iter::successors(Some(page), |p| p.pages.first()).count();
        assert!(self.items.len() <= limits().page, "a page is too full");
        if self.pages.is_empty() {
            return self.items.clone();
        }
        assert!(self.pages.len() >= 2, "an inner page has one child");
        for page in &self.pages {
            assert!(page.items.len() >= fewest(), "a page is too empty");
            assert!(height(page) + 1 == height(self), "the leaves differ in depth");
        }
        let firsts = self.pages.iter().map(|page| &page.items[0]);
        assert!(firsts.eq(&self.items), "an inner page names the wrong first item");
        self.pages.iter().flat_map(Page::check).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuning::{Limits, with_limits};

    #[test]
    fn a_tree_of_three_levels_grows_and_shrinks_in_balance() {
        with_limits(Limits { page: 100, ..Limits::REAL }, grow_and_shrink);
    }

    fn grow_and_shrink() {
        let scattered = || (0..20_011).map(|n| n * 7919 % 20_011);
        let mut tree = Page::new();
        scattered().for_each(|item| tree.insert(item, |item| item));
        assert!(tree.check().into_iter().eq(0..20_011));
        assert!(!tree.pages[0].pages.is_empty());
        for item in scattered().filter(|item| item % 1000 != 0) {
            assert_eq!(tree.remove(item, |item| item), item);
        }
        assert!(tree.check().into_iter().eq((0..20_011).step_by(1000)) && tree.pages.is_empty());
    }

    #[test]
    #[should_panic(expected = "wrong first item")]
    fn a_stale_first_item_is_found() {
        let mut tree = Page::from_sorted(Vec::from_iter(0..2000));
        tree.check();
        tree.pages[1].items.remove(0);
        tree.check();
    }
}
