//! How far a configuration that cannot accept can still read.
//!
//! A configuration is a frame on top of the rest of a stack. From there a computation stays within
//! the frame, hands over to a frame that it tail-calls, or pops and goes on with the next symbol
//! down. Answers are kept by (frame, rest of the stack), and stacks share their tails, so most keys
//! cost only the levels that are new.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Tabulated;
use crate::model::{IdVec, Limit, Meter, StateId};
use crate::run::chart::FrameId;
use crate::run::history::Configuration;
use crate::run::stack::{StackId, Stacks};

/// Past this many answers, the old ones make way.
const MOST_KEPT: usize = 2_000_000;

pub(super) struct DeadEnds {
    /// The frames of each position, sorted by head.
    by_head: Vec<FrameId>,
    /// The furthest position that is reached before each frame is popped.
    deepest: IdVec<FrameId, u32>,
    known: FxHashMap<Place, u32>,
}

/// A frame and what lies under it: a stack and the floor, or nothing if it is the floor.
type Place = (FrameId, Option<StackId>);

/// The places that a configuration leads to.
#[derive(Default)]
struct Search {
    places: Vec<Place>,
    numbers: FxHashMap<Place, usize>,
    /// Pairs of a place and one that leads straight to it.
    arrows: Vec<(usize, usize)>,
    /// How far each place that has been visited gets by itself.
    reaches: Vec<(u32, usize)>,
}

impl DeadEnds {
    pub(super) fn new(table: &Tabulated) -> Self {
        let chart = &table.chart;
        let mut by_head: Vec<FrameId> = chart.frames.ids().collect();
        for position in 0..=chart.furthest() {
            by_head[chart.column(position)].sort_unstable_by_key(|&frame| chart.frames[frame].head);
        }
        Self { by_head, deepest: deepest(table), known: FxHashMap::default() }
    }

    pub(super) fn furthest(
        &mut self,
        table: &Tabulated,
        stacks: &Stacks,
        from: Configuration,
        meter: &mut Meter,
    ) -> Result<usize, Limit> {
        let Some(first) = self.place(table, stacks, (from.state, from.position), from.stack) else {
            return Ok(from.position);
        };
        if self.known.len() > MOST_KEPT {
            self.known.clear();
        }
        let mut search = self.search(table, stacks, first, meter)?;
        // Each reach is handed back along the arrows, the furthest first, so each is set only once.
        search.arrows.sort_unstable();
        search.reaches.sort_unstable();
        let mut is_set: Vec<bool> = vec![false; search.places.len()];
        while let Some((reach, number)) = search.reaches.pop() {
            if !std::mem::replace(&mut is_set[number], true) {
                self.known.insert(search.places[number], reach);
                let arrows = search.arrows[search.arrows.partition_point(|arrow| arrow.0 < number)..].iter();
                search.reaches.extend(arrows.take_while(|arrow| arrow.0 == number).map(|arrow| (reach, arrow.1)));
            }
        }
        Ok(self.known[&first] as usize)
    }

    pub(super) fn forget_stacks_beyond(&mut self, stacks: &Stacks) {
        self.known.retain(|(_, below), _| below.is_none_or(|stack| stacks.contains(stack)));
    }

    /// Depth first and the latest position first, since nothing can beat the chart's furthest.
    fn search(&self, table: &Tabulated, stacks: &Stacks, first: Place, meter: &mut Meter) -> Result<Search, Limit> {
        let mut search =
            Search { places: vec![first], numbers: [(first, 0)].into_iter().collect(), ..Search::default() };
        let mut pending: Vec<usize> = vec![0];
        while let Some(number) = pending.pop() {
            let place @ (frame, _) = search.places[number];
            let known = self.known.get(&place).copied();
            let reach = known.unwrap_or(self.deepest[frame]);
            if reach as usize == table.chart.furthest() {
                // Only the places that lead here are sure of their answer.
                search.reaches = vec![(reach, number)];
                break;
            }
            search.reaches.push((reach, number));
            if known.is_some() {
                continue;
            }
            meter.spend(
                6 + table.callees.of(frame).len() + table.prepared.heads.steps(table.chart.frames[frame].head).len(),
            )?;
            meter.hold(table.bytes() + search.places.len() * 96 + search.arrows.len() * 16)?;
            for next in self.successors(table, stacks, place) {
                meter.spend(3)?;
                let next = match search.numbers.entry(next) {
                    Entry::Occupied(numbered) => *numbered.get(),
                    Entry::Vacant(unnumbered) => {
                        pending.push(search.places.len());
                        search.places.push(next);
                        *unnumbered.insert(search.places.len() - 1)
                    }
                };
                search.arrows.push((next, number));
            }
        }
        Ok(search)
    }

    fn successors(&self, table: &Tabulated, stacks: &Stacks, (id, below): Place) -> impl Iterator<Item = Place> {
        let (heads, frame) = (&table.prepared.heads, &table.chart.frames[id]);
        let pops = heads.steps(frame.head).iter().filter(|step| step.push.is_none()).filter_map(move |step| {
            let position = heads.advance(step.needs, &table.word.symbols, frame.position as usize)?;
            self.place(table, stacks, (step.to, position), below?)
        });
        let tails = table.callees.of(id).iter().filter(|callee| callee.rest.is_none());
        pops.chain(tails.map(move |callee| (callee.frame, below)))
    }

    /// A reachable configuration lacks a frame only where the look-ahead showed it to be stuck.
    fn place(
        &self,
        table: &Tabulated,
        stacks: &Stacks,
        (state, position): (StateId, usize),
        stack: StackId,
    ) -> Option<Place> {
        let (top, below) = table.split(stacks, stack);
        let head = table.prepared.heads.known_head(state, top)?;
        let column = &self.by_head[table.chart.column(position)];
        let index = column.binary_search_by_key(&head, |&frame| table.chart.frames[frame].head).ok()?;
        Some((column[index], below))
    }
}

/// Hands each frame's own reach up to its callers, the furthest first, so each is set only once.
fn deepest(table: &Tabulated) -> IdVec<FrameId, u32> {
    let (chart, heads, tape) = (&table.chart, &table.prepared.heads, &table.word.symbols);
    let mut deepest: IdVec<FrameId, u32> = chart.frames.iter().map(|frame| frame.position).collect();
    let mut reaches: Vec<(u32, FrameId)> = Vec::new();
    for (id, frame) in chart.frames.entries().skip(1) {
        let ends =
            heads.steps(frame.head).iter().filter_map(|step| heads.advance(step.needs, tape, frame.position as usize));
        reaches.extend(ends.max().map(|end| (end as u32, id)).filter(|&(end, _)| end > frame.position));
    }
    reaches.sort_unstable();
    while let Some((end, frame)) = reaches.pop() {
        if deepest[frame] < end {
            deepest[frame] = end;
            reaches.extend(chart.calls(frame).iter().map(|call| (end, call.caller)));
        }
    }
    deepest
}
