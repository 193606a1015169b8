//! A*. It reopens nodes, so a heuristic need be admissible but not consistent.

use super::best_first::{BestFirst, Ending, Formula};
use crate::search::api::{Guarantee, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    Plugin::strategy(
        "astar",
        "A*: the lowest g + h first; optimal with an admissible heuristic",
        Guarantee::Proves,
        |run, setup| BestFirst::start(run, setup, Formula::Weighted(vec![1.0]), Ending::FirstPlan),
    )
}
