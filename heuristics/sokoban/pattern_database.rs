//! The cheapest matching, raised by the pushes that small sets of stones cost each other.
//!
//! Those sets are in a [`ConflictDatabase`]. It is built one size at a time, as the search proves hard, and is asked only
//! before an expansion. It knows nothing of weights, so its pushes are counted at the cost of the lightest stone. A second
//! matching adds what the heavier stones cost on top of that.

use anystar::search::effort::Effort;
use anystar::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle, Stride};
use anystar::sokoban::toolkit::{self, Assignment, ConflictDatabase, DistanceTable};
use anystar::sokoban::{Move, Position, Sokoban};

const STONES: Opt =
    Opt::new("stones", OptKind::Integer { default: 4, min: 2, max: 6 }, "the most stones in a pattern");
const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 100, min: 0, max: 1_000_000 },
    "the patterns of the next size are built once the search has run for this percentage of the time that they take to build",
);
/// What a search is taken to have spent on each expansion. A higher guess builds the patterns sooner.
const EXPANSION: Effort = 2000;

struct RaisedMatching {
    matching: Box<dyn Heuristic<Sokoban>>,
    /// The database, and the matching for the weights beyond the `lightest`. `None` if the level is too large.
    conflicts: Option<(ConflictDatabase, Assignment)>,
    /// The cost of the cheapest push.
    lightest: Cost,
    patience: Effort,
    spent: Effort,
}

impl RaisedMatching {
    fn new(context: &Context<'_, Sokoban>) -> Result<Self, Halt> {
        let (options, lightest) = (context.options(), context.puzzle().least_move_cost(Stride::Leaps));
        let matching = toolkit::frozen_matching(context)?;
        let conflicts = match ConflictDatabase::new(context, options.integer(&STONES) as usize)? {
            Some(database) => {
                Some((database, DistanceTable::of_pushes(context)?.matching().with_discount(lightest)))
            }
            None => None,
        };
        Ok(Self { matching, conflicts, lightest, patience: options.integer(&PATIENCE), spent: 0 })
    }
}

impl Heuristic<Sokoban> for RaisedMatching {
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
        let Some((database, weights)) = &mut self.conflicts else { return self.matching.refine(position) };
        self.spent += EXPANSION;
        database.grow((self.spent * 100).checked_div(self.patience).unwrap_or(Effort::MAX));
        let pushes = database.least_pushes(position)?;
        Some(self.matching.refine(position)?.max(pushes * self.lightest + weights.estimate(position)?))
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "`frozen-hungarian`, plus the pushes that a few stones at a time cost each other; the best for the objective `pushes`";
    Plugin::heuristic("pattern-database", summary, Admissible::Always, RaisedMatching::new)
        .with_option(&STONES)
        .with_option(&PATIENCE)
}
