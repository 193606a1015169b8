//! Which searches a bound on the pushes rests on. A certificate repeats only those.

use super::TURN;
use super::backward_search::Freedom;
use super::push_bound::PushBound;
use super::tables::{ClearingTables, Shortcuts};
use crate::search::effort::Slice;
use crate::search::{Cost, Halt, Run};
use crate::sokoban::analysis::MoveCosts;
use crate::sokoban::bitboard::Bits;

/// The excess that the backward search proves by its `share` of the reduced costs.
#[derive(Clone)]
pub(crate) struct BackwardPart {
    pub(crate) excess: Cost,
    pub(crate) share: MoveCosts,
    pub(crate) freedom: Freedom,
}

#[derive(Default)]
pub(crate) struct Outline<const N: usize> {
    pub(crate) backward: Option<BackwardPart>,
    /// Sets of stones that share none, each with its excess by the costs that the backward search leaves.
    pub(crate) forward: Vec<(Bits<N>, Cost)>,
}

impl<const N: usize> Outline<N> {
    pub(super) fn excess(&self) -> Cost {
        let forward: Cost = self.forward.iter().map(|&(_, excess)| excess).sum();
        forward + self.backward.as_ref().map_or(0, |part| part.excess)
    }

    /// Raises the bound until it is so many `pushes`, can rise no further, fills the memory, or `is_late`.
    pub(crate) fn find(run: &Run, pushes: Cost, is_late: &dyn Fn() -> bool) -> Result<Self, Halt> {
        let Some(mut tables) = ClearingTables::new(run, Shortcuts::named(&Shortcuts::NAMES))? else {
            return Ok(Self::default());
        };
        let mut bound = PushBound::new(run, &tables)?;
        while !bound.is_final() && !is_late() && PushBound::pushes(&tables, bound.outline.excess()) < pushes {
            tables.grow(bound.spent);
            match bound.work(&mut tables, Slice::new(TURN)).and_then(|()| run.budget.check()) {
                Err(Halt::Memory) => break,
                worked => worked?,
            }
        }
        Ok(bound.outline)
    }
}
