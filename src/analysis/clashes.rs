//! Two moves from one state clash when one's read is a prefix of the other's, and likewise their
//! pops. A PDA is deterministic when no two do.

use rustc_hash::FxHashMap;

use crate::model::{Pda, StateId, SymbolId, TransitionId};

/// Moves are filed by the first symbols that they read and pop, so that few pairs need comparing.
pub(crate) struct Clashes<'p> {
    pda: &'p Pda,
    filed: FxHashMap<(StateId, First, First), Vec<TransitionId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum First {
    Any,
    Is(Option<SymbolId>),
}

impl<'p> Clashes<'p> {
    pub(crate) fn of(pda: &'p Pda) -> Self {
        let mut filed: FxHashMap<(StateId, First, First), Vec<TransitionId>> = FxHashMap::default();
        for (id, transition) in pda.transitions.entries() {
            for read in [First::Any, First::Is(transition.read.first().copied())] {
                for pop in [First::Any, First::Is(transition.pop.first().copied())] {
                    filed.entry((transition.from, read, pop)).or_default().push(id);
                }
            }
        }
        Self { pda, filed }
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        !self.pda.transitions.ids().any(|id| self.involves(id))
    }

    pub(crate) fn involves(&self, id: TransitionId) -> bool {
        self.rivals(id).next().is_some()
    }

    /// Each pair once, in the order of the table.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (TransitionId, TransitionId)> {
        self.pda.transitions.ids().flat_map(|id| {
            let mut later: Vec<TransitionId> = self.rivals(id).filter(|&rival| rival > id).collect();
            later.sort_unstable();
            later.into_iter().map(move |rival| (id, rival))
        })
    }

    fn rivals(&self, id: TransitionId) -> impl Iterator<Item = TransitionId> {
        let own = &self.pda.transitions[id];
        let keys = |symbols: &[SymbolId]| match symbols.first() {
            Some(&first) => [Some(First::Is(Some(first))), Some(First::Is(None))].into_iter().flatten(),
            None => [Some(First::Any), None].into_iter().flatten(),
        };
        let overlap = |a: &[SymbolId], b: &[SymbolId]| a.iter().zip(b).all(|(a, b)| a == b);
        let drawers = keys(&own.read).flat_map(move |read| keys(&own.pop).map(move |pop| (own.from, read, pop)));
        drawers.filter_map(|key| self.filed.get(&key)).flatten().copied().filter(move |&other| {
            let rival = &self.pda.transitions[other];
            other != id && overlap(&own.read, &rival.read) && overlap(&own.pop, &rival.pop)
        })
    }
}
