//! The paths tried so far, as a tree in a `Vec`: going back and picking another branch keeps the
//! old one.

mod explored;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::explored::Growth;
pub(crate) use self::explored::{Explored, Mark};
use super::paged::{PagedMap, Placed};
use super::stack::{StackId, Stacks};
use crate::model::{IdVec, Pda, StateId, SymbolId, TransitionId, Word, define_id};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Configuration {
    pub(crate) state: StateId,
    /// How many symbols have been read.
    pub(crate) position: usize,
    pub(crate) stack: StackId,
}

impl Placed for Configuration {
    fn place(&self) -> usize {
        self.position
    }
}

/// A move that is open, and where it leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch {
    pub(crate) transition: TransitionId,
    pub(crate) next: Configuration,
}

#[derive(Clone, Debug)]
pub(crate) struct History {
    pub(crate) pda: Arc<Pda>,
    pub(crate) word: Arc<Word>,
    pub(crate) stacks: Stacks,
    by_head: Arc<ByHead>,
    nodes: IdVec<NodeId, Node>,
    growth: Growth,
    /// From the start to where the user stands; never empty.
    path: Vec<NodeId>,
    /// The first step at which each configuration of the path came up.
    first_seen: PagedMap<Configuration, usize>,
    branches: Vec<Branch>,
}

/// The transitions by their state and the first symbol that they pop.
type ByHead = FxHashMap<(StateId, Option<SymbolId>), Vec<TransitionId>>;

define_id!(NodeId);

#[derive(Clone, Debug)]
struct Node {
    configuration: Configuration,
    /// The index of the branch that led here, and its transition.
    arrival: Option<(usize, TransitionId)>,
    parent: Option<NodeId>,
    step: usize,
    /// By the indices of their branches, in order.
    children: Vec<(usize, NodeId)>,
    branch_count: usize,
    /// Whether its configuration came up before, so that looking for a loop is worth while.
    may_loop: bool,
}

impl Node {
    fn new(configuration: Configuration, parent: Option<NodeId>, step: usize) -> Self {
        Self { configuration, arrival: None, parent, step, children: Vec::new(), branch_count: 0, may_loop: false }
    }
}

impl History {
    pub(crate) fn new(pda: Arc<Pda>, word: Arc<Word>) -> Self {
        let mut by_head = ByHead::default();
        for (id, transition) in pda.transitions.entries() {
            by_head.entry((transition.from, transition.pop.first().copied())).or_default().push(id);
        }
        let mut stacks = Stacks::new();
        let configuration =
            Configuration { state: pda.start, position: 0, stack: stacks.push(&pda.stack, StackId::default()) };
        let mut history = Self {
            pda,
            word,
            stacks,
            by_head: Arc::new(by_head),
            nodes: IdVec::default(),
            growth: Growth::default(),
            path: Vec::new(),
            first_seen: PagedMap::new(),
            branches: Vec::new(),
        };
        let root = history.nodes.push(Node::new(configuration, None, 0));
        history.enter(root);
        history
    }

    /// The number of moves from the start to here.
    pub(crate) fn step(&self) -> usize {
        self.path.len() - 1
    }

    pub(crate) fn here(&self) -> Configuration {
        self.at(self.step())
    }

    pub(crate) fn at(&self, step: usize) -> Configuration {
        self.nodes[self.path[step]].configuration
    }

    /// The branch index and the transition of the move that led to a step of the path.
    pub(crate) fn arrival(&self, step: usize) -> Option<(usize, TransitionId)> {
        self.nodes[self.path[step]].arrival
    }

    /// The moves open here, in the order of the transition table.
    pub(crate) fn branches(&self) -> &[Branch] {
        &self.branches
    }

    pub(crate) fn was_tried(&self, branch: usize) -> bool {
        self.nodes[self.current_node()].children.binary_search_by_key(&branch, |&(index, _)| index).is_ok()
    }

    /// The index of the branch taken at each step.
    pub(crate) fn branches_taken(&self) -> impl Iterator<Item = usize> {
        (1..=self.step()).filter_map(|step| self.arrival(step)).map(|(index, _)| index)
    }

    pub(crate) fn is_accepting(&self) -> bool {
        self.accepts_at(self.here())
    }

    fn accepts_at(&self, here: Configuration) -> bool {
        here.position == self.word.len()
            && self.pda.accept_by.is_met(self.pda.is_final(here.state), self.stacks.height(here.stack) == 0)
    }

    /// The earlier step at which the path stood in this same configuration.
    pub(crate) fn loops_back_to(&self) -> Option<usize> {
        self.first_seen.get(&self.here()).copied().filter(|&first| first < self.step())
    }

    /// The latest earlier step at which there was more than one branch.
    pub(crate) fn last_choice(&self) -> Option<usize> {
        (0..self.step()).rev().find(|&step| self.nodes[self.path[step]].branch_count > 1)
    }

    /// Takes a branch; false if there is no such branch.
    pub(crate) fn take(&mut self, index: usize) -> bool {
        let Some(&branch) = self.branches.get(index) else {
            return false;
        };
        let child = self.child(self.current_node(), index, branch);
        self.enter(child);
        true
    }

    /// Takes moves by their transitions; false if one of them is not open.
    pub(crate) fn follow(&mut self, transitions: impl IntoIterator<Item = TransitionId>) -> bool {
        transitions.into_iter().all(|wanted| {
            self.branches.iter().position(|branch| branch.transition == wanted).is_some_and(|index| self.take(index))
        })
    }

    /// Goes back to an earlier step, and gives the branch by which the path had left it.
    pub(crate) fn rewind(&mut self, step: usize) -> Option<usize> {
        let mut left_by: Option<usize> = None;
        while self.step() > step {
            if self.loops_back_to().is_none() {
                self.first_seen.remove(&self.here());
            }
            left_by = self.arrival(self.step()).map(|(index, _)| index);
            self.path.pop();
        }
        self.branches = self.branches_from(self.here());
        left_by
    }

    pub(super) fn bytes(&self) -> usize {
        self.stacks.bytes() + self.nodes.len() * 200
    }

    fn child(&mut self, parent: NodeId, index: usize, branch: Branch) -> NodeId {
        match self.nodes[parent].children.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(at) => self.nodes[parent].children[at].1,
            Err(at) => {
                let node = Node {
                    arrival: Some((index, branch.transition)),
                    ..Node::new(branch.next, Some(parent), self.nodes[parent].step + 1)
                };
                let child = self.nodes.push(node);
                self.nodes[parent].children.insert(at, (index, child));
                child
            }
        }
    }

    fn enter(&mut self, node: NodeId) {
        self.path.push(node);
        let (here, step) = (self.here(), self.step());
        self.nodes[node].may_loop |= *self.first_seen.get_or_insert_with(here, || step) < step;
        self.branches = self.branches_from(here);
        self.nodes[node].branch_count = self.branches.len();
    }

    fn branches_from(&mut self, from: Configuration) -> Vec<Branch> {
        let top = self.stacks.split(from.stack).map(|(top, _)| Some(top));
        let candidates =
            [Some(None), top].into_iter().flatten().filter_map(|top| self.by_head.get(&(from.state, top))).flatten();
        let mut branches: Vec<Branch> = Vec::new();
        for &id in candidates {
            let transition = &self.pda.transitions[id];
            let unread = &self.word.symbols[from.position..];
            if !unread.starts_with(&transition.read) || (transition.why.needs_end_of_tape() && !unread.is_empty()) {
                continue;
            }
            if let Some(below) = self.stacks.pop(&transition.pop, from.stack) {
                let stack = self.stacks.push(&transition.push, below);
                branches.push(Branch {
                    transition: id,
                    next: Configuration {
                        state: transition.to,
                        position: from.position + transition.read.len(),
                        stack,
                    },
                });
            }
        }
        branches.sort_unstable_by_key(|branch| branch.transition);
        branches
    }
}
