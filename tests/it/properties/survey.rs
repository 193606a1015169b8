//! The engine's own states of a level, each with the oracle's cost beside it.
//!
//! The two meet only through the text of plans, so the oracle needs to know nothing of the engine's states.

use std::collections::HashMap;

use anystar::search::{Cost, Puzzle, Stride};

use super::{Case, Finding, require};

pub struct Node<P: Puzzle> {
    pub state: P::State,
    /// The moves that lead here.
    pub path: String,
    /// The least cost of finishing.
    pub cost: Option<Cost>,
    pub is_goal: bool,
    /// Each move, its cost and the node that it leads to; `None` where the survey stopped.
    pub moves: Option<Vec<(P::Move, Cost, usize)>>,
}

/// Visits every state that has a plan, and enough of the others for a check to learn from.
pub fn survey<P: Puzzle>(case: &Case<P>, puzzle: &P, stride: Stride) -> Vec<Node<P>> {
    let (mut living, mut dead) = if case.is_huge { (12, 2) } else { (usize::MAX, 40) };
    let (mut nodes, mut paths, mut ids) = (Vec::<Node<P>>::new(), Vec::<Vec<P::Move>>::new(), HashMap::new());
    let mut id_of = |state: P::State, moves: Vec<P::Move>, nodes: &mut Vec<_>, paths: &mut Vec<_>| {
        let mut packed = vec![0; puzzle.packed_bits().div_ceil(64).max(1)];
        puzzle.pack(&state, stride, &mut packed);
        *ids.entry(packed).or_insert_with(|| {
            let (path, is_goal) = (puzzle.write_plan(&moves), puzzle.is_goal(&state));
            nodes.push(Node { state, cost: case.oracle.cost_after(&path), path, is_goal, moves: None });
            paths.push(moves);
            nodes.len() - 1
        })
    };
    id_of(puzzle.start(), Vec::new(), &mut nodes, &mut paths);
    for id in 0.. {
        let Some(node) = nodes.get(id) else { break };
        let allowance = if node.cost.is_some() { &mut living } else { &mut dead };
        if node.is_goal || *allowance == 0 {
            continue;
        }
        *allowance -= 1;
        let (parent, mut moves) = (node.state.clone(), Vec::new());
        puzzle.moves(&parent, stride, &mut moves);
        let onward = moves.into_iter().map(|(step, cost)| {
            let mut child = parent.clone();
            puzzle.apply(&mut child, step);
            let path = [&paths[id][..], &[step]].concat();
            (step, cost, id_of(child, path, &mut nodes, &mut paths))
        });
        nodes[id].moves = Some(onward.collect());
    }
    nodes
}

/// The puzzle's moves, costs and packing must give the oracle's cost in every state.
pub fn agrees_with_oracle<P: Puzzle>(nodes: &[Node<P>], least_move_cost: Cost) -> Finding {
    nodes.iter().try_for_each(|Node { path, cost, is_goal, moves, .. }| {
        require(!is_goal || *cost == Some(0), || format!("the state after `{path}` passes for a goal"))?;
        let Some(moves) = moves else { return Ok(()) };
        require(moves.iter().all(|step| step.1 >= least_move_cost), || {
            format!("a move after `{path}` costs less than the least, {least_move_cost}")
        })?;
        let best = moves.iter().filter_map(|&(_, step, to)| Some(step + nodes[to].cost?)).min();
        require(best == *cost, || format!("the moves after `{path}` give the cost {best:?}, not {cost:?}"))
    })
}
