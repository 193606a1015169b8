//! `auto` for Rush Hour: `flood` settles a small board before anything else has started.

use super::RushHour;
use crate::search::team::{Member, Team};
use crate::search::{Guarantee, Halt, Plugin, Run, Search, SearchOptions, Setup};

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    // Only the generic strategies have a heuristic, and the switches of `[search]`.
    if setup.heuristic.is_some() || setup.search != SearchOptions::default() {
        return run.search(&setup.under("anytime-astar"));
    }
    if run.puzzle::<RushHour>().level().size() <= 6 {
        return run.search(&setup.under("flood"));
    }
    let members = ["flood", "beam", "anytime-astar"].map(|name| Member::of(run, setup.under(name)));
    Ok(Box::new(Team::new(run, members.into())))
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary = "`flood`, and on a large board searches for plans and bounds beside it";
    Plugin::strategy("auto", summary, Guarantee::Proves, start).by_default()
}
