//! One configuration on one level: its events, and what they add up to.

use serde::Deserialize;

use crate::search::Cost;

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
}

impl Plan {
    /// Single steps: the moves, or in Rush Hour the cells travelled.
    pub(super) fn steps(&self) -> Option<u64> {
        self.steps.or(self.moves)
    }

    /// What it costs in any objective, by name.
    pub(super) fn cost_in(&self, objective: &str) -> Option<Cost> {
        match objective {
            "cost" => self.moves?.checked_add(self.weight?),
            "moves" | "moves-pushes" => self.moves,
            "pushes" | "pushes-moves" => self.pushes,
            "steps" => self.steps,
            _ => None,
        }
    }
}

/// Any event of a run.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Event {
    #[serde(rename = "event")]
    pub(super) kind: String,
    pub(super) file: String,
    pub(super) level: usize,
    pub(super) configuration: String,
    #[serde(flatten)]
    plan: Plan,
    pub(super) status: String,
    pub(super) stopped: String,
    pub(super) objective: String,
    pub(super) lower_bound: Option<Cost>,
    pub(super) expanded: Option<u64>,
    pub(super) generated: Option<u64>,
    pub(super) seconds: Option<f64>,
    pub(super) peak_mb: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) message: Option<String>,
}

/// How a run stood at one time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub(super) seconds: f64,
    pub(super) cost: Option<Cost>,
    pub(super) bound: Option<Cost>,
}

#[derive(Debug, Default)]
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
            self.best = std::mem::take(&mut event.plan);
        }
        self.history.extend(event.seconds.map(|seconds| Moment {
            seconds,
            cost: self.best.cost,
            bound: event.lower_bound,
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

    pub(super) fn is_proved(&self) -> bool {
        matches!(self.status(), "optimal" | "unsolvable")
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

    /// When it found its first plan.
    #[cfg(feature = "charts")]
    pub(super) fn solved_at(&self) -> Option<f64> {
        self.history.iter().find(|moment| moment.cost.is_some()).map(|moment| moment.seconds)
    }
}
