//! How good a run's plans were, and how soon: Berthold's primal gap, and its integral over time.
//!
//! The gap of a plan is (cost - best) / cost, where `best` is the least cost that any run found on the level.
//! Without a plan it is 1. So the integral is in seconds: a run that finds the best plan at once scores 0,
//! and one that finds none scores the whole time.

use std::collections::HashMap;

use super::run::Moment;
use super::{Cell, Comparison, Cost, Run};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Primal {
    /// The least known cost, in the run's objective.
    pub(super) best: Cost,
    /// The seconds over which the integral is taken.
    pub(super) horizon: f64,
    /// That of the last plan, from 0 to 1.
    pub(super) gap: f64,
    pub(super) integral: f64,
    /// Under a pair: the gap of the second count, to the best among the plans of the same first.
    pub(super) second_gap: f64,
}

pub(super) fn gap(cost: Option<Cost>, best: Cost) -> f64 {
    cost.map_or(1.0, |cost| cost.gap_to(best))
}

/// The area under the gap from 0 to `horizon` seconds. A run that ends sooner keeps its last gap.
pub(super) fn integral(history: &[Moment], best: Cost, horizon: f64) -> f64 {
    let mut area = 0.0;
    let (mut since, mut cost) = (0.0, None);
    for moment in history {
        let until = moment.seconds.min(horizon).max(since);
        area += gap(cost, best) * (until - since);
        (since, cost) = (until, moment.cost);
    }
    area + gap(cost, best) * (horizon - since)
}

impl Comparison {
    /// The runs of a level with their scores; none if no run has a plan to measure against.
    pub(super) fn primal_on(&self, level: usize) -> Vec<(Cell, Primal)> {
        let plans: Vec<_> = self.runs_on(level).map(|(_, run)| run).filter(|run| run.has_plan()).collect();
        if plans.is_empty() {
            return Vec::new();
        }
        let horizon = self.horizon(level);
        let mut least_by_objective = HashMap::new();
        let score = |(cell, run): (Cell, &Run)| {
            // A plan that was found under another objective counts too.
            let objective = self.grid.configurations[cell.configuration].objective.as_ref();
            let objective = objective.unwrap_or(&run.end.objective);
            let least = *least_by_objective.entry(objective.clone()).or_insert_with(|| {
                plans.iter().filter_map(|other| other.cost_in(objective)).reduce(Cost::min)
            });
            let best = least.into_iter().chain(run.best.cost).reduce(Cost::min).unwrap_or(Cost::Whole(0));
            let best_second = || {
                let ties = plans.iter().filter(|other| other.cost_in(objective) == run.best.cost);
                ties.filter_map(|other| other.second_in(objective)).reduce(Cost::min)
            };
            let second_gap = run.second_in(objective).and_then(|second| Some(second.gap_to(best_second()?)));
            let primal = Primal {
                best,
                horizon,
                gap: gap(run.best.cost, best),
                integral: integral(&run.history, best, horizon),
                second_gap: second_gap.unwrap_or(0.0),
            };
            (cell, primal)
        };
        self.runs_on(level).map(score).collect()
    }

    /// The time over which all runs of a level are measured: the longest limit, or run that had none.
    fn horizon(&self, level: usize) -> f64 {
        let span = |(cell, run): (Cell, &Run)| {
            let limit = self.grid.configurations[cell.configuration].time_limit;
            limit.or(run.history.last().map(|last| last.seconds))
        };
        self.runs_on(level).filter_map(span).fold(0.0, f64::max)
    }
}
