//! States, each with a way to it from the start and, where one is known, a way on to the goal.

use std::sync::Arc;

use super::Example;
use crate::search::storage::{Id, Store, hash};
use crate::search::{Budget, Cost, Halt, Puzzle, Reservation, Stride};

pub(super) const NOWHERE: Id = Id::MAX;

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) parent: Id,
    /// The next state on the cheapest known way to the goal.
    next: Id,
    cost: Cost,
    /// Whether no way is cheaper. Without a cost, it means that there is none.
    pub(super) is_exact: bool,
}

impl Place {
    pub(super) fn cost(&self) -> Option<Cost> {
        Some(self.cost).filter(|&cost| cost != Cost::MAX)
    }

    /// Takes a way to the goal, if it is the cheapest yet.
    pub(super) fn offer(&mut self, cost: Cost, next: Id) -> bool {
        let is_cheaper = cost < self.cost;
        if is_cheaper {
            (self.cost, self.next) = (cost, next);
        }
        is_cheaper
    }
}

pub(super) struct StateGraph<P: Puzzle> {
    pub(super) puzzle: Arc<P>,
    pub(super) stride: Stride,
    pub(super) budget: Budget,
    pub(super) places: Vec<Place>,
    states: Store,
    words: Vec<u64>,
    memory: Reservation,
}

impl<P: Puzzle> StateGraph<P> {
    pub(super) fn new(puzzle: Arc<P>, stride: Stride, budget: &Budget) -> Result<Self, Halt> {
        let states = Store::new(puzzle.packed_bits().max(1), 0, budget)?;
        let (words, memory) = (vec![0; states.words()], budget.empty_reservation());
        Ok(Self {
            stride: puzzle.stride_for(stride),
            puzzle,
            budget: budget.clone(),
            places: Vec::new(),
            states,
            words,
            memory,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    fn pack(&mut self, state: &P::State) -> u64 {
        self.words.fill(0);
        self.puzzle.pack(state, self.stride, &mut self.words);
        hash(&self.words)
    }

    /// The id of a state, which is added if it is new.
    pub(super) fn add(&mut self, state: &P::State, parent: Id) -> Result<Id, Halt> {
        let hash = self.pack(state);
        let (id, is_new) = self.states.intern_hashed(&self.words, hash)?;
        if is_new {
            // Twice, for the moment when the list moves.
            self.memory.cover(2 * (self.len() + 1) * size_of::<Place>())?;
            self.places.push(Place { parent, next: NOWHERE, cost: Cost::MAX, is_exact: false });
        }
        Ok(id)
    }

    pub(super) fn find(&mut self, state: &P::State) -> Option<Id> {
        let hash = self.pack(state);
        self.states.find_hashed(&self.words, hash)
    }

    pub(super) fn load(&mut self, id: Id, state: &mut P::State) {
        self.states.read(id, &mut self.words);
        self.puzzle.unpack(&self.words, state);
    }

    /// The moves from a state, the cheapest first.
    pub(super) fn moves(&self, state: &P::State) -> Vec<(P::Move, Cost)> {
        let mut moves = Vec::new();
        self.puzzle.moves(state, self.stride, &mut moves);
        moves.sort_by_key(|&(_, cost)| cost);
        moves
    }

    /// Takes `state` through the states `ids`, and gives the cheapest moves that do so.
    pub(super) fn travel(&mut self, state: &mut P::State, ids: &[Id]) -> Result<Vec<(P::Move, Cost)>, Halt> {
        let mut parent = state.clone();
        let mut step_to = |&id: &Id| {
            self.budget.check()?;
            parent.clone_from(state);
            for (step, cost) in self.moves(&parent) {
                self.puzzle.apply(state, step);
                if self.find(state) == Some(id) {
                    return Ok((step, cost));
                }
                self.puzzle.undo(state, step, &parent);
            }
            Err(Halt::Failed(format!("{} packs states alike that have different moves", P::NAME)))
        };
        ids.iter().map(&mut step_to).collect()
    }

    /// The states after the first, up to `id`.
    pub(super) fn way_to(&self, id: Id) -> Vec<Id> {
        let parent = |&id: &Id| Some(self.places[id as usize].parent).filter(|&id| id != NOWHERE);
        let mut ids: Vec<Id> = std::iter::successors(Some(id), parent).collect();
        ids.pop();
        ids.reverse();
        ids
    }

    /// Adds the states of a plan. From its move `exact_from` on, no plan is cheaper.
    pub(super) fn add_plan(&mut self, moves: &[P::Move], exact_from: Option<usize>) -> Result<Vec<Id>, Halt> {
        let mut state = self.puzzle.start();
        let mut ids = vec![self.add(&state, NOWHERE)?];
        for &step in moves {
            if !self.puzzle.is_goal(&state) {
                self.puzzle.apply(&mut state, step);
                ids.push(self.add(&state, ids[ids.len() - 1])?);
            }
        }
        let steps = self.travel(&mut self.puzzle.start(), &ids[1..])?;
        let (mut rest, mut next) = (0, NOWHERE);
        for (index, &id) in ids.iter().enumerate().rev() {
            let place = &mut self.places[id as usize];
            place.offer(rest + steps.get(index).map_or(0, |step| step.1), next);
            place.is_exact |= exact_from.is_some_and(|first| index >= first);
            (rest, next) = (place.cost, id);
        }
        Ok(ids)
    }

    /// The solvable state `id`, or the one that the move `last` leads to from it, with a plan from there.
    pub(super) fn example(&mut self, id: Id, last: Option<P::Move>, remark: String) -> Result<Example, Halt> {
        let (mut state, way) = (self.puzzle.start(), self.way_to(id));
        let mut moves: Vec<_> =
            self.travel(&mut state, &way)?.iter().map(|step| step.0).chain(last).collect();
        if let Some(step) = last {
            self.puzzle.apply(&mut state, step);
        }
        let path = self.puzzle.write_plan(&moves);
        let at = self.find(&state).unwrap_or(id);
        let next = |&id: &Id| Some(self.places[id as usize].next).filter(|&id| id != NOWHERE);
        let onward: Vec<Id> = std::iter::successors(Some(at), next).skip(1).collect();
        let rest = self.travel(&mut state, &onward)?;
        moves.extend(rest.iter().map(|step| step.0));
        let whole = self.puzzle.write_plan(&moves);
        self.puzzle
            .replay(&whole)
            .map_err(|error| Halt::Failed(format!("the audit made a plan that fails its replay: {error}")))?;
        // Two moves may be written as one slide. Slides name their car, so they read alike from any state.
        let tail = whole.strip_prefix(&path).filter(|tail| !tail.starts_with(char::is_numeric));
        let slides = || self.puzzle.write_plan(&moves[moves.len() - rest.len()..]);
        Ok(Example {
            plan: tail.map_or_else(slides, |tail| tail.trim_start().to_owned()),
            path,
            cost: rest.iter().map(|step| step.1).sum(),
            unit: self.puzzle.unit(),
            is_exact: self.places[at as usize].is_exact,
            remark,
        })
    }
}
