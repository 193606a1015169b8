//! Weighted A*. With an admissible heuristic, its plan costs at most the weight times the optimum.
//!
//! The priorities `xdp` and `xup` (Chen and Sturtevant, 2019) keep the same factor, and spend it unevenly along the path.

use anystar::search::{Guarantee, Opt, OptKind, Strategy};

use super::best_first::{BestFirst, Ending, Formula};

const WEIGHT: Opt =
    Opt::new("weight", OptKind::Number { default: 2.0, min: 1.0, max: 1e6 }, "the factor on h");

const PRIORITY: Opt = Opt::new(
    "priority",
    OptKind::Word { default: "linear", choices: &["linear", "xdp", "xup"] },
    "`linear` is g + weight * h; `xdp` keeps nearly optimal near the start, and `xup` near the goal",
);

/// The convex downward parabola. Like the next, it is the paper's times the weight, so that a goal's priority is its g.
fn xdp(g: f64, h: f64, weight: f64) -> f64 {
    (g + (2.0 * weight - 1.0) * h + ((g - h).powi(2) + 4.0 * weight * g * h).sqrt()) / 2.0
}

/// The convex upward parabola.
fn xup(g: f64, h: f64, weight: f64) -> f64 {
    (g + h + ((g + h).powi(2) + 4.0 * weight * (weight - 1.0) * h * h).sqrt()) / 2.0
}

pub(super) fn strategy() -> Strategy {
    let summary = "the lowest g + weight * h first, until a plan is found";
    Strategy::new("weighted-astar", summary, Guarantee::FindsPlan, |run, setup| {
        let weight = setup.strategy.options.number(&WEIGHT);
        let formula = match setup.strategy.options.text(&PRIORITY).as_str() {
            "xdp" => Formula::Curved(xdp, weight),
            "xup" => Formula::Curved(xup, weight),
            _ => Formula::Weighted(vec![weight]),
        };
        BestFirst::start(run, setup, formula, Ending::FirstPlan)
    })
    .with_option(&WEIGHT)
    .with_option(&PRIORITY)
}
