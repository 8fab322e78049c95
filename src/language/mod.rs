//! Questions about all the words of a language.

mod conflicts;
mod example;
mod facts;

pub(crate) use conflicts::{ll1_remedy, reached_conflicts};
pub(crate) use example::example_word;
pub(crate) use facts::{Chains, Extent, GrammarFacts, PdaFacts};
