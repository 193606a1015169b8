//! Makes one packing order after another, and learns from each what to try for the next.

use super::backward_search::{PackingSearch, PackingTables};
use super::endings;
use super::order::PackingOrder;
use super::params::{Exits, NEVER_DIRECTLY, PackingParams};
use crate::search::effort::Effort;
use crate::search::{Aim, Halt, Meter, Puzzle, Run};
use crate::sokoban::analysis::{Distances, Rooms};
use crate::sokoban::bitboard::{Patterns, SearchDirection, Terrain};
use crate::sokoban::feature_space::Arrangement;
use crate::sokoban::model::Sokoban;

/// An order that clears under half as many stones as the best so far is drawn again, but only so often: on some
/// levels the short orders are the good ones.
const MOST_DRAWS: usize = 4;

#[derive(Default)]
pub(crate) struct OrderGenerator {
    /// Known from the first order on.
    exits: Option<Exits>,
    /// The most stones that any backward search has taken off the board.
    most_cleared: usize,
}

impl OrderGenerator {
    /// The order of the usual parameters, unless an earlier order has shown that they do not suit the level.
    pub(crate) fn usual<const N: usize>(
        &mut self,
        tables: PackingTables<'_, N>,
        meter: &mut Meter,
        ending: &Arrangement,
        spent: Effort,
        random: &mut fastrand::Rng,
    ) -> Result<PackingOrder<N>, Halt> {
        if self.exits.as_ref().is_some_and(|exits| exits.are_urgent) {
            return self.any(tables, meter, ending, spent, random);
        }
        self.generate(tables, meter, ending, random, |_, _| PackingParams::USUAL)
    }

    /// An order of random parameters, for a search that has `spent` so much in vain. The very first is the usual one.
    pub(crate) fn any<const N: usize>(
        &mut self,
        tables: PackingTables<'_, N>,
        meter: &mut Meter,
        ending: &Arrangement,
        spent: Effort,
        random: &mut fastrand::Rng,
    ) -> Result<PackingOrder<N>, Halt> {
        self.generate(tables, meter, ending, random, |exits, random| {
            exits.map_or(PackingParams::USUAL, |exits| PackingParams::any(random, spent, exits))
        })
    }

    fn generate<const N: usize>(
        &mut self,
        tables: PackingTables<'_, N>,
        meter: &mut Meter,
        ending: &Arrangement,
        random: &mut fastrand::Rng,
        draw: impl Fn(Option<&Exits>, &mut fastrand::Rng) -> PackingParams,
    ) -> Result<PackingOrder<N>, Halt> {
        let mut draws = 0;
        loop {
            draws += 1;
            let params = draw(self.exits.as_ref(), random);
            let pulls = PackingSearch::run(tables, meter, ending, params, random.u64(..))?;
            let cleared = pulls.iter().filter(|pull| pull.to.is_none()).count();
            self.most_cleared = self.most_cleared.max(cleared);
            let is_meant_to_be_short = params.least_pulls == NEVER_DIRECTLY && params.exit.is_none();
            if 2 * cleared >= self.most_cleared || is_meant_to_be_short || draws == MOST_DRAWS {
                let order = PackingOrder::new(tables.puzzle, ending, &pulls, params, tables.budget)?;
                self.exits.get_or_insert_with(|| order.exits(tables.puzzle));
                return Ok(order);
            }
        }
    }
}

/// The usual order for the `number` 0, and else one that is drawn with that seed. `None` on a level that is too large, or
/// has no ending.
pub(crate) fn numbered_order<const N: usize>(
    run: &Run,
    number: u64,
) -> Result<Option<PackingOrder<N>>, Halt> {
    let (puzzle, budget) = (&*run.puzzle::<Sokoban>(), &run.budget);
    if !Distances::fit(puzzle) || puzzle.flaw().is_some() {
        return Ok(None);
    }
    let pushes = puzzle.push_distances(budget)?;
    let tables = PackingTables {
        puzzle,
        terrain: &Terrain::facing(puzzle, SearchDirection::Backward),
        dead_patterns: &Patterns::new(budget),
        distances: &*puzzle.push_distances_to(Aim::Start, budget)?,
        rooms: &Rooms::new(&Terrain::new(puzzle)),
        budget,
    };
    let (meter, random) = (&mut run.meter(), &mut fastrand::Rng::with_seed(number));
    let Some(ending) = endings::choose::<N>(puzzle, &pushes, number as u32, random) else { return Ok(None) };
    let mut generator = OrderGenerator::default();
    let usual = generator.usual(tables, meter, &ending, 0, random)?;
    Ok(Some(if number == 0 { usual } else { generator.any(tables, meter, &ending, 0, random)? }))
}
