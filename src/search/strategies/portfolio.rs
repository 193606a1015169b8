//! Several strategies at once, on threads or in turns, with one incumbent and one budget.

use crate::search::api::{Guarantee, Opt, OptKind, Run, Search, Setup, Strategy};
use crate::search::runtime::Halt;
use crate::search::schedule::{Member, Portfolio};

const MEMBERS: Opt = Opt::new(
    "members",
    OptKind::Members { default: &["greedy", "anytime-astar", "beam"] },
    "the strategies, each with any parts of its own; it takes the others from the configuration",
);

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let members = run.suited(setup.strategy.options.members(&MEMBERS))?;
    // Each member has a seed of its own, so that two of a kind do not do the same work.
    let members = members.into_iter().zip(0..).map(|(member, place)| {
        Member::of(
            &Run { seed: run.seed.wrapping_add(place), threads: 1, ..run.clone() },
            member.within(setup),
        )
    });
    Ok(Box::new(Portfolio::new(run, members.collect::<Result<_, _>>()?)))
}

pub(super) fn strategy() -> Strategy {
    let summary = "several strategies at once, sharing their plans, their bounds and the limits";
    Strategy::new("portfolio", summary, Guarantee::Proves, start).with_option(&MEMBERS)
}
