//! The configurations in order, by the cost of their last plans and by the primal integral, and the best.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::Comparison;
use crate::source::harmless;

/// How a configuration did on the levels that every configuration has run.
#[derive(Clone, Debug, Default)]
pub(super) struct Standing {
    pub(super) configuration: usize,
    /// The mean over the levels on which some run has a plan, like `integral`.
    pub(super) gap: f64,
    pub(super) integral: f64,
    /// Summed, for it only breaks ties.
    second_gap: f64,
    /// From 1. Equals share a rank.
    pub(super) rank_by_cost: usize,
    pub(super) rank_by_integral: usize,
    proved: usize,
    seconds: f64,
    /// Whether another run's plan refutes one of its claims.
    pub(super) is_refuted: bool,
}

#[derive(Default)]
pub(super) struct Ranking {
    /// The best first. Empty if there is neither a plan nor a proof to go by.
    pub(super) standings: Vec<Standing>,
    /// How many levels the gaps and integrals are taken over.
    pub(super) levels: usize,
}

impl Standing {
    fn costs(&self) -> (f64, f64) {
        (self.gap, self.second_gap)
    }

    /// No false claim, then cheaper plans, more proofs, sooner plans, and less time.
    fn order(&self, other: &Self) -> Ordering {
        (self.is_refuted.cmp(&other.is_refuted))
            .then(self.costs().partial_cmp(&other.costs()).unwrap_or(Ordering::Equal))
            .then(other.proved.cmp(&self.proved))
            .then(self.integral.total_cmp(&other.integral))
            .then(self.seconds.total_cmp(&other.seconds))
    }
}

/// The rank of each value, the lowest first.
fn ranks<T: PartialOrd>(values: &[T]) -> Vec<usize> {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    values.iter().map(|value| 1 + sorted.partition_point(|&lower| lower < value)).collect()
}

impl Comparison {
    pub(super) fn ranking(&self) -> Ranking {
        let width = self.grid.configurations.len();
        let refuted: HashSet<_> = self.contradictions().iter().map(|(cell, _)| cell.configuration).collect();
        let fresh = |configuration| Standing {
            configuration,
            is_refuted: refuted.contains(&configuration),
            ..Standing::default()
        };
        let mut standings: Vec<_> = (0..width).map(fresh).collect();
        let mut levels = 0;
        for level in (0..self.grid.levels.len()).filter(|&level| self.runs_on(level).count() == width) {
            for (configuration, run) in self.runs_on(level) {
                standings[configuration].proved += usize::from(run.is_proved());
                standings[configuration].seconds += run.end.seconds.unwrap_or(0.0);
            }
            let scores = self.primal_on(level);
            levels += usize::from(!scores.is_empty());
            for (cell, primal) in scores {
                standings[cell.configuration].gap += primal.gap;
                standings[cell.configuration].second_gap += primal.second_gap;
                standings[cell.configuration].integral += primal.integral;
            }
        }
        if levels == 0 && standings.iter().all(|standing| standing.proved == 0) {
            return Ranking::default();
        }
        let by_cost = ranks(&standings.iter().map(Standing::costs).collect::<Vec<_>>());
        let by_integral = ranks(&standings.iter().map(|standing| standing.integral).collect::<Vec<_>>());
        for (index, standing) in standings.iter_mut().enumerate() {
            standing.gap /= levels.max(1) as f64;
            standing.integral /= levels.max(1) as f64;
            standing.rank_by_cost = by_cost[index];
            standing.rank_by_integral = by_integral[index];
        }
        standings.sort_by(Standing::order);
        Ranking { standings, levels }
    }

    /// A sentence that names the best configuration and says why. There is none without a rival.
    pub(super) fn verdict(&self, ranking: &Ranking) -> Option<String> {
        let name = |standing: &Standing| harmless(&self.grid.configurations[standing.configuration].name);
        let (best, second) = (ranking.best()?, ranking.standings.get(1)?);
        let reason = if second.is_refuted {
            "the only one without a false claim"
        } else if best.costs() < second.costs() {
            "by the cost of its plans"
        } else if best.proved > second.proved {
            "by its proofs, among equal costs"
        } else if best.integral < second.integral {
            "by the primal integral, among equal costs and proofs"
        } else {
            "by its time, among equal costs and proofs"
        };
        let sound = ranking.standings.iter().filter(|standing| !standing.is_refuted);
        let soonest = sound.min_by(|a, b| a.integral.total_cmp(&b.integral))?;
        let rival = (soonest.integral < best.integral)
            .then(|| format!(" The lowest primal integral: {}.", name(soonest)));
        Some(format!("Best: {}, {reason}.{}", name(best), rival.unwrap_or_default()))
    }

    /// The best configuration as a file for `solve -c`, or why there is none.
    pub(crate) fn best_toml(&self) -> Result<String, &'static str> {
        let ranking = self.ranking();
        let best = ranking.best().ok_or("no configuration has a plan or a sound proof where all have run")?;
        let best = &self.grid.configurations[best.configuration];
        let toml = best.toml.as_ref().ok_or("the results are of a version that did not keep the settings")?;
        Ok(format!("# The best of a comparison: {}\n\n{toml}", harmless(&best.name)))
    }
}

impl Ranking {
    fn best(&self) -> Option<&Standing> {
        self.standings.first().filter(|best| !best.is_refuted)
    }
}
