//! Greedy search that goes on after a plan. It prunes on g alone unless the heuristic is admissible.

use anystar::search::{Guarantee, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

pub(super) fn strategy() -> Strategy {
    Strategy::new(
        "anytime-greedy",
        "greedy search that goes on after each plan",
        Guarantee::Proves,
        |run, setup| BestFirst::start(run, setup, Formula::H, Ending::Proof),
    )
}
