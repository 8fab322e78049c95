//! One state. Its computations are the leftmost derivations.

use std::sync::Arc;

use super::builder::Builder;
use crate::model::{AcceptBy, Grammar, Limit, Meter, Pda};

pub(super) fn build(grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<Pda, Limit> {
    let mut pda = Builder::new(grammar, AcceptBy::EmptyStack, meter);
    let q0 = pda.state("q0");
    pda.add_expansions(q0)?;
    pda.add_matches(q0)?;
    Ok(pda.finish(&[grammar.start]))
}
