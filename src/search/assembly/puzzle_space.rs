//! A puzzle and its chosen parts as a [`Space`].

use std::sync::Arc;

use super::batch::Batch;
use super::combinators::HIGHEST_ESTIMATE;
use super::puzzle_walk::PuzzleWalk;
use super::{Assembly, Checks, Tracer, moves_along};
use crate::search::api::{
    Edge, Expansion, Heuristic, Observer, PruningRule, Puzzle, Run, Sealed, Sibling, Space, Stride,
    Successors, Walk,
};
use crate::search::runtime::{Budget, Cost, Halt, Meter, PartCounter, Reservation, effort, prices};

pub(super) type CountedRule<P> = (Box<dyn PruningRule<P>>, PartCounter);

pub(super) struct Parts<P> {
    pub(super) heuristic: Option<Box<dyn Heuristic<P>>>,
    pub(super) guide: Option<Box<dyn Heuristic<P>>>,
    pub(super) from_start: Option<Box<dyn Heuristic<P>>>,
    pub(super) checks: Checks<P>,
    pub(super) rules: Vec<CountedRule<P>>,
}

/// A heuristic, and what it knows of the current state.
pub(super) struct Estimator<P> {
    pub(super) heuristic: Box<dyn Heuristic<P>>,
    pub(super) repairs: bool,
    /// Whether it has been prepared for the successors.
    is_prepared: bool,
    /// Once it has, the estimate that those of the successors are repaired from.
    before: Option<Cost>,
}

pub(super) struct PuzzleSpace<P: Puzzle> {
    pub(super) puzzle: Arc<P>,
    pub(super) stride: Stride,
    allows_macros: bool,
    pub(super) width: usize,
    /// At [`HEURISTIC`] and [`GUIDE`].
    pub(super) estimators: [Option<Estimator<P>>; 2],
    pub(super) checks: Checks<P>,
    pub(super) rules: Vec<CountedRule<P>>,
    pub(super) current: P::State,
    /// Equal to `current`, except while a move is being tried on it.
    child: P::State,
    pub(super) moves: Vec<(P::Move, Cost)>,
    from_start: Option<Box<dyn Heuristic<P>>>,
    batch: Batch<P>,
    /// On a huge board the successors of one state take many megabytes.
    pub(super) buffer_memory: Reservation,
    /// One state can have so many successors that it must be polled between them.
    pub(super) budget: Budget,
    pub(super) meter: Meter,
    pub(super) observer: Option<Observer<P>>,
    pub(super) tracer: Option<Box<Tracer<P>>>,
}

pub(super) const HEURISTIC: usize = 0;
const GUIDE: usize = 1;

impl<P: Puzzle> PuzzleSpace<P> {
    pub(super) fn new(assembly: &Assembly<P>, stride: Stride, parts: Parts<P>, run: &Run) -> Self {
        let (puzzle, budget) = (assembly.puzzle.clone(), &run.budget);
        let estimator = |heuristic: Box<dyn Heuristic<P>>| Estimator {
            repairs: heuristic.repairs(),
            heuristic,
            is_prepared: false,
            before: None,
        };
        Self {
            stride,
            allows_macros: true,
            width: puzzle.packed_bits().div_ceil(64).max(1),
            estimators: [parts.heuristic.map(estimator), parts.guide.map(estimator)],
            from_start: parts.from_start,
            checks: parts.checks,
            rules: parts.rules,
            current: puzzle.start(),
            child: puzzle.start(),
            moves: Vec::new(),
            batch: Batch::new(),
            buffer_memory: budget.empty_reservation(),
            budget: budget.clone(),
            meter: run.meter(),
            observer: assembly.observer.clone(),
            tracer: None,
            puzzle,
        }
    }

    /// Applies the pruning rules to the moves of the current state.
    #[inline]
    pub(super) fn prune(&mut self) {
        for (rule, count) in &mut self.rules {
            let before = self.moves.len();
            rule.prune(&self.current, &mut self.moves);
            count.add(1, before - self.moves.len());
            // Two rules may each keep a different good move, and so lose both between them.
            if self.moves.len() < before {
                break;
            }
        }
    }

    pub(super) fn packed(&self, state: &P::State) -> Vec<u64> {
        packed(&*self.puzzle, state, self.stride)
    }

    /// Counts the expansion of the current state, and shows it to whoever watches.
    #[inline]
    pub(super) fn begin_expansion(&mut self) -> Result<(), Halt> {
        self.meter.expand()?;
        if let Some(observer) = &self.observer {
            observer(Expansion { puzzle: &self.puzzle, state: &self.current });
        }
        if let Some(tracer) = &mut self.tracer {
            tracer.expand(&self.puzzle, &self.current, packed(&*self.puzzle, &self.current, self.stride));
        }
        Ok(())
    }

    /// The short loop for a puzzle whose moves take only nanoseconds.
    #[inline]
    fn make_all_moves(&mut self, Successors { words, edges, .. }: &mut Successors) {
        let Self { puzzle, stride, width, current, child, moves, .. } = self;
        let puzzle = &**puzzle;
        edges.resize(moves.len(), Edge { cost: 0, is_goal: false });
        for (index, (&(step, cost), edge)) in moves.iter().zip(edges).enumerate() {
            puzzle.apply(child, step);
            puzzle.pack(child, *stride, &mut words[index * *width..][..*width]);
            *edge = Edge { cost, is_goal: puzzle.is_goal(child) };
            puzzle.undo(child, step, current);
        }
    }

    /// Keeps only the moves that the cheap checks let through.
    fn make_checked_moves(&mut self, Successors { words, edges, .. }: &mut Successors) {
        let Self { puzzle, stride, width, current, child, moves, checks, tracer, .. } = self;
        edges.clear();
        moves.retain(|&(step, cost)| {
            puzzle.apply(child, step);
            let rejecter = checks.rejecter_of_successor(child, step);
            if let Some(tracer) = tracer {
                tracer.generate(puzzle, child, packed(&**puzzle, child, *stride), cost, rejecter);
            }
            if rejecter.is_none() {
                puzzle.pack(child, *stride, &mut words[edges.len() * *width..][..*width]);
                edges.push(Edge { cost, is_goal: puzzle.is_goal(child) });
            }
            puzzle.undo(child, step, current);
            rejecter.is_none()
        });
    }

    /// The tracer, unless the successors are those of a batch, which it knows by other indices.
    #[inline]
    fn successor_tracer(&mut self) -> Option<&mut Tracer<P>> {
        self.tracer.as_deref_mut().filter(|_| self.batch.estimates.is_none())
    }

    fn facts(&self, state: &P::State, facts: &mut Vec<u32>) {
        facts.clear();
        self.puzzle.facts(state, facts);
        if facts.is_empty() {
            let words = self.packed(state);
            facts.extend(
                (0..self.bits() as u32).filter(|&bit| words[bit as usize / 64] >> (bit % 64) & 1 != 0),
            );
        }
    }

    #[inline]
    fn ask_about_successor(&mut self, estimator: usize, index: usize) -> Option<Cost> {
        if let Some(estimates) = &self.batch.estimates {
            return capped(estimates[estimator][index]);
        }
        let Some(Estimator { heuristic, repairs, is_prepared, before }) = &mut self.estimators[estimator]
        else {
            return Some(0);
        };
        if self.budget.check().is_err() {
            // This never overestimates, and the search ends at its next poll.
            return Some(0);
        }
        effort::spend(prices::ESTIMATE);
        if !std::mem::replace(is_prepared, true) {
            *before = repairs.then(|| heuristic.estimate(&self.current)).flatten();
            if before.is_none() {
                heuristic.prepare(&self.current);
            }
        }
        let step = self.moves[index].0;
        self.puzzle.apply(&mut self.child, step);
        let estimate = match *before {
            Some(before) => heuristic.repair(&self.child, step, before),
            None => heuristic.estimate_after(&self.child, step),
        };
        self.puzzle.undo(&mut self.child, step, &self.current);
        capped(estimate)
    }
}

#[inline(never)]
pub(super) fn packed<P: Puzzle>(puzzle: &P, state: &P::State, stride: Stride) -> Vec<u64> {
    let mut words = vec![0; puzzle.packed_bits().div_ceil(64).max(1)];
    puzzle.pack(state, stride, &mut words);
    words
}

pub(super) fn capped(estimate: Option<Cost>) -> Option<Cost> {
    estimate.map(|estimate| estimate.min(HIGHEST_ESTIMATE))
}

impl<P: Puzzle> Sealed for PuzzleSpace<P> {}

impl<P: Puzzle> Space for PuzzleSpace<P> {
    fn bits(&self) -> usize {
        self.puzzle.packed_bits().max(1)
    }

    fn least_move_cost(&self) -> Cost {
        self.puzzle.least_move_cost(self.stride)
    }

    fn unit(&self) -> Cost {
        self.puzzle.unit()
    }

    fn has_few_cycles(&self) -> bool {
        self.puzzle.has_few_cycles()
    }

    fn into_walk(self: Box<Self>) -> Box<dyn Walk> {
        Box::new(PuzzleWalk::new(*self))
    }

    fn start(&self) -> Vec<u64> {
        self.packed(&self.puzzle.start())
    }

    fn goal_states(&self) -> Option<Vec<Vec<u64>>> {
        Some(self.puzzle.goal_states()?.iter().map(|goal| self.packed(goal)).collect())
    }

    fn expand_backward(&mut self, predecessors: &mut Successors) -> Result<(), Halt> {
        self.begin_expansion()?;
        let Successors { width, words, edges } = predecessors;
        *width = self.width;
        words.clear();
        edges.clear();
        self.puzzle.predecessors(&self.current, &mut |state, cost| {
            words.resize(words.len() + *width, 0);
            self.puzzle.pack(state, self.stride, &mut words[edges.len() * *width..]);
            edges.push(Edge { cost, is_goal: false });
            if let Some(tracer) = &mut self.tracer {
                tracer.generate(&self.puzzle, state, packed(&*self.puzzle, state, self.stride), cost, None);
            }
        });
        effort::spend(prices::EXPANSION + edges.len() * prices::SUCCESSOR.of(*width));
        self.meter.generated.add(edges.len());
        Ok(())
    }

    fn estimate_from_start(&mut self) -> Option<Cost> {
        capped(self.from_start.as_mut().map_or(Some(0), |heuristic| heuristic.estimate(&self.current)))
    }

    fn visit(&mut self, packed: &[u64]) {
        effort::spend(prices::VISIT.of(self.width));
        self.puzzle.unpack(packed, &mut self.current);
    }

    fn is_goal(&self) -> bool {
        self.puzzle.is_goal(&self.current)
    }

    fn estimate(&mut self) -> Option<Cost> {
        if self.checks.reject_root(&self.current) {
            return None;
        }
        let first = self.estimators[HEURISTIC].as_mut().map_or(Some(0), |estimator| {
            estimator.is_prepared = false;
            estimator.heuristic.estimate(&self.current)
        });
        Some(capped(first)?.max(self.refine()?))
    }

    fn refine(&mut self) -> Option<Cost> {
        let Self { puzzle, stride, current, checks, estimators, tracer, .. } = self;
        let rejecter = checks.rejecter_of_expansion(current);
        let estimate = rejecter.is_none().then(|| {
            let [heuristic, guide] = estimators.each_mut().map(|estimator| {
                estimator.as_mut().map_or(Some(0), |estimator| estimator.heuristic.refine(current))
            });
            guide.and(capped(heuristic))
        });
        if let Some(tracer) = tracer {
            tracer.take(
                packed(&**puzzle, current, *stride),
                rejecter,
                estimate.flatten(),
                puzzle.is_goal(current),
            );
        }
        estimate.flatten()
    }

    fn allow_macros(&mut self, is_allowed: bool) {
        self.allows_macros = is_allowed;
    }

    fn find_moves(&mut self, siblings: &[Sibling]) -> bool {
        let stride =
            if self.stride == Stride::Macros && !self.allows_macros { Stride::Leaps } else { self.stride };
        let Self { puzzle, current, moves, .. } = self;
        moves.clear();
        effort::spend(prices::EXPANSION);
        // What a rule has pruned at a sibling was not done there at all.
        if !siblings.is_empty() && stride == Stride::Leaps && self.rules.is_empty() {
            puzzle.undominated_leaps(current, siblings, moves);
            return !moves.is_empty();
        }
        puzzle.moves(current, stride, moves);
        self.prune();
        !self.moves.is_empty()
    }

    fn has_moves_onward(&self) -> bool {
        self.puzzle.has_moves_onward() && self.rules.is_empty()
    }

    fn find_moves_onward(&mut self, parent: &[u64]) {
        self.moves.clear();
        effort::spend(prices::EXPANSION);
        self.puzzle.unpack(parent, &mut self.child);
        self.puzzle.moves_onward(&self.child, &self.current, self.stride, &mut self.moves);
    }

    fn make_moves(&mut self, successors: &mut Successors) -> Result<(), Halt> {
        self.begin_expansion()?;
        let (count, width) = (self.moves.len(), self.width);
        self.buffer_memory.cover(count * width * size_of::<u64>())?;
        effort::spend(count * prices::SUCCESSOR.of(width));
        successors.width = width;
        successors.words.clear();
        successors.words.resize(count * width, 0);
        self.child.clone_from(&self.current);
        if self.checks.has_cheap() || self.tracer.is_some() {
            self.make_checked_moves(successors);
        } else {
            self.make_all_moves(successors);
        }
        self.estimators.iter_mut().flatten().for_each(|estimator| estimator.is_prepared = false);
        self.batch.estimates = None;
        self.meter.generated.add(successors.len());
        Ok(())
    }

    fn estimate_successor(&mut self, index: usize) -> Option<Cost> {
        let estimate = self.ask_about_successor(HEURISTIC, index);
        if let Some(tracer) = self.successor_tracer() {
            tracer.estimated(index, estimate);
        }
        estimate
    }

    fn moves_to_go(&mut self, successor: Option<usize>) -> Option<u64> {
        let Some(index) = successor else { return self.puzzle.moves_to_go(&self.current, self.stride) };
        let step = self.moves[index].0;
        self.puzzle.apply(&mut self.child, step);
        let moves = self.puzzle.moves_to_go(&self.child, self.stride);
        self.puzzle.undo(&mut self.child, step, &self.current);
        moves
    }

    fn guide(&mut self) -> Option<Cost> {
        let Some(guide) = &mut self.estimators[GUIDE] else { return Some(0) };
        guide.is_prepared = false;
        capped(guide.heuristic.estimate(&self.current))
    }

    fn is_traced(&self) -> bool {
        self.tracer.is_some()
    }

    fn trace_expansion(&mut self, g: Cost, h: Cost, priority: f64) {
        if let Some(tracer) = &mut self.tracer {
            tracer.announce(g, h, priority);
        }
    }

    fn trace_plain_priorities(&mut self) {
        if let Some(tracer) = &mut self.tracer {
            tracer.priority_unit = 1.0;
        }
    }

    fn trace_kept(&mut self, index: usize, h: Cost, priority: f64) {
        if let Some(tracer) = self.successor_tracer() {
            tracer.keep(index, Some(h), Some(priority));
        }
    }

    fn guide_successor(&mut self, index: usize) -> Option<Cost> {
        self.ask_about_successor(GUIDE, index)
    }

    fn facts_of_successor(&mut self, index: usize, facts: &mut Vec<u32>) {
        if self.batch.estimates.is_some() {
            return self.facts(self.batch.state(index), facts);
        }
        let step = self.moves[index].0;
        self.puzzle.apply(&mut self.child, step);
        self.facts(&self.child, facts);
        self.puzzle.undo(&mut self.child, step, &self.current);
    }

    fn batch_size(&self) -> usize {
        self.estimators.iter().flatten().map(|estimator| estimator.heuristic.batch_size()).fold(1, usize::max)
    }

    fn gather(&mut self, index: usize) {
        if let Some(tracer) = &mut self.tracer {
            tracer.keep(index, None, None);
        }
        self.batch.add(&self.puzzle, &self.current, self.moves[index].0);
    }

    fn estimate_batch(&mut self) {
        self.batch.estimate(self.estimators.each_mut().map(|it| it.as_mut().map(|it| &mut it.heuristic)));
    }

    fn player_bits(&self) -> usize {
        if self.stride == Stride::Steps { 0 } else { self.puzzle.player_bits() }
    }

    fn reaches_sibling(&self, siblings: &[Sibling]) -> bool {
        self.puzzle.reaches_sibling(&self.current, siblings)
    }

    fn plan(&self, path: &[Vec<u64>]) -> String {
        self.puzzle.write_plan(&moves_along(&*self.puzzle, self.stride, self.puzzle.start(), path))
    }
}
