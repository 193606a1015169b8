//! The strategies that work on any puzzle: those of the `textbook`, and three that run others as their members.

mod auto;
mod portfolio;
mod prover;
mod textbook;

use crate::search::api::{Plugin, Puzzle, Strategy};

pub(crate) fn for_any_puzzle() -> Vec<Strategy> {
    let mut all = textbook::strategies();
    all.extend([portfolio::strategy(), prover::strategy(), auto::strategy()]);
    all
}

/// The one condition that every puzzle has.
pub(crate) fn first<P: Puzzle>() -> Plugin<P> {
    Plugin::condition("first", "the search stops at its first plan", |_, run| run.incumbent.stops_at_first())
}
