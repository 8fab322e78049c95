//! The chart of an accepted word, read backwards: from where a pushed symbol must be popped to the
//! frames that it can have been.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::callees::{Callee, Callees};
use crate::model::{Limit, Meter, StateId};
use crate::run::chart::{Chart, Exit, FrameId};
use crate::run::cost::{Cost, Moves};
use crate::run::heads::SlotId;

/// From this state and position, a stack can be cleared and the word accepted in so many moves.
#[derive(Clone, Copy)]
pub(super) struct Live {
    pub(super) position: u32,
    pub(super) state: StateId,
    /// The frame of the stack's top symbol.
    pub(super) frame: FrameId,
    pub(super) moves: Moves,
}

#[derive(Default)]
pub(super) struct Forest {
    /// The exits that the chart hopped over, by the frame that it hopped to and the position.
    skipped: FxHashMap<(FrameId, u32), Range<usize>>,
    exits: Vec<Exit<Moves>>,
}

impl Forest {
    /// The frames that `caller` calls with `rest` under them and that can be popped at one of the
    /// `ends`, each with the fewest moves from its start to acceptance.
    pub(super) fn callees_ending_at(
        &mut self,
        (chart, callees): (&Chart<Moves>, &Callees),
        (caller, rest): (FrameId, Option<SlotId>),
        ends: &[Live],
        meter: &mut Meter,
    ) -> Result<FxHashMap<FrameId, Moves>, Limit> {
        let mut best: FxHashMap<FrameId, Moves> = FxHashMap::default();
        for end in ends {
            let (direct, hopping) = chart.exits(end.position as usize);
            // Only a frame that is never called but as a tail is hopped over.
            let skipped = match rest {
                None => self.restore(chart, hopping, chart.target(caller), end.position, meter)?,
                Some(_) => 0..0,
            };
            for exits in [direct, &self.exits[skipped]] {
                let work = pair_up(callees.of(caller), exits, |callee, exit| {
                    if callee.rest == rest && exit.state == end.state {
                        let moves = exit.cost.plus(end.moves);
                        best.entry(exit.frame).and_modify(|least| *least = moves.min(*least)).or_insert(moves);
                    }
                });
                meter.spend(1 + work)?;
            }
        }
        Ok(best)
    }

    pub(super) fn bytes(&self) -> usize {
        self.skipped.len() * 48 + size_of_val(&self.exits[..])
    }

    /// Walks up the tail calls between `target` and the exits that hopped to it.
    fn restore(
        &mut self,
        chart: &Chart<Moves>,
        hopping: &[Exit<Moves>],
        target: FrameId,
        position: u32,
        meter: &mut Meter,
    ) -> Result<Range<usize>, Limit> {
        if let Some(known) = self.skipped.get(&(target, position)) {
            return Ok(known.clone());
        }
        let seeds = &hopping[hopping.partition_point(|exit| chart.target(exit.frame) < target)..];
        let seeds = seeds.iter().take_while(|exit| chart.target(exit.frame) == target);
        let mut queue: BinaryHeap<Reverse<(Moves, FrameId, StateId)>> =
            seeds.map(|exit| Reverse((exit.cost, exit.frame, exit.state))).collect();
        if queue.is_empty() {
            return Ok(0..0);
        }
        let (mut found, mut seen): (Vec<Exit<Moves>>, FxHashSet<(FrameId, StateId)>) = Default::default();
        while let Some(Reverse((cost, frame, state))) = queue.pop() {
            meter.spend(4)?;
            meter.hold(self.bytes() + found.len() * 48 + queue.len() * 16)?;
            if frame != target && seen.insert((frame, state)) {
                found.push(Exit { frame, state, cost });
                queue.extend(chart.calls(frame).iter().map(|call| Reverse((cost.plus(call.cost), call.caller, state))));
            }
        }
        found.sort_unstable_by_key(|exit| exit.frame);
        let range = self.exits.len()..self.exits.len() + found.len();
        self.exits.append(&mut found);
        self.skipped.insert((target, position), range.clone());
        Ok(range)
    }
}

/// Visits each callee with each exit of the same frame, and gives the work done. Left recursion
/// makes one list long and right recursion the other, so each leaps ahead to meet the other.
fn pair_up(mut callees: &[Callee], mut exits: &[Exit<Moves>], mut visit: impl FnMut(&Callee, &Exit<Moves>)) -> usize {
    let mut work: usize = 0;
    while let Some((callee, others)) = callees.split_first() {
        exits = leap(exits, |exit| exit.frame < callee.frame);
        let Some(first) = exits.first() else { break };
        exits.iter().take_while(|exit| exit.frame == callee.frame).for_each(|exit| visit(callee, exit));
        callees = leap(others, |callee| callee.frame < first.frame);
        work += 1;
    }
    work
}

/// Drops a sorted list's first items, at a cost that is logarithmic in how many.
fn leap<T>(list: &[T], is_before: impl Fn(&T) -> bool) -> &[T] {
    let mut reach: usize = 1;
    while list.get(reach - 1).is_some_and(&is_before) {
        reach *= 2;
    }
    let known = reach / 2;
    &list[known + list[known..list.len().min(reach - 1)].partition_point(is_before)..]
}
