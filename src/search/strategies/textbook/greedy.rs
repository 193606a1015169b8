//! Greedy best-first search.

use anystar::search::{Guarantee, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

pub(super) fn strategy() -> Strategy {
    Strategy::new(
        "greedy",
        "the lowest estimate first, until a plan is found",
        Guarantee::FindsPlan,
        |run, setup| BestFirst::start(run, setup, Formula::H, Ending::FirstPlan),
    )
}
