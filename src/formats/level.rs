//! A level of any built-in puzzle, and plans for it as people write them.

use std::str::FromStr;

use super::{runs, spelled_plans};
use crate::grid::Direction;
use crate::rush_hour::split_move;
use crate::search::{PlanError, Tally};
use crate::source::{Source, SourceError};
use crate::{maze, rush_hour, sokoban};

/// The most moves that a plan may expand to.
const MAX_MOVES: usize = 64_000_000;

/// A level of one of the built-in puzzles.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Sokoban, in any variant.
    Sokoban(sokoban::Level),
    /// A maze with dots.
    Maze(maze::Level),
    /// Rush Hour.
    RushHour(rush_hour::Level),
}

impl Level {
    /// Plays a plan in canonical form with the puzzle's plain rules.
    ///
    /// # Errors
    /// The first illegal move, or what is left to do after the last.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        match self {
            Self::Sokoban(level) => level.replay(plan),
            Self::Maze(level) => level.replay(plan),
            Self::RushHour(level) => level.replay(plan),
        }
    }

    /// The board as rows of text after the first `moves` moves of a plan, or before its first illegal one.
    pub fn draw(&self, plan: &str, moves: usize) -> Vec<String> {
        match self {
            Self::Sokoban(level) => level.draw(plan, moves),
            Self::Maze(level) => level.draw(plan, moves),
            Self::RushHour(level) => level.draw(plan, moves),
        }
    }

    /// What stands between two moves of a plan.
    #[cfg(feature = "cli")]
    pub(crate) fn separator(&self) -> &'static str {
        if matches!(self, Self::RushHour(_)) { " " } else { "" }
    }

    /// The level that these legal moves leave, and what they count.
    #[cfg(feature = "cli")]
    pub(crate) fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let letters = moves.iter().flat_map(|letter| letter.chars());
        match self {
            Self::Sokoban(level) => {
                let position = level.start().after(letters);
                (Self::Sokoban(position.level()), position.tally)
            }
            Self::Maze(level) => {
                (Self::Maze(level.start().after(letters).level()), Tally::of_moves(moves.len() as u64))
            }
            Self::RushHour(level) => {
                let position = level.start().after(moves.iter().copied());
                (Self::RushHour(position.level()), position.tally)
            }
        }
    }

    /// The canonical form of a plan that may be wrapped, run-length encoded, all in one case, in words or in
    /// CSV, or may drive the red car off the board. Its moves are legal, but need not solve the level. The moves
    /// after SOK's `*` were taken back, and count only if it takes them to solve the level.
    ///
    /// # Errors
    /// The first move that cannot be read or is illegal.
    pub fn read_plan(&self, text: &str) -> Result<String, PlanError> {
        let Some((played, undone)) = text.split_once('*') else { return self.read_moves(text) };
        let solving = |moves: &str| self.read_moves(moves).ok().filter(|plan| self.replay(plan).is_ok());
        solving(played)
            .or_else(|| solving(&[played, undone].concat()))
            .map_or_else(|| self.read_moves(played), Ok)
    }

    fn read_moves(&self, text: &str) -> Result<String, PlanError> {
        let plan = match self {
            Self::Sokoban(level) => mark_pushes(level, read_letters(text)?)?,
            Self::Maze(_) => read_letters(text)?.to_ascii_lowercase(),
            Self::RushHour(level) => read_slides(level, text)?,
        };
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

fn read_letters(text: &str) -> Result<String, PlanError> {
    let spelled = spelled_plans::letters(text).transpose()?;
    let text = spelled.as_deref().unwrap_or(text);
    let packed: String = text.chars().filter(|&symbol| !symbol.is_whitespace() && symbol != ',').collect();
    let mut letters = String::new();
    match runs::expand(&packed, MAX_MOVES, &mut letters) {
        Ok(()) => Ok(letters),
        Err(fault) => Err(PlanError::Illegal {
            number: letters.len() + 1,
            reason: format!("cannot be read: {}", fault.describe(&format!("{MAX_MOVES} moves"))),
        }),
    }
}

/// A plan in both cases already says which moves push, and is held to that.
fn mark_pushes(level: &sokoban::Level, plan: String) -> Result<String, PlanError> {
    if plan.contains(['L', 'U', 'R', 'D']) && plan.contains(['l', 'u', 'r', 'd']) {
        return Ok(plan);
    }
    let mut position = level.start();
    let mark = |letter: char| {
        let pushes = Direction::from_letter(letter).and_then(|way| position.stone_ahead(way)).is_some();
        let letter = if pushes { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() };
        position.play(letter).map(|()| letter)
    };
    plan.chars().map(mark).collect()
}

fn read_slides(level: &rush_hour::Level, text: &str) -> Result<String, PlanError> {
    let spelled = spelled_plans::slides(text).transpose()?;
    let text = spelled.as_deref().unwrap_or(text);
    let words = text.split(|symbol: char| symbol.is_whitespace() || ",.".contains(symbol));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let (mut position, mut plan) = (level.start(), Vec::new());
    while let Some(word) = words.next() {
        let mut word = respell(level, word).unwrap_or_else(|| word.to_owned());
        if let (None, Some((label, way, distance))) = (words.peek(), split_move(&word))
            && (label, way) == (&level.cars()[0].label, level.exit())
        {
            match distance.min(position.distance_to_exit()) {
                0 => break,
                to_the_edge => word = format!("{label}{}{to_the_edge}", way.letter().to_ascii_uppercase()),
            }
        }
        position.play(&word)?;
        plan.push(word);
    }
    Ok(plan.join(" "))
}

/// The canonical spelling of a move such as `cl3`, or `C-3` with a sign for its direction.
fn respell(level: &rush_hour::Level, word: &str) -> Option<String> {
    let named = word.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    let distance: usize = word[named.len()..].parse().ok()?;
    let mut label = named.chars();
    let (way, label) = (label.next_back()?, label.as_str());
    let exact = level.cars().iter().find(|car| car.label == label);
    let car = exact.or_else(|| level.cars().iter().find(|car| car.label.eq_ignore_ascii_case(label)))?;
    let way = match (way, car.horizontal) {
        ('-', true) => 'L',
        ('+', true) => 'R',
        ('-', false) => 'U',
        ('+', false) => 'D',
        _ => way.to_ascii_uppercase(),
    };
    Some(format!("{}{way}{distance}", car.label))
}
