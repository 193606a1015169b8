//! Exact costs for every state: forwards to find them all, with no plugin's help, then backwards from the goals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::examiner::Examiner;
use super::state_graph::{NOWHERE, StateGraph};
use crate::search::storage::{Column, Id};
use crate::search::{Budget, Cost, Halt, Puzzle, Run, Stride};

/// Moves, listed by the state that they lead to.
struct Arrivals {
    /// By state: its last arrival.
    last: Column<Id>,
    /// Where it comes from and the arrival before it, in one word; and its cost.
    rows: Column<u64>,
    goals: Vec<Id>,
}

impl Arrivals {
    fn new(budget: &Budget) -> Self {
        Self { last: Column::new(1, budget), rows: Column::new(2, budget), goals: Vec::new() }
    }

    fn add(&mut self, from: Id, cost: Cost, to: Id) -> Result<(), Halt> {
        while self.last.len() <= to as usize {
            self.last.push(NOWHERE)?;
        }
        let index =
            Id::try_from(self.rows.len()).ok().filter(|&index| index != NOWHERE).ok_or(Halt::Memory)?;
        let before = std::mem::replace(&mut self.last.row_mut(to as usize)[0], index);
        self.rows.push_row()?.copy_from_slice(&[u64::from(from) << 32 | u64::from(before), cost]);
        Ok(())
    }

    /// Dijkstra's algorithm. `offer` is given a state, a cost and the next state, and says if that is its best yet.
    fn spread_costs(&self, budget: &Budget, mut offer: impl FnMut(Id, Cost, Id) -> bool) -> Result<(), Halt> {
        let goals = self.goals.iter().filter(|&&goal| offer(goal, 0, NOWHERE));
        let mut queue: BinaryHeap<_> = goals.map(|&goal| Reverse((0, goal))).collect();
        while let Some(Reverse((cost, to))) = queue.pop() {
            budget.check()?;
            let mut index =
                if (to as usize) < self.last.len() { self.last.row(to as usize)[0] } else { NOWHERE };
            while index != NOWHERE {
                let arrival = self.rows.row(index as usize);
                let (from, through) = ((arrival[0] >> 32) as Id, cost + arrival[1]);
                if offer(from, through, to) {
                    queue.push(Reverse((through, from)));
                }
                index = arrival[0] as Id;
            }
        }
        Ok(())
    }

    /// Adds the moves from one state that `prune` leaves, and the states that they lead to.
    fn expand<P: Puzzle>(
        &mut self,
        graph: &mut StateGraph<P>,
        id: Id,
        [state, child]: &mut [P::State; 2],
        prune: impl FnOnce(&P::State, &mut Vec<(P::Move, Cost)>),
    ) -> Result<(), Halt> {
        graph.load(id, state);
        if graph.puzzle.is_goal(state) {
            self.goals.push(id);
            return Ok(());
        }
        let mut moves = Vec::new();
        graph.puzzle.moves(state, graph.stride, &mut moves);
        prune(state, &mut moves);
        child.clone_from(state);
        moves.into_iter().try_for_each(|(step, cost)| {
            graph.puzzle.apply(child, step);
            let to = graph.add(child, id)?;
            graph.puzzle.undo(child, step, state);
            self.add(id, cost, to)
        })
    }
}

/// `None` if there are more than `most` states, or it gets too late to find them all.
pub(super) fn explore<P: Puzzle>(
    run: &Run,
    stride: Stride,
    most: usize,
    is_late: impl Fn() -> bool,
) -> Result<Option<StateGraph<P>>, Halt> {
    let (mut graph, mut arrivals) =
        (StateGraph::<P>::new(run.puzzle(), stride, &run.budget)?, Arrivals::new(&run.budget));
    let mut scratch = [(); 2].map(|()| graph.puzzle.start());
    let mut id = graph.add(&scratch[0], NOWHERE)?;
    while (id as usize) < graph.len() {
        run.budget.spend_node()?;
        arrivals.expand(&mut graph, id, &mut scratch, |_, _| ())?;
        if graph.len() > most || id % 64 == 63 && is_late() {
            return Ok(None);
        }
        id += 1;
    }
    arrivals.spread_costs(&run.budget, |id, cost, next| graph.places[id as usize].offer(cost, next))?;
    graph.places.iter_mut().for_each(|place| place.is_exact = true);
    Ok(Some(graph))
}

/// Works the costs out again under each trial of pruning rules.
pub(super) fn try_rules<P: Puzzle>(
    graph: &mut StateGraph<P>,
    examiner: &mut Examiner<P>,
) -> Result<(), Halt> {
    let (budget, mut scratch) = (graph.budget.clone(), [(); 2].map(|()| graph.puzzle.start()));
    let _memory = budget.reserve(graph.len() * (size_of::<Option<Cost>>() + size_of::<Id>()))?;
    let solvable: Vec<Id> =
        (0..graph.len() as Id).filter(|&id| graph.places[id as usize].cost().is_some()).collect();
    for trial in &mut examiner.trials {
        let (mut arrivals, mut costs) = (Arrivals::new(&budget), vec![None; graph.len()]);
        for &id in &solvable {
            budget.check()?;
            arrivals.expand(graph, id, &mut scratch, |state, moves| trial.prune(state, moves))?;
        }
        arrivals.spread_costs(&budget, |id, cost, _| {
            let known: &mut Option<Cost> = &mut costs[id as usize];
            let is_cheaper = known.is_none_or(|known| cost < known);
            *known = if is_cheaper { Some(cost) } else { *known };
            is_cheaper
        })?;
        solvable.iter().try_for_each(|&id| trial.record(graph, id, costs[id as usize]))?;
    }
    Ok(())
}
