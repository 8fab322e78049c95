//! The outlook of any configuration that a user can step to, read off the chart.
//!
//! A configuration is a frame on top of the rest of a stack. From there a computation stays
//! within the frame, hands over to a frame that it tail-calls, or pops and goes on with the next
//! symbol down. So an outlook is a shortest path, level by level down the stack. Outlooks are
//! kept by (frame, rest of the stack), and stacks share their tails, so a key press costs only
//! the levels that are new.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chart::{Chart, FrameId};
use super::cost::{Cost, Moves};
use super::heads::{Expected, Goal, HeadId, Heads};
use super::history::{Configuration, History};
use super::openings::Openings;
use super::stack::{StackId, Stacks};
use super::verdict::{Rejection, Verdict};
use crate::model::{Id, IdVec, Limit, Meter, Pda, StateId, SymbolId, Word};

/// The best that can still come of a configuration. Of two outlooks, the lesser is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outlook {
    /// It can accept, in this many moves and no fewer.
    Accepts(Moves),
    /// It cannot accept, and at best leaves this many symbols unread.
    Dead { unread: usize },
}

/// All that the screen says about one place in a history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Assessment {
    pub(crate) here: Outlook,
    /// For each branch, counting the move itself.
    pub(crate) branches: Vec<Outlook>,
    /// For each dead branch that reads nothing after its move, what it would need to read.
    pub(crate) needs: Vec<Option<Expected>>,
    /// The last step of the path from which acceptance is possible.
    pub(crate) last_hope: Option<usize>,
}

pub(crate) struct Solver {
    word: Arc<Word>,
    heads: Heads,
    openings: Openings,
    chart: Chart<Moves>,
    /// The frames of each position, sorted by head.
    by_head: Vec<FrameId>,
    /// The tail calls that frame `f` makes are `tail_calls[tail_starts[f]..tail_starts[f + 1]]`.
    tail_calls: Vec<(FrameId, Moves)>,
    tail_starts: Vec<u32>,
    /// The furthest position that is reached before each frame is popped.
    deepest: IdVec<FrameId, u32>,
    known: FxHashMap<(FrameId, Below), Outlook>,
}

/// What lies under a frame's symbol: a stack and the floor, or nothing if it is the floor.
type Below = Option<StackId>;

/// The frames at one height of a stack whose outlooks are wanted and not yet known.
struct Level {
    below: Below,
    frames: Vec<FrameId>,
    index: FxHashMap<FrameId, usize>,
}

impl Outlook {
    pub(crate) fn moves(self) -> Option<Moves> {
        match self {
            Self::Accepts(moves) => Some(moves),
            Self::Dead { .. } => None,
        }
    }

    /// The first of the branches that accept soonest, if any accepts.
    pub(crate) fn best(branches: &[Self]) -> Option<usize> {
        branches
            .iter()
            .enumerate()
            .filter_map(|(index, outlook)| Some((outlook.moves()?, index)))
            .min()
            .map(|(_, index)| index)
    }

    fn after(self, before: Moves) -> Self {
        self.moves().map_or(self, |moves| Self::Accepts(moves.plus(before)))
    }
}

impl Solver {
    pub(crate) fn new(pda: &Arc<Pda>, word: &Arc<Word>, meter: &mut Meter) -> Result<Self, Limit> {
        Self::for_goal(pda, word, Goal::Accept(pda.accept_by), meter)
    }

    pub(super) fn for_goal(pda: &Arc<Pda>, word: &Arc<Word>, goal: Goal, meter: &mut Meter) -> Result<Self, Limit> {
        let mut heads = Heads::new(pda, goal);
        let mut openings = Openings::new(&heads);
        let chart: Chart<Moves> = Chart::build(&mut heads, &mut openings, &word.symbols, meter)?;
        meter.hold(chart.bytes() * 3 / 2)?;
        let mut by_head: Vec<FrameId> = chart.frames.ids().collect();
        for position in 0..=chart.furthest() {
            by_head[chart.column(position)].sort_unstable_by_key(|&frame| chart.frames[frame].head);
        }
        let (tail_starts, tail_calls) = tail_calls(&chart);
        let deepest = deepest(&chart, &heads, &word.symbols);
        Ok(Self {
            word: Arc::clone(word),
            heads,
            openings,
            chart,
            by_head,
            tail_calls,
            tail_starts,
            deepest,
            known: FxHashMap::default(),
        })
    }

    pub(crate) fn verdict(&mut self, meter: &mut Meter) -> Result<Verdict, Limit> {
        if self.chart.accepts {
            return Ok(Verdict::Accepted);
        }
        let expected = self.chart.expected(&mut self.heads, &mut self.openings, meter)?;
        Ok(Verdict::Rejected(Rejection { furthest: self.chart.furthest(), expected }))
    }

    /// A solver serves one history, since it remembers outlooks by the ids of its stacks.
    pub(crate) fn assess(&mut self, history: &History, meter: &mut Meter) -> Result<Assessment, Limit> {
        let here = self.outlook(&history.stacks, history.here(), meter)?;
        let branches = self.branch_outlooks(history, meter)?;
        let mut needs: Vec<Option<Expected>> = Vec::new();
        for (branch, &outlook) in history.branches().iter().zip(&branches) {
            let reads_nothing = outlook == Outlook::Dead { unread: self.word.len() - branch.next.position };
            needs.push(if reads_nothing { Some(self.expected(&history.stacks, branch.next, meter)?) } else { None });
        }
        Ok(Assessment { here, branches, needs, last_hope: self.last_hope(history, meter)? })
    }

    pub(crate) fn branch_outlooks(&mut self, history: &History, meter: &mut Meter) -> Result<Vec<Outlook>, Limit> {
        history
            .branches()
            .iter()
            .map(|branch| Ok(self.outlook(&history.stacks, branch.next, meter)?.after(Moves(1))))
            .collect()
    }

    pub(super) fn forget_stacks_beyond(&mut self, stacks: &Stacks) {
        self.known.retain(|(_, below), _| below.is_none_or(|stack| stacks.contains(stack)));
    }

    /// Hope that is lost on a path never returns, so the place can be found by halving.
    pub(super) fn last_hope(&mut self, history: &History, meter: &mut Meter) -> Result<Option<usize>, Limit> {
        let (mut low, mut high) = (0, history.step() + 1);
        let mut probe = history.step();
        while low < high {
            match self.outlook(&history.stacks, history.at(probe), meter)? {
                Outlook::Accepts(_) => low = probe + 1,
                Outlook::Dead { .. } => high = probe,
            }
            probe = (low + high) / 2;
        }
        Ok(low.checked_sub(1))
    }

    pub(super) fn outlook(
        &mut self,
        stacks: &Stacks,
        from: Configuration,
        meter: &mut Meter,
    ) -> Result<Outlook, Limit> {
        let (top, below) = self.split(stacks, from.stack);
        let mut levels: Vec<Level> = Vec::new();
        let mut wanted: Vec<FrameId> = self.frame_at(from.state, from.position, top).into_iter().collect();
        let (mut level_below, mut bytes) = (below, self.bytes());
        loop {
            let level = self.gather(wanted, level_below, meter)?;
            bytes += level.frames.len() * 96;
            meter.hold(bytes)?;
            wanted = Vec::new();
            if let Some(stack) = level_below {
                let (next_top, next_below) = self.split(stacks, stack);
                for &frame in &level.frames {
                    for (state, position, _) in self.pops(frame) {
                        wanted.extend(self.frame_at(state, position, next_top));
                    }
                }
                level_below = next_below;
            }
            levels.push(level);
            if wanted.is_empty() {
                break;
            }
        }
        for level in levels.iter().rev() {
            self.settle(stacks, level, meter)?;
        }
        Ok(self.known_outlook(from.state, from.position, (top, below)))
    }

    /// What a configuration can read next, after any number of moves that read nothing.
    fn expected(&mut self, stacks: &Stacks, from: Configuration, meter: &mut Meter) -> Result<Expected, Limit> {
        let mut tops: Vec<HeadId> = Vec::new();
        let (mut states, mut rest): (Vec<StateId>, Below) = (vec![from.state], Some(from.stack));
        while let Some(stack) = rest.filter(|_| !states.is_empty()) {
            let (top, below) = self.split(stacks, stack);
            meter.spend(states.len())?;
            for state in std::mem::take(&mut states) {
                let head = self.heads.head(state, top);
                states.extend(self.openings.exits(&mut self.heads, head, meter)?);
                tops.push(head);
            }
            states.sort_unstable();
            states.dedup();
            rest = below;
        }
        self.openings.expected(&mut self.heads, tops, meter)
    }

    /// The wanted frames and all that they tail-call, less those that are known.
    fn gather(&self, mut wanted: Vec<FrameId>, below: Below, meter: &mut Meter) -> Result<Level, Limit> {
        let mut level = Level { below, frames: Vec::new(), index: FxHashMap::default() };
        while let Some(frame) = wanted.pop() {
            meter.spend(2)?;
            if !level.index.contains_key(&frame) && !self.known.contains_key(&(frame, below)) {
                level.index.insert(frame, level.frames.len());
                level.frames.push(frame);
                wanted.extend(self.tail_calls_of(frame).iter().map(|&(called, _)| called));
            }
        }
        Ok(level)
    }

    /// Dijkstra's algorithm, backwards over the tail calls, once the level below is known.
    fn settle(&mut self, stacks: &Stacks, level: &Level, meter: &mut Meter) -> Result<(), Limit> {
        let under = level.below.map(|stack| self.split(stacks, stack));
        let mut best: Vec<Outlook> = Vec::with_capacity(level.frames.len());
        let mut callers: Vec<(usize, usize, Moves)> = Vec::new();
        for (index, &frame) in level.frames.iter().enumerate() {
            meter.spend(8 + 3 * self.tail_calls_of(frame).len())?;
            let mut outlook = Outlook::Dead { unread: self.word.len() - self.deepest[frame] as usize };
            for (state, position, moves) in self.pops(frame) {
                let after =
                    under.map_or(Outlook::Accepts(Moves(0)), |under| self.known_outlook(state, position, under));
                outlook = outlook.min(after.after(moves));
            }
            for &(called, moves) in self.tail_calls_of(frame) {
                match level.index.get(&called) {
                    Some(&called) => callers.push((called, index, moves)),
                    None => outlook = outlook.min(self.known[&(called, level.below)].after(moves)),
                }
            }
            best.push(outlook);
        }
        callers.sort_unstable_by_key(|&(called, ..)| called);
        let mut queue: BinaryHeap<Reverse<(Outlook, usize)>> = best.iter().copied().zip(0..).map(Reverse).collect();
        while let Some(Reverse((outlook, index))) = queue.pop() {
            if best[index] < outlook {
                continue;
            }
            let first = callers.partition_point(|&(called, ..)| called < index);
            for &(_, caller, moves) in callers[first..].iter().take_while(|&&(called, ..)| called == index) {
                if outlook.after(moves) < best[caller] {
                    best[caller] = outlook.after(moves);
                    queue.push(Reverse((best[caller], caller)));
                }
            }
        }
        self.known.extend(level.frames.iter().map(|&frame| (frame, level.below)).zip(best));
        Ok(())
    }

    fn known_outlook(&self, state: StateId, position: usize, (top, below): (SymbolId, Below)) -> Outlook {
        match self.frame_at(state, position, top) {
            Some(frame) => self.known[&(frame, below)],
            None => Outlook::Dead { unread: self.word.len() - position },
        }
    }

    /// A reachable configuration lacks a frame only where the look-ahead showed it to be stuck.
    fn frame_at(&self, state: StateId, position: usize, top: SymbolId) -> Option<FrameId> {
        let head = self.heads.known_head(state, top)?;
        let column = &self.by_head[self.chart.column(position)];
        column.binary_search_by_key(&head, |&frame| self.chart.frames[frame].head).ok().map(|index| column[index])
    }

    /// The state and position after each step that simply pops the frame.
    fn pops(&self, frame: FrameId) -> impl Iterator<Item = (StateId, usize, Moves)> {
        let frame = &self.chart.frames[frame];
        self.heads.steps(frame.head).iter().filter(|step| step.push.is_none()).filter_map(|step| {
            let after = self.heads.advance(step.needs, &self.word.symbols, frame.position as usize)?;
            Some((step.to, after, Moves::of(step.moves())))
        })
    }

    fn tail_calls_of(&self, frame: FrameId) -> &[(FrameId, Moves)] {
        &self.tail_calls[self.tail_starts[frame.index()] as usize..self.tail_starts[frame.index() + 1] as usize]
    }

    fn split(&self, stacks: &Stacks, stack: StackId) -> (SymbolId, Below) {
        stacks.split(stack).map_or((self.heads.floor(), None), |(top, below)| (top, Some(below)))
    }

    fn bytes(&self) -> usize {
        self.chart.bytes() * 3 / 2 + self.known.len() * 48
    }
}

/// The chart's tail calls, grouped by caller.
fn tail_calls(chart: &Chart<Moves>) -> (Vec<u32>, Vec<(FrameId, Moves)>) {
    let all = || {
        chart.frames.ids().flat_map(|frame| {
            chart.calls(frame).iter().filter(|call| call.rest.is_none()).map(move |call| (frame, call))
        })
    };
    let mut starts: Vec<u32> = vec![0; chart.frames.len() + 1];
    all().for_each(|(_, call)| starts[call.caller.index()] += 1);
    for index in 1..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut grouped = vec![(FrameId::default(), Moves(0)); starts[chart.frames.len()] as usize];
    for (called, call) in all() {
        starts[call.caller.index()] -= 1;
        grouped[starts[call.caller.index()] as usize] = (called, call.cost);
    }
    (starts, grouped)
}

/// Hands each frame's own reach up to its callers, the furthest first, so each is set only once.
fn deepest(chart: &Chart<Moves>, heads: &Heads, tape: &[SymbolId]) -> IdVec<FrameId, u32> {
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
