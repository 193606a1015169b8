//! A level of any puzzle, and what can be done with one without knowing which.

use std::str::FromStr;

use super::OtherLevel;
use crate::playable::{Frame, Notation, Scene, View};
use crate::search::{Objective, PlanError, Tally};
use crate::source::{Source, SourceError};
use crate::{maze, rush_hour, sokoban};

/// A level of any puzzle. `Level::from` makes one of any [`Playable`](crate::playable::Playable) type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Sokoban, in any variant.
    Sokoban(sokoban::Level),
    /// A maze with dots.
    Maze(maze::Level),
    /// Rush Hour.
    RushHour(rush_hour::Level),
    /// Any other puzzle.
    Other(OtherLevel),
}

impl Level {
    /// The name of its puzzle in the registry.
    pub fn puzzle_name(&self) -> &'static str {
        self.dispatch().puzzle_name()
    }

    /// How its plans are cut into moves.
    pub fn notation(&self) -> Notation {
        self.dispatch().notation()
    }

    /// Plays a plan in canonical form with the puzzle's plain rules.
    ///
    /// # Errors
    /// The first illegal move, or what is left to do after the last.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.dispatch().tally(plan)
    }

    /// The board as rows of text after the first `moves` moves of a plan, or before its first illegal one.
    pub fn draw(&self, plan: &str, moves: usize) -> Vec<String> {
        let each = self.notation().split(plan);
        self.dispatch().after(&each[..moves.min(each.len())]).0.dispatch().rows()
    }

    /// The level that some moves leave. They may be in any form that [`read_plan`](Self::read_plan) takes.
    ///
    /// # Errors
    /// The first move that cannot be read or is illegal.
    pub fn after(&self, moves: &str) -> Result<Self, PlanError> {
        let (mut rest, _) = self.dispatch().after(&self.notation().split(&self.read_plan(moves)?));
        if let Self::RushHour(lot) = &mut rest {
            // It is then equal to the same board from a file, whose reader lists the cars in this order.
            lot.cars[1..].sort_by_key(|car| car.at);
        }
        Ok(rest)
    }

    /// The level as a file of its own, if its puzzle [can write one](crate::playable::Playable::file_text).
    pub fn file_text(&self) -> Option<String> {
        self.dispatch().file_text()
    }

    /// The level as the page draws it.
    pub fn scene(&self) -> Scene {
        Scene { puzzle: self.puzzle_name(), ..self.dispatch().scene() }
    }

    /// What each move of a legal plan changes in the [`scene`](Self::scene). It is `None` for the built-in puzzles: the
    /// page reads their plans itself, which can be very long.
    pub fn frames(&self, plan: &str, objective: Objective) -> Option<Vec<Frame>> {
        self.is_other().then(|| self.dispatch().frames(plan, objective))
    }

    /// The level as scripts and other languages see it.
    pub fn view(&self, objective: Objective) -> View {
        self.dispatch().view(objective)
    }

    pub(super) fn is_other(&self) -> bool {
        matches!(self, Self::Other(_))
    }

    /// The canonical form of a plan that may be wrapped, run-length encoded, all in one case, in words or in
    /// CSV, or may drive the red car off the board. Its moves are legal, but need not solve the level. The moves
    /// after SOK's `*` were taken back, and count only if it takes them to solve the level.
    ///
    /// # Errors
    /// The first move that cannot be read or is illegal.
    pub fn read_plan(&self, text: &str) -> Result<String, PlanError> {
        let saved_game = text.split_once('*').filter(|_| !self.is_other());
        let Some((played, undone)) = saved_game else { return self.read_moves(text) };
        let solving = |moves: &str| self.read_moves(moves).ok().filter(|plan| self.replay(plan).is_ok());
        solving(played)
            .or_else(|| solving(&[played, undone].concat()))
            .map_or_else(|| self.read_moves(played), Ok)
    }

    fn read_moves(&self, text: &str) -> Result<String, PlanError> {
        let plan = self.dispatch().respell(text)?;
        match self.replay(&plan) {
            Ok(_) | Err(PlanError::Unfinished(_)) => Ok(plan),
            Err(illegal) => Err(illegal),
        }
    }
}

/// Reads the first level of a text in any format.
impl FromStr for Level {
    type Err = SourceError;

    fn from_str(text: &str) -> Result<Self, SourceError> {
        Ok(super::level(&Source::new("text", text), 1)?.level)
    }
}
