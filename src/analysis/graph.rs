//! A PDA's states and moves as a graph, for drawing.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::model::{IdVec, Pda, StateId, TransitionId};

/// All the moves from one state to another.
pub(crate) struct Arrow {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    pub(crate) moves: Vec<TransitionId>,
}

/// In the order of each arrow's first move.
pub(crate) fn arrows(pda: &Pda, moves: impl Iterator<Item = TransitionId>) -> Vec<Arrow> {
    let mut arrows: Vec<Arrow> = Vec::new();
    let mut index: FxHashMap<(StateId, StateId), usize> = FxHashMap::default();
    for id in moves {
        let (from, to) = (pda.transitions[id].from, pda.transitions[id].to);
        let at = *index.entry((from, to)).or_insert_with(|| {
            arrows.push(Arrow { from, to, moves: Vec::new() });
            arrows.len() - 1
        });
        arrows[at].moves.push(id);
    }
    arrows
}

/// How many arrows lead from the start to each state; 0 also for one that none lead to.
pub(crate) fn distances(pda: &Pda) -> IdVec<StateId, usize> {
    let mut next: IdVec<StateId, Vec<StateId>> = IdVec::filled(Vec::new(), pda.states.len());
    pda.transitions.iter().for_each(|one| next[one.from].push(one.to));
    let mut distances: IdVec<StateId, Option<usize>> = IdVec::filled(None, next.len());
    let mut queue: VecDeque<(StateId, usize)> = VecDeque::from([(pda.start, 0)]);
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            queue.extend(next[state].iter().map(|&to| (to, distance + 1)));
        }
    }
    distances.iter().map(|distance| distance.unwrap_or(0)).collect()
}
