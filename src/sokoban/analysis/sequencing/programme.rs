//! The linear programme: how often each push is made, and how often each walk between two pushes.
//!
//! There is a walk for nearly every pair of pushes, and few are used. So it is solved by column generation. A *round*
//! iterates on some of the walks, and then adds those that its prices make look cheap and drops the dear ones.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::certificate::{SequencingBound, SuggestedPrices};
use super::primal_dual::{Block, Column, Constraint, PrimalDual};
use super::push_graph::PushGraph;
use crate::search::effort::{self, Slice};
use crate::search::{Budget, Cost, Halt, Reservation};
use crate::sokoban::model::Sokoban;
use crate::sokoban::prices;

/// The iterations of the first round, and how many more each later one has. Longer rounds spend less of their time on
/// choosing walks, and more on walks that were chosen badly.
const FIRST_ROUND: usize = 100;
const ROUND_GROWTH: usize = 20;
/// It is solved once the bound is within so many moves of the values' cost, and they miss their rows by less than this.
const CLOSE_ENOUGH: f64 = 0.1;
const FEASIBLE_ENOUGH: f64 = 0.3;
/// About three times what it usually takes. The prices of a level with no plan would rise for ever.
const MOST_ROUNDS: usize = 50;
/// The walks that a round adds from each push, and as many into each. More make fewer rounds, each slower.
const NEW_WALKS: usize = 3;
/// An unused walk is dropped if it is so many steps longer than its prices. Keeping more slows every iteration.
const DEAR_WALK: f64 = 0.5;
/// A walk is added if its prices pass its length by this much. Less is rounding.
const TOLERANCE: f64 = 1e-5;
/// The terms of a push: its entry, its exit, the stone's stances before and after, and the count of all pushes.
const PUSH_SIGNS: [f64; 5] = [-1.0, -1.0, 1.0, -1.0, 1.0];

/// Where the rows of each kind stand among all.
struct RowRanges {
    /// By push: as many walks lead to it as it is made, and as many lead away.
    entries: Range<usize>,
    exits: Range<usize>,
    /// By stance: the stones that start there or arrive leave again, or stay on a goal.
    stances: Range<usize>,
    /// By goal: at most one stone stays.
    goals: Range<usize>,
    first_push: usize,
    last_push: usize,
    all_pushes: usize,
}

pub(crate) struct Programme {
    graph: Arc<PushGraph>,
    ranges: RowRanges,
    solver: PrimalDual<5>,
    /// The columns of two terms that come before the walks, and are never dropped.
    fixed_pairs: usize,
    /// The prices that have given the most at the start.
    best: Option<Arc<SequencingBound>>,
    rounds: usize,
    /// The number of pushes for which further rounds would gain next to nothing.
    solved_for: Option<Cost>,
    memory: Reservation,
    budget: Budget,
}

impl Programme {
    /// `None` if walking is free, or the level is too large.
    pub(crate) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        let graph = if puzzle.walk_cost() > 0 { PushGraph::new(puzzle, budget)? } else { None };
        let Some(graph) = graph else { return Ok(None) };
        let (ranges, rows) = rows(&graph);
        let (pairs, pushes) = columns(&graph, &ranges);
        let mut programme = Self {
            graph: Arc::new(graph),
            ranges,
            fixed_pairs: pairs.columns.len(),
            solver: PrimalDual::new(rows, pairs, pushes),
            best: None,
            rounds: 0,
            solved_for: None,
            memory: budget.empty_reservation(),
            budget: budget.clone(),
        };
        programme.renew_walks(f64::INFINITY)?;
        Ok(Some(programme))
    }

    pub(crate) fn is_solved_for(&self, least_pushes: Cost) -> bool {
        self.solved_for == Some(least_pushes)
    }

    /// The best prices so far; `None` before the end of the first round.
    pub(crate) fn bound(&self) -> Option<Arc<SequencingBound>> {
        self.best.clone()
    }

    /// Works on the prices for plans of at least so many pushes, until the slice or a round is over.
    pub(crate) fn work(&mut self, least_pushes: Cost, slice: Slice) -> Result<(), Halt> {
        self.solver.rows[self.ranges.all_pushes].total = least_pushes as f64;
        while self.solver.iterations < FIRST_ROUND + ROUND_GROWTH * self.rounds {
            self.budget.check()?;
            if !slice.remains() {
                return Ok(());
            }
            self.solver.iterate();
            effort::spend(prices::GRADIENT_STEP.of(self.solver.size()));
        }
        self.end_round(least_pushes)
    }

    fn end_round(&mut self, least_pushes: Cost) -> Result<(), Halt> {
        let prices =
            |rows: &Range<usize>| self.solver.rows[rows.clone()].iter().map(|row| row.price).collect();
        let suggested = SuggestedPrices {
            entries: prices(&self.ranges.entries),
            exits: prices(&self.ranges.exits),
            stances: prices(&self.ranges.stances),
            goals: prices(&self.ranges.goals),
        };
        let found = SequencingBound::new(self.graph.clone(), &suggested);
        let mut proved = found.moves_at_start(least_pushes);
        match self.best.as_ref().map(|best| best.moves_at_start(least_pushes)) {
            Some(known) if known > proved => proved = known,
            _ => self.best = Some(Arc::new(found)),
        }
        let residuals = self.solver.residuals();
        self.rounds += 1;
        let is_solved =
            residuals.objective - proved < CLOSE_ENOUGH && residuals.infeasibility < FEASIBLE_ENOUGH;
        self.solved_for = (is_solved || self.rounds >= MOST_ROUNDS).then_some(least_pushes);
        self.renew_walks(-TOLERANCE)
    }

    /// Drops the walks that are unused and dear. Adds those of the least reduced cost from and into each push, as far as
    /// that is below `limit`.
    fn renew_walks(&mut self, limit: f64) -> Result<(), Halt> {
        let (count, RowRanges { entries, exits, .. }) = (self.graph.pushes.len(), &self.ranges);
        let prices: Vec<f64> = self.solver.rows.iter().map(|row| row.price).collect();
        let reduced_cost = |steps: f64, [exit, entry]: [usize; 2]| steps - prices[exit] - prices[entry];
        let mut walks = self.solver.pairs.columns.split_off(self.fixed_pairs);
        walks.retain(|walk| walk.value > 0.0 || reduced_cost(walk.cost, walk.rows()) < DEAR_WALK);
        let index = |[exit, entry]: [usize; 2]| (exit - exits.start) * count + entry - entries.start;
        let mut is_known = vec![false; count * count];
        for walk in &walks {
            is_known[index(walk.rows())] = true;
        }
        let mut cheapest = vec![Vec::<(f64, [usize; 2], u16)>::new(); 2 * count];
        for last in 0..count {
            self.budget.check()?;
            effort::spend(count * prices::WALK_PRICING);
            for (next, steps) in self.graph.walks_from(last) {
                let rows = [exits.start + last, entries.start + next];
                let cost = reduced_cost(steps.into(), rows);
                if cost >= limit || is_known[index(rows)] {
                    continue;
                }
                for list in [last, count + next] {
                    let place = cheapest[list].partition_point(|other| other.0 <= cost);
                    if place < NEW_WALKS {
                        cheapest[list].insert(place, (cost, rows, steps));
                        cheapest[list].truncate(NEW_WALKS);
                    }
                }
            }
        }
        for (_, rows, steps) in cheapest.into_iter().flatten() {
            if !std::mem::replace(&mut is_known[index(rows)], true) {
                walks.push(Column::new(steps.into(), rows));
            }
        }
        self.memory.resize(count * count + 2 * size_of_val(walks.as_slice()))?;
        self.solver.pairs.columns.append(&mut walks);
        self.solver.restart();
        Ok(())
    }
}

fn rows(graph: &PushGraph) -> (RowRanges, Vec<Constraint>) {
    const ANY: RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;
    let mut rows = Vec::new();
    let mut add = |more: &mut dyn Iterator<Item = Constraint>| {
        let first = rows.len();
        rows.extend(more);
        first..rows.len()
    };
    // Until there are enough walks, a push may do without one, at the price of the longest.
    let longest = |push| f64::from(graph.walks_from(push).map(|(_, steps)| steps).max().unwrap_or(0));
    let walks =
        || (0..graph.pushes.len()).map(|push| Constraint::new(0.0, f64::NEG_INFINITY..=longest(push) + 1.0));
    let mut starts = vec![0.0; graph.distances.rows()];
    graph.stances(graph.puzzle.start_position()).for_each(|stance| starts[stance] = 1.0);
    let ranges = RowRanges {
        entries: add(&mut walks()),
        exits: add(&mut walks()),
        stances: add(&mut starts.into_iter().map(|stones| Constraint::new(stones, ANY))),
        goals: add(&mut graph.puzzle.goals.iter().map(|_| Constraint::new(1.0, f64::NEG_INFINITY..=0.0))),
        first_push: add(&mut std::iter::once(Constraint::new(1.0, ANY))).start,
        last_push: add(&mut std::iter::once(Constraint::new(1.0, ANY))).start,
        all_pushes: add(&mut std::iter::once(Constraint::new(0.0, 0.0..=f64::INFINITY))).start,
    };
    (ranges, rows)
}

/// All columns but the walks: those of two terms, and the pushes.
fn columns(graph: &PushGraph, ranges: &RowRanges) -> (Block<2>, Block<5>) {
    let PushGraph { puzzle, distances, .. } = graph;
    let stance = |stance| ranges.stances.start + stance;
    let (mut pairs, mut pushes) = (Vec::new(), Vec::new());
    for (number, push) in graph.pushes.iter().enumerate() {
        let (entry, exit) = (ranges.entries.start + number, ranges.exits.start + number);
        pushes.push(Column::new(
            1.0,
            [entry, exit, stance(push.before), stance(push.after), ranges.all_pushes],
        ));
        if puzzle.goal_on(push.to).is_some() {
            pairs.push(Column::new(0.0, [exit, ranges.last_push]));
        }
    }
    for (push, steps) in graph.first_pushes(puzzle.start_position()) {
        pairs.push(Column::new(steps as f64, [ranges.entries.start + push, ranges.first_push]));
    }
    for (goal, &cell) in ranges.goals.clone().zip(&puzzle.goals) {
        pairs.extend(distances.row_numbers_on(cell).map(|stays| Column::new(0.0, [stance(stays), goal])));
    }
    (Block { signs: [1.0; 2], columns: pairs }, Block { signs: PUSH_SIGNS, columns: pushes })
}
