//! JSON Lines: one object for each event.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::{Subject, setup};
use crate::Outcome;
use crate::config::units::megabytes;
use crate::search::{Cost, PartCounts, Solution, Statistics};

#[derive(Serialize)]
struct Line<'a, T> {
    event: &'static str,
    file: &'a str,
    level: Option<usize>,
    #[serde(flatten)]
    rest: T,
}

/// What both kinds of plan event carry.
#[derive(Serialize)]
struct Plan<'a> {
    cost: Option<Cost>,
    #[serde(rename = "plan")]
    text: Option<&'a str>,
    lower_bound: Option<Cost>,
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
        lower_bound: Option<Cost>,
        micros: u128,
    ) -> Self {
        Self {
            cost: best.map(|best| best.cost),
            text: best.map(|best| best.plan.as_str()),
            lower_bound,
            moves: best.map(|best| best.tally.moves),
            pushes: best.and_then(|best| best.tally.pushes),
            steps: best.and_then(|best| best.tally.steps),
            weight: best.map(|best| best.tally.weight),
            strategy: subject.strategy,
            found_by: best.map(|best| best.found_by),
            seconds: micros as f64 / 1e6,
        }
    }
}

/// What each part did, by its name.
pub(crate) fn parts(statistics: &Statistics) -> serde_json::Value {
    let counts = |part: &PartCounts| serde_json::json!({ "calls": part.calls, "removed": part.removed });
    statistics.parts.iter().map(|(&name, part)| (name, counts(part))).collect()
}

fn line(event: &'static str, file: &str, level: Option<usize>, rest: impl Serialize) -> String {
    let line = serde_json::to_string(&Line { event, file, level, rest }).expect("every key is text");
    // JSON lets the upper control characters through, and a terminal would obey them.
    let controls: BTreeSet<_> = line.chars().filter(|symbol| symbol.is_control()).collect();
    let escape =
        |line: String, control: char| line.replace(control, &format!("\\u{:04x}", u32::from(control)));
    controls.into_iter().fold(line, escape) + "\n"
}

pub(crate) fn solution(subject: Subject<'_>, solution: &Solution) -> String {
    let plan = Plan::new(subject, Some(solution), solution.lower_bound, solution.elapsed.as_micros());
    line("solution", subject.file, Some(subject.entry.number), plan)
}

pub(crate) fn result(subject: Subject<'_>, outcome: &Outcome) -> String {
    let statistics = &outcome.statistics;
    let verdict = Verdict {
        title: subject.entry.title.as_deref(),
        status: outcome.status.name(),
        stopped: outcome.stopped.name(),
        plan: Plan::new(subject, outcome.best.as_ref(), outcome.lower_bound, outcome.elapsed.as_micros()),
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
    // A search that a plugin broke ends in an error, which still carries its best plan.
    line(
        if outcome.error.is_some() { "error" } else { "result" },
        subject.file,
        Some(subject.entry.number),
        verdict,
    )
}

/// `level` is `None` where the whole file is at fault.
pub(crate) fn error(file: &str, level: Option<usize>, message: &str) -> String {
    line("error", file, level, BTreeMap::from([("message", message)]))
}
