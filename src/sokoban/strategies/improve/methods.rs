//! Which method to try next, and on which stretch of a plan.
//!
//! The methods share the time, and one that has been gaining gets more. Tries start small, and grow while
//! nothing is gained.

use std::ops::Range;
use std::sync::Arc;

use super::course::{Course, Finding};
use super::slices::Slice;
use super::vicinity::Vicinity;
use crate::search::effort::{self, Effort};
use crate::search::{Budget, Cost, Halt, Meter, Run};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::Sokoban;

#[derive(Clone, Copy, Debug)]
enum Method {
    /// With so many stones free, and so bold an estimate.
    Slice(usize, f64),
    /// With so many cells for each stone displaced, and so many moves of slack.
    Vicinity(&'static [usize], Cost),
}

const METHODS: [Method; 12] = [
    Method::Slice(1, 0.5),
    Method::Vicinity(&[12], 20),
    Method::Slice(2, 0.5),
    Method::Slice(2, 1.0),
    Method::Slice(3, 0.5),
    Method::Slice(3, 1.0),
    Method::Slice(4, 1.0),
    Method::Slice(6, 1.0),
    Method::Vicinity(&[6, 4], 12),
    Method::Vicinity(&[20, 10], 20),
    Method::Vicinity(&[4, 4, 4], 10),
    Method::Vicinity(&[60, 4], 30),
];

/// A method's record on one plan.
struct Arm {
    method: Method,
    /// The length of its stretches, which settles where about a quarter of the tries are too large.
    length: f64,
    clock: f64,
    /// Cost gained and effort spent, both fading.
    gained: f64,
    spent: f64,
}

impl Arm {
    fn rate(&self) -> f64 {
        self.gained / self.spent
    }
}

/// A plan that is being worked on.
pub(super) struct Draft {
    pub(super) course: Course,
    arms: Vec<Arm>,
    pub(super) spent: Effort,
    /// Grows with the effort spent in vain, and shrinks with each gain.
    pub(super) idle: Effort,
}

impl Draft {
    pub(super) fn new(course: Course) -> Self {
        let arm = |method| Arm { method, length: 40.0, clock: 0.0, gained: 0.0, spent: 1.0 };
        Self { course, arms: METHODS.map(arm).into(), spent: 0, idle: 0 }
    }

    fn record(&mut self, arm: usize, gain: Cost, spent: Effort) {
        self.spent += spent;
        self.idle = if gain > 0 { self.idle * 3 / 4 } else { self.idle + spent };
        let own = &mut self.arms[arm];
        (own.gained, own.spent) = (own.gained * 0.95 + gain as f64, own.spent * 0.95 + spent as f64);
        let best = self.arms.iter().map(Arm::rate).fold(f64::MIN_POSITIVE, f64::max);
        self.arms[arm].clock += spent as f64 / (0.15 + self.arms[arm].rate() / best);
    }
}

pub(super) struct Workbench {
    puzzle: Arc<Sokoban>,
    budget: Budget,
    meter: Meter,
    random: fastrand::Rng,
}

impl Workbench {
    pub(super) fn new(run: &Run) -> Self {
        let random = fastrand::Rng::with_seed(run.seed);
        Self { puzzle: run.puzzle(), budget: run.budget.clone(), meter: run.meter(), random }
    }

    /// Searches one stretch of a plan that has some pushes, and keeps what is no worse.
    pub(super) fn try_once(&mut self, draft: &mut Draft) -> Result<(), Halt> {
        let (total, began) = (draft.course.pushes.len(), effort::now());
        let arms = draft.arms.iter_mut().enumerate();
        let Some((index, arm)) = arms.min_by(|(_, a), (_, b)| a.clock.total_cmp(&b.clock)) else {
            return Ok(());
        };
        let length = (arm.length as usize).min(total).min(0xF000);
        // Stretches may hang over either end, or the ends would be tried less than the middle.
        let start =
            self.random.usize(0..=total - length + length / 2).saturating_sub(length / 4).min(total - length);
        let (mut range, most_nodes) = (start..start + length, 4000 + (draft.idle / 10_000) as usize);
        let finding = match self.search(&draft.course, arm.method, &mut range, most_nodes) {
            Err(Halt::Memory) => Finding::TooLarge,
            finding => finding?,
        };
        let growth = if matches!(finding, Finding::TooLarge) { 0.75 } else { 1.1 };
        arm.length = (arm.length * growth).clamp(4.0, total.max(4) as f64);
        let before = draft.course.cost;
        if let Finding::Pushes(pushes) = finding
            && let Some(found) =
                draft.course.spliced(&self.puzzle, range, &pushes).filter(|found| found.cost <= before)
        {
            draft.course = found;
        }
        effort::spend(1000);
        draft.record(index, before - draft.course.cost, effort::now() - began);
        Ok(())
    }

    fn search(
        &mut self,
        course: &Course,
        method: Method,
        range: &mut Range<usize>,
        most_nodes: usize,
    ) -> Result<Finding, Halt> {
        match method {
            Method::Slice(count, boldness) => {
                let free = self.related_stones(course, range, count);
                while range.end < course.pushes.len() && free.contains(&course.stones[range.end - 1]) {
                    range.end += 1;
                }
                let stretch = course.stretch(&self.puzzle, range.clone());
                let _memory = self.budget.reserve(range.len() * self.puzzle.board.words() * 16)?;
                with_width!(self.puzzle.board, N => {
                    Slice::<N>::new(&stretch, &free, boldness).search(most_nodes, &self.budget, &mut self.meter)
                })
            }
            Method::Vicinity(ranges, slack) => {
                let stretch = course.stretch(&self.puzzle, range.clone());
                let vicinity = Vicinity::new(&stretch, ranges, slack, most_nodes * 40, &self.budget)?;
                vicinity.map_or(Ok(Finding::TooLarge), |found| {
                    found.search(most_nodes, &self.budget, &mut self.meter)
                })
            }
        }
    }

    /// Some stones that are pushed near each other in time or place, in order.
    fn related_stones(&mut self, course: &Course, range: &Range<usize>, count: usize) -> Vec<usize> {
        let point = |push: usize| self.puzzle.board.point(course.pushes[push].from);
        let mut anchors = vec![self.random.usize(range.clone())];
        let mut chosen = vec![course.stones[anchors[0]]];
        for _ in 1..count {
            let (anchor, by_place) = (anchors[self.random.usize(..anchors.len())], self.random.bool());
            let is_new = |push: &usize| !chosen.contains(&course.stones[*push]);
            let distance = |&push: &usize| {
                if by_place { point(push).manhattan(point(anchor)) } else { push.abs_diff(anchor) }
            };
            let samples = (0..6).map(|_| self.random.usize(range.clone())).filter(is_new);
            if let Some(push) = samples.min_by_key(distance).or_else(|| range.clone().find(is_new)) {
                anchors.push(push);
                chosen.push(course.stones[push]);
            }
        }
        chosen.sort_unstable();
        chosen
    }
}
