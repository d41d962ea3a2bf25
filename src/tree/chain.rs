//! A chain: the nodes that a search has passed on one side of its key.
//!
//! The nodes that one group adds to a chain are a *run*. When the search leaves
//! the group, the last of them is the one Greedy touches. It is lifted above the
//! others, which stay behind as an older group (a doubled line marks such a link):
//!
//! ```text
//!   hook                 hook
//!     \                    \
//!      a                    c
//!     / \                 // \
//!    A   b       =>       a   tail
//!       / \              / \
//!      B   c            A   b
//!         / \              / \
//!        C  tail          B   C
//! ```

#![deny(unsafe_code)]

use super::Side;
use super::node::{Link, Node, Slot};

/// How a search got out of a group.
pub(super) enum Exit<'t> {
    /// It hit this node.
    Hit(Node<'t>),
    /// The last node it probed, where the probe pointed, and the link to go on by.
    Below(Node<'t>, Side, Link<'t>),
}

pub(super) struct Chain<'h, 't> {
    side: Side,
    /// Holds the top of the chain.
    head: &'h Slot<'t>,
    /// Where the current run hangs, below the nodes touched so far.
    hook: &'h Slot<'t>,
    /// Where the run goes on. It is `hook` while the run is empty.
    tail: &'h Slot<'t>,
    /// The last node passed in the current group. It is not in the run yet,
    /// because it is touched unless a nearer one follows.
    pub(super) nearest: Option<Node<'t>>,
}

impl<'h, 't> Chain<'h, 't> {
    #[inline(always)]
    pub(super) fn new(side: Side, head: &'h Slot<'t>) -> Self {
        Chain { side, head, hook: head, tail: head, nearest: None }
    }

    /// Takes a node, and returns the link by which the search goes on.
    #[inline(always)]
    pub(super) fn push(&mut self, node: Node<'t>) -> Link<'t> {
        let onward = node.child(!self.side).get();
        self.extend_run();
        self.nearest = Some(node);
        onward
    }

    #[inline(always)]
    fn extend_run(&mut self) {
        if let Some(node) = self.nearest.take() {
            self.tail.set(Link::within(node));
            self.tail = node.child(!self.side);
        }
    }

    /// Leaves a group. Its nearest node goes above the run and below the nodes
    /// touched before, so the farthest key stays on top.
    #[inline(always)]
    pub(super) fn lift(&mut self) {
        if let Some(touched) = self.nearest.take() {
            let outer = touched.child(self.side);
            self.tail.set(outer.get());
            outer.set(self.hook.replace(Link::within(touched)).cut());
            self.hook = touched.child(!self.side);
        }
        self.tail = self.hook;
    }

    /// Leaves a group. Its nearest node goes above the whole chain.
    #[inline(always)]
    pub(super) fn lift_to_top(&mut self) {
        if let Some(touched) = self.nearest.take() {
            let outer = touched.child(self.side);
            self.tail.set(outer.get());
            self.hook.set(self.hook.get().cut());
            outer.set(self.head.replace(Link::within(touched)));
            self.hook = touched.child(!self.side);
        }
        self.tail = self.hook;
    }

    /// [`Chain::push`] and [`Chain::lift`] for the only node passed in its group.
    #[inline(always)]
    pub(super) fn touch(&mut self, node: Node<'t>) {
        let outer = node.child(self.side);
        let run = outer.get();
        self.hook.set(Link::within(node));
        outer.set(run.cut());
        self.hook = node.child(!self.side);
        self.tail = self.hook;
    }

    /// Undoes the pushes in the current group: returns those nodes as a tree over `rest`.
    #[inline(always)]
    pub(super) fn take_run(&mut self, rest: Link<'t>) -> Link<'t> {
        self.extend_run();
        self.tail.set(rest);
        self.tail = self.hook;
        self.hook.get()
    }

    /// Ends both runs with the subtrees of `root`, and puts it over both chains.
    #[inline(always)]
    pub(super) fn crown(root: Node<'t>, mut left: Self, mut right: Self) {
        // Both reads come before both writes. Otherwise each tag is set by a
        // one-byte store, which stalls the next read of that link.
        let left_run = left.take_run(root.child(Side::Left).get());
        let right_run = right.take_run(root.child(Side::Right).get());
        left.hook.set(left_run.cut());
        right.hook.set(right_run.cut());
        root.child(Side::Left).set(left.head.get());
        root.child(Side::Right).set(right.head.get());
    }
}
