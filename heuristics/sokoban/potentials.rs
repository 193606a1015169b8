//! A potential heuristic: a term for each stone and one for the player, added up.
//!
//! It is a little weaker than a matching, knows about walking as `walking` does, and takes only a few additions.
//! `src/sokoban/analysis/potentials.rs` shows why it is consistent.

use anystar::search::{Admissible, Context, Halt, Heuristic, Plugin};
use anystar::sokoban::{Sokoban, toolkit};

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    match toolkit::potential_sums(context)? {
        Some(sums) => Ok(sums),
        None => context.heuristic(&"walking".into()),
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a very fast approximation of `walking` by plain sums over the stones. On large levels it falls back on `walking`";
    Plugin::heuristic("potentials", summary, Admissible::Always, build).reversible()
}
