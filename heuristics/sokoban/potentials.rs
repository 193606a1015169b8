//! A potential heuristic: a term for each stone and one for the player, added up. [`Potentials`] has the argument.
//!
//! It is a little weaker than a matching, knows about walking as `walking` does, and takes a few additions.

use crate::search::{Admissible, Aim, Context, Halt, Heuristic, Plugin, Puzzle};
use crate::sokoban::analysis::{Potentials, Term, identity};
use crate::sokoban::{Position, Sokoban};

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let puzzle = context.puzzle();
    let fits = puzzle.goals.len() <= Potentials::MOST_STONES
        && puzzle.traits.len() <= puzzle.goals.len()
        && puzzle.board.words() <= Potentials::MOST_WORDS;
    if !fits {
        context.heuristic(&"walking".into())
    } else if puzzle.traits.iter().all(|traits| traits.push_cost <= Potentials::MOST_PUSH_COST) {
        with_terms::<i32>(context)
    } else {
        with_terms::<i64>(context)
    }
}

fn with_terms<T: Term + 'static>(
    context: &Context<'_, Sokoban>,
) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, aim) = (context.puzzle(), context.aim());
    let potentials = Potentials::<T>::new(&puzzle, &[identity(&puzzle)], context.budget())?;
    Ok(Box::new(move |position: &Position| {
        // The walks are counted up to a last push, and a solved position needs none.
        let estimate = potentials.estimate(&puzzle, aim.into(), position)?;
        Some(if aim == Aim::Goal && puzzle.is_goal(position) { 0 } else { estimate })
    }))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the matching and the walking as plain sums over the stones, which is very fast; `walking` on large levels";
    Plugin::heuristic("potentials", summary, Admissible::Always, build).reversible().inlined()
}
