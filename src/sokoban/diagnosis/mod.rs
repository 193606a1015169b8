//! Why a level has no plan: the stones and goals at fault.
//!
//! It runs after the proof, so it changes no search and no verdict. The plainest cause comes first: a stone that is
//! `frozen` or out of reach, then a dead square or a `shortage` of goals, and last a `subset` of the stones that a
//! search shows to have no plan.

mod frozen;
mod shortage;
mod subset;

use crate::grid::Point;
use crate::search::effort::Effort;
use crate::search::{Diagnosis, Halt, Run, list_squares};
use crate::sokoban::model::Sokoban;

pub(crate) fn diagnose(run: &Run, effort: Effort) -> Result<Option<Diagnosis>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if puzzle.level().stones().len() > puzzle.level().goals().len() {
        // No stone is more at fault than another, and the proof has said so.
        return Ok(None);
    }
    if let Some(found) = frozen::diagnose(&puzzle) {
        return Ok(Some(found));
    }
    let searcher = subset::Searcher::new(run, &puzzle, effort);
    let cause = match shortage::diagnose(&puzzle, &run.budget)? {
        None => searcher.diagnose()?,
        found => found,
    };
    let Some(Cause { mut diagnosis, stones }) = cause else { return Ok(None) };
    // So far the stones that can never move have counted as walls, but a player would not see them so.
    let obstacles = if stones.is_empty() { Vec::new() } else { searcher.obstacles(&stones)? };
    if !obstacles.is_empty() {
        diagnosis.reason =
            format!("{}, given that {} can never move", diagnosis.reason, named("stone", &obstacles));
        diagnosis.at_fault.extend(obstacles);
    }
    Ok(Some(diagnosis))
}

struct Cause {
    diagnosis: Diagnosis,
    /// The movable stones that have no plan, in reading order; none if the cause lies with the goals.
    stones: Vec<Point>,
}

/// `the stone in row 2, column 3`, or `the 2 stones in ...`.
fn named(noun: &str, points: &[Point]) -> String {
    match points.len() {
        1 => format!("the {noun} in {}", list_squares(points)),
        count => format!("the {count} {noun}s in {}", list_squares(points)),
    }
}
