//! The game. A [`Level`] has the plain rules, the [`Board`] keeps its rows and columns as bit masks, and
//! [`RushHour`] is the puzzle on that board.

mod board;
mod endings;
mod level;
mod puzzle;

pub(super) use board::{Board, COLUMNS};
pub use board::{Move, Position};
pub use board::{RED, Track};
pub use level::{Car, Level};
pub(crate) use level::{EXIT_MARK, split_move};
pub use puzzle::RushHour;
