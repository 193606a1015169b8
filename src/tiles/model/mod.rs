//! The rules: a [`Level`] plays plans plainly, and [`Tiles`] makes moves quickly.

mod level;
mod puzzle;

pub use level::Level;
pub(super) use level::{BLANK, MAX_SIDE, MAX_WEIGHT, usual_goals};
pub use puzzle::{Move, Position, Tiles};
