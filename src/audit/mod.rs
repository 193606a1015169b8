//! Holds a heuristic, deadlock checks and pruning rules against the true costs of a level's states.
//!
//! [`Solver::audit`] does that, and [`Solver::label`] hands out the costs themselves.

// A `state_graph` records states with their costs to the goal. It is filled by `whole` where the state space
// fits, and otherwise by `sample`, around one plan. The `examiner` puts each state to the parts, and `findings` says
// what came of it, in `text`. Every counterexample carries a plan, which has been replayed.
mod costs;
mod examiner;
mod findings;
mod sample;
mod state_graph;
#[cfg(test)]
mod tests;
mod text;
mod whole;

use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

pub(crate) use costs::label;
pub use costs::{Labelled, Selection};
pub use findings::{Example, Finding, Quality};

use crate::formats::Level;
use crate::playable::{MoveOf, Playable};
use crate::report::figures::count;
use crate::search::{Halt, Limits, Objective, Puzzle, Run, Setup, Stop, Stride};
use crate::{Solver, Status};
use examiner::Examiner;
use state_graph::StateGraph;

pub(crate) const USUAL_STATES: usize = 1_000_000;
const USUAL_SAMPLES: usize = 200;
/// How long an audit that was stopped gets to sum up.
const SUMMING_UP: Duration = Duration::from_millis(40);
const BY_STEPS: &str = " by single steps";

/// Which states to examine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The most states that count as fitting.
    pub states: usize,
    /// How many states to solve exactly, where not all are.
    pub samples: usize,
    /// A solution in canonical form to go along, in place of the whole state space.
    pub plan: Option<String>,
}

impl Scope {
    /// The scope that `anystar audit` has by default, or with `--along` and this plan.
    pub fn new(plan: Option<String>) -> Self {
        Self { states: USUAL_STATES, samples: if plan.is_some() { 0 } else { USUAL_SAMPLES }, plan }
    }
}

/// What an audit found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Audit {
    /// Which states were examined, in words.
    pub coverage: Vec<String>,
    /// The statements, part by part.
    pub findings: Vec<Finding>,
    /// Whether all that was meant to be examined was.
    pub is_complete: bool,
    /// Whether that was the whole state space.
    pub is_exhaustive: bool,
}

impl Solver {
    /// Audits the parts of the solver's setup on a level, within its limits. Of a pair of objectives it takes the first,
    /// in which estimates are written.
    ///
    /// # Errors
    /// A part cannot be built or fails, or the plan of `scope` does not solve the level.
    pub fn audit(&mut self, level: &Level, objective: Objective, scope: &Scope) -> Result<Audit, String> {
        if let Some(plan) = &scope.plan {
            level.replay(plan).map_err(|error| error.to_string())?;
        }
        audit(self, level, objective.first(), scope)
    }
}

fn audit(solver: &mut Solver, level: &Level, objective: Objective, scope: &Scope) -> Result<Audit, String> {
    let (began, limits) = (Instant::now(), solver.limits.clone());
    let attempt = |solver: &mut Solver, scope: Scope| level.dispatch().audit(solver, objective, scope);
    if let Some(audit) = attempt(solver, scope.clone())? {
        return Ok(Audit { is_exhaustive: audit.is_complete && scope.plan.is_none(), ..audit });
    }
    let time_left = || limits.time.map(|time| time.saturating_sub(began.elapsed()));
    let audited = std::mem::take(&mut solver.setup);
    solver.limits = Limits { first: true, time: time_left().map(|time| time / 2), ..limits.clone() };
    let outcome = solver.solve_level(level, objective, |_| ());
    (solver.setup, solver.limits) = (audited, Limits { time: time_left(), ..limits.clone() });
    let sampled = outcome.best.map(|best| attempt(solver, Scope { plan: Some(best.plan), ..scope.clone() }));
    solver.limits = limits;
    let mut audit = sampled.transpose()?.flatten().unwrap_or_else(|| match outcome.status {
        Status::Unsolvable => Audit::empty("the level has no plan, so no estimate can be too high", true),
        _ => Audit::empty(
            &format!("nothing was examined: no plan to take a sample around ({})", outcome.stopped.name()),
            false,
        ),
    });
    audit.coverage.insert(0, "the state space does not fit".to_owned());
    Ok(audit)
}

impl Audit {
    /// Whether the heuristic has a quality in the states that were examined. It is `None` if no fault was found but the
    /// audit was cut short, since that says little.
    pub fn verdict(&self, quality: Quality) -> Option<bool> {
        let (_, holds) =
            self.findings.iter().filter_map(|finding| finding.verdict).find(|it| it.0 == quality)?;
        (!holds || self.is_complete).then_some(holds)
    }

    fn empty(why: &str, is_complete: bool) -> Self {
        Self { coverage: vec![why.to_owned()], is_complete, ..Self::default() }
    }
}

/// `None` if the state space was to be examined, and does not fit.
pub(crate) fn within_limits<L: Playable>(
    solver: &mut Solver,
    puzzle: L::Puzzle,
    scope: Scope,
) -> Result<Option<Audit>, String> {
    if let Some(flaw) = puzzle.flaw() {
        return Ok(Some(Audit::empty(
            &format!("the level has no plan, so no estimate can be too high: {flaw}"),
            true,
        )));
    }
    // Finding costs may take this long, so that time is left to examine them.
    let share = if scope.plan.is_some() { 2 } else { 4 };
    let deadline = solver.limits.time.and_then(|time| Instant::now().checked_add(time / share));
    let (setup, registry, (sender, receiver)) = (solver.setup.clone(), solver.registry.clone(), channel());
    let job = move |run: &Run, _: &mut _| {
        let mut examiner = Examiner::new(registry.assembly(run.puzzle::<L::Puzzle>()), run, &setup)?;
        let mut coverage = Vec::new();
        let ended = examine::<L>(&mut examiner, run, &setup, &scope, deadline, &mut coverage);
        let audit = Audit {
            coverage,
            findings: examiner.findings(),
            is_complete: ended.is_ok(),
            is_exhaustive: false,
        };
        _ = sender.send(Some(audit).filter(|audit| !audit.is_complete || !audit.coverage.is_empty()));
        ended
    };
    let began = solver.begin();
    let outcome = solver.supervise(began, std::sync::Arc::new(puzzle), job, |_| ());
    if let Some(error) = outcome.error {
        return Err(error);
    }
    let mut audit = receiver.recv_timeout(SUMMING_UP).unwrap_or(Some(Audit::default()));
    if let Some(audit) =
        audit.as_mut().filter(|audit| !audit.is_complete && outcome.stopped != Stop::Finished)
    {
        audit.coverage.push(format!("stopped before all were examined ({})", outcome.stopped.name()));
    }
    Ok(audit)
}

/// A plan's moves in each stride that it can be read in, the longest first.
fn readings<L: Playable>(puzzle: &L::Puzzle, plan: &str) -> impl Iterator<Item = (Stride, Vec<MoveOf<L>>)> {
    [Stride::Leaps, Stride::Steps]
        .into_iter()
        .filter_map(|stride| Some((stride, L::read_moves(puzzle, plan, stride)?)))
}

fn examine<L: Playable>(
    examiner: &mut Examiner<L::Puzzle>,
    run: &Run,
    setup: &Setup,
    scope: &Scope,
    deadline: Option<Instant>,
    coverage: &mut Vec<String>,
) -> Result<(), Halt> {
    let is_late = || deadline.is_some_and(|deadline| Instant::now() > deadline);
    if let Some(plan) = &scope.plan {
        for (index, (stride, moves)) in readings::<L>(&run.puzzle(), plan).enumerate() {
            let mut graph = StateGraph::<L::Puzzle>::new(run.puzzle(), stride, &run.budget)?;
            graph.add_plan(&moves, None)?;
            let (states, by) = (count(graph.len() as u64), if index > 0 { BY_STEPS } else { "" });
            coverage.push(format!("the {states} states along a plan{by}, against the cost of its rest"));
            if index == 0 && scope.samples > 0 {
                sample::add(&mut graph, examiner, run, &moves, scope.samples, is_late)?;
                let exact = count(graph.places.iter().filter(|place| place.is_exact).count() as u64);
                coverage.push(format!(
                    "a sample of {exact} states around it, solved by A* with the default parts"
                ));
            }
            examiner.examine(&mut graph)?;
        }
        return Ok(());
    }
    // Searches mostly leap. Single steps meet many more states, which are examined too if there are not too many.
    let both = vec![(Stride::Leaps, scope.states), (Stride::Steps, scope.states / 4)];
    let mut last_size = None;
    for (stride, most) in setup.search.successors.map_or(both, |stride| vec![(stride, scope.states)]) {
        let mut graph = match whole::explore(run, stride, most, is_late) {
            Ok(Some(graph)) if last_size != Some(graph.len()) => graph,
            Ok(_) | Err(Halt::Memory) => break,
            Err(halt) => return Err(halt),
        };
        let solvable = graph.places.iter().filter(|place| place.cost().is_some()).count();
        let (states, solvable) = (count(graph.len() as u64), count(solvable as u64));
        let by = if stride == Stride::Steps { BY_STEPS } else { "" };
        coverage.push(format!("the whole state space{by}: {states} states, {solvable} of them solvable"));
        examiner.examine(&mut graph)?;
        whole::try_rules(&mut graph, examiner)?;
        last_size = Some(graph.len());
    }
    Ok(())
}
