//! A puzzle and its chosen parts as a [`Walk`].

use super::puzzle_space::{HEURISTIC, PuzzleSpace, capped, packed};
use crate::search::api::{Contour, Made, PathNode, Puzzle, Sealed, Space, Walk};
use crate::search::runtime::effort::Slice;
use crate::search::runtime::{Cost, Halt, effort, prices};

/// What a copy of a state is taken to hold on the heap, for each word of its packed form.
const HEAP_BYTES_A_WORD: usize = 256;

pub(super) struct PuzzleWalk<P: Puzzle> {
    /// Its `current` state is that of the `present` node.
    space: PuzzleSpace<P>,
    present: PathNode,
    path: Vec<Made<P::Move>>,
    /// The state before each move of the path that has no way back.
    copies: Vec<P::State>,
    /// Each is a child of a node on the path, with the move that leads to it. The start has no move.
    waiting: Vec<(PathNode, Option<P::Move>)>,
    /// Whether any part looks at a node again before it is expanded.
    refines: bool,
    /// Whether nothing but the heuristic has to see each node.
    is_plain: bool,
    /// The memory of so many waiting nodes and moves on the path has been reserved.
    reserved_for: usize,
}

impl<P: Puzzle> PuzzleWalk<P> {
    pub(super) fn new(mut space: PuzzleSpace<P>) -> Self {
        space.current = space.puzzle.start();
        let may_refine = space.estimators.iter().flatten().any(|estimator| !estimator.repairs);
        Self {
            refines: may_refine || space.checks.has_costly(),
            is_plain: !space.checks.has_cheap()
                && !space.checks.has_costly()
                && space.rules.is_empty()
                && space.observer.is_none()
                && space.tracer.is_none()
                && space.meter.counts_in_bulk(),
            space,
            present: PathNode { g: 0, h: 0, depth: 0 },
            path: Vec::new(),
            copies: Vec::new(),
            waiting: Vec::new(),
            reserved_for: 0,
        }
    }

    #[inline]
    fn make(&mut self, step: P::Move) {
        let PuzzleSpace { puzzle, current, .. } = &mut self.space;
        let back = puzzle.move_back(current, step);
        if back.is_none() {
            self.copies.push(current.clone());
        }
        puzzle.apply(current, step);
        self.path.push(Made { step, back });
    }

    /// Takes back the last moves, until so many are left.
    #[inline]
    fn return_to(&mut self, depth: usize) {
        let PuzzleSpace { puzzle, current, .. } = &mut self.space;
        while self.path.len() > depth {
            match self.path.pop().and_then(|made| made.back) {
                Some(back) => puzzle.apply(current, back),
                None => *current = self.copies.pop().expect("a move with no way back has left a copy"),
            }
        }
    }

    /// Leaves the moves of the present node in the space, without the one that leads back to its parent.
    #[inline]
    fn find_moves(&mut self) {
        let PuzzleSpace { puzzle, stride, current, moves, rules, .. } = &mut self.space;
        moves.clear();
        match self.path.last().and_then(|made| made.back) {
            // A pruning rule must see all the moves.
            Some(back) if rules.is_empty() => puzzle.moves_except(current, *stride, back, moves),
            _ => self.find_moves_by_comparing(),
        }
    }

    /// For a puzzle that does not know its move back.
    #[inline(never)]
    fn find_moves_by_comparing(&mut self) {
        let space = &mut self.space;
        space.puzzle.moves(&space.current, space.stride, &mut space.moves);
        space.prune();
        let Some(last) = self.path.last() else { return };
        let packed_after = |step| {
            let mut state = space.current.clone();
            space.puzzle.apply(&mut state, step);
            space.packed(&state)
        };
        let parent =
            last.back.map_or_else(|| space.packed(&self.copies[self.copies.len() - 1]), packed_after);
        effort::spend(
            space.moves.len() * (prices::VISIT.of(space.width) + prices::SUCCESSOR.of(space.width)),
        );
        space.moves = space.moves.iter().copied().filter(|&(step, _)| packed_after(step) != parent).collect();
    }

    /// The estimate for the state that `step` has just led to; `None` if that has no plan.
    #[inline]
    fn estimate_child(&mut self, step: P::Move, cost: Cost) -> Option<Cost> {
        let PuzzleSpace { puzzle, stride, estimators, checks, current, meter, tracer, .. } = &mut self.space;
        let rejecter = checks.rejecter_of_successor(current, step);
        if let Some(tracer) = tracer {
            tracer.generate(puzzle, current, packed(&**puzzle, current, *stride), cost, rejecter);
        }
        if rejecter.is_some() {
            return None;
        }
        meter.generated.add(1);
        let estimate = capped(match &mut estimators[HEURISTIC] {
            Some(it) if it.repairs => it.heuristic.repair(current, step, self.present.h),
            Some(it) => it.heuristic.estimate_after(current, step),
            None => Some(0),
        });
        if let Some(tracer) = tracer {
            tracer.estimated(tracer.last_index(), estimate);
        }
        estimate
    }

    #[cold]
    fn reserve(&mut self) -> Result<(), Halt> {
        self.reserved_for = 2 * (self.waiting.len() + self.path.len() + 1);
        let copy_bytes = size_of::<P::State>() + HEAP_BYTES_A_WORD * self.space.width;
        let node_bytes = size_of::<(PathNode, Option<P::Move>)>() + size_of::<Made<P::Move>>();
        let bytes = node_bytes + if self.copies.is_empty() { 0 } else { copy_bytes };
        self.space.buffer_memory.cover(self.reserved_for * bytes)
    }
}

impl<P: Puzzle> Sealed for PuzzleWalk<P> {}

impl<P: Puzzle> Walk for PuzzleWalk<P> {
    fn restart(&mut self) -> Option<PathNode> {
        self.return_to(0);
        self.waiting.clear();
        let start = PathNode { g: 0, h: self.space.estimate()?, depth: 0 };
        self.waiting.push((start, None));
        Some(start)
    }

    fn next(&mut self) -> Option<(PathNode, bool)> {
        loop {
            let (mut node, step) = self.waiting.pop()?;
            if let Some(step) = step {
                self.return_to(node.depth - 1);
                self.make(step);
            }
            if self.refines {
                let Some(refined) = self.space.refine() else { continue };
                node.h = node.h.max(refined);
            }
            self.present = node;
            return Some((node, self.space.is_goal()));
        }
    }

    fn expand(&mut self, admits: &mut dyn FnMut(PathNode) -> bool) -> Result<(), Halt> {
        if let Some(tracer) = &mut self.space.tracer {
            tracer.announce(self.present.g, self.present.h, (self.present.g + self.present.h) as f64);
        }
        self.space.begin_expansion()?;
        if self.waiting.len() + self.path.len() >= self.reserved_for {
            self.reserve()?;
        }
        self.find_moves();
        effort::spend(prices::WALK.of(self.space.moves.len()));
        if let Some(estimator) = self.space.estimators[HEURISTIC].as_mut().filter(|it| !it.repairs) {
            estimator.heuristic.prepare(&self.space.current);
        }
        // The last to be pushed is the first to be taken.
        for index in (0..self.space.moves.len()).rev() {
            self.space.budget.check()?;
            let (step, cost) = self.space.moves[index];
            let estimate = if let Some(back) = self.space.puzzle.move_back(&self.space.current, step) {
                self.space.puzzle.apply(&mut self.space.current, step);
                let estimate = self.estimate_child(step, cost);
                self.space.puzzle.apply(&mut self.space.current, back);
                estimate
            } else {
                self.make(step);
                let estimate = self.estimate_child(step, cost);
                self.return_to(self.present.depth);
                estimate
            };
            let Some(h) = estimate else { continue };
            let child = PathNode { g: self.present.g + cost, h, depth: self.present.depth + 1 };
            if admits(child) {
                self.waiting.push((child, Some(step)));
                if let Some(tracer) = &mut self.space.tracer {
                    tracer.keep(tracer.last_index(), Some(h), Some((child.g + h) as f64));
                }
            }
        }
        Ok(())
    }

    fn expand_within(&mut self, limit: Cost, slice: Slice, beyond: &mut dyn FnMut(Cost, u64)) -> u64 {
        let Self { space, path, waiting, .. } = self;
        let PuzzleSpace { puzzle, stride, estimators, current: state, moves, budget, meter, .. } = space;
        let Some(estimator) =
            estimators[HEURISTIC].as_mut().filter(|_| self.is_plain && self.copies.is_empty())
        else {
            return 0;
        };
        let (puzzle, stride, effort, most_stacked) = (&**puzzle, *stride, slice.left(), self.reserved_for);
        let walked = estimator.heuristic.walk(Contour {
            puzzle,
            stride,
            state,
            path,
            waiting,
            moves,
            limit,
            effort,
            most_stacked,
            budget,
            beyond,
        });
        effort::spend(walked.effort as usize);
        meter.count_bulk(walked.expanded, walked.generated);
        walked.expanded as u64
    }

    fn plan(&self) -> String {
        self.space.puzzle.write_plan(&self.path.iter().map(|made| made.step).collect::<Vec<_>>())
    }
}
