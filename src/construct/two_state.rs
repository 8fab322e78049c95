//! The top-down machine behind a move that pushes the start symbol. The empty stack in `q0` must
//! not accept ε, so acceptance needs the final state too.

use std::sync::Arc;

use super::builder::Builder;
use crate::model::{AcceptBy, Chore, Grammar, Limit, Meter, Pda, Why};

pub(super) fn build(grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<Pda, Limit> {
    let mut pda = Builder::new(grammar, AcceptBy::Both, meter);
    let (q0, q1) = (pda.state("q0"), pda.final_state("q1"));
    pda.add((q0, &[], &[]), (q1, &[grammar.start]), Why::Bookkeeping(Chore::SetUp))?;
    pda.add_expansions(q1)?;
    pda.add_matches(q1)?;
    Ok(pda.finish(&[]))
}
