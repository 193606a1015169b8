//! Which method to try next, and on which stretch of a plan.
//!
//! The methods share the time as the arms of a bandit: one that has been gaining gets more. Tries start small, and
//! grow while nothing is gained.

use std::ops::Range;
use std::sync::Arc;

use super::free_stones;
use super::push_plan::{PushPlan, StretchResult, random_range};
use super::vicinity::Vicinity;
use crate::search::effort::{self, Effort, MICROSECOND, Slice, Stopwatch};
use crate::search::schedule::Scheduler;
use crate::search::{Budget, Cost, Draws, Halt, Meter, Run, Worker};
use crate::sokoban::model::Sokoban;
use crate::sokoban::prices;

#[derive(Clone, Copy, Debug)]
enum Method {
    /// See [`free_stones::search`].
    FreeStones { count: usize, boldness: f64 },
    /// See [`Vicinity::new`].
    Vicinity { ranges: &'static [usize], slack: Cost },
}

const METHODS: [Method; 12] = [
    Method::FreeStones { count: 1, boldness: 0.5 },
    Method::Vicinity { ranges: &[12], slack: 20 },
    Method::FreeStones { count: 2, boldness: 0.5 },
    Method::FreeStones { count: 2, boldness: 1.0 },
    Method::FreeStones { count: 3, boldness: 0.5 },
    Method::FreeStones { count: 3, boldness: 1.0 },
    Method::FreeStones { count: 4, boldness: 1.0 },
    Method::FreeStones { count: 6, boldness: 1.0 },
    Method::Vicinity { ranges: &[6, 4], slack: 12 },
    Method::Vicinity { ranges: &[20, 10], slack: 20 },
    Method::Vicinity { ranges: &[4, 4, 4], slack: 10 },
    Method::Vicinity { ranges: &[60, 4], slack: 30 },
];

/// For each push of a new plan, a method starts so long before the next. The first ones are quick, and gain most at first.
const HEAD_START: Effort = 30 * MICROSECOND;
/// The pushes of a method's stretches. They grow a little after each try, and shrink after one that was too large,
/// which settles where about a quarter of the tries are.
const FIRST_LENGTH: f64 = 15.0;
const SHORTEST: usize = 4;
const GROWTH: f64 = 1.1;
const SHRINKAGE: f64 = 0.75;
/// The searches number a stretch's pushes in 16 bits.
const LONGEST: usize = 0xF000;
/// The expansions of a try: so many, and one more for each such effort spent in vain. More find deeper gains, later.
const FIRST_NODES: usize = 4000;
const IDLE_FOR_A_NODE: Effort = 10 * MICROSECOND;
/// A vicinity may have so many layouts for each expansion, since adding one is that much cheaper.
const LAYOUTS_A_NODE: usize = 40;
/// The vicinity for merging two plans, and its expansions. It is narrow, since the search goes through all of both.
const MERGE_RANGE: usize = 4;
const MERGE_SLACK: Cost = 20;
const MERGE_NODES: usize = 100_000;
/// What is left of a method's record after each of its tries. Less follows the plan's needs sooner, and more by chance.
const FADING: f64 = 0.95;
/// The share of a method that gains nothing, beside 1 more for the one that gains most.
const LEAST_SHARE: f64 = 0.15;
/// A further free stone is the nearest of so many random ones. More keep the stones closer together.
const STONES_DRAWN: usize = 6;

/// A method's record on one plan.
struct Arm {
    method: Method,
    length: f64,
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
pub(super) struct WorkingPlan {
    pub(super) plan: PushPlan,
    /// Whether other threads work on it too.
    pub(super) is_shared: bool,
    arms: Scheduler<Arm>,
    pub(super) spent: Effort,
    /// Grows with the effort spent in vain, and shrinks by a quarter with each gain.
    pub(super) idle: Effort,
}

impl WorkingPlan {
    pub(super) fn new(plan: PushPlan) -> Self {
        let arm = |method| Arm { method, length: FIRST_LENGTH, gained: 0.0, spent: 1.0 };
        let (mut arms, head_start) = (Scheduler::default(), HEAD_START * plan.pushes.len() as Effort);
        for (place, method) in (0..).zip(METHODS) {
            arms.add(arm(method), (place * head_start) as f64);
        }
        Self { plan, is_shared: false, arms, spent: 0, idle: 0 }
    }

    fn record(&mut self, index: usize, gain: Cost, spent: Effort) {
        self.spent += spent;
        self.idle = if gain > 0 { self.idle * 3 / 4 } else { self.idle + spent };
        let arm = &mut self.arms[index];
        arm.gained = arm.gained * FADING + gain as f64;
        arm.spent = arm.spent * FADING + spent as f64;
        let best = self.arms.iter().map(Arm::rate).fold(f64::MIN_POSITIVE, f64::max);
        self.arms.charge(index, spent, LEAST_SHARE + self.arms[index].rate() / best);
    }
}

pub(super) struct LocalSearch {
    puzzle: Arc<Sokoban>,
    budget: Budget,
    meter: Meter,
    worker: Worker,
    random: fastrand::Rng,
}

impl LocalSearch {
    pub(super) fn new(run: &Run) -> Self {
        let random = fastrand::Rng::with_seed(run.seed);
        Self {
            puzzle: run.puzzle(),
            budget: run.budget.clone(),
            meter: run.meter(),
            worker: run.worker,
            random,
        }
    }

    /// Searches one stretch of a plan that has some pushes, and keeps what is no worse.
    pub(super) fn try_once(&mut self, working: &mut WorkingPlan) -> Result<(), Halt> {
        let stopwatch = Stopwatch::start();
        let Some(index) = working.arms.next() else { return Ok(()) };
        let (arm, total) = (&mut working.arms[index], working.plan.pushes.len());
        let length = (arm.length as usize).min(total).min(LONGEST);
        let mut range = if working.is_shared {
            self.own_range(length, total)
        } else {
            random_range(length, total, &mut self.random)
        };
        let most_nodes = FIRST_NODES + (working.idle / IDLE_FOR_A_NODE) as usize;
        let result = match self.search(&working.plan, arm.method, &mut range, most_nodes) {
            Err(Halt::Memory) => StretchResult::TooLarge,
            result => result?,
        };
        let factor = if matches!(result, StretchResult::TooLarge) { SHRINKAGE } else { GROWTH };
        arm.length = (arm.length * factor).clamp(SHORTEST as f64, total.max(SHORTEST) as f64);
        let before = working.plan.cost;
        if let StretchResult::Pushes(pushes) = result
            && let Some(found) =
                working.plan.spliced(&self.puzzle, range, &pushes).filter(|found| found.cost <= before)
        {
            working.plan = found;
        }
        effort::spend(prices::IMPROVE_TRY);
        working.record(index, before - working.plan.cost, stopwatch.elapsed());
        Ok(())
    }

    /// Any `length` consecutive pushes out of `total`. With several threads, a short stretch lies in this thread's part of the
    /// plan, so that the gains of all can be joined. The parts overlap by half, or their borders would never be searched.
    fn own_range(&mut self, length: usize, total: usize) -> Range<usize> {
        let Worker { place, count } = self.worker;
        let half = total / (count + 1);
        if count == 1 || length > half {
            return random_range(length, total, &mut self.random);
        }
        let (first, last) = (place * half, if place + 1 == count { total } else { (place + 2) * half });
        let range = random_range(length, last - first, &mut self.random);
        first + range.start..first + range.end
    }

    /// The plan after the tries that fit into `slice`, or into what is left of the budget.
    pub(super) fn polish(&mut self, plan: PushPlan, slice: Slice) -> PushPlan {
        let mut working = WorkingPlan::new(plan);
        while slice.remains() && !working.plan.pushes.is_empty() && self.try_once(&mut working).is_ok() {}
        working.plan
    }

    /// The cheapest way through the vicinities of two plans together, if that is cheaper than the first.
    pub(super) fn merge(&mut self, best: &PushPlan, other: &PushPlan) -> Result<Option<PushPlan>, Halt> {
        let whole = [best, other].map(|plan| plan.stretch(&self.puzzle, 0..plan.pushes.len()));
        let searched =
            Vicinity::new(&whole, &[MERGE_RANGE], MERGE_SLACK, MERGE_NODES * LAYOUTS_A_NODE, &self.budget)
                .and_then(|vicinity| {
                    vicinity.map(|it| it.search(MERGE_NODES, &self.budget, &mut self.meter)).transpose()
                });
        match searched {
            Ok(Some(StretchResult::Pushes(pushes))) => {
                Ok(PushPlan::new(&self.puzzle, &pushes).filter(|merged| merged.cost < best.cost))
            }
            Ok(_) | Err(Halt::Memory) => Ok(None),
            Err(halt) => Err(halt),
        }
    }

    fn search(
        &mut self,
        plan: &PushPlan,
        method: Method,
        range: &mut Range<usize>,
        most_nodes: usize,
    ) -> Result<StretchResult, Halt> {
        match method {
            Method::FreeStones { count, boldness } => {
                let free = self.related_stones(plan, range, count);
                while range.end < plan.pushes.len() && free.contains(&plan.stones[range.end - 1]) {
                    range.end += 1;
                }
                let stretch = plan.stretch(&self.puzzle, range.clone());
                free_stones::search(&stretch, &free, boldness, most_nodes, &self.budget, &mut self.meter)
            }
            Method::Vicinity { ranges, slack } => {
                let stretch = plan.stretch(&self.puzzle, range.clone());
                let vicinity = Vicinity::new(
                    std::slice::from_ref(&stretch),
                    ranges,
                    slack,
                    most_nodes * LAYOUTS_A_NODE,
                    &self.budget,
                )?;
                vicinity.map_or(Ok(StretchResult::TooLarge), |found| {
                    found.search(most_nodes, &self.budget, &mut self.meter)
                })
            }
        }
    }

    /// Some stones that are pushed near each other in time or place, in order.
    fn related_stones(&mut self, plan: &PushPlan, range: &Range<usize>, count: usize) -> Vec<usize> {
        let point = |push: usize| self.puzzle.board.point(plan.pushes[push].from);
        let mut anchors = vec![self.random.index(range.clone())];
        let mut chosen = vec![plan.stones[anchors[0]]];
        for _ in 1..count {
            let (anchor, by_place) = (anchors[self.random.index(..anchors.len())], self.random.bool());
            let is_new = |push: &usize| !chosen.contains(&plan.stones[*push]);
            let distance = |&push: &usize| {
                if by_place { point(push).manhattan(point(anchor)) } else { push.abs_diff(anchor) }
            };
            let drawn = (0..STONES_DRAWN).map(|_| self.random.index(range.clone())).filter(is_new);
            if let Some(push) = drawn.min_by_key(distance).or_else(|| range.clone().find(is_new)) {
                anchors.push(push);
                chosen.push(plan.stones[push]);
            }
        }
        chosen.sort_unstable();
        chosen
    }
}
