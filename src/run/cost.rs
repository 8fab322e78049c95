//! What the chart adds up along a computation: moves, or nothing when only a verdict is wanted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

/// A number of moves. It saturates, since a grammar of 70 rules can need 2⁷⁰ of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moves(pub(crate) u64);

impl fmt::Display for Moves {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            1 => write!(f, "1 move"),
            u64::MAX => write!(f, "more than 10^19 moves"),
            count => write!(f, "{count} moves"),
        }
    }
}

pub(super) trait Cost: Copy + Ord + Default {
    type Agenda<T: Ord>: Agenda<Self, T>;
    const IS_COUNTED: bool = size_of::<Self>() > 0;

    fn of(moves: u32) -> Self;
    fn plus(self, other: Self) -> Self;
}

/// Work to do, cheapest first.
pub(super) trait Agenda<C, T>: Default {
    fn add(&mut self, cost: C, task: T);
    fn take(&mut self) -> Option<(C, T)>;
}

impl Cost for Moves {
    type Agenda<T: Ord> = BinaryHeap<Reverse<(Self, T)>>;

    fn of(moves: u32) -> Self {
        Self(moves.into())
    }

    fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl<T: Ord> Agenda<Moves, T> for BinaryHeap<Reverse<(Moves, T)>> {
    fn add(&mut self, cost: Moves, task: T) {
        self.push(Reverse((cost, task)));
    }

    fn take(&mut self) -> Option<(Moves, T)> {
        self.pop().map(|entry| entry.0)
    }
}

impl Cost for () {
    type Agenda<T: Ord> = Vec<T>;

    fn of(_: u32) {}

    fn plus(self, (): Self) {}
}

impl<T> Agenda<(), T> for Vec<T> {
    fn add(&mut self, (): (), task: T) {
        self.push(task);
    }

    fn take(&mut self) -> Option<((), T)> {
        self.pop().map(|task| ((), task))
    }
}
