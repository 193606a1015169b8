//! The inner loop of IDA*: a depth-first walk over the nodes whose g + h is within a limit.
//!
//! On sliding tiles a node takes some twenty nanoseconds, and every dynamic call would add a tenth to that. So this loop is
//! compiled for each heuristic, with the puzzle's moves and the estimate inlined. It does only what is common, and hands
//! anything else, such as a goal, back to the [`Walk`](super::Walk), whose stacks it works on.

use super::{Heuristic, PathNode, Puzzle, Stride};
use crate::search::runtime::effort::Effort;
use crate::search::runtime::{Budget, Cost, prices};

/// A move on the path from the start.
pub(in crate::search) struct Made<Move> {
    pub(in crate::search) step: Move,
    /// The move that takes it back, if the puzzle knows one.
    pub(in crate::search) back: Option<Move>,
}

/// The stacks of a walk, lent to the loop. Every move on the path must have a way back.
pub struct Contour<'a, P: Puzzle> {
    pub(in crate::search) puzzle: &'a P,
    pub(in crate::search) stride: Stride,
    pub(in crate::search) state: &'a mut P::State,
    pub(in crate::search) path: &'a mut Vec<Made<P::Move>>,
    pub(in crate::search) waiting: &'a mut Vec<(PathNode, Option<P::Move>)>,
    pub(in crate::search) moves: &'a mut Vec<(P::Move, Cost)>,
    pub(in crate::search) limit: Cost,
    /// It stops once it has done so much work, or before its stacks hold more than so many items.
    pub(in crate::search) effort: Effort,
    pub(in crate::search) most_stacked: usize,
    pub(in crate::search) budget: &'a Budget,
    /// Takes a g + h above the limit, and how many children have had it.
    pub(in crate::search) beyond: &'a mut dyn FnMut(Cost, u64),
}

/// What the loop has done.
#[derive(Clone, Copy, Default)]
pub struct Walked {
    pub(in crate::search) expanded: usize,
    pub(in crate::search) generated: usize,
    /// The children that the heuristic found to have no plan.
    pub(in crate::search) dead: usize,
    pub(in crate::search) effort: Effort,
}

impl<P: Puzzle> Contour<'_, P> {
    #[inline]
    pub(super) fn run(self, heuristic: &mut impl Heuristic<P>) -> Walked {
        let Self { puzzle, stride, state, path, waiting, moves, limit, effort, most_stacked, budget, beyond } =
            self;
        let (mut walked, repairs) = (Walked::default(), heuristic.repairs());
        // Nearly all the children beyond the limit have one g + h, so they are counted until another comes.
        let (mut usual_f, mut usual_count) = (0, 0);
        while let Some(&(node, Some(step))) = waiting.last()
            && node.g + node.h <= limit
            && walked.effort < effort
            && waiting.len() + path.len() < most_stacked
            && budget.check().is_ok()
        {
            while path.len() >= node.depth {
                path.pop().and_then(|made| made.back).into_iter().for_each(|back| puzzle.apply(state, back));
            }
            let Some(back) = puzzle.move_back(state, step) else { break };
            puzzle.apply(state, step);
            moves.clear();
            puzzle.moves_except(state, stride, back, moves);
            if puzzle.is_goal(state)
                || moves.iter().any(|&(step, _)| puzzle.move_back(state, step).is_none())
                || !repairs && heuristic.refine(state).is_none_or(|h| h > node.h)
            {
                puzzle.apply(state, back);
                break;
            }
            waiting.pop();
            path.push(Made { step, back: Some(back) });
            if !repairs {
                heuristic.prepare(state);
            }
            for &(step, cost) in moves.iter().rev() {
                let Some(back) = puzzle.move_back(state, step) else { continue };
                puzzle.apply(state, step);
                let estimate = if repairs {
                    heuristic.repair(state, step, node.h)
                } else {
                    heuristic.estimate_after(state, step)
                };
                puzzle.apply(state, back);
                let Some(h) = estimate else {
                    walked.dead += 1;
                    continue;
                };
                let (g, h) = (node.g + cost, h.min(Cost::MAX / 4));
                let is_beyond = g + h > limit;
                // Half of the children are beyond, and no branch could foresee which.
                waiting.push((PathNode { g, h, depth: node.depth + 1 }, Some(step)));
                waiting.truncate(waiting.len() - usize::from(is_beyond));
                if std::hint::select_unpredictable(is_beyond, g + h, usual_f) != usual_f {
                    beyond(usual_f, usual_count);
                    (usual_f, usual_count) = (g + h, 0);
                }
                usual_count += u64::from(is_beyond);
            }
            walked.expanded += 1;
            walked.generated += moves.len();
            walked.effort += prices::WALK.of(moves.len()) as Effort;
        }
        beyond(usual_f, usual_count);
        walked
    }
}
