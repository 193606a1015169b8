//! A puzzle and its chosen parts as a [`Space`].

use crate::search::runtime::prices;
use std::sync::Arc;

use super::combinators::HIGHEST_ESTIMATE;
use crate::search::api::{DeadlockCheck, Heuristic, PruningRule, Puzzle, Stride};
use crate::search::api::{Edge, Space, Successors};
use crate::search::runtime::{Budget, Cost, Counter, Halt, Reservation, effort};

/// A part, with the count of what it removed.
pub(super) type Counted<T> = (Box<T>, Counter);

pub(super) struct Parts<P> {
    pub(super) heuristic: Option<Box<dyn Heuristic<P>>>,
    pub(super) checks: Vec<Counted<dyn DeadlockCheck<P>>>,
    pub(super) rules: Vec<Counted<dyn PruningRule<P>>>,
}

pub(super) struct PuzzleSpace<P: Puzzle> {
    puzzle: Arc<P>,
    stride: Stride,
    width: usize,
    heuristic: Option<Box<dyn Heuristic<P>>>,
    cheap_checks: Vec<Counted<dyn DeadlockCheck<P>>>,
    costly_checks: Vec<Counted<dyn DeadlockCheck<P>>>,
    rules: Vec<Counted<dyn PruningRule<P>>>,
    current: P::State,
    /// Equal to `current`, except while a move is being tried on it.
    child: P::State,
    moves: Vec<(P::Move, Cost)>,
    is_prepared: bool,
    /// On a huge board the successors of one state take many megabytes.
    buffer_memory: Reservation,
}

impl<P: Puzzle> PuzzleSpace<P> {
    pub(super) fn new(puzzle: Arc<P>, stride: Stride, parts: Parts<P>, budget: &Budget) -> Self {
        let (costly_checks, cheap_checks) =
            parts.checks.into_iter().partition(|(check, _)| check.is_costly());
        Self {
            stride,
            width: puzzle.packed_bits().div_ceil(64).max(1),
            heuristic: parts.heuristic,
            cheap_checks,
            costly_checks,
            rules: parts.rules,
            current: puzzle.start(),
            child: puzzle.start(),
            moves: Vec::new(),
            is_prepared: false,
            buffer_memory: budget.empty_reservation(),
            puzzle,
        }
    }
}

/// Whether a check rejects, counting it for the first that does.
#[inline]
fn any_rejects<T: ?Sized>(checks: &mut [Counted<T>], mut rejects: impl FnMut(&mut T) -> bool) -> bool {
    checks.iter_mut().any(|(check, count)| {
        let is_dead = rejects(check);
        count.add(usize::from(is_dead));
        is_dead
    })
}

fn capped(estimate: Option<Cost>) -> Option<Cost> {
    estimate.map(|estimate| estimate.min(HIGHEST_ESTIMATE))
}

impl<P: Puzzle> Space for PuzzleSpace<P> {
    fn bits(&self) -> usize {
        self.puzzle.packed_bits().max(1)
    }

    fn least_move_cost(&self) -> Cost {
        self.puzzle.least_move_cost(self.stride)
    }

    fn start(&self) -> Vec<u64> {
        let mut words = vec![0; self.width];
        self.puzzle.pack(&self.puzzle.start(), self.stride, &mut words);
        words
    }

    fn visit(&mut self, packed: &[u64]) {
        effort::spend(prices::VISIT.of(self.width));
        self.puzzle.unpack(packed, &mut self.current);
    }

    fn is_goal(&self) -> bool {
        self.puzzle.is_goal(&self.current)
    }

    fn estimate(&mut self) -> Option<Cost> {
        if any_rejects(&mut self.cheap_checks, |check| check.is_dead(&self.current)) {
            return None;
        }
        let first = self.heuristic.as_mut().map_or(Some(0), |heuristic| heuristic.estimate(&self.current));
        self.is_prepared = false;
        Some(capped(first)?.max(self.refine()?))
    }

    fn refine(&mut self) -> Option<Cost> {
        if any_rejects(&mut self.costly_checks, |check| check.is_dead(&self.current)) {
            return None;
        }
        capped(self.heuristic.as_mut().map_or(Some(0), |heuristic| heuristic.refine(&self.current)))
    }

    fn expand(&mut self, successors: &mut Successors) -> Result<(), Halt> {
        let Self { puzzle, stride, width, current, child, moves, .. } = self;
        moves.clear();
        puzzle.moves(current, *stride, moves);
        for (rule, count) in &mut self.rules {
            let before = moves.len();
            rule.prune(current, moves);
            count.add(before - moves.len());
            // Two rules may each keep a different good move, and so lose both between them.
            if moves.len() < before {
                break;
            }
        }
        self.buffer_memory.cover(moves.len() * *width * size_of::<u64>())?;
        effort::spend(prices::EXPANSION + moves.len() * prices::SUCCESSOR.of(*width));
        successors.width = *width;
        successors.edges.clear();
        successors.words.clear();
        successors.words.resize(moves.len() * *width, 0);
        child.clone_from(current);
        moves.retain(|&(step, cost)| {
            puzzle.apply(child, step);
            let is_alive = !any_rejects(&mut self.cheap_checks, |check| check.is_dead_after(child, step));
            if is_alive {
                puzzle.pack(
                    child,
                    *stride,
                    &mut successors.words[successors.edges.len() * *width..][..*width],
                );
                successors.edges.push(Edge { cost, is_goal: puzzle.is_goal(child) });
            }
            puzzle.undo(child, step, current);
            is_alive
        });
        self.is_prepared = false;
        Ok(())
    }

    fn estimate_successor(&mut self, index: usize) -> Option<Cost> {
        let Some(heuristic) = &mut self.heuristic else { return Some(0) };
        effort::spend(prices::ESTIMATE);
        if !std::mem::replace(&mut self.is_prepared, true) {
            heuristic.prepare(&self.current);
        }
        let step = self.moves[index].0;
        self.puzzle.apply(&mut self.child, step);
        let estimate = heuristic.estimate_after(&self.child, step);
        self.puzzle.undo(&mut self.child, step, &self.current);
        capped(estimate)
    }

    fn plan(&self, path: &[Vec<u64>]) -> String {
        self.puzzle.write_plan(&moves_along(&*self.puzzle, self.stride, self.puzzle.start(), path))
    }
}

/// The moves along packed states, of which the first is `state`.
///
/// Moves are not stored: each is found again as the cheapest that leads to the next packed state.
/// Going forward from the true state also undoes whatever packing has normalised away.
pub(crate) fn moves_along<P: Puzzle>(
    puzzle: &P,
    stride: Stride,
    mut state: P::State,
    path: &[Vec<u64>],
) -> Vec<P::Move> {
    let (mut child, mut moves, mut plan) = (state.clone(), Vec::new(), Vec::new());
    for next in path.iter().skip(1) {
        moves.clear();
        puzzle.moves(&state, stride, &mut moves);
        moves.sort_by_key(|&(_, cost)| cost);
        effort::spend(prices::RETRACE.of(moves.len()));
        let mut packed = next.clone();
        let found = moves.iter().find(|&&(step, _)| {
            puzzle.apply(&mut child, step);
            packed.fill(0);
            puzzle.pack(&child, stride, &mut packed);
            puzzle.undo(&mut child, step, &state);
            packed == *next
        });
        // A puzzle that packs unlike states alike gets here; the replay then refuses the plan.
        let Some(&(step, _)) = found else { break };
        puzzle.apply(&mut state, step);
        puzzle.apply(&mut child, step);
        plan.push(step);
    }
    plan
}
