//! `auto` for Rush Hour. `flood` settles a small board alone.
//!
//! On a large one, `shorten` finds the plans and `relax` works towards the proof. `flood` and a greedy
//! `relax` are there for crowded boards, whose exit a random drive does not find.

use super::{relax, shorten};
use crate::rush_hour::model::RushHour;
use crate::search::schedule::{Member, Portfolio};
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
    let members = vec![
        member(Choice::from("shorten").with(shorten::RESTARTS.name, Value::Integer(1000)), 0.2, 1.0, 0.25),
        member("relax".into(), 1.0, 1.0, 1.0),
        member("flood".into(), 0.3, 0.5, 0.1),
        member(Choice::from("relax").with(relax::WEIGHT.name, Value::Number(2.0)), 0.2, 0.5, 0.0),
    ];
    Ok(Box::new(Portfolio::new(run, members)))
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary =
        "`flood` on a small board; on a large one `shorten` for plans, beside `relax` for the proof";
    Plugin::strategy("auto", summary, Guarantee::Proves, start).by_default()
}
