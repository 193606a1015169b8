//! Audits, and states with their true costs.

use std::sync::mpsc::channel;

use serde_json::json;

use super::view::{View, Viewed};
use crate::Solver;
use crate::audit::{self as auditing, Example, Quality, Scope, costs, text};
use crate::formats::Level;
use crate::maze::Maze;
use crate::report::figures::count;
use crate::rush_hour::RushHour;
use crate::search::{Cost, Halt, Objective, Run, Stride};
use crate::sokoban::Sokoban;

/// The flags of `audit`; `None` for their defaults.
#[expect(missing_docs, reason = "the command's help has them")]
pub struct AuditScope {
    /// A plan in canonical form.
    pub along: Option<String>,
    pub states: Option<usize>,
    pub samples: Option<usize>,
}

/// Audits the parts of the solver's setup, and gives what was found as JSON.
///
/// # Errors
/// A part cannot be built, or fails.
pub fn audit(
    solver: &mut Solver,
    heading: &str,
    level: &Level,
    objective: Objective,
    scope: AuditScope,
) -> Result<String, String> {
    let (objective, scope) = (objective.first(), Scope::new(scope.along, scope.states, scope.samples));
    let audit = auditing::audit(solver, level, objective, &scope)?;
    let verdict = |quality| {
        let found = audit.findings.iter().filter_map(|finding| finding.verdict).find(|it| it.0 == quality);
        // That no fault was found says little if the audit was cut short.
        found.map(|(_, holds)| holds).filter(|&holds| !holds || audit.is_complete)
    };
    let example = |example: &Example| {
        let Example { path, plan, cost, is_exact, remark } = example;
        json!({
            "path": path, "plan": plan, "cost": cost, "is_exact": is_exact, "remark": remark,
            "text": text::show(level, example),
        })
    };
    let faults = audit.findings.iter().filter(|finding| finding.is_violation);
    let report = json!({
        "admissible": verdict(Quality::Admissible),
        "consistent": verdict(Quality::Consistent),
        "complete": audit.is_complete,
        "exhaustive": audit.is_exhaustive,
        "violations": faults.clone().map(|finding| format!("{}: {}", finding.part, finding.statement)).collect::<Vec<_>>(),
        "counterexample": faults.flat_map(|finding| &finding.examples).next().map(example),
        "text": text::describe(&format!("{heading}, objective {objective}"), level, &audit),
    });
    Ok(report.to_string())
}

/// Which states to label.
pub enum Selection {
    /// All that the start leads to, if there are no more than this.
    All(usize),
    /// Those along a plan in canonical form.
    Along(String),
}

/// States, each with its cost to the goal.
pub struct Labelled {
    /// What the rows mean.
    pub view: View,
    /// One after another.
    pub rows: Vec<i32>,
    /// Infinite for a state that has no plan.
    pub costs: Vec<f64>,
}

/// Labels states within the solver's limits, by the successors of its setup.
///
/// # Errors
/// There are too many states, or a limit came first.
pub fn label(
    solver: &mut Solver,
    level: &Level,
    objective: Objective,
    selection: Selection,
) -> Result<Labelled, String> {
    match level {
        Level::Sokoban(level) => {
            label_states(solver, Sokoban::new(level.clone(), objective.first()), selection)
        }
        Level::Maze(level) => label_states(solver, Maze::new(level.clone()), selection),
        Level::RushHour(level) => label_states(solver, RushHour::new(level.clone(), objective), selection),
    }
}

fn label_states<P: Viewed>(solver: &mut Solver, puzzle: P, selection: Selection) -> Result<Labelled, String> {
    let (stride, (sender, receiver)) = (solver.setup.search.successors.unwrap_or(Stride::Leaps), channel());
    let job = move |run: &Run, _: &mut _| {
        let puzzle = run.puzzle::<P>();
        let mut labelled = Labelled { view: View::of(&*puzzle), rows: Vec::new(), costs: Vec::new() };
        let visit = |state: &P::State, cost: Option<Cost>| {
            puzzle.write_row(state, &mut labelled.rows);
            labelled.costs.push(cost.map_or(f64::INFINITY, |cost| cost as f64));
        };
        match selection {
            Selection::Along(plan) => costs::along::<P>(run, stride, &plan, visit)?,
            Selection::All(most) if costs::of_all::<P>(run, stride, most, visit)? => {}
            Selection::All(most) => {
                return Err(Halt::Failed(format!("the level has more than {} states", count(most as u64))));
            }
        }
        _ = sender.send(labelled);
        Ok(())
    };
    let began = solver.begin();
    let outcome = solver.supervise(began, std::sync::Arc::new(puzzle), job, |_| ());
    let stopped = || format!("stopped before all states were labelled ({})", outcome.stopped.name());
    receiver.try_recv().map_err(|_| outcome.error.clone().unwrap_or_else(stopped))
}
