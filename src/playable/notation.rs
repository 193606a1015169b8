//! From the text of a plan to its moves.

use crate::grid::{Direction, Point};
use crate::search::{PlanError, Puzzle, Stride};

/// How a plan is cut into its moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// One character for each move, as in `rrUl`.
    Letters,
    /// One word for each move, with a blank between two, as in `CL3 XR2`.
    Words,
}

impl Notation {
    /// The moves of a plan in canonical form.
    pub fn split(self, plan: &str) -> Vec<&str> {
        match self {
            Self::Letters => plan.matches(|_| true).collect(),
            Self::Words => plan.split_whitespace().collect(),
        }
    }

    /// What stands between two moves.
    pub const fn separator(self) -> &'static str {
        match self {
            Self::Letters => "",
            Self::Words => " ",
        }
    }

    pub(super) fn tidy(self, text: &str) -> String {
        text.replace(',', " ").split_whitespace().collect::<Vec<_>>().join(self.separator())
    }

    /// Finds each move of a plan as the one after which the puzzle writes the same text so far.
    pub(super) fn retrace<P: Puzzle>(self, puzzle: &P, plan: &str) -> Vec<P::Move> {
        let (words, mut state, mut made) = (self.split(plan), puzzle.start(), Vec::new());
        while made.len() < words.len() {
            let (so_far, mut legal) = (words[..=made.len()].join(self.separator()), Vec::new());
            puzzle.moves(&state, Stride::Steps, &mut legal);
            let is_next = |&step: &P::Move| puzzle.write_plan(&[&made[..], &[step]].concat()) == so_far;
            let Some(step) = legal.into_iter().map(|(step, _)| step).find(is_next) else { break };
            puzzle.apply(&mut state, step);
            made.push(step);
        }
        made
    }
}

/// The letters of a plan of the four directions as people type it: wrapped, run-length encoded or in words.
///
/// # Errors
/// The first move that cannot be read.
pub fn read_letters(text: &str) -> Result<String, PlanError> {
    Ok(crate::formats::typed_plans::read_letters(text)?.to_ascii_lowercase())
}

/// The moves that take one thing after another, the player or a car, so many squares in a direction.
pub(crate) fn follow<P: Puzzle>(
    puzzle: &P,
    trips: impl Iterator<Item = (usize, Direction, usize)>,
    place: impl Fn(&P::State, usize) -> Option<Point>,
) -> Vec<P::Move> {
    let (mut state, mut moves) = (puzzle.start(), Vec::new());
    let travel = |(thing, direction, squares)| {
        let target = (0..squares).try_fold(place(&state, thing)?, |point, _| point.step(direction));
        let parent = state.clone();
        moves.clear();
        puzzle.moves(&parent, Stride::Steps, &mut moves);
        moves.iter().map(|&(step, _)| step).find(|&step| {
            state.clone_from(&parent);
            puzzle.apply(&mut state, step);
            place(&state, thing) == target
        })
    };
    trips.map_while(travel).collect()
}

/// The moves that take the `player` along a plan of the letters `lurd`.
pub(crate) fn follow_letters<P: Puzzle>(
    puzzle: &P,
    plan: &str,
    player: fn(&P, &P::State) -> Point,
) -> Vec<P::Move> {
    let steps = plan.chars().filter_map(Direction::from_letter).map(|direction| (0, direction, 1));
    follow(puzzle, steps, |state, _| Some(player(puzzle, state)))
}
