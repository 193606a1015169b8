//! States that wait to be estimated together.

use crate::search::api::{Heuristic, Puzzle};
use crate::search::runtime::{Cost, effort, prices};

pub(super) struct Batch<P: Puzzle> {
    /// The first `count` are in use. The others are kept for their allocations.
    states: Vec<P::State>,
    count: usize,
    /// Those of the heuristic and of the guide, once the batch has been estimated.
    pub(super) estimates: Option<[Vec<Option<Cost>>; 2]>,
}

impl<P: Puzzle> Batch<P> {
    pub(super) fn new() -> Self {
        Self { states: Vec::new(), count: 0, estimates: None }
    }

    /// Adds the state that a move leads to.
    pub(super) fn add(&mut self, puzzle: &P, parent: &P::State, step: P::Move) {
        match self.states.get_mut(self.count) {
            Some(state) => state.clone_from(parent),
            None => self.states.push(parent.clone()),
        }
        puzzle.apply(&mut self.states[self.count], step);
        self.count += 1;
    }

    /// The states can still be read afterwards, until the next is added. Without a heuristic, estimates are 0.
    pub(super) fn estimate(&mut self, heuristics: [Option<&mut Box<dyn Heuristic<P>>>; 2]) {
        let states = &self.states[..std::mem::take(&mut self.count)];
        effort::spend(states.len() * prices::ESTIMATE);
        self.estimates = Some(heuristics.map(|heuristic| {
            let mut estimates = Vec::with_capacity(states.len());
            if let Some(heuristic) = heuristic {
                heuristic.estimate_all(states, &mut estimates);
            }
            estimates.resize(states.len(), Some(0));
            estimates
        }));
    }

    pub(super) fn state(&self, index: usize) -> &P::State {
        &self.states[index]
    }
}
