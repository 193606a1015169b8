//! An open list in groups, by how far a position has come.
//!
//! In one list by excess, a search drowns in the pushes that waste nothing. In one by progress, it never undoes an early
//! mistake. So a group competes by both, and falls behind the others the more often it has been chosen.

use std::cmp::Reverse;
use std::collections::HashMap;

use priority_queue::PriorityQueue;

use crate::search::storage::{Entry, OpenList, Seeded};
use crate::search::{Budget, Cost, Halt, TieBreak};

/// Scores count in such fractions of a push, and so does the h of an entry.
pub(super) const PARTS_OF_A_PUSH: Cost = 16;

/// The pieces of work that a group falls behind by when its visits double. More spreads the search over more groups.
const DOUBLED_VISITS: f64 = 2.0;

/// What is left to do in a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Work {
    /// The deliveries and the steps of the packing plan.
    pub(super) tasks: usize,
    /// The stones that are not free, and the parts that the floor is cut into.
    pub(super) tangled: usize,
    pub(super) regions: usize,
    /// The excess so far, in a search that keeps trying wasteful positions too; else 0.
    pub(super) excess: Cost,
}

struct Group {
    work: Work,
    /// An entry's g is the least excess of a plan through it, and its h is a penalty.
    open: OpenList,
    visits: u32,
}

pub(super) struct OpenGroups {
    groups: Vec<Group>,
    numbers: HashMap<Work, usize, Seeded>,
    /// The groups that are not empty.
    scores: PriorityQueue<usize, Reverse<(Cost, usize)>, Seeded>,
    /// The excess that one piece of work is worth. More finds a plan sooner, and one that wastes more.
    haste: Cost,
    budget: Budget,
}

impl OpenGroups {
    pub(super) fn new(haste: Cost, budget: &Budget) -> Self {
        Self {
            groups: Vec::new(),
            numbers: HashMap::default(),
            scores: PriorityQueue::with_hasher(Seeded),
            haste,
            budget: budget.clone(),
        }
    }

    /// The number of a group, which is made if it is new.
    pub(super) fn group(&mut self, work: Work) -> usize {
        *self.numbers.entry(work).or_insert_with(|| {
            self.groups.push(Group { work, open: OpenList::new(TieBreak::LowH, 0, &self.budget), visits: 1 });
            self.groups.len() - 1
        })
    }

    pub(super) fn push(&mut self, group: usize, entry: Entry) -> Result<(), Halt> {
        self.groups[group].open.push(Entry { g: entry.g * PARTS_OF_A_PUSH, ..entry }, &mut |g, h| g + h)?;
        self.score(group);
        Ok(())
    }

    /// The next entry, and its group.
    pub(super) fn pop(&mut self) -> Option<(Entry, usize)> {
        let (&group, _) = self.scores.peek()?;
        let entry = self.groups[group].open.pop()?;
        self.groups[group].visits = self.groups[group].visits.saturating_add(1);
        self.score(group);
        Some((Entry { g: entry.g / PARTS_OF_A_PUSH, ..entry }, group))
    }

    fn score(&mut self, number: usize) {
        let Group { work, open, visits } = &self.groups[number];
        let Some(first) = open.peek() else {
            self.scores.remove(&number);
            return;
        };
        let pieces =
            (work.tasks + work.tangled + work.regions) as f64 + DOUBLED_VISITS * f64::from(*visits).log2();
        let score = first.g + (pieces * (self.haste * PARTS_OF_A_PUSH) as f64) as Cost;
        self.scores.push(number, Reverse((score, number)));
    }
}
