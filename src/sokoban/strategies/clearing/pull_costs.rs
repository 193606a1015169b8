//! The costs of some pushes as a backward search sees them: what each pull adds to a stone's cheapest way to a start.

use std::collections::HashMap;

use super::backward_search::Freedom;
use super::routes::Routes;
use crate::grid::Direction;
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt};
use crate::sokoban::analysis::{Distances, FAR, HOPELESS, MoveCosts};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::matching::BARRED;
use crate::sokoban::model::{Sokoban, WALL};

/// Stances of one class differ by a constant in their costs to all the starts, so a matching cannot tell them apart.
pub(super) type Class = u16;

pub(super) struct ClassCosts<const N: usize> {
    /// By start: what it costs beyond the cheapest.
    pub(super) row: Vec<i64>,
    pub(super) cheapest_starts: Bits<N>,
}

pub(crate) struct PullCosts<'a, const N: usize> {
    pub(super) puzzle: &'a Sokoban,
    distances: Distances,
    pub(super) of_pulls: MoveCosts,
    /// Of the pulls that add nothing.
    pub(super) routes: Routes<N>,
    /// By stance.
    class_numbers: Vec<Class>,
    pub(super) classes: Vec<ClassCosts<N>>,
}

impl<'a, const N: usize> PullCosts<'a, N> {
    pub(crate) fn new(puzzle: &'a Sokoban, of_pushes: &MoveCosts, budget: &Budget) -> Result<Self, Halt> {
        let (board, starts) = (&puzzle.board, puzzle.start_position().cells());
        let price = |player, stone| {
            let direction = Direction::ALL.into_iter().find(|&way| board.step(player, way) == stone);
            direction.map_or(HOPELESS, |direction| of_pushes.of(stone, direction))
        };
        let (columns, floor) = (Distances::columns(puzzle, starts), board.floor.words());
        let distances =
            Distances::towards(puzzle, &columns, SearchDirection::Backward, floor, budget, price)?;
        let cheapest = |stone, player| least(distances.row(distances.row_of(puzzle, stone, player)));
        let of_pulls = MoveCosts::from_fn(board, |from, direction| {
            let to = board.step(from, direction);
            let player = board.step(to, direction);
            if player == WALL || price(player, to) == HOPELESS || cheapest(to, player) == FAR {
                return HOPELESS;
            }
            price(player, to).saturating_add(cheapest(to, player)).min(FAR - 1) - cheapest(from, to)
        });
        let (mut classes, mut numbers) = (Vec::new(), HashMap::<_, _, Seeded>::default());
        let class_number = |stance| {
            let (costs, base) = (distances.row(stance), least(distances.row(stance)));
            let row = costs.iter().map(|&cost| if cost == FAR { BARRED } else { i64::from(cost - base) });
            *numbers.entry(row.collect::<Vec<_>>()).or_insert_with_key(|row| {
                let cheapest = starts.iter().zip(row).filter(|(_, more)| **more == 0).map(|(&cell, _)| cell);
                classes.push(ClassCosts { row: row.clone(), cheapest_starts: cheapest.collect() });
                (classes.len() - 1) as Class
            })
        };
        let class_numbers = (0..distances.rows()).map(class_number).collect();
        let routes = Routes::new(Terrain::facing(puzzle, SearchDirection::Backward), &of_pulls, 0);
        Ok(Self { puzzle, distances, of_pulls, routes, class_numbers, classes })
    }

    pub(super) fn class(&self, stone: Cell, player: Cell) -> Class {
        self.class_numbers[self.distances.row_of(self.puzzle, stone, player)]
    }

    /// The stones that can be pulled to a start at no added cost, one after another.
    pub(crate) fn free_stones(
        &mut self,
        stones: Bits<N>,
        player: Cell,
        mut reach: Bits<N>,
        freedom: Freedom,
    ) -> Bits<N> {
        let (terrain, mut left) = (self.routes.terrain, stones);
        loop {
            let before = left;
            for from in before & terrain.beside(reach) {
                let starts = self.classes[usize::from(self.class(from, player))].cheapest_starts;
                let (free, mut missing) = (terrain.floor - left.without(from), starts);
                let mut is_free_with = |start, _| {
                    missing.remove(start);
                    missing.is_empty() || freedom == Freedom::AnyStart
                };
                if starts.contains(from) && is_free_with(from, player)
                    || self.routes.explore([(from, reach)], free, starts, is_free_with)
                {
                    left.remove(from);
                    reach = terrain.flood(reach, free);
                }
            }
            if left == before {
                return stones - left;
            }
        }
    }

    /// The cost of a lone stone's way to the cheapest start; `None` if it has none.
    pub(super) fn to_start(&self, stone: Cell, player: Cell) -> Option<u16> {
        let costs = self.distances.row(self.distances.row_of(self.puzzle, stone, player));
        Some(least(costs)).filter(|&cost| cost != FAR)
    }
}

fn least(costs: &[u16]) -> u16 {
    costs.iter().copied().fold(FAR, u16::min)
}
