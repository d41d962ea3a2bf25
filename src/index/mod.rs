//! A balanced tree over the nodes of a list. It knows no key and frees no node.
//!
//! # Invariants
//!
//! - **Contents.** It holds the nodes of one list, in that order, and they are
//!   alive. Only `&mut Index` changes it, so readers need no lock and write nothing.
//! - **Balance.** It is a B-tree of node addresses: see [`page`].
//! - **Labels.** Each node has a number just before its header. Counted from the
//!   first node's, and wrapping around, the numbers rise along the list. So a node
//!   is found, and two are compared, without any key: see [`labels`].

#![allow(unsafe_code)]

mod labels;
mod page;
pub(crate) mod search;

use core::cmp::Ordering;
use core::iter;

use crate::tree::{List, NodePtr, Side};
use crate::tuning::{Rare, reached};
use page::Page;

pub(crate) use labels::LABEL_BYTES;

#[repr(C)]
pub(crate) struct Index {
    root: Page<NodePtr>,
    len: usize,
}

impl Index {
    pub(crate) const fn new() -> Self {
        Index { root: Page::new(), len: 0 }
    }

    /// # Safety
    /// The caller has the list exclusively. Its nodes have room for a label, and
    /// stay alive while they are in the index.
    pub(crate) unsafe fn of(list: &List) -> Self {
        // SAFETY: the caller's promise.
        let nodes = unsafe { labels::deal(list) };
        Index { len: nodes.len(), root: Page::from_sorted(nodes) }
    }

    /// The number of nodes.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The last node that is not beyond the key sought, or else the first. It never
    /// branches on `reaches`, which tells whether the key is at or after a node's start.
    #[inline(always)]
    pub(crate) fn fan(&self, reaches: impl Fn(NodePtr) -> bool) -> NodePtr {
        self.root.descend(|nodes| {
            // SAFETY: `fan` asks only about places in the range.
            search::fan(0..nodes.len(), |at| reaches(unsafe { *nodes.get_unchecked(at) }))
        })
    }

    /// [`Index::fan`] for costly keys. `compare` compares the key with a node's start.
    #[inline(always)]
    pub(crate) fn scan(&self, compare: impl Fn(NodePtr) -> Ordering) -> NodePtr {
        self.root.descend(|nodes| search::scan(0..nodes.len(), |at| compare(nodes[at])).0)
    }

    /// A function that gives each node a number, and rises along the list.
    ///
    /// # Safety
    /// It is given only nodes of this index, before the next change of a label.
    pub(crate) unsafe fn ranks(&self) -> impl Fn(NodePtr) -> u64 + Copy + use<> {
        // SAFETY: the caller's promise, and the first node is alive.
        unsafe { labels::counted_from(self.root.first()) }
    }

    /// Adds `node`, which has just joined `list` on `side` of a node of the index.
    ///
    /// # Safety
    /// As for [`Index::of`], and `list` holds just `node` and the nodes of the index.
    pub(crate) unsafe fn insert(&mut self, list: &List, side: Side, node: NodePtr) {
        // SAFETY: the caller's promise.
        let ranks = unsafe {
            labels::fit(list, side, node);
            labels::counted_from(list.end(Side::Left))
        };
        self.root.insert(node, ranks);
        self.len += 1;
    }

    /// Adds `first` and all the nodes on `side` of it.
    ///
    /// # Safety
    /// As for [`Index::of`], and `list` holds just these and the nodes of the index,
    /// of which there is at least one.
    pub(crate) unsafe fn extend(&mut self, list: &List, side: Side, first: Option<NodePtr>) {
        // SAFETY: the caller's promise.
        unsafe {
            let added = || iter::successors(first, |node| node.neighbour(side));
            let count = added().count();
            if !labels::prolong(list, side, added(), count) {
                reached(Rare::Reindexed);
                *self = Index::of(list);
                return;
            }
            let ranks = labels::counted_from(list.end(Side::Left));
            added().for_each(|node| self.root.insert(node, ranks));
            self.len += count;
        }
    }

    /// # Safety
    /// `node` is in the index.
    pub(crate) unsafe fn remove(&mut self, node: NodePtr) {
        // SAFETY: the pages hold only nodes of the index.
        let removed = self.root.remove(node, unsafe { self.ranks() });
        assert!(removed == node, "the index has lost its order");
        self.len -= 1;
    }

    /// Panics unless the invariants hold for `list`.
    #[cfg(any(test, fuzzing))]
    pub(crate) fn check(&self, list: &List) {
        let nodes = self.root.check();
        assert!(list.nodes(Side::Left).eq(nodes.iter().copied()), "the index is not the list");
        assert!(nodes.len() == self.len, "the index has the wrong length");
        // SAFETY: these are the nodes of the index.
        let ranks = unsafe { self.ranks() };
        assert!(nodes.is_sorted_by(|&a, &b| ranks(a) < ranks(b)), "the labels do not rise");
    }
}
