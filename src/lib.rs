//! An anytime search engine with plugin heuristics.

pub mod formats;
pub mod grid;
pub mod maze;
pub mod rush_hour;
pub mod search;
pub mod sokoban;
pub mod source;
