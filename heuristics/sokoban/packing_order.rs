//! Progress along a packing order: which goal to fill next, and where to park a stone on the way.
//!
//! The order comes from a backward search, as in `fess`. It sees that a goal at the back must be filled before one at
//! the front, which no sum of distances does.

use anystar::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};
use anystar::sokoban::{Position, Sokoban, toolkit};

const ORDER: Opt = Opt::new(
    "order",
    OptKind::Integer { default: 0, min: 0, max: 1_000_000 },
    "which order to follow: 0 is the one that suits most levels, and any other number draws one at random",
);
const OUT_OF_PLAN: Opt = Opt::new(
    "out_of_plan",
    OptKind::Integer { default: 0, min: 0, max: 16 },
    "the penalty for each stone that filling the next goals would cut off from the others",
);

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (options, scale) = (context.options(), context.puzzle().objective().scale());
    let Some(mut progress_of) = toolkit::packing_progress(context, options.integer(&ORDER))? else {
        return context.heuristic(&"misplaced".into());
    };
    let penalty = options.integer(&OUT_OF_PLAN);
    Ok(Box::new(move |position: &Position| {
        let progress = progress_of(position);
        Some((progress.remaining as Cost + penalty * progress.out_of_plan as Cost) * scale)
    }))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the steps that remain of an order in which the goals can be filled; meant as a guide. On huge levels it falls back on `misplaced`";
    Plugin::heuristic("packing-order", summary, Admissible::Never, build)
        .with_option(&ORDER)
        .with_option(&OUT_OF_PLAN)
}
