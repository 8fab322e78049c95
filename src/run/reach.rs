//! The states that some computation on some word can enter.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::heads::{Goal, HeadId, Heads, SlotId};
use crate::model::{Limit, Meter, Pda, StateId};

/// The chart's tabulation without a tape, so it minds the stack: a move that pops what can never be
/// on top leads nowhere.
pub(crate) fn unreachable_states(pda: &Arc<Pda>, meter: &mut Meter) -> Result<Vec<StateId>, Limit> {
    type Caller = (Option<HeadId>, Option<SlotId>);
    let mut heads = Heads::new(pda, Goal::ReadEverything);
    let mut agenda: Vec<(Caller, StateId)> = vec![((None, Some(heads.first_slot)), pda.start)];
    let mut seen: FxHashSet<(Caller, StateId)> = FxHashSet::default();
    let mut frames: FxHashMap<HeadId, (Vec<Caller>, Vec<StateId>)> = FxHashMap::default();
    while let Some(item @ ((owner, slot), state)) = agenda.pop() {
        meter.spend(4)?;
        meter.hold((seen.len() + agenda.len()) * 48)?;
        if !seen.insert(item) {
            continue;
        }
        if let Some(slot) = slot {
            let (head, caller) =
                (heads.head(state, heads.slot(slot).symbol), (owner, (!heads.slot(slot).is_last).then(|| slot.next())));
            let (callers, exits) = frames.entry(head).or_insert_with(|| {
                agenda.extend(heads.steps(head).iter().map(|step| ((Some(head), step.push), step.to)));
                Default::default()
            });
            callers.push(caller);
            agenda.extend(exits.iter().map(|&exit| (caller, exit)));
        } else if let Some((callers, exits)) = owner.and_then(|owner| frames.get_mut(&owner)) {
            exits.push(state);
            agenda.extend(callers.iter().map(|&caller| (caller, state)));
        }
    }
    let reached: FxHashSet<StateId> = seen.into_iter().map(|(_, state)| state).collect();
    Ok(pda.states.ids().filter(|state| !reached.contains(state)).collect())
}
