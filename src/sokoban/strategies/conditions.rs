//! What a configuration can ask about a level, to choose the members of a portfolio.

use super::bidirectional;
use crate::search::Plugin;
use crate::sokoban::analysis::choose;
use crate::sokoban::model::Sokoban;

/// With fewer ways than this to place the stones, an exact search often ends within moments.
const FEW_LAYOUTS: f64 = 3e7;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    let condition = Plugin::<Sokoban>::condition;
    vec![
        condition("small", "there are under 30 million ways to place the stones", |puzzle, _| {
            choose(puzzle.live.count_ones(), puzzle.traits.len()) < FEW_LAYOUTS
        }),
        condition("compact", "the level fits the tables of `bidirectional`", |puzzle, _| {
            bidirectional::fits(puzzle)
        }),
        condition("pushes", "the objective is `pushes`", |puzzle, _| puzzle.walk_cost() == 0),
    ]
}
