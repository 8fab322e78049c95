//! The tree of all paths tried: listing it, jumping about in it, and growing it a level at a time.

use rustc_hash::FxHashMap;

use super::{Configuration, History, NodeId};
use crate::model::{Id, TransitionId};

/// Nondeterminism can double the tree with every level, and a screen shows only so much.
const MOST_NEW_IN_A_LEVEL: usize = 200;

#[derive(Clone, Debug, Default)]
pub(crate) struct Growth {
    pub(crate) level: usize,
    /// Moves that led to a configuration that the growing had already reached.
    pub(crate) merged: usize,
    /// Moves that were not followed because their level was full.
    pub(crate) left_out: usize,
    frontier: Vec<NodeId>,
    first_with: FxHashMap<Configuration, NodeId>,
}

/// A node, as a row of an outline in which a chain of single moves keeps its indent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Explored {
    pub(crate) id: NodeId,
    pub(crate) indent: usize,
    /// For a node with siblings, whether it is the last of them.
    pub(crate) fork: Option<bool>,
    /// The nearest row at or above this one's level that has siblings.
    pub(crate) fork_above: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Accepts,
    Stuck,
    /// The same configuration as at this step of its own path.
    Loop(usize),
    /// The same configuration as another path has at this step.
    Merged(usize),
    /// So many of its branches have not been tried.
    Untried(usize),
}

impl History {
    pub(crate) fn current_node(&self) -> NodeId {
        self.path[self.step()]
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn growth(&self) -> &Growth {
        &self.growth
    }

    pub(crate) fn is_on_path(&self, id: NodeId) -> bool {
        self.path.get(self.nodes[id].step) == Some(&id)
    }

    /// A node's configuration, the move that led there, and what is to be said of it.
    pub(crate) fn describe(&self, id: NodeId) -> (Configuration, Option<TransitionId>, Mark) {
        let node = &self.nodes[id];
        let mut ancestors =
            std::iter::successors(node.parent, |&above| self.nodes[above].parent).map(|above| &self.nodes[above]);
        let twin =
            self.growth.first_with.get(&node.configuration).filter(|&&first| first != id && node.children.is_empty());
        let mark = if self.accepts_at(node.configuration) {
            Mark::Accepts
        } else if node.branch_count == 0 {
            Mark::Stuck
        } else if let Some(same) =
            node.may_loop.then(|| ancestors.find(|above| above.configuration == node.configuration)).flatten()
        {
            Mark::Loop(same.step)
        } else {
            twin.map_or(Mark::Untried(node.branch_count - node.children.len()), |&first| {
                Mark::Merged(self.nodes[first].step)
            })
        };
        (node.configuration, node.arrival.map(|(_, transition)| transition), mark)
    }

    pub(crate) fn outline(&self) -> Vec<Explored> {
        let mut rows: Vec<Explored> = Vec::with_capacity(self.nodes.len());
        let mut pending = vec![Explored { id: NodeId::new(0), indent: 0, fork: None, fork_above: None }];
        while let Some(row) = pending.pop() {
            let fork_above = if row.fork.is_some() { Some(rows.len()) } else { row.fork_above };
            let children = &self.nodes[row.id].children;
            let forks = children.len() > 1;
            let child = |(place, &(_, id)): (usize, &(usize, NodeId))| Explored {
                id,
                indent: row.indent + usize::from(forks),
                fork: forks.then_some(place + 1 == children.len()),
                fork_above,
            };
            pending.extend(children.iter().enumerate().rev().map(child));
            rows.push(row);
        }
        rows
    }

    pub(crate) fn jump_to(&mut self, target: NodeId) {
        let off_the_path =
            std::iter::successors(Some(target), |&id| self.nodes[id].parent).take_while(|&id| !self.is_on_path(id));
        let down: Vec<NodeId> = off_the_path.collect();
        self.rewind(self.nodes[target].step - down.len());
        down.into_iter().rev().for_each(|id| self.enter(id));
    }

    /// Takes every move from every configuration of the last level. False if there was none to take.
    pub(crate) fn grow(&mut self) -> bool {
        if self.growth.level == 0 {
            let root = NodeId::new(0);
            self.growth = Growth {
                frontier: vec![root],
                first_with: FxHashMap::from_iter([(self.at(0), root)]),
                ..Growth::default()
            };
        }
        let mut added: usize = 0;
        for parent in std::mem::take(&mut self.growth.frontier) {
            for (index, branch) in self.branches_from(self.nodes[parent].configuration).into_iter().enumerate() {
                let is_known = self.growth.first_with.contains_key(&branch.next);
                if added == MOST_NEW_IN_A_LEVEL {
                    *if is_known { &mut self.growth.merged } else { &mut self.growth.left_out } += 1;
                    continue;
                }
                added += 1;
                let child = self.child(parent, index, branch);
                self.nodes[child].branch_count = self.branches_from(branch.next).len();
                self.nodes[child].may_loop |= is_known;
                if is_known {
                    self.growth.merged += 1;
                } else {
                    self.growth.first_with.insert(branch.next, child);
                    self.growth.frontier.push(child);
                }
            }
        }
        self.growth.level += usize::from(added > 0);
        added > 0
    }
}
