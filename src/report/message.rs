//! The events of a search as data for other programs.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::Serialize;

use super::setup;
use crate::config::units::megabytes;
use crate::formats::Entry;
use crate::search::{Amount, Cost, PartCounts, RaisedBound, Solution, Statistics};
use crate::{Outcome, Snapshot};

/// What a [`Message`] is about: a strategy on a level of a file.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    pub(super) file: &'a str,
    pub(super) entry: &'a Entry,
    strategy: &'a str,
}

impl<'a> Subject<'a> {
    /// `file` and `strategy` are the names that messages give them.
    pub fn new(file: &'a str, entry: &'a Entry, strategy: &'a str) -> Self {
        Self { file, entry, strategy }
    }
}

/// One event of a search, which serialises to an object of JSON Lines. Its key `event` says which kind it is.
///
/// The command line, the server, the workers of `compare` and the Python module all report in these.
#[derive(Serialize)]
pub struct Message<'a> {
    event: &'static str,
    file: &'a str,
    level: Option<usize>,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    Solution {
        #[serde(flatten)]
        plan: Plan<'a>,
        expanded: u64,
    },
    Bound {
        lower_bound: Amount,
        strategy: &'a str,
        seconds: f64,
        expanded: u64,
    },
    Snapshot {
        cost: Option<Amount>,
        lower_bound: Option<Amount>,
        seconds: f64,
        expanded: u64,
        parts: serde_json::Value,
        memory_mb: Option<f64>,
    },
    Verdict(Box<Verdict<'a>>),
    Error {
        message: &'a str,
    },
}

/// What both kinds of plan event carry.
#[derive(Serialize)]
struct Plan<'a> {
    cost: Option<Amount>,
    #[serde(rename = "plan")]
    text: Option<&'a str>,
    lower_bound: Option<Amount>,
    moves: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pushes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u64>,
    weight: Option<u64>,
    strategy: &'a str,
    found_by: Option<&'static str>,
    seconds: f64,
}

#[derive(Serialize)]
struct Verdict<'a> {
    title: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best_in_file: Option<f64>,
    status: &'static str,
    stopped: &'static str,
    #[serde(flatten)]
    plan: Plan<'a>,
    proved_by: Option<&'static str>,
    objective: &'static str,
    expanded: u64,
    generated: u64,
    stored: u64,
    effort: f64,
    pruned: &'a BTreeMap<&'static str, u64>,
    parts: serde_json::Value,
    setup: serde_json::Value,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    ignored: &'a [String],
    peak_mb: Option<f64>,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    at_fault: Vec<Square>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
}

#[derive(Serialize)]
struct Square {
    row: usize,
    column: usize,
}

impl<'a> Plan<'a> {
    fn new(
        subject: Subject<'a>,
        best: Option<&'a Solution>,
        lower_bound: Option<Amount>,
        elapsed: Duration,
    ) -> Self {
        Self {
            cost: best.map(|best| Amount::new(best.cost, best.unit)),
            text: best.map(|best| best.plan.as_str()),
            lower_bound,
            moves: best.map(|best| best.tally.moves),
            pushes: best.and_then(|best| best.tally.pushes),
            steps: best.and_then(|best| best.tally.steps),
            weight: best.map(|best| best.tally.weight),
            strategy: subject.strategy,
            found_by: best.map(|best| best.found_by),
            seconds: seconds(elapsed),
        }
    }
}

fn amount(cost: Option<Cost>, unit: Cost) -> Option<Amount> {
    cost.map(|cost| Amount::new(cost, unit))
}

fn seconds(elapsed: Duration) -> f64 {
    elapsed.as_micros() as f64 / 1e6
}

/// What each part did, by its name.
fn parts(statistics: &Statistics) -> serde_json::Value {
    let counts = |part: &PartCounts| serde_json::json!({ "calls": part.calls, "removed": part.removed });
    statistics.parts.iter().map(|(&name, part)| (name, counts(part))).collect()
}

impl<'a> Message<'a> {
    fn new(event: &'static str, subject: Subject<'a>, body: Body<'a>) -> Self {
        Self { event, file: subject.file, level: Some(subject.entry.number), body }
    }

    /// A `solution`: a plan that is cheaper than all before it.
    pub fn solution(subject: Subject<'a>, solution: &'a Solution) -> Self {
        let plan =
            Plan::new(subject, Some(solution), amount(solution.lower_bound, solution.unit), solution.elapsed);
        Self::new("solution", subject, Body::Solution { plan, expanded: solution.expanded })
    }

    /// A `bound`: a lower bound that is higher than all before it.
    pub fn bound(subject: Subject<'a>, rise: &RaisedBound) -> Self {
        let body = Body::Bound {
            lower_bound: Amount::new(rise.lower_bound, rise.unit),
            strategy: subject.strategy,
            seconds: seconds(rise.elapsed),
            expanded: rise.expanded,
        };
        Self::new("bound", subject, body)
    }

    /// A `snapshot`: how a running search stands.
    pub fn snapshot(subject: Subject<'a>, now: &Snapshot) -> Self {
        let body = Body::Snapshot {
            cost: amount(now.cost, now.unit),
            lower_bound: amount(now.lower_bound, now.unit),
            seconds: seconds(now.elapsed),
            expanded: now.statistics.expanded,
            parts: parts(&now.statistics),
            memory_mb: now.memory.map(megabytes),
        };
        Self::new("snapshot", subject, body)
    }

    /// A `result`. If a plugin broke the search it is an `error`, which still has all the keys and the best plan.
    pub fn result(subject: Subject<'a>, outcome: &'a Outcome) -> Self {
        let statistics = &outcome.statistics;
        let verdict = Verdict {
            title: subject.entry.title.as_deref(),
            best_in_file: subject.entry.best_cost.as_ref().and_then(|cost| cost.parse().ok()),
            status: outcome.status.name(),
            stopped: outcome.stopped.name(),
            plan: Plan::new(
                subject,
                outcome.best.as_ref(),
                amount(outcome.lower_bound, outcome.unit),
                outcome.elapsed,
            ),
            proved_by: outcome.proved_by,
            objective: outcome.objective.name(),
            expanded: statistics.expanded,
            generated: statistics.generated,
            stored: statistics.stored,
            effort: statistics.effort as f64 / 1e9,
            pruned: &statistics.pruned,
            parts: parts(statistics),
            setup: setup::json(&outcome.setup),
            ignored: &outcome.ignored,
            peak_mb: outcome.peak_memory.map(|bytes| (megabytes(bytes) * 10.0).round() / 10.0),
            notes: &outcome.notes,
            at_fault: outcome
                .at_fault
                .iter()
                .map(|point| Square { row: point.y + 1, column: point.x + 1 })
                .collect(),
            warnings: &outcome.warnings,
            message: outcome.error.as_deref(),
        };
        let event = if outcome.error.is_some() { "error" } else { "result" };
        Self::new(event, subject, Body::Verdict(Box::new(verdict)))
    }

    /// An `error` that kept a search from starting. `level` is `None` where the whole file is at fault.
    pub fn error(file: &'a str, level: Option<usize>, message: &'a str) -> Self {
        Self { event: "error", file, level, body: Body::Error { message } }
    }

    /// Its JSON on one line, with the line break. It is safe to print to a terminal.
    #[expect(clippy::missing_panics_doc, reason = "only a key that is not text could fail")]
    pub fn line(&self) -> String {
        let line = serde_json::to_string(self).expect("every key is text");
        // JSON lets the upper control characters through, and a terminal would obey them.
        let controls: BTreeSet<_> = line.chars().filter(|symbol| symbol.is_control()).collect();
        let escape =
            |line: String, control: char| line.replace(control, &format!("\\u{:04x}", u32::from(control)));
        controls.into_iter().fold(line, escape) + "\n"
    }
}
