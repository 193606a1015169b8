//! Anytime weighted A*. It keeps its tree from one weight to the next, and prunes on g + h.
//!
//! With one weight it is AWA* (Hansen and Zhou, 2007), but tests for the goal as a node is generated. With a schedule it
//! leaves reopened nodes to the next weight, as `arastar` does, and adds the guide, the tie-breaks and the other switches.

use anystar::search::{Guarantee, Halt, Opt, OptKind, Run, Search, Setup, Strategy, Value};

use super::best_first::{BestFirst, Ending, Formula};

const WEIGHTS: Opt = Opt::new(
    "weights",
    OptKind::Numbers { default: &[5.0, 3.0, 2.0, 1.5, 1.0], min: 1.0, max: 1e6 },
    "the factors on h, each used until it can give no cheaper plan",
);
const WEIGHT: Opt = Opt::new(
    "weight",
    OptKind::Number { default: 0.0, min: 0.0, max: 1e6 },
    "one factor, 1 or more, for the whole search; 0 leaves it to `weights`",
);

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let options = &setup.strategy.options;
    let has_schedule = options.get(&WEIGHTS) != WEIGHTS.default_value();
    let weights = match options.get(&WEIGHT) {
        Value::Number(0.0) => options.numbers(&WEIGHTS),
        Value::Number(weight @ 1.0..) if !has_schedule => vec![weight],
        _ => {
            return Err(Halt::Failed(
                "`anytime-astar` takes either `weights` or one `weight` of 1 or more".to_owned(),
            ));
        }
    };
    BestFirst::start(run, setup, Formula::Weighted(weights), Ending::TrustEstimate)
}

pub(super) fn strategy() -> Strategy {
    let summary = "weighted A* that goes on after each plan, with one weight or a falling schedule";
    Strategy::new("anytime-astar", summary, Guarantee::Proves, start)
        .with_option(&WEIGHTS)
        .with_option(&WEIGHT)
}
