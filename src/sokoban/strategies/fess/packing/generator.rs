//! Makes one packing order after another, and learns from each what to try for the next.

use super::backward_search::PackingSearch;
use super::order::PackingOrder;
use super::params::{Exits, NEVER_DIRECTLY, PackingParams};
use crate::search::Halt;
use crate::search::effort::Effort;
use crate::sokoban::strategies::fess::endings::Arrangement;
use crate::sokoban::strategies::fess::shared::SharedTables;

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
    pub(in crate::sokoban::strategies::fess) fn usual<const N: usize>(
        &mut self,
        shared: &mut SharedTables<N>,
        ending: &Arrangement,
        spent: Effort,
        random: &mut fastrand::Rng,
    ) -> Result<PackingOrder<N>, Halt> {
        if self.exits.as_ref().is_some_and(|exits| exits.are_urgent) {
            return self.any(shared, ending, spent, random);
        }
        self.generate(shared, ending, random, |_, _| PackingParams::USUAL)
    }

    /// An order of random parameters, for a search that has `spent` so much in vain. The very first is the usual one.
    pub(in crate::sokoban::strategies::fess) fn any<const N: usize>(
        &mut self,
        shared: &mut SharedTables<N>,
        ending: &Arrangement,
        spent: Effort,
        random: &mut fastrand::Rng,
    ) -> Result<PackingOrder<N>, Halt> {
        self.generate(shared, ending, random, |exits, random| {
            exits.map_or(PackingParams::USUAL, |exits| PackingParams::any(random, spent, exits))
        })
    }

    fn generate<const N: usize>(
        &mut self,
        shared: &mut SharedTables<N>,
        ending: &Arrangement,
        random: &mut fastrand::Rng,
        draw: impl Fn(Option<&Exits>, &mut fastrand::Rng) -> PackingParams,
    ) -> Result<PackingOrder<N>, Halt> {
        let mut draws = 0;
        loop {
            draws += 1;
            let params = draw(self.exits.as_ref(), random);
            let pulls = PackingSearch::run(shared, ending, params, random.u64(..))?;
            let cleared = pulls.iter().filter(|pull| pull.to.is_none()).count();
            self.most_cleared = self.most_cleared.max(cleared);
            let is_meant_to_be_short = params.least_pulls == NEVER_DIRECTLY && params.exit.is_none();
            if 2 * cleared >= self.most_cleared || is_meant_to_be_short || draws == MOST_DRAWS {
                let order = PackingOrder::new(&shared.puzzle, ending, &pulls, params, &shared.budget)?;
                self.exits.get_or_insert_with(|| order.exits(&shared.puzzle));
                return Ok(order);
            }
        }
    }
}
