//! A place in a plan, which can move both ways.

use std::fmt;

use crate::formats::Level;
use crate::playable::Picture;
use crate::search::{Objective, Tally};

pub(super) struct Playback<'a> {
    start: &'a Level,
    objective: Objective,
    moves: Vec<&'a str>,
    /// How many moves have been made.
    step: usize,
    now: Level,
    tally: Tally,
}

impl<'a> Playback<'a> {
    /// `plan` must be legal and canonical.
    pub(super) fn new(start: &'a Level, plan: &'a str, objective: Objective) -> Self {
        Self {
            start,
            objective,
            moves: start.notation().split(plan),
            step: 0,
            now: start.clone(),
            tally: Tally::default(),
        }
    }

    pub(super) fn length(&self) -> usize {
        self.moves.len()
    }

    pub(super) fn step(&self) -> usize {
        self.step
    }

    pub(super) fn picture(&self) -> Picture {
        self.start.dispatch().picture_after(&self.moves[..self.step])
    }

    /// The level as it stands now.
    pub(super) fn level(&self) -> &Level {
        &self.now
    }

    pub(super) fn seek(&mut self, step: usize) {
        let step = step.min(self.length());
        if step < self.step {
            (self.step, self.now, self.tally) = (0, self.start.clone(), Tally::default());
        }
        let (now, tally) = self.now.dispatch().after(&self.moves[self.step..step]);
        (self.step, self.now) = (step, now);
        self.tally += tally;
    }
}

impl fmt::Display for Playback<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "step {} of {}, {} {}",
            self.step,
            self.length(),
            self.objective.first(),
            self.tally.amount(self.objective)
        )?;
        self.moves[..self.step].last().map_or(Ok(()), |last| write!(formatter, " ({last})"))
    }
}
