//! The rules: a [`Level`] plays plans plainly, and [`Grid`] makes moves quickly, by single steps or by `jumps`.

mod heading;
mod jumps;
mod level;
mod map;
mod puzzle;
mod steps;

pub use level::Level;
pub(super) use level::read_leg;
pub use map::Map;
pub(super) use map::{MAX_COST, MAX_SIDE, Terrain};
pub use puzzle::{Grid, Move, Position};
