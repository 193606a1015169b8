//! `auto` for Rush Hour. `flood` settles a small board alone.
//!
//! On a large one, `relax` works towards the proof. Greedier searches find the first plans, and `shorten`
//! improves them.

use super::{RushHour, relax};
use crate::search::team::{Member, Team};
use crate::search::{Choice, Guarantee, Halt, Plugin, Run, Search, SearchOptions, Setup, Value};

/// Up to this size no board has more states than a flood gets through in a blink.
const SMALL: usize = 6;

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    // Only the generic strategies have all the switches of `[search]`.
    if setup.search != SearchOptions::default() {
        return run.search(&setup.under("anytime-astar"));
    }
    if run.puzzle::<RushHour>().level().size() <= SMALL {
        let is_plain = setup.heuristic.is_none() && setup.deadlocks.is_none() && setup.pruning.is_none();
        return run.search(&setup.under(if is_plain { "flood" } else { "anytime-astar" }));
    }
    // A member, with its part of the memory, and of the time before and after the first plan.
    let member = |choice: Choice, memory, before: f64, after: f64| {
        let incumbent = run.incumbent.clone();
        Member::of(&run.portion(memory), setup.under(choice))
            .with_share(move || if incumbent.cost().is_none() { before } else { after })
    };
    let greedy = |weight| Choice::from("relax").with(relax::WEIGHT.name, Value::Number(weight));
    let members = vec![
        member("relax".into(), 1.0, 1.0, 1.0),
        member(greedy(1.5), 0.2, 0.5, 0.15),
        member(greedy(3.0), 0.2, 0.5, 0.0),
        member("flood".into(), 0.1, 0.3, 0.0),
        member("beam".into(), 0.2, 0.5, 0.05),
        member("shorten".into(), 0.2, 0.0, 0.3),
    ];
    Ok(Box::new(Team::new(run, members)))
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary =
        "`flood` on a small board; on a large one `relax`, beside searches for quick and shorter plans";
    Plugin::strategy("auto", summary, Guarantee::Proves, start).by_default()
}
