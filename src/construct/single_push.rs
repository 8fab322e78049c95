//! The top-down machine with no move that pushes more than one symbol: a right side goes on the
//! stack backwards, through helper states.

use std::sync::Arc;

use super::builder::Builder;
use crate::model::{AcceptBy, Chore, Grammar, Limit, Meter, Pda, Style, TraceForm, Why};

pub(super) fn build(grammar: &Arc<Grammar>, meter: &mut Meter) -> Result<Pda, Limit> {
    let mut pda = Builder::new(grammar, AcceptBy::FinalState, meter)
        .styled(Style { trace: TraceForm::Upright, ..Style::default() });
    let (start, marked, work) = (pda.state("s"), pda.state("i"), pda.state("w"));
    let bottom = pda.marker("$");
    pda.add((start, &[], &[]), (marked, &[bottom]), Why::Bookkeeping(Chore::SetUp))?;
    pda.add((marked, &[], &[]), (work, &[grammar.start]), Why::Bookkeeping(Chore::SetUp))?;

    for (id, rule) in grammar.rules.entries() {
        if rule.right.is_empty() {
            pda.add((work, &[], &[rule.left]), (work, &[]), Why::Expand(id))?;
        }
        let mut from = work;
        for (index, &symbol) in rule.right.iter().enumerate().rev() {
            let to = if index == 0 { work } else { pda.numbered_state("a") };
            if from == work {
                pda.add((from, &[], &[rule.left]), (to, &[symbol]), Why::Expand(id))?;
            } else {
                pda.add((from, &[], &[]), (to, &[symbol]), Why::Continue(id))?;
            }
            from = to;
        }
    }

    pda.add_matches(work)?;
    let done = pda.final_state("f");
    pda.add((work, &[], &[bottom]), (done, &[]), Why::Bookkeeping(Chore::Finish))?;
    Ok(pda.finish(&[]))
}
