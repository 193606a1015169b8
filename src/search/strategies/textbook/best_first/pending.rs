//! Successors that wait for their estimates, for a heuristic that takes batches.
//!
//! They are in no open list yet, so until they are the search may claim no more than their parents allow. It expands
//! some nodes out of turn to fill a batch, as the batch A* of Agostinelli and others (2019) does.

use anystar::search::Cost;
use anystar::search::storage::{Entry, Id};

/// A batch holds so many states, plus a part of all before it. That keeps the nodes expanded out of turn to a small
/// part of an easy search, and soon fills the batches of a hard one.
const FIRST_BATCH: usize = 8;
const BATCH_DIVISOR: usize = 16;

/// A successor whose path has been recorded.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) id: Id,
    pub(super) g: Cost,
    pub(super) parent: Entry,
    pub(super) arrival: Arrival,
    pub(super) is_goal: bool,
    /// Whether the guide chose the parent.
    pub(super) is_guided: bool,
}

/// What its node was until then.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    New,
    Open,
    Closed,
}

pub(super) struct Pending {
    pub(super) children: Vec<Child>,
    /// The least cost of a plan through the parent of any.
    pub(super) least: Option<Cost>,
    most: usize,
    gathered: usize,
}

impl Pending {
    /// For a heuristic that would like so many states at once.
    pub(super) fn new(most: usize) -> Self {
        Self { children: Vec::new(), least: None, most, gathered: 0 }
    }

    #[inline]
    pub(super) fn gathers(&self) -> bool {
        self.most > 1
    }

    pub(super) fn add(&mut self, child: Child, least: Cost) {
        self.children.push(child);
        self.least = Some(self.least.map_or(least, |known| known.min(least)));
        self.gathered += 1;
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.least.is_none()
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.children.len() >= self.most.min(FIRST_BATCH + self.gathered / BATCH_DIVISOR)
    }
}
