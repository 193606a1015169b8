//! The linear programme: how often each push is made, and how often each walk between two pushes.
//!
//! There is a walk for nearly every pair of pushes, and few are used. So it is solved by column generation: with some of
//! the walks, and then again with those that its prices make look cheap.

use std::collections::BTreeMap;
use std::sync::Arc;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use super::certificate::{SequencingBound, SuggestedPrices};
use super::push_graph::PushGraph;
use crate::search::{Budget, Cost, Halt, effort};
use crate::sokoban::model::Sokoban;
use crate::sokoban::prices;

/// The walks that a round adds from each push, and as many into each. More make fewer rounds, each slower.
const NEW_WALKS: usize = 3;
/// A walk is added if its prices pass its length by this much. Less is rounding.
const TOLERANCE: f64 = 1e-4;
/// What the solver holds for each variable.
const BYTES_A_VARIABLE: usize = 600;

pub(crate) struct Programme {
    graph: Arc<PushGraph>,
    /// The steps of the walks that it has so far, by the two pushes.
    walks: BTreeMap<(usize, usize), u16>,
    /// The number of pushes for which no further walk would lower its optimum.
    solved_for: Option<Cost>,
    budget: Budget,
}

/// The terms of each constraint.
struct Constraints {
    /// By push: as many walks lead to it as it is made, and as many lead away.
    entries: Vec<Terms>,
    exits: Vec<Terms>,
    /// By stance: the stones that start there or arrive leave again, or stay on a goal.
    stances: Vec<Terms>,
    /// By goal: at most one stone stays.
    goals: Vec<Terms>,
    first_push: Terms,
    last_push: Terms,
    all_pushes: Terms,
}

type Terms = Vec<(Variable, f64)>;

impl Programme {
    /// `None` if walking is free, or the level is too large.
    pub(crate) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        let graph = if puzzle.walk_cost() > 0 { PushGraph::new(puzzle, budget)? } else { None };
        Ok(graph.map(|graph| {
            let (graph, budget) = (Arc::new(graph), budget.clone());
            let mut programme = Self { graph, walks: BTreeMap::new(), solved_for: None, budget };
            programme.add_walks(|_, _, steps| f64::from(steps), f64::INFINITY);
            programme
        }))
    }

    pub(crate) fn is_solved_for(&self, least_pushes: Cost) -> bool {
        self.solved_for == Some(least_pushes)
    }

    /// One round, for plans of at least so many pushes. `None` if the solver finds no prices.
    pub(crate) fn round(&mut self, least_pushes: Cost) -> Result<Option<SequencingBound>, Halt> {
        self.budget.check()?;
        let _memory =
            self.budget.reserve((self.walks.len() + 5 * self.graph.pushes.len()) * BYTES_A_VARIABLE)?;
        let (suggested, known) = (self.solve(least_pushes), self.walks.len());
        if let Some(SuggestedPrices { entries, exits, .. }) = &suggested {
            self.add_walks(|last, next, steps| f64::from(steps) - exits[last] - entries[next], -TOLERANCE);
        }
        self.solved_for = (self.walks.len() == known).then_some(least_pushes);
        Ok(suggested.map(|suggested| SequencingBound::new(self.graph.clone(), &suggested)))
    }

    /// Adds the walks of the least `reduced_cost` from and into each push, as far as that is below `limit`.
    fn add_walks(&mut self, reduced_cost: impl Fn(usize, usize, u16) -> f64, limit: f64) {
        let count = self.graph.pushes.len();
        let mut cheapest = vec![Vec::<(f64, (usize, usize), u16)>::new(); 2 * count];
        for last in 0..count {
            for (next, steps) in self.graph.walks_from(last) {
                let cost = reduced_cost(last, next, steps);
                for list in [last, count + next].into_iter().filter(|_| cost < limit) {
                    let place = cheapest[list].partition_point(|other| other.0 <= cost);
                    cheapest[list].insert(place, (cost, (last, next), steps));
                    cheapest[list].truncate(NEW_WALKS);
                }
            }
        }
        effort::spend(count * count * prices::WALK_PRICING);
        self.walks.extend(cheapest.into_iter().flatten().map(|(_, pushes, steps)| (pushes, steps)));
    }

    fn solve(&self, least_pushes: Cost) -> Option<SuggestedPrices> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let constraints = self.add_variables(&mut problem);
        let mut starts = vec![0.0; constraints.stances.len()];
        self.graph.stances(self.graph.puzzle.start_position()).for_each(|stance| starts[stance] = 1.0);
        let mut add = |terms: Terms, comparison, total| problem.add_constraint(terms, comparison, total);
        let mut add_each = |all: Vec<Terms>, comparison, total: &dyn Fn(usize) -> f64| -> Vec<_> {
            all.into_iter().enumerate().map(|(row, terms)| add(terms, comparison, total(row))).collect()
        };
        let entries = add_each(constraints.entries, ComparisonOp::Eq, &|_| 0.0);
        let exits = add_each(constraints.exits, ComparisonOp::Eq, &|_| 0.0);
        let stances = add_each(constraints.stances, ComparisonOp::Eq, &|stance| starts[stance]);
        let goals = add_each(constraints.goals, ComparisonOp::Le, &|_| 1.0);
        add(constraints.first_push, ComparisonOp::Eq, 1.0);
        add(constraints.last_push, ComparisonOp::Eq, 1.0);
        add(constraints.all_pushes, ComparisonOp::Ge, least_pushes as f64);
        let solution = problem.solve().ok()?.into_solution().ok()?;
        effort::spend(solution.stats().lp_iterations as usize * prices::SIMPLEX_PIVOT.of(self.walks.len()));
        let [entries, exits, stances, goals] = [entries, exits, stances, goals]
            .map(|all| all.into_iter().map(|constraint| solution.dual(constraint).unwrap_or(0.0)).collect());
        Some(SuggestedPrices { entries, exits, stances, goals })
    }

    fn add_variables(&self, problem: &mut Problem) -> Constraints {
        let PushGraph { puzzle, distances, pushes, .. } = &*self.graph;
        let mut variable = |cost: f64| problem.add_var(cost, (0.0, f64::INFINITY));
        let mut all = Constraints {
            entries: vec![Vec::new(); pushes.len()],
            exits: vec![Vec::new(); pushes.len()],
            stances: vec![Vec::new(); distances.rows()],
            goals: vec![Vec::new(); puzzle.goals.len()],
            first_push: Vec::new(),
            last_push: Vec::new(),
            all_pushes: Vec::new(),
        };
        for (number, push) in pushes.iter().enumerate() {
            let times = variable(1.0);
            all.entries[number].push((times, -1.0));
            all.exits[number].push((times, -1.0));
            all.stances[push.before].push((times, 1.0));
            all.stances[push.after].push((times, -1.0));
            all.all_pushes.push((times, 1.0));
            if puzzle.goal_on(push.to).is_some() {
                let is_last = variable(0.0);
                all.exits[number].push((is_last, 1.0));
                all.last_push.push((is_last, 1.0));
            }
            // Until there are enough walks, a push may do without one, at the price of the longest.
            let longest = f64::from(self.graph.walks_from(number).map(|(_, steps)| steps).max().unwrap_or(0));
            all.exits[number].push((variable(longest + 1.0), 1.0));
            all.entries[number].push((variable(longest + 1.0), 1.0));
        }
        for (&(last, next), &steps) in &self.walks {
            let times = variable(steps.into());
            all.exits[last].push((times, 1.0));
            all.entries[next].push((times, 1.0));
        }
        for (push, steps) in self.graph.first_pushes(puzzle.start_position()) {
            let is_first = variable(steps as f64);
            all.entries[push].push((is_first, 1.0));
            all.first_push.push((is_first, 1.0));
        }
        for (goal, &cell) in puzzle.goals.iter().enumerate() {
            for stance in distances.row_numbers_on(cell) {
                let stays = variable(0.0);
                all.stances[stance].push((stays, 1.0));
                all.goals[goal].push((stays, 1.0));
            }
        }
        all
    }
}
