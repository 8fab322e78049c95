//! LL(1) and LR parse tables. A conflict is no error here, only a cell with two actions.
//!
//! The grammar is taken with a new start rule S′ → S, and accepting happens on the end marker only.
//! The marker's id is the one after the grammar's last symbol.

mod lr;
mod sets;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

pub(crate) use self::lr::{Item, LrState};
pub(crate) use self::sets::Sets;
use crate::model::{Grammar, Id, Limit, Meter, RuleId, SymbolId};

const MOST_ENTRIES: usize = 1_000_000;
const TOO_LARGE: Limit = Limit::Size { what: "the parse table", most: MOST_ENTRIES as u64, unit: "entries" };

/// In the order in which the LR classes nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Action {
    Shift(usize),
    GoTo(usize),
    Accept,
    Reduce(RuleId),
    Predict(RuleId),
}

pub(crate) struct ParseTable {
    pub(crate) class: Class,
    pub(crate) grammar: Arc<Grammar>,
    /// A row for each LR state or, for LL(1), for each symbol. Entries are sorted.
    pub(crate) rows: Vec<Vec<(SymbolId, Action)>>,
    pub(crate) states: Vec<LrState>,
    pub(crate) sets: Sets,
}

/// A cell with several actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) row: usize,
    pub(crate) lookahead: SymbolId,
}

impl Action {
    /// The state that a shift or a go-to enters.
    pub(crate) fn target(self) -> Option<usize> {
        if let Self::Shift(to) | Self::GoTo(to) = self { Some(to) } else { None }
    }
}

impl Class {
    pub(crate) const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    pub(crate) fn name(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    /// Whether the grammar is in each class; none where its table would be too large.
    pub(crate) fn of(grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<[Option<bool>; 5], Limit> {
        let mut classes: [Option<bool>; 5] = [None; 5];
        for (index, class) in Self::ALL.into_iter().enumerate() {
            // The LR classes nest, and their tables only grow from SLR(1) on.
            classes[index] = match classes[index.saturating_sub(1)] {
                Some(true) if index > 1 => Some(true),
                None if index > 2 => None,
                _ => match ParseTable::build(grammar, class, meter) {
                    Err(Limit::Size { .. }) => None,
                    table => Some(table?.conflicts().next().is_none()),
                },
            };
        }
        Ok(classes)
    }
}

impl ParseTable {
    pub(crate) fn build(grammar: &Arc<Grammar>, class: Class, meter: &mut Meter) -> Result<Self, Limit> {
        let sets = Sets::of(grammar, meter)?;
        let (mut rows, states) = if class == Class::Ll1 {
            (predictions(grammar, &sets)?, Vec::new())
        } else {
            lr::build(grammar, &sets, class, meter)?
        };
        rows.iter_mut().for_each(|row| row.sort_unstable());
        Ok(Self { class, grammar: Arc::clone(grammar), rows, states, sets })
    }

    pub(crate) fn end_marker(&self) -> SymbolId {
        self.grammar.symbols.next_id()
    }

    pub(crate) fn cell(&self, row: usize, symbol: SymbolId) -> impl Iterator<Item = Action> {
        let row = &self.rows[row];
        row[row.partition_point(|&(column, _)| column < symbol)..]
            .iter()
            .take_while(move |&&(column, _)| column == symbol)
            .map(|&(_, action)| action)
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.rows.iter().enumerate().flat_map(|(row, entries)| {
            entries
                .chunk_by(|a, b| a.0 == b.0)
                .filter(|cell| cell.len() > 1)
                .map(move |cell| Conflict { row, lookahead: cell[0].0 })
        })
    }

    /// The items of an LR state, its kernel first, each with its look-aheads if the class has them.
    pub(crate) fn items(&self, state: usize) -> Vec<(Item, FixedBitSet)> {
        lr::Closer::new(&self.grammar, &self.sets, self.class).close(&self.states[state].kernel)
    }
}

fn predictions(grammar: &Grammar, sets: &Sets) -> Result<Vec<Vec<(SymbolId, Action)>>, Limit> {
    let mut rows: Vec<Vec<(SymbolId, Action)>> = vec![Vec::new(); grammar.symbols.len()];
    let mut entries: usize = 0;
    for (id, rule) in grammar.rules.entries() {
        let lookaheads = sets.first_then(&rule.right, &sets.follow[rule.left]);
        entries += lookaheads.count_ones(..);
        if entries > MOST_ENTRIES {
            return Err(TOO_LARGE);
        }
        rows[rule.left.index()].extend(sets.members(&lookaheads).map(|symbol| (symbol, Action::Predict(id))));
    }
    Ok(rows)
}
