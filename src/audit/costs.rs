//! States with their costs to the goal, as data: all those of a level, or those along a plan.

use super::plans::Readable;
use super::state_graph::StateGraph;
use super::whole;
use crate::search::storage::Id;
use crate::search::{Cost, Halt, Run, Stride};

/// Shows `visit` each state that the start leads to, with its true cost. `false` if there are more than `most`.
pub(crate) fn of_all<P: Readable>(
    run: &Run,
    stride: Stride,
    most: usize,
    mut visit: impl FnMut(&P::State, Option<Cost>),
) -> Result<bool, Halt> {
    let Some(mut graph) = whole::explore::<P>(run, stride, most, || false)? else { return Ok(false) };
    let mut state = graph.puzzle.start();
    for id in 0..graph.len() {
        run.budget.check()?;
        graph.load(id as Id, &mut state);
        visit(&state, graph.places[id].cost());
    }
    Ok(true)
}

/// The same for the states of a plan that has passed its replay, with the cost of its rest.
pub(crate) fn along<P: Readable>(
    run: &Run,
    stride: Stride,
    plan: &str,
    mut visit: impl FnMut(&P::State, Option<Cost>),
) -> Result<(), Halt> {
    let stride = if P::STRIDES.contains(&stride) { stride } else { P::STRIDES[0] };
    let mut graph = StateGraph::<P>::new(run.puzzle(), stride, &run.budget)?;
    let (mut state, moves) = (graph.puzzle.start(), graph.puzzle.read_plan(plan, stride));
    for (index, id) in graph.add_plan(&moves, None)?.into_iter().enumerate() {
        if let Some(last) = index.checked_sub(1) {
            graph.puzzle.apply(&mut state, moves[last]);
        }
        visit(&state, graph.places[id as usize].cost());
    }
    Ok(())
}
