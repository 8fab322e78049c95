//! Tabulates every computation of a PDA on a word (Lang's method; Earley's is the same idea).
//!
//! A *frame* is a head at a tape position. What a computation does until that top symbol is
//! popped cannot depend on the stack below, so each frame is explored once, for all its *callers*.
//! There are finitely many frames, whatever ε-moves do to the stack, so no cut-off is needed.
//!
//! Positions are worked through from left to right, and within one the cheapest item first, so an
//! item's first cost is its least. The last symbol of a push is a *tail* call: popping it pops the
//! caller too. A chain of tail calls is skipped in one hop (Leo's idea), which keeps right
//! recursion linear.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cost::{Agenda, Cost};
use super::heads::{HeadId, SlotId};
use super::prepared::Prepared;
use super::verdict::{Rejection, Verdict};
use crate::model::{Id, IdVec, Limit, Meter, StateId, SymbolId, define_id};

define_id!(FrameId);

impl FrameId {
    /// It pushes the starting stack. It has no head, and popping it is accepting.
    pub(super) const ROOT: Self = Self(0);
}

pub(super) struct Chart<C> {
    pub(super) frames: IdVec<FrameId, Frame<C>>,
    calls: Vec<Call<C>>,
    /// The first frame at each position up to the furthest.
    columns: Vec<FrameId>,
    /// The exits at each position, kept only where moves are counted.
    exits: Vec<Exit<C>>,
    exit_starts: Vec<u32>,
    pub(super) accepts: bool,
    /// The heads that are on top at the furthest position.
    last_heads: Vec<HeadId>,
}

pub(super) struct Frame<C> {
    pub(super) head: HeadId,
    pub(super) position: u32,
    calls: Range<u32>,
    /// The frame that is in effect popped when this one is, and the cost in between.
    shortcut: (FrameId, C),
}

#[derive(Clone, Copy)]
pub(super) struct Call<C> {
    pub(super) caller: FrameId,
    /// What the caller still has to pop afterwards; nothing for a tail call.
    pub(super) rest: Option<SlotId>,
    /// From the start of the caller to the start of the called frame.
    pub(super) cost: C,
}

/// A frame is popped, ending in this state.
#[derive(Clone, Copy)]
pub(super) struct Exit<C> {
    pub(super) frame: FrameId,
    pub(super) state: StateId,
    /// From the start of the frame.
    pub(super) cost: C,
}

/// Within `frame`, the machine is in `state` with the pushed symbols from `rest` on still to be
/// popped; with no `rest`, the frame has been popped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    frame: FrameId,
    state: StateId,
    rest: Option<SlotId>,
}

impl<C: Cost> Chart<C> {
    pub(super) fn build(prepared: &mut Prepared, tape: &[SymbolId], meter: &mut Meter) -> Result<Self, Limit> {
        let root = Frame { head: HeadId::default(), position: 0, calls: 0..0, shortcut: (FrameId::ROOT, C::default()) };
        let start =
            Item { frame: FrameId::ROOT, state: prepared.heads.pda.start, rest: Some(prepared.heads.first_slot) };
        let mut builder: Builder<'_, C> = Builder {
            chart: Self {
                frames: vec![root].into(),
                calls: Vec::new(),
                columns: Vec::new(),
                exits: Vec::new(),
                exit_starts: vec![0],
                accepts: false,
                last_heads: Vec::new(),
            },
            prepared,
            held_back: Vec::new(),
            tape,
            position: 0,
            first_open: 1,
            agenda: Default::default(),
            best: FxHashMap::default(),
            frame_of: Vec::new(),
            open: Vec::new(),
            ahead: VecDeque::from([vec![(C::default(), start)]]),
        };
        while builder.goes_on() {
            builder.fill_column(meter)?;
            builder.close_column();
        }
        Ok(builder.chart)
    }

    /// The most symbols that any computation reads.
    pub(super) fn furthest(&self) -> usize {
        self.columns.len() - 1
    }

    pub(super) fn verdict(&self, prepared: &mut Prepared, meter: &mut Meter) -> Result<Verdict, Limit> {
        if self.accepts {
            return Ok(Verdict::Accepted);
        }
        let expected = prepared.expected(self.last_heads.clone(), meter)?;
        Ok(Verdict::Rejected(Rejection { furthest: self.furthest(), expected }))
    }

    /// The frame that is in effect popped when this one is: itself, unless it is hopped over.
    pub(super) fn target(&self, frame: FrameId) -> FrameId {
        self.frames[frame].shortcut.0
    }

    /// The exits at a position: those that resume their callers, sorted by frame, and those that
    /// hop, sorted by target. The exits of the frames in between are not among them.
    pub(super) fn exits(&self, position: usize) -> (&[Exit<C>], &[Exit<C>]) {
        let exits = &self.exits[self.exit_starts[position] as usize..self.exit_starts[position + 1] as usize];
        exits.split_at(exits.partition_point(|exit| self.target(exit.frame) == exit.frame))
    }

    /// The indices of the frames that start at a position.
    pub(super) fn column(&self, position: usize) -> Range<usize> {
        let start = |position: usize| self.columns.get(position).map_or(self.frames.len(), |frame| frame.index());
        start(position)..start(position + 1)
    }

    pub(super) fn calls(&self, frame: FrameId) -> &[Call<C>] {
        let range = &self.frames[frame].calls;
        &self.calls[range.start as usize..range.end as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        self.frames.len() * size_of::<Frame<C>>()
            + size_of_val(&self.calls[..])
            + size_of_val(&self.exits[..])
            + self.columns.len() * 8
    }
}

struct Builder<'a, C: Cost> {
    chart: Chart<C>,
    prepared: &'a mut Prepared,
    /// Exits after which the next symbol cannot be read.
    held_back: Vec<(C, Item)>,
    tape: &'a [SymbolId],
    position: usize,
    /// Frames from this index on start at `position`, and may still gain callers.
    first_open: usize,
    agenda: C::Agenda<Item>,
    best: FxHashMap<Item, C>,
    /// For each head, the last position (plus one) at which it came up, and its frame there.
    frame_of: Vec<(usize, Option<FrameId>)>,
    open: Vec<OpenFrame<C>>,
    /// Items for the positions to come, since a move may read several symbols.
    ahead: VecDeque<Vec<(C, Item)>>,
}

#[derive(Default)]
struct OpenFrame<C> {
    calls: Vec<Call<C>>,
    /// How it has been popped with nothing read; a later caller needs these too.
    exits: Vec<(StateId, C)>,
}

impl<C: Cost> Builder<'_, C> {
    fn fill_column(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        self.chart.columns.push(FrameId::new(self.first_open));
        let mut arrived = self.ahead.pop_front().unwrap_or_default();
        if !arrived.is_empty() {
            self.chart.last_heads.clear();
        }
        for (cost, item) in arrived.drain(..) {
            self.offer(cost, item);
        }
        self.ahead.push_back(arrived);
        self.work_off(true, meter)?;
        // They matter only where all computations end, for what could have come instead.
        if !self.goes_on() && !self.chart.accepts {
            self.held_back.drain(..).for_each(|(cost, item)| self.agenda.add(cost, item));
            self.work_off(false, meter)?;
        }
        self.held_back.clear();
        Ok(())
    }

    fn goes_on(&self) -> bool {
        self.ahead.iter().any(|items| !items.is_empty())
    }

    fn work_off(&mut self, holds_back: bool, meter: &mut Meter) -> Result<(), Limit> {
        let next = self.prepared.heads.next_at(self.tape, self.position);
        while let Some((cost, item)) = self.agenda.take() {
            meter.spend(3)?;
            meter.hold(self.chart.bytes() + self.best.len() * 64)?;
            if C::IS_COUNTED && self.best[&item] < cost {
                continue;
            }
            let head = self.chart.frames[item.frame].head;
            match item.rest {
                Some(slot) => self.call(cost, item, slot, meter)?,
                None if holds_back && !self.prepared.may_follow(head, item.state, next, meter)? => {
                    self.held_back.push((cost, item))
                }
                None => self.exit(cost, item, meter)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn offer(&mut self, cost: C, item: Item) {
        match self.best.entry(item) {
            Entry::Occupied(known) if *known.get() <= cost => return,
            Entry::Occupied(mut known) => *known.get_mut() = cost,
            Entry::Vacant(unknown) => drop(unknown.insert(cost)),
        }
        self.agenda.add(cost, item);
    }

    fn call(&mut self, cost: C, item: Item, slot: SlotId, meter: &mut Meter) -> Result<(), Limit> {
        let head = self.head_at(item.state, slot);
        let Some(frame) = self.frame_for(head, meter)? else {
            return Ok(());
        };
        let rest = self.prepared.heads.after(slot);
        let open = frame.index() - self.first_open;
        self.open[open].calls.push(Call { caller: item.frame, rest, cost });
        meter.spend(self.open[open].exits.len())?;
        for index in 0..self.open[open].exits.len() {
            let (state, inside) = self.open[open].exits[index];
            self.offer(cost.plus(inside), Item { frame: item.frame, state, rest });
        }
        Ok(())
    }

    /// The frame of a head at this position, unless the look-ahead shows that it leads nowhere.
    fn frame_for(&mut self, head: HeadId, meter: &mut Meter) -> Result<Option<FrameId>, Limit> {
        if self.frame_of.len() <= head.index() {
            self.frame_of.resize(self.prepared.heads.len(), (0, None));
        }
        let (stamp, known) = self.frame_of[head.index()];
        if stamp == self.position + 1 {
            return Ok(known);
        }
        self.chart.last_heads.push(head);
        let frame = if self.may_proceed(head, meter)? { Some(self.start_frame(head, meter)?) } else { None };
        self.frame_of[head.index()] = (self.position + 1, frame);
        Ok(frame)
    }

    #[inline]
    fn may_proceed(&mut self, head: HeadId, meter: &mut Meter) -> Result<bool, Limit> {
        let next = self.prepared.heads.next_at(self.tape, self.position);
        Ok(self.prepared.may_read(head, next, meter)? || !self.prepared.exits(head, meter)?.is_empty())
    }

    #[inline]
    fn head_at(&mut self, state: StateId, slot: SlotId) -> HeadId {
        self.prepared.heads.head(state, self.prepared.heads.slot(slot).symbol)
    }

    fn start_frame(&mut self, head: HeadId, meter: &mut Meter) -> Result<FrameId, Limit> {
        let frame = FrameId::new(self.chart.frames.len());
        self.chart.frames.push(Frame {
            head,
            position: self.position as u32,
            calls: 0..0,
            shortcut: (frame, C::default()),
        });
        if self.open.len() <= frame.index() - self.first_open {
            self.open.push(OpenFrame::default());
        }
        meter.spend(self.prepared.heads.steps(head).len())?;
        for index in 0..self.prepared.heads.steps(head).len() {
            let step = self.prepared.heads.steps(head)[index];
            let Some(after) = self.prepared.heads.advance(step.needs, self.tape, self.position) else {
                continue;
            };
            let (cost, item) = (C::of(step.moves()), Item { frame, state: step.to, rest: step.push });
            if after > self.position {
                let distance = after - self.position - 1;
                self.ahead.resize_with(self.ahead.len().max(distance + 1), Vec::new);
                self.ahead[distance].push((cost, item));
                continue;
            }
            // Most rules of a large grammar cannot start with the next symbol; drop those early.
            let first = step.push.map(|slot| self.head_at(step.to, slot));
            if first.map_or(Ok(true), |first| self.may_proceed(first, meter))? {
                self.offer(cost, item);
            }
        }
        Ok(frame)
    }

    fn exit(&mut self, inside: C, item @ Item { frame, state, .. }: Item, meter: &mut Meter) -> Result<(), Limit> {
        self.chart.accepts |= frame == FrameId::ROOT;
        if C::IS_COUNTED {
            self.chart.exits.push(Exit { frame, state, cost: inside });
        }
        let (target, between) = self.chart.frames[frame].shortcut;
        if target != frame {
            self.offer(inside.plus(between), Item { frame: target, ..item });
            return Ok(());
        }
        let open = frame.index().checked_sub(self.first_open);
        let calls = match open {
            Some(open) => {
                self.open[open].exits.push((state, inside));
                0..self.open[open].calls.len() as u32
            }
            None => self.chart.frames[frame].calls.clone(),
        };
        meter.spend(calls.len())?;
        for index in calls {
            let call = open.map_or(&self.chart.calls, |open| &self.open[open].calls)[index as usize];
            self.offer(call.cost.plus(inside), Item { frame: call.caller, state, rest: call.rest });
        }
        Ok(())
    }

    fn close_column(&mut self) {
        for index in self.first_open..self.chart.frames.len() {
            let (frame, open) = (FrameId::new(index), &mut self.open[index - self.first_open]);
            let first = self.chart.calls.len() as u32;
            self.chart.calls.append(&mut open.calls);
            open.exits.clear();
            self.chart.frames[frame].calls = first..self.chart.calls.len() as u32;
            if let Some(shortcut) = self.shortcut(frame) {
                self.chart.frames[frame].shortcut = shortcut;
            }
        }
        let Chart { frames, exits, exit_starts, .. } = &mut self.chart;
        exits[exit_starts[self.position] as usize..].sort_unstable_by_key(|exit| {
            let target = frames[exit.frame].shortcut.0;
            (target != exit.frame, target)
        });
        exit_starts.push(exits.len() as u32);
        self.first_open = self.chart.frames.len();
        self.position += 1;
        // Clearing costs the table's capacity, which one crowded position must not set for all.
        let used = self.best.len();
        self.best.clear();
        self.best.shrink_to(4 * used + 64);
    }

    /// Where popping `frame` leads, if all its calls are tail calls that lead to the same frame.
    /// Its first caller is older than itself, so shortcuts never form a cycle.
    fn shortcut(&self, frame: FrameId) -> Option<(FrameId, C)> {
        let mut found: Option<(FrameId, C)> = None;
        for call in self.chart.calls(frame) {
            if call.rest.is_some() {
                return None;
            }
            let (target, between) = self.chart.frames[call.caller].shortcut;
            let cost = between.plus(call.cost);
            match found {
                _ if target == frame => {}
                Some((other, _)) if other != target => return None,
                _ => found = Some((target, found.map_or(cost, |(_, least)| least.min(cost)))),
            }
        }
        found
    }
}
