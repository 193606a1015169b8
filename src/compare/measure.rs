//! What `tune` minimises: one number for each run, against the best that is known of its level so far.

use super::primal::{gap, integral};
use super::run::Moment;
use super::{Cost, Run, means};
use crate::report::figures::count;

/// A run that does not get to its end counts as this many times the most nodes of any run on its level, as in the
/// penalised average runtime (PAR10) of solver competitions.
const PENALTY: f64 = 10.0;
/// The weight of speed where it only breaks ties. It must stay below any difference in cost that matters.
const TIE_BREAK: f64 = 1e-6;
/// The part of the worst score above which a damped one grows like a logarithm. Less lets the noise of the easy
/// levels decide, and more a single hard one.
const DAMPING: f64 = 0.1;
/// The least gain in time that counts: as a part of the integral, or of the time limit where time only breaks ties.
/// Less would let the noise of the clock add keys to a winner that do nothing.
const LEAST_TIMED_GAIN: f64 = 0.03;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub(crate) enum Measure {
    /// The primal integral: cheap plans, and soon
    #[default]
    Integral,
    /// The primal gap: the cheapest plan by the end
    Cost,
    /// The most levels with a plan, or a proof that there is none
    Solved,
    /// The fewest nodes expanded until the search ends by itself
    Nodes,
}

/// What the runs so far have shown of one level.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reference {
    best: Option<Cost>,
    /// The least second count of the plans that cost `best`, if the objective is a pair.
    best_second: Option<Cost>,
    /// Whether `best` is proved optimal, or the level unsolvable.
    is_proved: bool,
    /// The longest time limit, or run that had none.
    horizon: f64,
    most_nodes: u64,
}

/// A run as a member of a portfolio, where it takes `slowdown` times as long as it did alone.
#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub(crate) run: &'a Run,
    pub(crate) slowdown: f64,
}

impl Reference {
    pub(crate) fn learn(&mut self, run: &Run, time_limit: Option<f64>) {
        let second = run.second_in(&run.end.objective);
        if run.has_plan() && (self.best.is_none() || (run.best.cost, second) < (self.best, self.best_second))
        {
            (self.best, self.best_second, self.is_proved) = (run.best.cost, second, false);
        }
        self.is_proved |= run.is_proved() && run.best.cost == self.best;
        self.horizon = self.horizon.max(time_limit.or(run.end.seconds).unwrap_or(0.0));
        self.most_nodes = self.most_nodes.max(run.end.expanded.unwrap_or(0));
    }

    /// Whether some run has a plan, or a proof that there is none.
    pub(crate) fn is_solved(&self) -> bool {
        self.best.is_some() || self.is_proved
    }

    /// The plans of all members, in the order in which they would have improved on each other.
    fn history(&self, members: &[Member<'_>]) -> Vec<Moment> {
        let mut history = Vec::new();
        for member in members {
            let plans = member.run.history.iter().filter(|moment| moment.cost.is_some());
            let slowed = plans.map(|&moment| Moment { seconds: moment.seconds * member.slowdown, ..moment });
            history.extend(slowed.filter(|moment| member.is_in_time(moment.seconds, self.horizon)));
        }
        history.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        history.dedup_by(|later, earlier| later.cost >= earlier.cost);
        history
    }
}

impl Member<'_> {
    /// What a run did alone counts, even if that was a moment after its deadline.
    fn is_in_time(&self, seconds: f64, horizon: f64) -> bool {
        self.slowdown <= 1.0 || seconds <= horizon
    }

    /// When it would have ended by itself with an answer, if it would have.
    fn finish(&self, horizon: f64) -> Option<f64> {
        let seconds = self.run.end.seconds? * self.slowdown;
        let has_answer = self.run.has_plan() || self.run.is_proved();
        let has_ended = matches!(self.run.end.stopped.as_str(), "finished" | "first" | "gap");
        (has_answer && has_ended && self.is_in_time(seconds, horizon)).then_some(seconds)
    }
}

impl Measure {
    /// The score of one run. Less is better, and none is below 0.
    pub(crate) fn score(self, run: &Run, reference: &Reference) -> f64 {
        self.score_together(&[Member { run, slowdown: 1.0 }], reference)
    }

    /// The score that a portfolio of these runs would have, if they only shared the time.
    pub(crate) fn score_together(self, members: &[Member<'_>], reference: &Reference) -> f64 {
        // A configuration that fails must not win, whatever it found before.
        let members: Vec<_> = members.iter().copied().filter(|it| it.run.failure().is_none()).collect();
        let (history, horizon) = (reference.history(&members), reference.horizon);
        let as_tie_break = |seconds: f64| TIE_BREAK * seconds / horizon.max(f64::MIN_POSITIVE);
        let area = reference.best.map_or(0.0, |best| integral(&history, best, horizon));
        match self {
            Self::Integral => area,
            Self::Cost => reference.best.map_or(0.0, |best| {
                let last = history.last().and_then(|last| last.cost);
                let rivals = members.iter().filter(|member| member.run.best.cost == Some(best));
                let second =
                    rivals.filter_map(|it| it.run.second_in(&it.run.end.objective)).reduce(Cost::min);
                // The whole of the second count weighs less than one more in the first.
                let second_gap = reference.best_second.zip(second).map_or(0.0, |(best, it)| it.gap_to(best));
                gap(last, best) + second_gap / (best.as_f64() + 1.0) + as_tie_break(area)
            }),
            Self::Solved => {
                let proofs =
                    members.iter().filter(|it| it.run.is_proved()).filter_map(|it| it.finish(horizon));
                let first = history.iter().map(|moment| moment.seconds).chain(proofs).reduce(f64::min);
                first.map_or(1.0, as_tie_break)
            }
            Self::Nodes => {
                let finished = members.iter().filter(|member| member.finish(horizon).is_some());
                let nodes = finished.map(|it| it.run.end.expanded.unwrap_or(0) as f64 * it.slowdown);
                // Logarithms keep the largest level from deciding alone.
                nodes.reduce(f64::min).unwrap_or(PENALTY * (reference.most_nodes as f64 + 1.0)).ln_1p()
            }
        }
    }

    /// The score of a run that finds nothing, once another has solved the level.
    pub(crate) fn worst(self, reference: &Reference) -> f64 {
        if self == Self::Integral { reference.horizon } else { self.score_together(&[], reference).max(1.0) }
    }

    /// A score that grows only slowly once it is large. On a few levels, one missed plan would otherwise outweigh
    /// all else that they show.
    pub(crate) fn damped(self, score: f64, reference: &Reference) -> f64 {
        match self {
            Self::Integral | Self::Cost => {
                (score / (DAMPING * self.worst(reference)).max(f64::MIN_POSITIVE)).ln_1p()
            }
            Self::Solved | Self::Nodes => score,
        }
    }

    /// Whether the `total` of so many runs is enough below the one `before` to be believed.
    pub(crate) fn is_a_gain(self, total: f64, before: f64, runs: usize) -> bool {
        let noise = match self {
            Self::Integral => LEAST_TIMED_GAIN * before,
            Self::Cost | Self::Solved => LEAST_TIMED_GAIN * TIE_BREAK * runs as f64,
            Self::Nodes => 0.0,
        };
        total < before - noise
    }

    /// A cost at which a run may be ended, because nothing that it does later can change its score.
    pub(crate) fn target(self, reference: &Reference) -> Option<Cost> {
        let optimum = reference.best.filter(|_| reference.is_proved);
        match self {
            Self::Integral => optimum,
            Self::Cost => optimum.filter(|_| reference.best_second.is_none()),
            Self::Solved => Some(Cost::MAX),
            Self::Nodes => None,
        }
    }

    /// Whether a level counts in the mean. As in a comparison, gaps need a plan to be measured against.
    pub(crate) fn counts(self, reference: &Reference) -> bool {
        matches!(self, Self::Solved | Self::Nodes) || reference.best.is_some()
    }

    /// What [`show`](Self::show) shows.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Integral => "mean primal integral",
            Self::Cost => "mean primal gap",
            Self::Solved => "share of unsolved levels",
            Self::Nodes => "geometric mean of nodes",
        }
    }

    /// A mean of scores in the measure's own unit, without what only breaks ties.
    pub(crate) fn value(self, mean: f64) -> f64 {
        match self {
            Self::Integral => mean,
            Self::Cost | Self::Solved => (mean - TIE_BREAK).max(0.0),
            Self::Nodes => mean.exp_m1(),
        }
    }

    /// A mean of scores, as people read it.
    pub(crate) fn show(self, mean: f64) -> String {
        match self {
            Self::Integral => means::time(mean),
            Self::Cost => means::percent(self.value(mean)),
            Self::Solved => format!("{:.1}%", 100.0 * self.value(mean)),
            Self::Nodes => count(self.value(mean).round() as u64),
        }
    }
}
