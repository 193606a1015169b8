//! Greedy best-first search.

use super::best_first::{BestFirst, Ending, Formula};
use crate::search::api::{Guarantee, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    Plugin::strategy(
        "greedy",
        "the lowest estimate first, until a plan is found",
        Guarantee::FindsPlan,
        |run, setup| BestFirst::start(run, setup, Formula::H, Ending::FirstPlan),
    )
}
