//! What configurations are ranked by, and when a lead is more than noise.
//!
//! The same run takes longer one time than another, and what it has found by its deadline changes with that. So
//! each run is scored twice: as it was, and as it would have been on a slower clock. A configuration beats another
//! only if it would still lead when slowed. With several seeds, that lead must also exceed the confidence intervals.

use super::interval::Interval;
use super::primal::{self, Primal};
use super::{Configuration, Run};

/// How many times longer the same run may take. More calls real differences ties, and less crowns lucky runs.
const SLOWDOWN: f64 = 1.2;
/// The seconds that a run may lose to the operating system, however short it is.
const JITTER: f64 = 0.02;
/// The part by which the cost at the deadline may vary where threads race each other.
const COST_NOISE: f64 = 0.01;
/// A lead must exceed the rounding of a sum.
const ROUNDING: f64 = 1e-12;

/// Less is better in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Criterion {
    Gap,
    SecondGap,
    Unproved,
    Integral,
    Seconds,
    Nodes,
}

/// A run, with what it is measured against.
pub(super) struct Observation<'a> {
    pub(super) run: &'a Run,
    pub(super) configuration: &'a Configuration,
    /// `None` if no run has a plan for the level.
    pub(super) primal: Option<Primal>,
}

/// What one run adds to a criterion.
struct Reading {
    value: f64,
    slowed: f64,
}

/// A configuration's mean over the levels, under one criterion.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    /// Over the seeds.
    pub(super) interval: Interval,
    /// What the mean would be on a slower clock. It is never less.
    slowed: f64,
}

impl Score {
    pub(super) fn beats(&self, other: &Self) -> bool {
        let lead = other.interval.mean - self.slowed;
        lead > ROUNDING && lead > self.interval.margin.hypot(other.interval.margin)
    }
}

impl Criterion {
    /// The most important first.
    pub(super) const ALL: [Self; 6] =
        [Self::Gap, Self::SecondGap, Self::Unproved, Self::Integral, Self::Seconds, Self::Nodes];

    /// Why a configuration is the best, if this was what set it apart.
    pub(super) fn reason(self) -> &'static str {
        match self {
            Self::Gap | Self::SecondGap => "by the cost of its plans",
            Self::Unproved => "by its proofs, among equal costs",
            Self::Integral => "by the primal integral, among equal costs and proofs",
            Self::Seconds => "by its time, among equal costs and proofs",
            Self::Nodes => "by its nodes, among equal costs, proofs and times",
        }
    }

    /// `seeds` has a list of runs for each seed, all on the same levels.
    pub(super) fn score(self, seeds: &[Vec<Observation<'_>>]) -> Score {
        let (mut means, mut slowed_means, mut levels) = (Vec::new(), Vec::new(), 1.0);
        for runs in seeds {
            let readings: Vec<_> = runs.iter().filter_map(|run| self.read(run)).collect();
            levels = readings.len().max(1) as f64;
            means.push(readings.iter().fold(0.0, |sum, reading| sum + reading.value) / levels);
            slowed_means.push(readings.iter().fold(0.0, |sum, reading| sum + reading.slowed) / levels);
        }
        // The delays of single runs are independent, so they average out.
        let is_timed = matches!(self, Self::Integral | Self::Seconds);
        let jitter = if is_timed { JITTER / (levels * seeds.len() as f64).sqrt() } else { 0.0 };
        let interval = Interval::of(&means);
        Score { interval, slowed: Interval::of(&slowed_means).mean.max(interval.mean) + jitter }
    }

    fn read(self, observation: &Observation<'_>) -> Option<Reading> {
        let &Observation { run, configuration, primal } = observation;
        // On the slower clock, the deadline comes at this time of the real run.
        let deadline = configuration.time_limit.map_or(f64::INFINITY, |limit| limit / SLOWDOWN);
        let seconds = run.seconds();
        let has_threads = configuration.limits.as_ref().is_some_and(|limits| limits.threads > 1);
        let cost_noise = if has_threads && run.was_cut_off() { COST_NOISE } else { 0.0 };
        Some(match self {
            Self::Gap => {
                let Primal { gap, best, .. } = primal?;
                Reading { value: gap, slowed: primal::gap(run.cost_at(deadline), best) + cost_noise }
            }
            Self::SecondGap => {
                let gap = primal?.second_gap;
                Reading { value: gap, slowed: gap + cost_noise }
            }
            Self::Unproved => Reading {
                value: f64::from(!run.is_proved()),
                slowed: f64::from(!run.is_proved() || seconds > deadline),
            },
            Self::Integral => {
                let Primal { integral, best, horizon, .. } = primal?;
                let slowed = SLOWDOWN * primal::integral(&run.history, best, horizon / SLOWDOWN);
                Reading { value: integral, slowed: slowed + cost_noise * horizon }
            }
            Self::Seconds => Reading { value: seconds, slowed: seconds * SLOWDOWN },
            Self::Nodes => {
                let nodes = run.end.expanded.unwrap_or(0) as f64;
                // Few nodes are no merit in a run that did not get to its end.
                let is_unfinished = run.was_cut_off() || run.failure().is_some();
                let most = if has_threads { nodes * SLOWDOWN } else { nodes };
                Reading { value: nodes, slowed: if is_unfinished { u64::MAX as f64 } else { most } }
            }
        })
    }
}
