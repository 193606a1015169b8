//! Sliding tiles: the 8-puzzle, the 15-puzzle, and any other rectangle up to 16x16.
//!
//! A [`Level`] is what a file describes, and [`Tiles`] is that level ready for a search. Beside the generic strategies,
//! `row-by-row` gives any board a plan at once, `descent` finds short plans on large boards, and `shorten` improves a plan
//! stretch by stretch.
//!
//! To write a heuristic, start at the [`toolkit`]. This folder uses only the public API, so it is also the model for a
//! puzzle of your own.

mod model;
mod reader;
mod registration;
mod strategies;
pub mod toolkit;

pub use model::{Level, Move, Position, Tiles};
