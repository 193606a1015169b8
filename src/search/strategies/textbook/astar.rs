//! A*. It reopens nodes, so a heuristic need be admissible but not consistent.

use anystar::search::{Guarantee, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

pub(super) fn strategy() -> Strategy {
    Strategy::new(
        "astar",
        "A*: the lowest g + h first; optimal with an admissible heuristic",
        Guarantee::Proves,
        |run, setup| BestFirst::start(run, setup, Formula::Weighted(vec![1.0]), Ending::FirstPlan),
    )
}
