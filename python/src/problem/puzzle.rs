//! A problem as the engine searches it.
//!
//! A call can fail, or come after the search has ended. The state then gets one free move, to `UNKNOWN`. With no move at all
//! the search could run out of states and claim a proof, but this way it keeps the state's cost as its bound, and stops at its
//! next look at the budget.

use std::sync::{Arc, OnceLock};

use anystar::search::{Amount, Budget, Cost, Objective, PlanError, Puzzle, Stride, Tally, effort};
use pyo3::prelude::*;

use super::builder::Builder;
use super::graph::{Edge, ID_BITS, Id, LazyGraph, Move, START, UNKNOWN};
use super::{NAME, Shared, UNIT};
use crate::function::Calls;
use crate::heuristic::CALL_PRICE;
use crate::{interpreter, lock};

const WHO: &str = "the problem";

/// A problem, for one search.
pub(crate) struct Explorer {
    pub(super) problem: Arc<Shared>,
    pub(super) graph: LazyGraph,
    /// There are none where a plan is only replayed, outside any search.
    calls: OnceLock<Calls>,
}

impl Explorer {
    pub(super) fn new(problem: Arc<Shared>) -> Self {
        Self { problem, graph: LazyGraph::default(), calls: OnceLock::new() }
    }

    /// Calls the problem's methods, even if the search is over.
    fn ask_anyway<T>(&self, work: impl FnOnce(&mut Builder<'_, '_>) -> PyResult<T>) -> Option<T> {
        interpreter::hold();
        let work = |py: Python<'_>| work(&mut Builder::new(py, &self.problem, &self.graph)?);
        match self.calls.get() {
            Some(calls) => calls.make_anyway(work),
            None => self.problem.supervisor.guard(WHO, work).ok(),
        }
    }

    fn ask<T>(&self, work: impl FnOnce(&mut Builder<'_, '_>) -> PyResult<T>) -> Option<T> {
        effort::spend(CALL_PRICE);
        if self.calls.get().is_some_and(Calls::is_over) { None } else { self.ask_anyway(work) }
    }

    /// The moves that the text of a plan stands for.
    pub(super) fn follow(&self, plan: &str) -> Result<Vec<Move>, PlanError> {
        let mut made = Vec::<Move>::new();
        for word in plan.split_whitespace() {
            let at = made.last().map_or(START, |step| step.to);
            let is_meant = |step: &Move| word.parse() == Ok(step.position);
            let step = self
                .ask_anyway(|builder| Ok(builder.expand(at)?.iter().map(|edge| edge.step).find(is_meant)));
            let reason = || "is not among the actions of its state".to_owned();
            made.push(
                step.flatten()
                    .ok_or_else(|| PlanError::Illegal { number: made.len() + 1, reason: reason() })?,
            );
        }
        Ok(made)
    }
}

impl Puzzle for Explorer {
    const NAME: &'static str = NAME;
    type State = Id;
    type Move = Move;

    fn objective(&self) -> Objective {
        Objective::Cost
    }

    fn unit(&self) -> Cost {
        UNIT
    }

    fn stride_for(&self, _: Stride) -> Stride {
        Stride::Steps
    }

    fn begin_search(&self, budget: &Budget) {
        self.calls.get_or_init(|| self.problem.supervisor.calls(WHO.to_owned(), budget));
    }

    fn start(&self) -> Id {
        START
    }

    fn is_goal(&self, &id: &Id) -> bool {
        let known = self.graph.get().and_then(|graph| Some(graph.node(id)?.is_goal));
        known.or_else(|| self.ask(|builder| Ok(builder.node(id)?.is_goal))).unwrap_or(false)
    }

    fn moves(&self, &id: &Id, _: Stride, moves: &mut Vec<(Move, Cost)>) {
        interpreter::take_turns();
        let mut add = |edges: &[Edge]| moves.extend(edges.iter().map(|edge| (edge.step, edge.cost)));
        let known = self.graph.get().and_then(|graph| graph.edges(id).map(&mut add));
        if known.or_else(|| self.ask(|builder| builder.expand(id).map(add))).is_none() {
            moves.push((Move { to: UNKNOWN, position: u32::MAX }, 0));
        }
    }

    fn least_move_cost(&self, _: Stride) -> Cost {
        if self.problem.rules.cost.is_none() { UNIT } else { 0 }
    }

    fn apply(&self, id: &mut Id, step: Move) {
        *id = step.to;
    }

    fn goal_states(&self) -> Option<Vec<Id>> {
        let method = self.problem.rules.goal_states.as_ref()?;
        Some(self.ask(|builder| builder.goal_states(method)).unwrap_or_else(|| vec![UNKNOWN]))
    }

    fn predecessors(&self, &id: &Id, found: &mut dyn FnMut(&Id, Cost)) {
        interpreter::take_turns();
        let Some(method) = &self.problem.rules.predecessors else { return };
        let predecessors = self.ask(|builder| builder.predecessors(method, id));
        for (before, cost) in predecessors.unwrap_or_else(|| vec![(UNKNOWN, 0)]) {
            found(&before, cost);
        }
    }

    fn packed_bits(&self) -> usize {
        ID_BITS
    }

    fn pack(&self, &id: &Id, _: Stride, words: &mut [u64]) {
        words[0] = id.into();
    }

    fn unpack(&self, words: &[u64], id: &mut Id) {
        *id = words[0] as Id;
    }

    fn write_plan(&self, moves: &[Move]) -> String {
        moves.iter().map(|step| step.position.to_string()).collect::<Vec<_>>().join(" ")
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let moves = self.follow(plan)?;
        let end = moves.last().map_or(START, |step| step.to);
        let replayed = self.ask_anyway(|builder| {
            let cost = builder.graph.along(&moves).map(|edge| edge.cost).fold(0, Cost::saturating_add);
            builder.node(end)?.is_goal.then(|| Ok((builder.steps(&moves)?, cost))).transpose()
        });
        let (steps, cost) = replayed
            .flatten()
            .ok_or_else(|| PlanError::Unfinished("its last state is no goal".to_owned()))?;
        lock(&self.problem.plans).entry(plan.to_owned()).or_insert(steps);
        let mut tally = Tally::of_moves(moves.len() as u64);
        tally.fraction = Some(Amount::new(cost, UNIT));
        Ok(tally)
    }
}
