//! The reference tree: a fixed tree whose leaves are the keys `0..n`. Greedy never sees it.

use std::iter::successors;
use std::ops::Range;

/// A node's place in [`Reference::nodes`].
pub type NodeId = usize;

pub struct Node {
    /// The leaves below it.
    pub keys: Range<usize>,
    pub parent: Option<NodeId>,
    pub depth: usize,
}

pub struct Reference {
    /// In preorder.
    pub nodes: Vec<Node>,
    leaves: Vec<NodeId>,
}

impl Reference {
    /// Given the two or more keys of a node, `cut` names the first key of its right child.
    pub fn new(keys: usize, mut cut: impl FnMut(Range<usize>) -> usize) -> Self {
        let (mut nodes, mut leaves) = (Vec::new(), Vec::new());
        let mut pending = vec![Node { keys: 0..keys, parent: None, depth: 0 }];
        while let Some(node) = pending.pop() {
            let id = nodes.len();
            if node.keys.len() == 1 {
                leaves.push(id);
            } else {
                let cut = cut(node.keys.clone());
                let child = |keys| Node { keys, parent: Some(id), depth: node.depth + 1 };
                pending.extend([cut..node.keys.end, node.keys.start..cut].map(child));
            }
            nodes.push(node);
        }
        Reference { nodes, leaves }
    }

    pub fn balanced(keys: usize) -> Self {
        Reference::new(keys, |keys| keys.start.midpoint(keys.end))
    }

    pub fn keys(&self) -> usize {
        self.leaves.len()
    }

    /// The lowest common ancestor of two keys.
    pub fn ancestor(&self, a: usize, b: usize) -> NodeId {
        successors(Some(self.leaves[a]), |&id| self.nodes[id].parent)
            .find(|&id| self.nodes[id].keys.contains(&b))
            .expect("the root is above all keys")
    }

    /// The nodes on the way from `key` up to `ancestor`, with both ends.
    pub fn climb(&self, key: usize, ancestor: NodeId) -> usize {
        self.nodes[self.leaves[key]].depth - self.nodes[ancestor].depth + 1
    }

    /// The nodes on the way from one key to another, with both ends: the paper's `d`.
    pub fn distance(&self, a: usize, b: usize) -> usize {
        let ancestor = self.ancestor(a, b);
        self.climb(a, ancestor) + self.climb(b, ancestor) - 1
    }

    /// The roots of the *forest* that is left without the ancestors of `key`.
    ///
    /// The paper does not say whether the leaf goes too. Here it stays, as a tree of its
    /// own, since the key needs a root to have a blue potential.
    pub fn forest(&self, key: usize) -> impl Iterator<Item = NodeId> {
        let removed =
            move |id: NodeId| id != self.leaves[key] && self.nodes[id].keys.contains(&key);
        (0..self.nodes.len())
            .filter(move |&id| !removed(id) && self.nodes[id].parent.is_none_or(removed))
    }
}
