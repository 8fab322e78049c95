//! The top-down machine over a bottom marker, which lets it see that the stack is used up.

use std::sync::Arc;

use super::builder::Builder;
use crate::model::{AcceptBy, Chore, Grammar, Limit, Meter, Pda, Why};

pub(super) fn build(grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<Pda, Limit> {
    let mut pda = Builder::new(grammar, AcceptBy::FinalState, meter);
    let (q0, q1, q2) = (pda.state("q0"), pda.state("q1"), pda.final_state("q2"));
    let bottom = pda.marker("$");
    pda.add((q0, &[], &[]), (q1, &[grammar.start, bottom]), Why::Bookkeeping(Chore::SetUp))?;
    pda.add_expansions(q1)?;
    pda.add_matches(q1)?;
    pda.add((q1, &[], &[bottom]), (q2, &[]), Why::Bookkeeping(Chore::Finish))?;
    Ok(pda.finish(&[]))
}
