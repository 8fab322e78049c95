//! Questions about all the words of a language.

mod example;
mod facts;

pub(crate) use example::example_word;
pub(crate) use facts::{Chains, Extent, GrammarFacts, PdaFacts};
