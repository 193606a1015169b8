//! The matching of the loose stones to the targets that a packing plan has left, with the settled stones as walls.
//!
//! Unlike in an `analysis::Assignment`, the targets change with the plan, and a delivered stone is tied to its own.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::packing_plan::PackingPlan;
use super::relaxed_state::RelaxedState;
use crate::search::storage::Seeded;
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::matching::{BARRED, KeyedMatching};
use crate::sokoban::model::Sokoban;

/// After so many tables of distances, all are forgotten.
const MOST_TABLES: usize = 1000;

/// What a row of the matching holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Row<const N: usize> {
    Loose { walls: Bits<N>, stance: usize, colour: usize },
    Delivered { target: usize },
}

pub(super) struct TargetMatching<const N: usize> {
    /// By the settled stones.
    tables: HashMap<Bits<N>, Distances, Seeded>,
    matching: KeyedMatching<Row<N>>,
    budget: Budget,
}

impl<const N: usize> TargetMatching<N> {
    pub(super) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        Self {
            tables: HashMap::default(),
            matching: KeyedMatching::new(puzzle.goals.len()),
            budget: budget.clone(),
        }
    }

    /// The least excess to come, by the plan's reduced costs; `None` if some stone has no target left.
    pub(super) fn excess(
        &mut self,
        puzzle: &Sokoban,
        plan: &PackingPlan<N>,
        state: &RelaxedState<N>,
    ) -> Result<Option<Cost>, Halt> {
        if state.loose.is_empty() {
            return Ok(Some(0));
        }
        let (costs, walls) = (&plan.reduced_costs, plan.settled(state));
        if self.tables.len() >= MOST_TABLES {
            self.tables.clear();
        }
        let distances = match self.tables.entry(walls) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let open = Bits::from_words(puzzle.board.floor.words()) - walls;
                new.insert(Distances::of_steps_to(
                    puzzle,
                    plan.targets(),
                    SearchDirection::Forward,
                    open.words(),
                    &self.budget,
                )?)
            }
        };
        let loose = state.loose.into_iter().map(|cell| Row::Loose {
            walls,
            stance: distances.row_of(puzzle, cell, state.player),
            colour: state.colour_on(cell),
        });
        let (reached, open): (Vec<_>, Vec<_>) =
            (0..plan.targets().len()).partition(|&target| plan.has_reached(state, target));
        let delivered = reached.into_iter().map(|target| Row::Delivered { target });
        for (place, row) in loose.chain(delivered).enumerate() {
            let cost_of = |column| match row {
                Row::Delivered { target } if target == column => 0,
                Row::Loose { stance, colour, .. }
                    if distances.row(stance)[column] != FAR && costs.allows(colour, column) =>
                {
                    i64::from(distances.row(stance)[column])
                }
                _ => BARRED,
            };
            self.matching.set_row(place, row, |entries| {
                entries.iter_mut().enumerate().for_each(|(column, entry)| *entry = cost_of(column));
            });
        }
        let prices: i64 = open.into_iter().map(|target| costs.price_of_target(target)).sum();
        let value = |cell| i64::from(costs.value(state.colour_on(cell), cell, state.player));
        let values: i64 = state.loose.into_iter().map(value).sum();
        Ok(self.matching.solve().map(|pushes| pushes.saturating_add_signed(prices - values)))
    }
}
