//! From a grammar to a PDA, a file a construction.

mod builder;
mod single_push;
mod three_state;
mod top_down;
mod two_state;

use std::sync::Arc;

use crate::model::{Grammar, Limit, Meter, Pda};

/// A way to build a PDA that accepts a grammar's language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// One state; expands nonterminals and matches terminals.
    #[default]
    TopDown,
    /// Top-down, after a first move that pushes the start symbol.
    TwoState,
    /// Top-down over a bottom marker, accepting by final state.
    ThreeState,
    /// Top-down, with no move that pushes more than one symbol.
    SinglePush,
}

struct Entry {
    name: &'static str,
    summary: &'static str,
    build: fn(&Arc<Grammar>, &mut Meter) -> Result<Pda, Limit>,
}

impl Construction {
    /// Every construction.
    pub const ALL: &'static [Self] = &[Self::TopDown, Self::TwoState, Self::ThreeState, Self::SinglePush];

    /// The name that `--via` takes.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    pub(crate) fn summary(self) -> &'static str {
        self.entry().summary
    }

    pub(crate) fn build(self, grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<Pda, Limit> {
        (self.entry().build)(grammar, meter)
    }

    fn entry(self) -> Entry {
        let entry = |name, summary, build| Entry { name, summary, build };
        match self {
            Self::TopDown => entry("top-down", "expand or match, all in one state", top_down::build),
            Self::TwoState => entry("two-state", "push the start symbol, then top-down", two_state::build),
            Self::ThreeState => entry("three-state", "top-down over a bottom marker $", three_state::build),
            Self::SinglePush => entry("single-push", "top-down, one symbol pushed a move", single_push::build),
        }
    }
}
