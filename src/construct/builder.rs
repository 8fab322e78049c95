//! What the constructions share: naming states and markers, and listing moves.

use std::sync::Arc;

use crate::model::{AcceptBy, Grammar, IdVec, Kind, Pda, StateId, SymbolId, Transition, Why};

pub(super) struct Builder {
    grammar: Arc<Grammar>,
    pda: Pda,
}

impl Builder {
    /// The first state that is added is the start state.
    pub(super) fn new(grammar: &Arc<Grammar>, accept_by: AcceptBy) -> Self {
        let pda = Pda {
            symbols: grammar.symbols.clone(),
            states: IdVec::default(),
            start: StateId::default(),
            stack: Vec::new(),
            finals: Vec::new(),
            accept_by,
            transitions: IdVec::default(),
            grammar: Some(Arc::clone(grammar)),
        };
        Self { grammar: Arc::clone(grammar), pda }
    }

    /// A state, primed if the grammar uses its name for a symbol.
    pub(super) fn state(&mut self, wanted: &str) -> StateId {
        let mut name = wanted.to_owned();
        while self.grammar.symbols.find(&name).is_some() {
            name.push('\'');
        }
        self.pda.states.push(name)
    }

    pub(super) fn final_state(&mut self, wanted: &str) -> StateId {
        let state = self.state(wanted);
        self.pda.finals.push(state);
        state
    }

    pub(super) fn marker(&mut self, wanted: &str) -> SymbolId {
        self.pda.symbols.fresh(wanted, Kind::Marker)
    }

    /// Adds the move `from, read, pop -> to, push`.
    pub(super) fn add(
        &mut self,
        (from, read, pop): (StateId, &[SymbolId], &[SymbolId]),
        (to, push): (StateId, &[SymbolId]),
        why: Why,
    ) {
        self.pda.transitions.push(Transition {
            from,
            read: read.to_vec(),
            pop: pop.to_vec(),
            to,
            push: push.to_vec(),
            why,
        });
    }

    /// `state, ε, A -> state, α` for each rule A → α.
    pub(super) fn add_expansions(&mut self, state: StateId) {
        for (id, rule) in Arc::clone(&self.grammar).rules.entries() {
            self.add((state, &[], &[rule.left]), (state, &rule.right), Why::Expand(id));
        }
    }

    /// `state, a, a -> state, ε` for each terminal a.
    pub(super) fn add_matches(&mut self, state: StateId) {
        for terminal in Arc::clone(&self.grammar).terminals() {
            self.add((state, &[terminal], &[terminal]), (state, &[]), Why::Match(terminal));
        }
    }

    pub(super) fn finish(self, stack: &[SymbolId]) -> Pda {
        Pda { stack: stack.to_vec(), ..self.pda }
    }
}
