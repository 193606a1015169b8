//! A bound that counts the player's walk from each push to the next, by a linear programme.
//!
//! The programme is solved once, for the start. Its bound holds in every position that the start leads to, and is
//! tightest near a good plan. `src/sokoban/analysis/sequencing/` shows why it holds.

use anystar::search::{Admissible, Context, Halt, Heuristic, Plugin};
use anystar::sokoban::toolkit::{self, DistanceTable};
use anystar::sokoban::{Position, Sokoban};

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let Some(mut least_moves) = toolkit::sequencing_bound(context)? else {
        return context.heuristic(&"push-hungarian".into());
    };
    // The bound counts a push as a plain move. This matching adds what the stones' weights cost.
    let walk_cost = context.puzzle().walk_cost();
    let mut weights = DistanceTable::of_pushes(context)?.matching().with_discount(walk_cost);
    Ok(Box::new(move |position: &Position| {
        Some(least_moves(position)? * walk_cost + weights.estimate(position)?)
    }))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the pushes and the walks between them, bounded by a linear programme. On large levels, and where walking is free, it falls back on `push-hungarian`";
    Plugin::heuristic("sequencing", summary, Admissible::Always, build)
}
