//! A column less its origins. Its *entries* are the calls that older frames make at its position;
//! all the frames that start there, and their calls, follow from those.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Id, IdVec, Limit, Meter, StateId, SymbolId, define_id};
use crate::run::heads::{HeadId, SlotId, Step};
use crate::run::prepared::Prepared;

define_id!(DotId);
define_id!(
    /// The default is the shape with no entries.
    ShapeId
);

/// The frame of `owner` (none for the starting stack) waits for that of `callee` to be popped.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) owner: Option<HeadId>,
    pub(super) callee: HeadId,
    /// What the owner still has to pop afterwards; nothing for a tail call.
    pub(super) rest: Option<SlotId>,
}

/// An item less its origins.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Dot {
    Call(Call),
    /// A tail call that has yet to be handed to whoever waits for its owner.
    LooseTail(Call),
    /// The head has been popped, ending in this state.
    Exit(HeadId, StateId),
    Acceptance,
}

/// Where an item's origins come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// Its frame began in the column at hand.
    Own,
    /// It has the origins of this entry of the column.
    Entry(u32),
}

#[derive(Default)]
pub(super) struct Shapes {
    pub(super) dots: IdVec<DotId, Dot>,
    dot_ids: FxHashMap<Dot, DotId>,
    /// Each shape but the empty one, as a shorter shape and one more entry.
    extensions: Vec<Extension>,
    ids: FxHashMap<Extension, ShapeId>,
    predictions: FxHashMap<ShapeId, Arc<Prediction>>,
}

/// The flag says whether the entry's origins take more than one machine word.
type Extension = (ShapeId, DotId, bool);

/// All that happens in a column before anything is read.
#[derive(Default)]
pub(super) struct Prediction {
    callers: FxHashMap<HeadId, Vec<(Source, Call)>>,
    readers: FxHashMap<SymbolId, Vec<(HeadId, Step)>>,
    is_wide: Vec<bool>,
}

impl Dot {
    /// Within `owner`, in `state`, with the pushed symbols from `slot` on still to be popped.
    pub(super) fn at(prepared: &mut Prepared, owner: Option<HeadId>, state: StateId, slot: Option<SlotId>) -> Self {
        let heads = &mut prepared.heads;
        match (slot, owner) {
            // Nothing can stop a computation that has begun to clear its stack.
            _ if state == heads.draining() => Self::Acceptance,
            (None, None) => Self::Acceptance,
            (None, Some(owner)) => Self::Exit(owner, state),
            (Some(slot), _) => {
                Self::Call(Call { owner, callee: heads.head(state, heads.slot(slot).symbol), rest: heads.after(slot) })
            }
        }
    }
}

impl Shapes {
    pub(super) fn dot_id(&mut self, dot: Dot) -> DotId {
        *self.dot_ids.entry(dot).or_insert_with(|| self.dots.push(dot))
    }

    #[inline]
    pub(super) fn extended(&mut self, shape: ShapeId, dot: DotId, is_wide: bool) -> ShapeId {
        match self.ids.get(&(shape, dot, is_wide)) {
            Some(&known) => known,
            None => self.add((shape, dot, is_wide)),
        }
    }

    pub(super) fn prediction(
        &mut self,
        prepared: &mut Prepared,
        shape: ShapeId,
        meter: &mut Meter,
    ) -> Result<Arc<Prediction>, Limit> {
        if let Some(known) = self.predictions.get(&shape) {
            return Ok(Arc::clone(known));
        }
        let last_entry = |shape: ShapeId| Some(self.extensions[shape.index().checked_sub(1)?]);
        let mut entries: Vec<Extension> =
            std::iter::successors(last_entry(shape), |entry| last_entry(entry.0)).collect();
        entries.reverse();
        let mut prediction =
            Prediction { is_wide: entries.iter().map(|entry| entry.2).collect(), ..Prediction::default() };
        let pending = (0..).zip(&entries).map(|(index, entry)| (Source::Entry(index), self.dots[entry.1]));
        prediction.close(prepared, pending.collect(), meter)?;
        Ok(Arc::clone(self.predictions.entry(shape).or_insert(Arc::new(prediction))))
    }

    #[cold]
    fn add(&mut self, extension: Extension) -> ShapeId {
        self.extensions.push(extension);
        *self.ids.entry(extension).or_insert(ShapeId::new(self.extensions.len()))
    }
}

impl Prediction {
    pub(super) fn callers(&self, head: HeadId) -> &[(Source, Call)] {
        self.callers.get(&head).map_or(&[], Vec::as_slice)
    }

    pub(super) fn readers(&self, symbol: SymbolId) -> &[(HeadId, Step)] {
        self.readers.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The entries that are popped whenever `head` is, if popping it does nothing else. A tail call
    /// from `head` can then be theirs instead, so chains of tail calls never form (Leo's idea).
    pub(super) fn heirs(&self, head: HeadId, meter: &mut Meter) -> Result<Option<Vec<(Source, Call)>>, Limit> {
        let (mut pending, mut seen): (Vec<HeadId>, FxHashSet<HeadId>) = (vec![head], [head].into_iter().collect());
        let mut heirs: Vec<(Source, Call)> = Vec::new();
        while let Some(head) = pending.pop() {
            for &(source, call) in self.callers(head) {
                meter.spend(2)?;
                match source {
                    _ if call.rest.is_some() => return Ok(None),
                    // Copying many origins from column to column would cost more than the hop saves.
                    Source::Entry(entry) if self.is_wide[entry as usize] => return Ok(None),
                    Source::Entry(_) => heirs.push((source, call)),
                    Source::Own => pending.extend(call.owner.filter(|&owner| seen.insert(owner))),
                }
            }
        }
        Ok(Some(heirs))
    }

    fn close(
        &mut self,
        prepared: &mut Prepared,
        mut pending: Vec<(Source, Dot)>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let mut seen: FxHashSet<(Source, Call)> = FxHashSet::default();
        while let Some((source, dot)) = pending.pop() {
            meter.spend(8)?;
            meter.hold((seen.len() + pending.len()) * 128)?;
            // A frame that is popped at once needs no event: each caller steps over it.
            let Dot::Call(call) = dot else { continue };
            if !seen.insert((source, call)) {
                continue;
            }
            // The entries have done their stepping over already.
            if source == Source::Own {
                for state in prepared.exits(call.callee, meter)?.to_vec() {
                    pending.push((source, Dot::at(prepared, call.owner, state, call.rest)));
                }
            }
            let callers = self.callers.entry(call.callee).or_default();
            callers.push((source, call));
            if callers.len() > 1 {
                continue;
            }
            for step in prepared.heads.steps(call.callee).to_vec() {
                meter.spend(1)?;
                match prepared.heads.first_read(step.needs) {
                    Some(symbol) => self.readers.entry(symbol).or_default().push((call.callee, step)),
                    None => pending.push((Source::Own, Dot::at(prepared, Some(call.callee), step.to, step.push))),
                }
            }
        }
        Ok(())
    }
}
