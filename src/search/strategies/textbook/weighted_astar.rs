//! Weighted A*. With an admissible heuristic, its plan costs at most the weight times the optimum.

use anystar::search::{Guarantee, Opt, OptKind, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

const WEIGHT: Opt =
    Opt::new("weight", OptKind::Number { default: 2.0, min: 1.0, max: 1e6 }, "the factor on h");

pub(super) fn strategy() -> Strategy {
    let summary = "the lowest g + weight * h first, until a plan is found";
    Strategy::new("weighted-astar", summary, Guarantee::FindsPlan, |run, setup| {
        let weight = setup.strategy.options.number(&WEIGHT);
        BestFirst::start(run, setup, Formula::Weighted(vec![weight]), Ending::FirstPlan)
    })
    .with_option(&WEIGHT)
}
