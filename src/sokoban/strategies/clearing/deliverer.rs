//! The search for real plans. It starts again from time to time, with other goals first and in more or
//! less of a hurry.

use super::clutter::{Clutter, Knowledge, State, Step};
use super::dock::Dock;
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Budget, Cost, Halt, Run};
use crate::sokoban::model::{Move, Sokoban, pushes_for};

const NOISES: [u32; 4] = [0, 3, 100, 12];
const HASTES: [Cost; 5] = [4, 1, 0, 16, 2];

pub(super) struct Deliverer<const N: usize> {
    dock: Dock<N>,
    search: Option<Clutter<N>>,
    attempts: usize,
    /// How many tries in a row have run out of positions.
    failures: usize,
    pub(super) spent: Effort,
    started: Effort,
    random: fastrand::Rng,
    budget: Budget,
}

impl<const N: usize> Deliverer<N> {
    /// `None` if the stones are not alike, or cannot be delivered one after another.
    pub(super) fn new(run: &Run, knowledge: &Knowledge<N>) -> Result<Option<Self>, Halt> {
        if knowledge.puzzle.is_restricted() {
            return Ok(None);
        }
        let (random, budget) = (fastrand::Rng::with_seed(run.seed), run.budget.clone());
        let dock = Dock::new(&knowledge.puzzle, &knowledge.tolls, &budget)?;
        Ok(dock.map(|dock| Self {
            dock,
            search: None,
            attempts: run.seed as u8 as usize,
            failures: 0,
            spent: 0,
            started: 0,
            random,
            budget,
        }))
    }

    /// Looks for a plan with tolls below `ceiling`, and gives its pushes and tolls. A try may last
    /// `patience` longer than usual.
    pub(super) fn find(
        &mut self,
        knowledge: &mut Knowledge<N>,
        slice: Slice,
        (ceiling, patience): (Cost, Effort),
    ) -> Result<Option<(Vec<Move>, Cost)>, Halt> {
        let began = effort::now();
        self.search.take_if(|_| self.spent - self.started > 10 * MILLISECOND + self.started / 2 + patience);
        let mut search = match self.search.take() {
            Some(search) => search,
            None => self.next_attempt(knowledge)?,
        };
        search.ceiling = ceiling;
        let found = loop {
            match search.step(knowledge, Some(&mut self.dock))? {
                Step::Going(_) if slice.remains() => {}
                Step::Going(_) => {
                    self.search = Some(search);
                    break None;
                }
                Step::Exhausted => {
                    self.failures += 1;
                    break None;
                }
                Step::Cleared(id, tolls) => {
                    break pushes_along(&knowledge.puzzle, &search.path(id)).zip(Some(tolls));
                }
            }
        };
        self.failures = if found.is_some() { 0 } else { self.failures };
        effort::spend(1000);
        self.spent += effort::now() - began;
        Ok(found)
    }

    /// Whether every mix of tastes has run out of positions.
    pub(super) fn has_given_up(&self) -> bool {
        self.failures >= NOISES.len() * HASTES.len()
    }

    fn next_attempt(&mut self, knowledge: &Knowledge<N>) -> Result<Clutter<N>, Halt> {
        let attempt = self.attempts;
        (self.attempts, self.started) = (attempt + 1, self.spent);
        self.dock.shuffle(&knowledge.tolls, NOISES[attempt % NOISES.len()], &mut self.random);
        Clutter::new(knowledge, HASTES[attempt % HASTES.len()], &self.budget)
    }
}

fn pushes_along<const N: usize>(puzzle: &Sokoban, path: &[State<N>]) -> Option<Vec<Move>> {
    let hop = |pair: &[State<N>]| {
        let [before, after] = [pair[0], pair[1]].map(|state| state.loose | state.filled);
        Some(((before - after).first()?, (after - before).first()?, pair[1].player))
    };
    pushes_for::<N>(puzzle, path.windows(2).filter_map(hop))
}
