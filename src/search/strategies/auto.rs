//! `auto`: a portfolio that adds the user's parts to those of its members, and so is never much weaker for them.
//!
//! `configs/auto.toml` has its options for each built-in puzzle.

use crate::search::api::{Bounds, Guarantee, Opt, OptKind, Run, Search, Setup, Strategy, YourParts};
use crate::search::runtime::Halt;
use crate::search::schedule::{Member, Portfolio};

const MEMBERS: Opt = Opt::new(
    "members",
    OptKind::Members { default: &["anytime-astar"] },
    "the strategies, with their parts and terms; for the built-in puzzles, those of the preset `auto`",
);
const SCHEDULE: Opt = Opt::new(
    "schedule",
    OptKind::Word { default: "side-by-side", choices: &["side-by-side", "in-turns"] },
    "whether members run side by side with a thread each, or take turns with all the threads",
);

const HOW_TO_SEE_ALONE: &str =
    "`auto` adds your parts to its own; to see them alone, name a strategy, as in `-s astar`";

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    // Only the generic strategies keep within bounds.
    if setup.search.bound != Bounds::default() {
        return run.search(&setup.under("anytime-astar"));
    }
    let (options, chosen) = (&setup.strategy.options, run.model.without_defaults(setup));
    if chosen.has_own_parts() {
        run.incumbent.remark(HOW_TO_SEE_ALONE);
    }
    let with_chosen_parts = |member: Setup| match member.terms.your_parts {
        YourParts::Added => Some(run.model.with_added(member, &chosen)),
        YourParts::Alone => chosen.has_own_parts().then(|| Setup {
            terms: member.terms.clone(),
            ..chosen.under(member.strategy.clone()).within(&member)
        }),
    };
    let members: Vec<Setup> =
        run.suited(options.members(&MEMBERS))?.into_iter().filter_map(with_chosen_parts).collect();
    if let [only] = members.as_slice()
        && !only.terms.limits_it()
    {
        return run.search(only);
    }
    let single = Run { threads: 1, ..run.clone() };
    let (for_members, for_portfolio) =
        if options.text(&SCHEDULE) == "side-by-side" { (&single, run) } else { (run, &single) };
    let members = members.into_iter().map(|member| Member::of(for_members, member));
    Ok(Box::new(Portfolio::new(for_portfolio, members.collect::<Result<_, _>>()?)))
}

pub(super) fn strategy() -> Strategy {
    let summary = "a quick plan, then better ones, then the proof, by the members that suit the level";
    let mut auto =
        Strategy::new("auto", summary, Guarantee::Proves, start).with_option(&MEMBERS).with_option(&SCHEDULE);
    auto.about.is_default = true;
    auto
}
