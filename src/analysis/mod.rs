//! Facts about one grammar or PDA.

mod shortest;

pub(crate) use shortest::Shortest;
