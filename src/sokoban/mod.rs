//! Sokoban.

mod level;

pub use level::{Level, Stone};
