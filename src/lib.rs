//! An anytime search engine with plugin heuristics.

pub mod grid;
pub mod search;
pub mod sokoban;
