//! Why a level has no plan, in terms that a player can check on the board.

use super::Run;
use crate::grid::Point;
use crate::search::runtime::Halt;
use crate::search::runtime::effort::Effort;

/// A longer list of squares would not be read. The board marks them all.
const MOST_LISTED: usize = 8;

/// Looks for the cause on a level that is proved unsolvable, with so much effort for any searches of its own.
pub type Diagnose = fn(&Run, Effort) -> Result<Option<Diagnosis>, Halt>;

/// Why a level has no plan.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The cause, as a sentence without its capital and its full stop.
    pub reason: String,
    /// The squares of the pieces and goals that it is about.
    pub at_fault: Vec<Point>,
}

/// `row 2, column 3; row 2, column 4; and row 5, column 1`, counted from 1.
pub(crate) fn list_squares(points: &[Point]) -> String {
    let square = |point: &Point| format!("row {}, column {}", point.y + 1, point.x + 1);
    let mut squares: Vec<String> = points.iter().take(MOST_LISTED).map(square).collect();
    if points.len() > MOST_LISTED {
        squares.push(format!("{} more", points.len() - MOST_LISTED));
    }
    match squares.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [first, second] => format!("{first} and {second}"),
        [others @ .., last] => format!("{}; and {last}", others.join("; ")),
    }
}
