//! Any PDA, rewritten so that every step pops exactly one symbol and accepting means popping a
//! hidden floor from under the stack.
//!
//! A *head* is a state with a symbol on top, and a *step* is what can be done from it:
//!
//! - a move that pops nothing pops the top and pushes it back;
//! - a move that pops several symbols goes through hidden states, and reads, pushes and counts
//!   only with its last step, so that half a move never shows;
//! - at the end of the tape, a state that accepts may pop what is left, free of cost.
//!
//! Heads are made when first asked for, because states × symbols can be huge.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{AcceptBy, Id, IdVec, Pda, StateId, SymbolId, TransitionId, define_id};

define_id!(HeadId);
define_id!(
    /// A place within what some step pushes, like the dot of a dotted rule.
    SlotId
);

/// What a computation is trying to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Accept(AcceptBy),
    ReadEverything,
}

/// What could come next on the tape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    /// What each of the possible moves reads, in the order of the alphabet.
    pub(crate) reads: Vec<Vec<SymbolId>>,
    /// Whether the word could end here.
    pub(crate) end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Needs {
    Nothing,
    /// One symbol; by far the commonest read, so it is kept at hand.
    Symbol(SymbolId),
    /// All that this transition reads.
    Symbols(TransitionId),
    EndOfTape,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) needs: Needs,
    pub(super) to: StateId,
    /// The first of the symbols pushed.
    pub(super) push: Option<SlotId>,
    /// The move that it completes; hidden steps count for nothing.
    pub(super) transition: Option<TransitionId>,
}

impl Step {
    pub(super) fn moves(self) -> u32 {
        self.transition.is_some().into()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) symbol: SymbolId,
    is_last: bool,
}

pub(super) struct Heads {
    pub(super) pda: Arc<Pda>,
    goal: Goal,
    floor: SymbolId,
    is_final: Vec<bool>,
    popping: FxHashMap<(StateId, SymbolId), Vec<Step>>,
    popping_nothing: FxHashMap<StateId, Vec<TransitionId>>,
    ids: FxHashMap<(StateId, SymbolId), HeadId>,
    heads: IdVec<HeadId, Head>,
    steps: Vec<Step>,
    slots: IdVec<SlotId, Slot>,
    /// The starting stack and the floor.
    pub(super) first_slot: SlotId,
}

struct Head {
    state: StateId,
    top: SymbolId,
    pushes: bool,
    /// Sorted by transition.
    steps: Range<u32>,
}

impl Heads {
    pub(super) fn new(pda: &Arc<Pda>, goal: Goal) -> Self {
        let mut is_final = vec![false; pda.states.len()];
        for state in &pda.finals {
            is_final[state.index()] = true;
        }
        let mut heads = Self {
            pda: Arc::clone(pda),
            goal,
            floor: pda.symbols.next_id(),
            is_final,
            popping: FxHashMap::default(),
            popping_nothing: FxHashMap::default(),
            ids: FxHashMap::default(),
            heads: IdVec::default(),
            steps: Vec::new(),
            slots: IdVec::default(),
            first_slot: SlotId::new(0),
        };
        heads.add_slots(&pda.stack, Some(heads.floor()));
        let mut hidden: FxHashMap<(StateId, SymbolId), StateId> = FxHashMap::default();
        for (id, transition) in pda.transitions.entries() {
            let Some((&last, before)) = transition.pop.split_last() else {
                heads.popping_nothing.entry(transition.from).or_default().push(id);
                continue;
            };
            let mut state = transition.from;
            for &symbol in before {
                let unused = StateId::new(heads.draining().index() + 1 + hidden.len());
                state = *hidden.entry((state, symbol)).or_insert_with_key(|&head| {
                    heads.popping.entry(head).or_default().push(Step {
                        needs: Needs::Nothing,
                        to: unused,
                        push: None,
                        transition: None,
                    });
                    unused
                });
            }
            let step = heads.step_for(id, None);
            heads.popping.entry((state, last)).or_default().push(step);
        }
        heads
    }

    /// The hidden symbol under every stack.
    #[inline]
    pub(super) fn floor(&self) -> SymbolId {
        self.floor
    }

    /// What the look-ahead sees at the end of the tape.
    #[inline]
    pub(super) fn end(&self) -> SymbolId {
        self.floor()
    }

    /// What it sees of any symbol that is not the machine's.
    #[inline]
    pub(super) fn stranger(&self) -> SymbolId {
        SymbolId::new(self.floor().index() + 1)
    }

    #[inline]
    pub(super) fn next_at(&self, tape: &[SymbolId], position: usize) -> SymbolId {
        tape.get(position).map_or(self.end(), |&symbol| if symbol < self.floor() { symbol } else { self.stranger() })
    }

    /// What the look-ahead must see for a step to be taken.
    pub(super) fn first_read(&self, needs: Needs) -> Option<SymbolId> {
        match needs {
            Needs::Nothing => None,
            Needs::Symbol(symbol) => Some(symbol),
            Needs::Symbols(id) => Some(self.pda.transitions[id].read[0]),
            Needs::EndOfTape => Some(self.end()),
        }
    }

    pub(super) fn is_hidden(&self, state: StateId) -> bool {
        state >= self.draining()
    }

    #[inline]
    pub(super) fn parts(&self, head: HeadId) -> (StateId, SymbolId) {
        (self.heads[head].state, self.heads[head].top)
    }

    #[inline]
    pub(super) fn head(&mut self, state: StateId, top: SymbolId) -> HeadId {
        match self.ids.get(&(state, top)) {
            Some(&id) => id,
            None => self.add_head(state, top),
        }
    }

    pub(super) fn known_head(&self, state: StateId, top: SymbolId) -> Option<HeadId> {
        self.ids.get(&(state, top)).copied()
    }

    pub(super) fn len(&self) -> usize {
        self.heads.len()
    }

    #[inline]
    pub(super) fn steps(&self, head: HeadId) -> &[Step] {
        let range = &self.heads[head].steps;
        &self.steps[range.start as usize..range.end as usize]
    }

    /// Whether any of its steps pushes.
    pub(super) fn pushes(&self, head: HeadId) -> bool {
        self.heads[head].pushes
    }

    /// The step that completes a move or, with none, the one that pops on the way to a longer move.
    pub(super) fn step(&self, head: HeadId, transition: Option<TransitionId>) -> Option<Step> {
        let steps = self.steps(head);
        let first = steps.get(steps.partition_point(|step| step.transition < transition));
        first.copied().filter(|step| step.transition == transition)
    }

    /// The slot under this one, if the same step pushes it.
    #[inline]
    pub(super) fn after(&self, id: SlotId) -> Option<SlotId> {
        (!self.slots[id].is_last).then(|| SlotId::new(id.index() + 1))
    }

    #[inline]
    pub(super) fn slot(&self, id: SlotId) -> Slot {
        self.slots[id]
    }

    /// The position after a step, if the tape allows it.
    #[inline]
    pub(super) fn advance(&self, needs: Needs, tape: &[SymbolId], position: usize) -> Option<usize> {
        match needs {
            Needs::Nothing => Some(position),
            Needs::Symbol(symbol) => (tape.get(position) == Some(&symbol)).then_some(position + 1),
            Needs::Symbols(id) => {
                let read = &self.pda.transitions[id].read;
                tape[position..].starts_with(read).then_some(position + read.len())
            }
            Needs::EndOfTape => (position == tape.len()).then_some(position),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * 48 + self.steps.len() * size_of::<Step>() + self.slots.len() * size_of::<Slot>()
    }

    /// The hidden state in which an accepting computation clears its stack.
    pub(super) fn draining(&self) -> StateId {
        StateId::new(self.pda.states.len())
    }

    #[cold]
    fn add_head(&mut self, state: StateId, top: SymbolId) -> HeadId {
        let first = self.steps.len() as u32;
        self.steps.extend(self.popping.remove(&(state, top)).unwrap_or_default());
        for id in self.popping_nothing.get(&state).cloned().unwrap_or_default() {
            let step = self.step_for(id, Some(top));
            self.steps.push(step);
        }
        if self.reaches_goal(state, top) {
            self.steps.push(Step { needs: Needs::EndOfTape, to: self.draining(), push: None, transition: None });
        }
        self.steps[first as usize..].sort_by_key(|step| step.transition);
        let pushes = self.steps[first as usize..].iter().any(|step| step.push.is_some());
        let id = self.heads.push(Head { state, top, pushes, steps: first..self.steps.len() as u32 });
        self.ids.insert((state, top), id);
        id
    }

    fn reaches_goal(&self, state: StateId, top: SymbolId) -> bool {
        match (self.is_final.get(state.index()), self.goal) {
            (None, _) => state == self.draining(),
            (Some(_), Goal::ReadEverything) => true,
            (Some(&is_final), Goal::Accept(mode)) => mode.is_met(is_final, top == self.floor()),
        }
    }

    fn step_for(&mut self, id: TransitionId, kept: Option<SymbolId>) -> Step {
        let pda = Arc::clone(&self.pda);
        let transition = &pda.transitions[id];
        let needs = match transition.read[..] {
            [] if transition.why.needs_end_of_tape() => Needs::EndOfTape,
            [] => Needs::Nothing,
            [symbol] => Needs::Symbol(symbol),
            _ => Needs::Symbols(id),
        };
        Step { needs, to: transition.to, push: self.add_slots(&transition.push, kept), transition: Some(id) }
    }

    fn add_slots(&mut self, pushed: &[SymbolId], under: Option<SymbolId>) -> Option<SlotId> {
        let first = SlotId::new(self.slots.len());
        let count = pushed.len() + usize::from(under.is_some());
        for (index, symbol) in pushed.iter().copied().chain(under).enumerate() {
            self.slots.push(Slot { symbol, is_last: index + 1 == count });
        }
        (count > 0).then_some(first)
    }
}
