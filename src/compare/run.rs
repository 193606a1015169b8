//! One configuration on one level: its events, and what they add up to.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Cost;

/// What a run says of its plan, in `solution` and `result` events.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Plan {
    pub(super) cost: Option<Cost>,
    #[serde(rename = "plan")]
    pub(super) text: Option<String>,
    pub(super) moves: Option<u64>,
    pub(super) pushes: Option<u64>,
    pub(super) steps: Option<u64>,
    pub(super) weight: Option<u64>,
    pub(super) found_by: Option<String>,
}

impl Plan {
    /// Single steps: the moves, or in Rush Hour the cells travelled.
    pub(super) fn steps(&self) -> Option<u64> {
        self.steps.or(self.moves)
    }
}

/// What a heuristic, check or rule did.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Part {
    pub(super) calls: u64,
    pub(super) removed: u64,
}

/// What the tables show of the setup that ran.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Setup {
    pub(super) successors: Option<String>,
}

/// Any event of a run. Those of earlier versions lack some of the keys.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Event {
    #[serde(rename = "event")]
    pub(super) kind: String,
    pub(super) file: String,
    pub(super) level: usize,
    pub(super) configuration: String,
    /// Which of the seeds the run had, from 1. It is left out where there is only one.
    pub(super) repeat: Option<usize>,
    /// For how long `tune` had worked when the run ended.
    tuning_seconds: Option<f64>,
    #[serde(flatten)]
    pub(super) plan: Plan,
    strategy: String,
    pub(super) status: String,
    pub(super) stopped: String,
    pub(super) objective: String,
    pub(super) lower_bound: Option<Cost>,
    pub(super) proved_by: Option<String>,
    pub(super) parts: BTreeMap<String, Part>,
    pub(super) setup: Setup,
    pub(super) ignored: Vec<String>,
    pub(super) expanded: Option<u64>,
    pub(super) generated: Option<u64>,
    pub(super) seconds: Option<f64>,
    pub(super) peak_mb: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) message: Option<String>,
}

/// How a run stood at one time.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    not(feature = "charts"),
    expect(dead_code, reason = "only charts show bounds and nodes over time")
)]
pub(super) struct Moment {
    pub(super) seconds: f64,
    pub(super) cost: Option<Cost>,
    pub(super) bound: Option<Cost>,
    /// The events of earlier versions have it only at the end.
    pub(super) expanded: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    /// Its events, as they stand in the journal.
    pub(super) lines: String,
    /// The best plan, which a crash does not take away.
    pub(super) best: Plan,
    pub(super) history: Vec<Moment>,
    /// The `result` or `error`.
    pub(super) end: Event,
}

impl Run {
    /// Takes in an event, and tells whether it is the last.
    pub(super) fn add(&mut self, line: &str, mut event: Event) -> bool {
        self.lines.extend([line, "\n"]);
        if event.plan.text.is_some() {
            // A result repeats the last plan, without its finder.
            let found_by = event.plan.found_by.take().or(self.best.found_by.take());
            self.best = Plan { found_by, ..std::mem::take(&mut event.plan) };
        }
        self.history.extend(event.seconds.map(|seconds| Moment {
            seconds,
            cost: self.best.cost,
            bound: event.lower_bound,
            expanded: event.expanded,
        }));
        let is_last = matches!(event.kind.as_str(), "result" | "error");
        if is_last {
            self.end = event;
        }
        is_last
    }

    /// A result's status, or `crashed`, or `error`.
    pub(super) fn status(&self) -> &str {
        if self.end.status.is_empty() || self.end.stopped == "error" && self.best.cost.is_none() {
            "error"
        } else {
            &self.end.status
        }
    }

    pub(crate) fn has_plan(&self) -> bool {
        self.best.cost.is_some()
    }

    /// What its best plan costs in any objective, by name.
    pub(super) fn cost_in(&self, objective: &str) -> Option<Cost> {
        let best = &self.best;
        // On a grid the cost is no sum of counts. A run that crashed names no objective, but a fraction tells.
        let is_own = self.end.objective == "cost" || matches!(best.cost, Some(Cost::Fraction(_)));
        let count = match objective {
            "cost" if is_own => return best.cost,
            "cost" => best.moves?.checked_add(best.weight?),
            "moves" | "moves-pushes" => best.moves,
            "pushes" | "pushes-moves" => best.pushes,
            "steps" => best.steps,
            _ => None,
        };
        count.map(Cost::from)
    }

    /// The count that breaks ties, if the objective is a pair.
    pub(super) fn second_in(&self, objective: &str) -> Option<Cost> {
        self.cost_in(objective.split_once('-')?.1)
    }

    /// The cost of the best plan that it had at that time.
    pub(super) fn cost_at(&self, seconds: f64) -> Option<Cost> {
        self.history.iter().rfind(|moment| moment.seconds <= seconds)?.cost
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.end.seconds.unwrap_or(0.0)
    }

    pub(crate) fn tuning_seconds(&self) -> f64 {
        self.end.tuning_seconds.unwrap_or(0.0)
    }

    /// Whether it ended at a point that depends on the machine, and so would not be the same a second time.
    pub(super) fn was_cut_off(&self) -> bool {
        matches!(self.end.stopped.as_str(), "time" | "memory" | "interrupt")
    }

    pub(crate) fn is_proved(&self) -> bool {
        matches!(self.status(), "optimal" | "unsolvable")
    }

    /// Whether its plan or its bound came from something else than the strategy that was named.
    pub(super) fn names_a_member(&self) -> bool {
        self.best.found_by.iter().chain(&self.end.proved_by).any(|name| *name != self.end.strategy)
    }

    /// Whether a signal cut it short.
    pub(crate) fn was_interrupted(&self) -> bool {
        self.end.stopped == "interrupt"
    }

    pub(crate) fn has_crashed(&self) -> bool {
        self.status() == "crashed"
    }

    /// What went wrong, if anything did.
    pub(crate) fn failure(&self) -> Option<&str> {
        self.end.message.as_deref()
    }

    pub(crate) fn warnings(&self) -> &[String] {
        &self.end.warnings
    }
}
