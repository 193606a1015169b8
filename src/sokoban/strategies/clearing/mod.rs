//! `clearing`: the fewest pushes on a large level, by searching only its clutter.
//!
//! What drowns A* on such a level is all the orders in which the easy stones can go home. So a stone that
//! can reach a goal free of [`ReducedCosts`] is dealt with at once, in one of two ways:
//!
//! - It vanishes. That never makes a plan dearer, so the cheapest way to clear the board is a lower bound.
//! - It is delivered to a goal that is ripe. That may lose plans, but it finds real ones, often at the bound.

mod clutter;
mod deliverer;
mod dock;
mod routes;

use std::sync::Arc;

use super::finder::{FindStatus, Finder};
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Cost, Guarantee, Halt, Plugin, Progress, Puzzle, Run, Search, Setup, Stride};
use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use clutter::{Clutter, Knowledge, Step};
use deliverer::Deliverer;

/// The widest board, in words.
const WIDEST: usize = 16;

struct Clearing<const N: usize> {
    run: Run,
    knowledge: Knowledge<N>,
    /// The search for the bound, until it has ended, with its effort and the tolls that it has proved.
    bounder: Option<Clutter<N>>,
    spent: Effort,
    proved: Option<Cost>,
    deliverer: Option<Deliverer<N>>,
    /// The tolls of the best plan of its own.
    best: Cost,
}

impl<const N: usize> Clearing<N> {
    fn new(run: &Run, knowledge: Knowledge<N>) -> Result<Self, Halt> {
        Ok(Self {
            run: run.clone(),
            bounder: Some(Clutter::new(&knowledge, 0, &run.budget)?),
            deliverer: Deliverer::new(run, &knowledge)?,
            knowledge,
            spent: 0,
            proved: None,
            best: Cost::MAX,
        })
    }

    /// The least cost of a plan that pays these tolls.
    fn cost(&self, tolls: Cost) -> Cost {
        let (puzzle, start) = (&self.knowledge.puzzle, self.knowledge.puzzle.start_position());
        self.knowledge.tolls.pushes(start.cells(), start.player, tolls)
            * puzzle.least_move_cost(Stride::Leaps)
    }

    fn raise_bound(&mut self, slice: Slice) -> Result<(), Halt> {
        while let Some(bounder) = self.bounder.as_mut().filter(|_| slice.remains()) {
            let step = bounder.step(&mut self.knowledge, None)?;
            match step {
                Step::Going(tolls) | Step::Cleared(_, tolls) if Some(tolls) > self.proved => {
                    self.proved = Some(tolls);
                    self.run.claims().frontier(self.cost(tolls));
                }
                Step::Exhausted => {
                    self.run.claims().no_plan("the stones cannot even be cleared off the board");
                }
                _ => {}
            }
            self.bounder.take_if(|_| !matches!(step, Step::Going(_)));
        }
        Ok(())
    }
}

impl<const N: usize> Search for Clearing<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            self.deliverer.take_if(|deliverer| deliverer.has_given_up());
            let delivering = self.deliverer.as_ref().map(|deliverer| deliverer.spent);
            self.knowledge.grow(self.spent + delivering.unwrap_or(0));
            let (began, turn) = (effort::now(), Slice::new(MILLISECOND / 2));
            if self.bounder.is_some() && delivering.is_none_or(|spent| self.spent <= 3 * spent) {
                self.raise_bound(turn)?;
                self.spent += effort::now() - began;
            } else if let Some(deliverer) =
                self.deliverer.as_mut().filter(|_| self.bounder.is_some() || Some(self.best) > self.proved)
            {
                if let Some((pushes, tolls)) =
                    deliverer.find(&mut self.knowledge, turn, (self.best, self.spent))?
                {
                    self.best = tolls;
                    self.run.incumbent.offer(plan::write(&self.knowledge.puzzle, &pushes));
                }
            } else {
                self.run.incumbent.note_obstacle(
                    "`clearing` bounds only the pushes, and finds plans only where the goals can be filled stone by stone",
                );
                return Ok(Progress::Done);
            }
            self.run.budget.check()?;
        }
        Ok(Progress::Running)
    }

    /// A bound that has stopped rising is seldom met after many tries have failed.
    fn demand(&self) -> f64 {
        let tried = self.deliverer.as_ref().map_or(0, |deliverer| deliverer.spent);
        if self.bounder.is_some() {
            1.0
        } else {
            ((self.spent + 500 * MILLISECOND) as f64 / tried as f64).min(1.0)
        }
    }
}

struct Courier<const N: usize>(Knowledge<N>, Deliverer<N>);

impl<const N: usize> Finder for Courier<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        let Self(knowledge, deliverer) = self;
        if deliverer.has_given_up() {
            return Ok(FindStatus::Over);
        }
        knowledge.grow(deliverer.spent / 2);
        Ok(deliverer
            .find(knowledge, slice, (Cost::MAX, 0))?
            .map_or(FindStatus::Going, |(pushes, _)| FindStatus::Found(pushes)))
    }
}

/// Plans with few pushes, on the levels that allow it.
pub(super) fn finder(run: &Run) -> Result<Option<Box<dyn Finder>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    with_width!(puzzle.board, N => match ReducedCosts::new(&puzzle, &run.budget)? {
        Some(tolls) if const { N <= WIDEST } => {
            let knowledge = Knowledge::<N>::new(run, Arc::new(tolls));
            Ok(Deliverer::new(run, &knowledge)?.map(|deliverer| Box::new(Courier(knowledge, deliverer)) as _))
        }
        _ => Ok(None),
    })
}

fn start(run: &Run, _: &Setup) -> Result<Box<dyn Search>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    with_width!(puzzle.board, N => match ReducedCosts::new(&puzzle, &run.budget)? {
        Some(tolls) if const { N <= WIDEST } => Ok(Box::new(Clearing::new(run, Knowledge::<N>::new(run, Arc::new(tolls)))?)),
        _ => run.search(&Setup::new("astar")),
    })
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "for `pushes` on large levels: a bound, and plans to meet it, from a search in which free stones go home at once";
    Plugin::strategy("clearing", summary, Guarantee::None, start).self_contained()
}
