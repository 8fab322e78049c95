//! Whether a word is accepted, without the distances that only the stepper needs.

use std::sync::Arc;

use super::chart::Chart;
use super::heads::{Expected, Goal, Heads};
use super::openings::Openings;
use crate::model::{Limit, Meter, Pda, Word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Accepted,
    Rejected(Rejection),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rejection {
    /// The most symbols that any computation reads.
    pub(crate) furthest: usize,
    /// What could have come there.
    pub(crate) expected: Expected,
}

/// Decides words one after another, keeping what it learns about the machine.
pub(crate) struct Decider {
    heads: Heads,
    openings: Openings,
}

impl Verdict {
    pub(crate) fn is_accepted(&self) -> bool {
        *self == Self::Accepted
    }
}

impl Decider {
    pub(crate) fn new(pda: &Arc<Pda>) -> Self {
        let heads = Heads::new(pda, Goal::Accept(pda.accept_by));
        Self { openings: Openings::new(&heads), heads }
    }

    pub(crate) fn decide(&mut self, word: &Word, meter: &mut Meter) -> Result<Verdict, Limit> {
        let chart: Chart<()> = Chart::build(&mut self.heads, &mut self.openings, &word.symbols, meter)?;
        if chart.accepts {
            return Ok(Verdict::Accepted);
        }
        let expected = chart.expected(&mut self.heads, &mut self.openings, meter)?;
        Ok(Verdict::Rejected(Rejection { furthest: chart.furthest(), expected }))
    }
}
