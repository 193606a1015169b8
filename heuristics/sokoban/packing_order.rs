//! Progress along a packing order: which goal to fill next, and where to park a stone on the way.
//!
//! The order comes from a backward search, as in `fess`. It sees that a goal at the back must be filled before one at
//! the front, which no sum of distances does.

use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::packing;
use crate::sokoban::{Position, Sokoban};

const ORDER: Opt = Opt::new(
    "order",
    OptKind::Integer { default: 0, min: 0, max: 1_000_000 },
    "which packing order: 0 is the usual one, and any other number draws one by chance",
);
const OUT_OF_PLAN: Opt = Opt::new(
    "out_of_plan",
    OptKind::Integer { default: 0, min: 0, max: 16 },
    "what each stone adds that further packing would cut off from the goals",
);

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, options) = (context.puzzle(), context.options());
    let penalty = options.integer(&OUT_OF_PLAN);
    with_width!(puzzle.board, N => {
        if const { N <= packing::WIDEST } && let Some(order) = packing::numbered_order::<N>(context.run(), options.integer(&ORDER))? {
            Ok(Box::new(move |position: &Position| {
                let stones = position.stones();
                let remaining = order.remaining_for(stones, |cell| puzzle.traits[position.stone_on(cell)].colour as u16);
                let cut_off = (order.stage(remaining).cut_off & stones).count();
                Some((remaining as Cost + penalty * cut_off as Cost) * puzzle.objective().scale())
            }))
        } else {
            context.heuristic(&"misplaced".into())
        }
    })
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a guide: the steps that remain of an order in which the goals can be filled; `misplaced` on huge levels";
    Plugin::heuristic("packing-order", summary, Admissible::Never, build)
        .with_option(&ORDER)
        .with_option(&OUT_OF_PLAN)
}
