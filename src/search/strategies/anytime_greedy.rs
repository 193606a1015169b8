//! Greedy search that goes on after a plan. It prunes on g alone unless the heuristic is admissible.

use super::best_first::{BestFirst, Ending, Formula};
use crate::search::api::{Guarantee, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    Plugin::strategy(
        "anytime-greedy",
        "greedy search that goes on after each plan",
        Guarantee::Proves,
        |run, setup| BestFirst::start(run, setup, Formula::H, Ending::Proof),
    )
}
