//! How good a run's plans were, and how soon: Berthold's primal gap, and its integral over time.
//!
//! The gap of a plan is (cost - best) / cost, where `best` is the least cost that any run found on the level.
//! Without a plan it is 1. So the integral is in seconds: a run that finds the best plan at once scores 0,
//! and one that finds none scores the whole time.

use super::run::Moment;
use super::{Cell, Comparison, Run};
use crate::search::Cost;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Primal {
    /// That of the last plan, from 0 to 1.
    pub(super) gap: f64,
    pub(super) integral: f64,
    /// Under a pair: the gap of the second count, to the best among the plans of the same first.
    pub(super) second_gap: f64,
}

fn gap(cost: Option<Cost>, best: Cost) -> f64 {
    cost.map_or(1.0, |cost| cost.saturating_sub(best) as f64 / cost.max(1) as f64)
}

/// The area under the gap from 0 to `horizon` seconds. A run that ends sooner keeps its last gap.
fn integral(history: &[Moment], best: Cost, horizon: f64) -> f64 {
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
        let plans: Vec<_> = self.runs_on(level).filter(|(_, run)| run.best.cost.is_some()).collect();
        if plans.is_empty() {
            return Vec::new();
        }
        let horizon = self.horizon(level);
        let score = |(configuration, run): (usize, &Run)| {
            // A plan that was found under another objective counts too.
            let objective = self.grid.configurations[configuration].objective.as_ref();
            let objective = objective.unwrap_or(&run.end.objective);
            let known = plans.iter().filter_map(|(_, other)| other.best.cost_in(objective));
            let best = known.chain(run.best.cost).min().unwrap_or(0);
            let ties = plans.iter().filter(|(_, other)| other.best.cost_in(objective) == run.best.cost);
            let best_second = ties.filter_map(|(_, other)| other.best.second_in(objective)).min();
            let primal = Primal {
                gap: gap(run.best.cost, best),
                integral: integral(&run.history, best, horizon),
                second_gap: best_second.map_or(0.0, |best| gap(run.best.second_in(objective), best)),
            };
            (Cell { level, configuration }, primal)
        };
        self.runs_on(level).map(score).collect()
    }

    /// The time over which all runs of a level are measured: the longest limit, or run that had none.
    fn horizon(&self, level: usize) -> f64 {
        let span = |(configuration, run): (usize, &Run)| {
            self.grid.configurations[configuration].time_limit.or(run.history.last().map(|last| last.seconds))
        };
        self.runs_on(level).filter_map(span).fold(0.0, f64::max)
    }
}
