//! Whether a word is accepted, without the distances that only the stepper needs.

use std::sync::Arc;

use super::chart::Chart;
use super::heads::{Expected, Goal};
use super::prepared::Prepared;
use super::sweep::Sweep;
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
    prepared: Prepared,
    /// None for a machine with a move that reads several symbols.
    sweep: Option<Sweep>,
}

impl Verdict {
    pub(crate) fn is_accepted(&self) -> bool {
        *self == Self::Accepted
    }
}

impl Decider {
    pub(crate) fn new(pda: &Arc<Pda>) -> Self {
        let reads_singly = pda.transitions.iter().all(|transition| transition.read.len() <= 1);
        Self { prepared: Prepared::new(pda, Goal::Accept(pda.accept_by)), sweep: reads_singly.then(Sweep::default) }
    }

    pub(crate) fn decide(&mut self, word: &Word, meter: &mut Meter) -> Result<Verdict, Limit> {
        if let Some(sweep) = &mut self.sweep
            && let Some(verdict) = sweep.decide(&mut self.prepared, &word.symbols, meter)?
        {
            return Ok(verdict);
        }
        Chart::<()>::build(&mut self.prepared, &word.symbols, meter)?.verdict(&mut self.prepared, meter)
    }
}
