//! Steps that each take one habit of notation out of a text. They know nothing of each other, so
//! the habits combine freely.

pub(super) mod comments;
pub(super) mod labels;
pub(super) mod latex;
pub(super) mod lookalikes;
#[cfg(test)]
mod tests;
pub(super) mod wrappers;
pub(super) mod yacc;
