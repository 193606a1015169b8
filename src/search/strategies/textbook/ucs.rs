//! Uniform-cost search, which is Dijkstra's algorithm.

use anystar::search::{Guarantee, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

pub(super) fn strategy() -> Strategy {
    Strategy::new("ucs", "uniform-cost search: the cheapest path first", Guarantee::Proves, |run, setup| {
        BestFirst::start(run, setup, Formula::G, Ending::FirstPlan)
    })
}
