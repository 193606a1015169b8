//! A potential heuristic: a term for each stone and one for the player, added up. [`Potentials`] has the argument.
//!
//! It is a little weaker than a matching, knows about walking as `walking` does, and takes a few additions.

use crate::search::{Admissible, Context, Halt, Heuristic, Plugin};
use crate::sokoban::analysis::{Potentials, identity};
use crate::sokoban::{Position, Sokoban};

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, search_direction) = (context.puzzle(), context.aim().into());
    let fits = puzzle.goals.len() <= Potentials::MOST_STONES
        && puzzle.traits.len() <= puzzle.goals.len()
        && puzzle.board.words() <= Potentials::MOST_WORDS
        && puzzle.traits.iter().all(|traits| traits.push_cost <= Potentials::MOST_PUSH_COST);
    if !fits {
        return context.heuristic(&"walking".into());
    }
    let potentials = Potentials::new(&puzzle, &[identity(&puzzle)], context.budget())?;
    Ok(Box::new(move |position: &Position| potentials.estimate(&puzzle, search_direction, position)))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the matching and the walking as plain sums over the stones, which is very fast; `walking` on large or heavy levels";
    Plugin::heuristic("potentials", summary, Admissible::Always, build).reversible().inlined()
}
