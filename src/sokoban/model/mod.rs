//! The game: from a level as its file has it to positions, moves and plans.
//!
//! A [`Level`] has the plain rules. The [`Board`] numbers its squares, and [`Sokoban`] is the puzzle on that board.
//! A [`Position`] changes by a [`Move`] or a [`MacroMove`], is stored by its `encoding`, and `plan` writes the letters.

mod board;
mod cache;
mod encoding;
mod excerpt;
mod level;
mod macro_moves;
mod moves;
pub(crate) mod plan;
mod position;
mod puzzle;
mod targets;
mod terrains;

pub(crate) use board::{Board, CellSet, WALL, contains, held_stones};
use cache::Cache;
use encoding::Encoding;
pub(crate) use encoding::replace_in_order;
pub(crate) use excerpt::Excerpt;
pub use level::{Level, Stone};
pub(crate) use macro_moves::{Hop, MacroMove, has_too_many_moves, price_of_a_pass, pushes_for};
pub use position::{Move, Position};
pub use puzzle::Sokoban;
pub(crate) use puzzle::Traits;
