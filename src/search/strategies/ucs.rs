//! Uniform-cost search, which is Dijkstra's algorithm.

use super::best_first::{BestFirst, Ending, Formula};
use crate::search::api::{Guarantee, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    Plugin::strategy(
        "ucs",
        "uniform-cost search: the cheapest path first",
        Guarantee::Proves,
        |run, setup| BestFirst::start(run, setup, Formula::G, Ending::FirstPlan),
    )
}
