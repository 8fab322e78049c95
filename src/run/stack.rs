//! Stacks that share their tails, so that a move costs the same at any depth.

use super::paged::{PagedMap, Placed};
use crate::model::{Id, IdVec, SymbolId, define_id};

define_id!(
    /// Equal stacks have equal ids. The default is the empty stack.
    StackId
);

#[derive(Clone, Debug)]
pub(crate) struct Stacks {
    nodes: IdVec<StackId, Node>,
    ids: PagedMap<(SymbolId, StackId), StackId>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    top: SymbolId,
    below: StackId,
    height: u32,
}

impl Placed for (SymbolId, StackId) {
    fn place(&self) -> usize {
        self.1.index()
    }
}

impl Stacks {
    pub(super) fn new() -> Self {
        Self { nodes: vec![Node::default()].into(), ids: PagedMap::new() }
    }

    /// Pushes symbols that are given top first.
    pub(super) fn push(&mut self, symbols: &[SymbolId], onto: StackId) -> StackId {
        symbols.iter().rev().fold(onto, |below, &top| {
            let height = self.nodes[below].height + 1;
            *self.ids.get_or_insert_with((top, below), || self.nodes.push(Node { top, below, height }))
        })
    }

    /// The stack below these symbols, if they are on top.
    pub(super) fn pop(&self, symbols: &[SymbolId], from: StackId) -> Option<StackId> {
        symbols.iter().try_fold(from, |stack, &wanted| {
            self.split(stack).filter(|&(top, _)| top == wanted).map(|(_, below)| below)
        })
    }

    /// The top symbol and the stack below it.
    pub(crate) fn split(&self, stack: StackId) -> Option<(SymbolId, StackId)> {
        (stack.index() > 0).then(|| (self.nodes[stack].top, self.nodes[stack].below))
    }

    pub(crate) fn height(&self, stack: StackId) -> usize {
        self.nodes[stack].height as usize
    }

    /// Top first.
    pub(crate) fn symbols(&self, stack: StackId) -> impl Iterator<Item = SymbolId> {
        std::iter::successors(self.split(stack), |&(_, below)| self.split(below)).map(|(top, _)| top)
    }

    pub(super) fn contains(&self, stack: StackId) -> bool {
        stack.index() < self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.len() * 40
    }
}
