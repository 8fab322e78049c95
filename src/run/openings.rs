//! What a head can do before it reads anything: in which states it can be popped, and which
//! symbols it can read first. These are a PDA's "nullable" and FIRST. They give the chart its one
//! symbol of look-ahead, and a rejection its list of what could have come.
//!
//! A head is worked out when first asked for, together with all the heads that it leads to, so
//! what is known never changes afterwards.

use rustc_hash::FxHashSet;

use super::heads::{Expected, HeadId, Heads, Needs, SlotId};
use crate::model::{Id, Limit, Meter, StateId, SymbolId};

/// A larger alphabet shares bits, which lets a few more heads through and changes no result.
const MAX_FILTER_WORDS: usize = 32;

pub(super) struct Openings {
    openings: Vec<Opening>,
    /// `filter_words` words for each head, with a bit for each symbol that it may read first.
    filters: Vec<u64>,
    filter_words: usize,
    links: usize,
}

#[derive(Clone, Default)]
struct Opening {
    is_known: bool,
    /// The states in which the head's symbol can be popped with nothing read.
    exits: Vec<StateId>,
    /// The heads that can come on top of it, or take its place, with nothing read.
    corners: Vec<HeadId>,
}

/// Within `owner`, the machine is in this state with the pushed symbols from this slot on still
/// to be popped; with no slot, the owner has been popped.
type Item = (HeadId, StateId, Option<SlotId>);

impl Openings {
    pub(super) fn new(heads: &Heads) -> Self {
        let filter_words = (heads.floor().index() + 1).div_ceil(64).next_power_of_two().min(MAX_FILTER_WORDS);
        Self { openings: Vec::new(), filters: Vec::new(), filter_words, links: 0 }
    }

    /// False only if the head can neither read `next` (none at the end of the tape) nor be popped.
    #[inline]
    pub(super) fn may_proceed(
        &mut self,
        heads: &mut Heads,
        head: HeadId,
        next: Option<SymbolId>,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        self.learn(heads, head, meter)?;
        let (word, bit) = self.filter_bit(head, next.unwrap_or(heads.floor()));
        Ok(self.filters[word] & bit != 0 || !self.openings[head.index()].exits.is_empty())
    }

    pub(super) fn exits(&mut self, heads: &mut Heads, head: HeadId, meter: &mut Meter) -> Result<&[StateId], Limit> {
        self.learn(heads, head, meter)?;
        Ok(&self.openings[head.index()].exits)
    }

    /// Exactly what these heads can read first.
    pub(super) fn expected(
        &mut self,
        heads: &mut Heads,
        mut pending: Vec<HeadId>,
        meter: &mut Meter,
    ) -> Result<Expected, Limit> {
        let mut expected = Expected::default();
        let mut seen: FxHashSet<HeadId> = FxHashSet::default();
        while let Some(head) = pending.pop() {
            if !seen.insert(head) {
                continue;
            }
            self.learn(heads, head, meter)?;
            meter.spend(1 + heads.steps(head).len())?;
            pending.extend(&self.openings[head.index()].corners);
            for step in heads.steps(head) {
                match step.needs {
                    Needs::Nothing => {}
                    Needs::Symbol(symbol) => expected.reads.push(vec![symbol]),
                    Needs::Symbols(id) => expected.reads.push(heads.pda.transitions[id].read.clone()),
                    Needs::EndOfTape => expected.end = true,
                }
            }
        }
        expected.reads.sort_unstable();
        expected.reads.dedup();
        Ok(expected)
    }

    pub(super) fn bytes(&self) -> usize {
        self.openings.len() * (size_of::<Opening>() + self.filter_words * 8) + self.links * 4
    }

    #[inline]
    fn filter_bit(&self, head: HeadId, symbol: SymbolId) -> (usize, u64) {
        let word = (symbol.index() / 64) & (self.filter_words - 1);
        (head.index() * self.filter_words + word, 1 << (symbol.index() % 64))
    }

    #[inline]
    fn learn(&mut self, heads: &mut Heads, head: HeadId, meter: &mut Meter) -> Result<(), Limit> {
        if self.openings.get(head.index()).is_some_and(|opening| opening.is_known) {
            return Ok(());
        }
        self.learn_all_from(heads, head, meter)
    }

    #[cold]
    fn learn_all_from(&mut self, heads: &mut Heads, root: HeadId, meter: &mut Meter) -> Result<(), Limit> {
        let mut search = Search::default();
        search.visit(self, heads, root);
        while let Some(item @ (owner, state, slot)) = search.agenda.pop() {
            meter.spend(4)?;
            meter.hold(self.bytes() + heads.bytes() + (search.seen.len() + search.agenda.len()) * 48)?;
            if !search.seen.insert(item) {
                continue;
            }
            let Some(slot) = slot else {
                self.openings[owner.index()].exits.push(state);
                let callers = search.callers.get(&owner).into_iter().flatten();
                search.agenda.extend(callers.map(|&(caller, rest)| (caller, state, rest)));
                continue;
            };
            let rest = (!heads.slot(slot).is_last).then(|| slot.next());
            let corner = heads.head(state, heads.slot(slot).symbol);
            search.visit(self, heads, corner);
            search.callers.entry(corner).or_default().push((owner, rest));
            search.agenda.extend(self.openings[corner.index()].exits.iter().map(|&exit| (owner, exit, rest)));
            self.openings[owner.index()].corners.push(corner);
        }
        self.spread_filters(&search, meter)?;
        for head in search.visited {
            let opening = &mut self.openings[head.index()];
            opening.corners.sort_unstable();
            opening.corners.dedup();
            opening.is_known = true;
            self.links += opening.corners.len() + opening.exits.len();
        }
        Ok(())
    }

    /// Gives each head the first symbols of its corners.
    fn spread_filters(&mut self, search: &Search, meter: &mut Meter) -> Result<(), Limit> {
        // The latest heads go first: they lie deepest, so most filters are complete when passed on.
        let mut changed: std::collections::BTreeSet<HeadId> = search.callers.keys().copied().collect();
        while let Some(corner) = changed.pop_last() {
            for &(caller, _) in search.callers.get(&corner).into_iter().flatten() {
                meter.spend(1 + self.filter_words / 8)?;
                let mut gained: u64 = 0;
                for word in 0..self.filter_words {
                    let bits = self.filters[corner.index() * self.filter_words + word];
                    let target = &mut self.filters[caller.index() * self.filter_words + word];
                    gained |= bits & !*target;
                    *target |= bits;
                }
                if gained != 0 {
                    changed.insert(caller);
                }
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Search {
    agenda: Vec<Item>,
    seen: FxHashSet<Item>,
    visited: FxHashSet<HeadId>,
    callers: rustc_hash::FxHashMap<HeadId, Vec<(HeadId, Option<SlotId>)>>,
}

impl Search {
    fn visit(&mut self, known: &mut Openings, heads: &Heads, head: HeadId) {
        known.openings.resize(heads.len(), Opening::default());
        known.filters.resize(heads.len() * known.filter_words, 0);
        if known.openings[head.index()].is_known || !self.visited.insert(head) {
            return;
        }
        // A search that met a limit may have left half an answer here.
        known.openings[head.index()] = Opening::default();
        for step in heads.steps(head) {
            let first = match step.needs {
                Needs::Nothing => {
                    self.agenda.push((head, step.to, step.push));
                    continue;
                }
                Needs::Symbol(symbol) => symbol,
                Needs::Symbols(id) => heads.pda.transitions[id].read[0],
                Needs::EndOfTape => heads.floor(),
            };
            let (word, bit) = known.filter_bit(head, first);
            known.filters[word] |= bit;
        }
    }
}
