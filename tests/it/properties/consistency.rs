//! Heuristics that declare themselves consistent or reversible, held to that along every move.

use anystar::search::{Aim, Choice, Heuristic, Puzzle};

use super::survey::Node;
use super::{Finding, require};

/// Of a larger level only every so many nodes are looked at.
const MOST_NODES: usize = 150;

pub struct Consistent<P> {
    pub choice: Choice,
    pub aim: Aim,
    pub is_reversible: bool,
    pub heuristic: Box<dyn Heuristic<P>>,
}

impl<P: Puzzle> Consistent<P> {
    pub fn holds(&mut self, puzzle: &P, nodes: &[Node<P>]) -> Finding {
        let Self { choice, aim, is_reversible, heuristic } = self;
        let stride = nodes.len().div_ceil(MOST_NODES);
        let at_start = heuristic.estimate(&puzzle.start());
        require(*aim == Aim::Goal || at_start == Some(0) || nodes[0].cost.is_none(), || {
            format!("{choice:?} puts the start {at_start:?} from itself")
        })?;
        for Node { state, path, moves, .. } in nodes.iter().filter(|node| node.cost.is_some()).step_by(stride)
        {
            for &(step, cost, _) in moves.iter().flatten().filter(|&&(.., to)| nodes[to].cost.is_some()) {
                let mut child = state.clone();
                puzzle.apply(&mut child, step);
                let [before, after] = [state, &child].map(|state| heuristic.estimate(state));
                let (far, near) = if *aim == Aim::Goal { (before, after) } else { (after, before) };
                require(far.zip(near).is_some_and(|(far, near)| far <= near + cost), || {
                    format!(
                        "{choice:?}, aimed at {aim:?}, is not consistent: {before:?} after `{path}`, then {after:?} for {cost}"
                    )
                })?;
                heuristic.prepare(state);
                let repaired = match before.filter(|_| heuristic.repairs()) {
                    Some(before) => heuristic.repair(&child, step, before),
                    None => heuristic.estimate_after(&child, step),
                };
                require(!*is_reversible || repaired == after, || {
                    format!(
                        "{choice:?}, aimed at {aim:?}, repairs to {repaired:?} for {after:?}, one move after `{path}`"
                    )
                })?;
            }
        }
        Ok(())
    }
}
