//! The matching, raised by what small sets of stones cost each other. [`PatternDatabase`] holds those sets.
//!
//! They are built as the search proves hard, a size at a time, and asked only before an expansion. They
//! know neither weights nor colours: they bound the pushes, each at the cost of the lightest stone, and a
//! second matching adds what the heavier ones cost on top.

use std::sync::Arc;

use crate::search::effort::Effort;
use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle, Stride};
use crate::sokoban::analysis::{Assignment, PatternDatabase, ReducedCosts, walled_assignment};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::{Move, Position, Sokoban};

const STONES: Opt =
    Opt::new("stones", OptKind::Integer { default: 4, min: 2, max: 6 }, "the most stones in a pattern");
const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 100, min: 0, max: 1_000_000 },
    "how long the search runs before a size is built, in percent of the time that it takes to build",
);
/// What a search is taken to have spent on each expansion.
const EXPANSION: Effort = 2000;

struct RaisedMatching<const N: usize> {
    matching: Box<dyn Heuristic<Sokoban>>,
    database: PatternDatabase<N>,
    lightest: Cost,
    surplus: Assignment,
    patience: Effort,
    spent: Effort,
}

impl<const N: usize> Heuristic<Sokoban> for RaisedMatching<N> {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.matching.estimate(position)
    }

    fn prepare(&mut self, parent: &Position) {
        self.matching.prepare(parent);
    }

    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.matching.estimate_after(position, step)
    }

    fn refine(&mut self, position: &Position) -> Option<Cost> {
        self.spent += EXPANSION;
        self.database.grow((self.spent * 100).checked_div(self.patience).unwrap_or(Effort::MAX));
        let excess = self.database.least_excess(position.stones(), position.player)?;
        let pushes = self.database.reduced_costs.pushes(position.cells(), position.player, excess);
        Some(self.matching.refine(position)?.max(pushes * self.lightest + self.surplus.estimate(position)?))
    }
}

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, budget, options) = (context.puzzle(), context.budget(), context.options());
    let matching = walled_assignment(context)?;
    let Some(reduced_costs) = ReducedCosts::new(&puzzle, budget)? else { return Ok(matching) };
    let lightest = puzzle.least_move_cost(Stride::Leaps);
    let surplus = Assignment::new(puzzle.clone(), puzzle.push_distances(budget)?).with_discount(lightest);
    Ok(with_width!(puzzle.board, N => {
        let database = PatternDatabase::<N>::new(&puzzle, Arc::new(reduced_costs), options.integer(&STONES) as usize, budget);
        Box::new(RaisedMatching { matching, database, lightest, surplus, patience: options.integer(&PATIENCE), spent: 0 })
    }))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "best for `pushes`: `frozen-hungarian`, plus conflicts among a few stones, learned as it goes";
    Plugin::<Sokoban>::heuristic("pattern-database", summary, Admissible::Always, build)
        .with_option(&STONES)
        .with_option(&PATIENCE)
}
