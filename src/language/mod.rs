//! Questions about all the words of a language.

mod example;

pub(crate) use example::example_word;
