//! One attempt at a first plan: the stones go to their goals by rank, and within a rank the nearest goes first.
//!
//! A stone that cannot go is put off until the others of its rank have gone. Only then is its way cleared.

use std::collections::BTreeMap;

use super::marks::Marks;
use super::nearest::NearestSearch;
use super::parking::{park_and_deliver, relaxed_route};
use super::partial_plan::PartialPlan;
use super::route_search::RouteSearch;
use super::substitution::substitute;
use super::window::solve_window;
use crate::search::{Halt, Progress, Run};

/// Past this, stones that have been parked are given up.
const MOST_DELIVERIES_PER_STONE: usize = 8;

/// What a pass over the stones may do for one that has no plain route.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remedy {
    PutOff,
    ClearTheWay,
    /// At the very end, a delivery is made even though it seems to shut others off.
    ShutOff,
}

pub(super) struct Attempt {
    pub(super) plan: PartialPlan,
    /// The stones of the ranks to come. The highest is next.
    ranks: BTreeMap<u32, Vec<usize>>,
    /// The stones that this pass has yet to try, and by stone whether it is among them.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    put_off: Vec<usize>,
    /// By stone: whether clearing its way has failed. It is tried again only at the end.
    is_stuck: Vec<bool>,
    remedy: Remedy,
    uses_windows: bool,
    has_delivered: bool,
    nearest: NearestSearch,
    route_cells: Marks,
}

impl Attempt {
    /// A stone's rank is the depth of its goal, plus its `failures` in earlier attempts.
    pub(super) fn new(plan: PartialPlan, uses_windows: bool, failures: &[u32]) -> Self {
        let (stones, size) = (plan.goals.len(), plan.geometry.size());
        let mut ranks = BTreeMap::<u32, Vec<usize>>::new();
        for stone in (0..stones).filter(|&stone| plan.is_pending(stone)) {
            ranks.entry(plan.depth(stone) + failures[stone]).or_default().push(stone);
        }
        let mut attempt = Self {
            plan,
            put_off: ranks.pop_last().unwrap_or_default().1,
            ranks,
            waiting: Vec::new(),
            is_waiting: vec![false; stones],
            is_stuck: vec![false; stones],
            remedy: Remedy::PutOff,
            uses_windows,
            has_delivered: false,
            nearest: NearestSearch::new(size),
            route_cells: Marks::new(size),
        };
        attempt.begin_pass(Remedy::PutOff);
        attempt
    }

    /// Tries one stone. When it is done, those that are still pending have failed.
    pub(super) fn advance(&mut self, run: &Run, routes: &mut RouteSearch) -> Result<Progress, Halt> {
        let Some(stone) = self.take_nearest() else { return Ok(self.end_pass()) };
        if !self.plan.is_pending(stone) {
            return Ok(Progress::Running);
        }
        if self.try_stone(run, routes, stone)? {
            self.has_delivered = true;
        } else {
            self.put_off.push(stone);
        }
        Ok(Progress::Running)
    }

    fn take_nearest(&mut self) -> Option<usize> {
        let (plan, occupancy) = (&self.plan, &self.plan.occupancy);
        let is_member = |cell| occupancy.stone_on(cell).is_some_and(|stone| self.is_waiting[stone]);
        let members = self.waiting.iter().map(|&stone| occupancy.cell_of(stone));
        let nearest = self.nearest.find(&plan.geometry, plan.player(), 1, is_member, members);
        let stone = occupancy.stone_on(*nearest.first()?)?;
        self.is_waiting[stone] = false;
        self.waiting.remove(self.waiting.binary_search(&stone).ok()?);
        Some(stone)
    }

    fn begin_pass(&mut self, remedy: Remedy) {
        self.waiting = std::mem::take(&mut self.put_off);
        self.waiting.sort_unstable();
        self.waiting.dedup();
        self.waiting.iter().for_each(|&stone| self.is_waiting[stone] = true);
        self.remedy = remedy;
        self.has_delivered = false;
    }

    fn end_pass(&mut self) -> Progress {
        let is_stalled = !self.put_off.is_empty() && !self.has_delivered;
        if self.has_delivered && !self.put_off.is_empty() {
            self.begin_pass(Remedy::PutOff);
        } else if is_stalled && self.remedy == Remedy::PutOff {
            self.begin_pass(Remedy::ClearTheWay);
        } else if let Some((_, stones)) = self.ranks.pop_last() {
            self.put_off.extend(stones);
            self.begin_pass(Remedy::PutOff);
        } else if is_stalled && self.remedy == Remedy::ClearTheWay {
            self.begin_pass(Remedy::ShutOff);
        } else {
            return Progress::Done;
        }
        Progress::Running
    }

    fn try_stone(&mut self, run: &Run, routes: &mut RouteSearch, stone: usize) -> Result<bool, Halt> {
        let plan = &mut self.plan;
        if substitute(plan, routes, &mut self.nearest, stone)? {
            self.ranks.entry(plan.depth(stone)).or_default().push(stone);
            return Ok(true);
        }
        if plan.deliver(routes, stone)? {
            let is_kept = self.remedy == Remedy::ShutOff || !plan.is_shut_off(routes);
            if !is_kept {
                plan.truncate(plan.deliveries.len() - 1);
            }
            return Ok(is_kept);
        }
        if self.remedy == Remedy::PutOff || self.remedy == Remedy::ClearTheWay && self.is_stuck[stone] {
            return Ok(false);
        }
        let Some(route) = relaxed_route(plan, routes, stone)? else { return Ok(false) };
        if let Some(parked) = park_and_deliver(plan, routes, &mut self.route_cells, &route)? {
            // Two stones could otherwise park each other for ever.
            let most_deliveries = MOST_DELIVERIES_PER_STONE * plan.goals.len();
            if plan.deliveries.len() <= most_deliveries {
                self.put_off.extend(parked.into_iter().filter(|&stone| plan.is_pending(stone)));
            }
            return Ok(true);
        }
        self.is_stuck[stone] = !(self.uses_windows && solve_window(run, plan, routes, &route)?);
        Ok(!self.is_stuck[stone])
    }
}
