//! States with their costs to the goal, as data: all those of a level, or those along a plan.

use std::sync::Arc;
use std::sync::mpsc::channel;

use super::state_graph::StateGraph;
use super::{readings, whole};
use crate::Solver;
use crate::formats::Level;
use crate::playable::{Playable, View};
use crate::report::figures::count;
use crate::search::storage::Id;
use crate::search::{Cost, Halt, Objective, Puzzle, Run, Stride};

/// Which states to label with their costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Selection {
    /// All that the start leads to, with their true costs, if there are no more than this.
    All(usize),
    /// Those along a solution in canonical form, each with the cost of its rest.
    Along(String),
}

/// States, each with its cost to the goal.
#[non_exhaustive]
pub struct Labelled {
    /// What the rows mean.
    pub view: View,
    /// The row of each state, one after another. The start comes first.
    pub rows: Vec<i32>,
    /// The cost of each; `None` for a state that has no plan.
    pub costs: Vec<Option<Cost>>,
}

impl Solver {
    /// Labels states of a level with their costs, as data to learn a heuristic from. It keeps within the solver's
    /// limits, and takes the successors of its setup. Of a pair of objectives, it takes the first.
    ///
    /// # Errors
    /// There are too many states, the plan does not solve the level, or a limit came first.
    pub fn label(
        &mut self,
        level: &Level,
        objective: Objective,
        states: Selection,
    ) -> Result<Labelled, String> {
        if let Selection::Along(plan) = &states {
            level.replay(plan).map_err(|error| error.to_string())?;
        }
        level.dispatch().label(self, objective.first(), states)
    }
}

pub(crate) fn label<L: Playable>(
    solver: &mut Solver,
    puzzle: L::Puzzle,
    selection: Selection,
) -> Result<Labelled, String> {
    let (stride, (sender, receiver)) = (solver.setup.search.successors.unwrap_or(Stride::Leaps), channel());
    let job = move |run: &Run, _: &mut _| {
        let puzzle = run.puzzle::<L::Puzzle>();
        let mut labelled = Labelled { view: View::of::<L>(&puzzle), rows: Vec::new(), costs: Vec::new() };
        let visit = |state: &_, cost| {
            L::write_row(&puzzle, state, &mut labelled.rows);
            labelled.costs.push(cost);
        };
        match selection {
            Selection::All(most) => of_all::<L::Puzzle>(run, stride, most, visit)?,
            Selection::Along(plan) => {
                let wanted = L::read_moves(&puzzle, &plan, stride).map(|moves| (stride, moves));
                if let Some((stride, moves)) = wanted.or_else(|| readings::<L>(&puzzle, &plan).next()) {
                    along::<L::Puzzle>(run, stride, &moves, visit)?;
                }
            }
        }
        _ = sender.send(labelled);
        Ok(())
    };
    let began = solver.begin();
    let outcome = solver.supervise(began, Arc::new(puzzle), job, |_| ());
    let stopped = || format!("stopped before all states were labelled ({})", outcome.stopped.name());
    receiver.try_recv().map_err(|_| outcome.error.clone().unwrap_or_else(stopped))
}

/// Shows `visit` each state that the start leads to, with its true cost. It fails if there are more than `most`.
fn of_all<P: Puzzle>(
    run: &Run,
    stride: Stride,
    most: usize,
    mut visit: impl FnMut(&P::State, Option<Cost>),
) -> Result<(), Halt> {
    let too_many = || Halt::Failed(format!("the level has more than {} states", count(most as u64)));
    let mut graph = whole::explore::<P>(run, stride, most, || false)?.ok_or_else(too_many)?;
    let mut state = graph.puzzle.start();
    for id in 0..graph.len() {
        run.budget.check()?;
        graph.load(id as Id, &mut state);
        visit(&state, graph.places[id].cost());
    }
    Ok(())
}

/// The same for the states of a plan, with the cost of its rest.
fn along<P: Puzzle>(
    run: &Run,
    stride: Stride,
    moves: &[P::Move],
    mut visit: impl FnMut(&P::State, Option<Cost>),
) -> Result<(), Halt> {
    let mut graph = StateGraph::<P>::new(run.puzzle(), stride, &run.budget)?;
    let mut state = graph.puzzle.start();
    for (index, id) in graph.add_plan(moves, None)?.into_iter().enumerate() {
        if let Some(last) = index.checked_sub(1) {
            graph.puzzle.apply(&mut state, moves[last]);
        }
        visit(&state, graph.places[id as usize].cost());
    }
    Ok(())
}
