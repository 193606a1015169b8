//! Pushes counted by what they waste.
//!
//! With the [`GoalPrices`] of the start, each stone has a *value*: its pushes to the cheapest goal, price included.
//! The sum of the values, less the prices, bounds the pushes to go. The *reduced cost* of a push is 1 plus the change
//! in its stone's value: 0 straight towards that goal, 2 straight away. A plan has as many pushes as the bound at its
//! start, plus its *excess*, the sum of its reduced costs. The excess of different stones can be bounded apart and added.

use std::sync::Arc;

use super::{Distances, FAR};
use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::matching::{BARRED, GoalPrices};
use crate::sokoban::model::{Sokoban, WALL};

/// The value of a stone that has no goal, and the reduced cost of a push that makes one.
pub(crate) const HOPELESS: u16 = u16::MAX;
/// Below this price, the values of a pattern's stones add up within 16 bits.
const MOST_PRICE: i64 = 4096;
/// The widest board, in words.
const WIDEST: usize = 64;

pub(crate) struct ReducedCosts {
    puzzle: Arc<Sokoban>,
    distances: Arc<Distances>,
    prices: GoalPrices,
    /// The goals that the matching of the start uses.
    pub(crate) ending: Vec<Cell>,
    /// By stance.
    values: Vec<u16>,
    /// By the stone's cell and the direction.
    by_push: Vec<[u16; 4]>,
}

impl ReducedCosts {
    /// The stones count as alike. `None` if the level is too large, or has no matching.
    pub(crate) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        let (distances, start) = (puzzle.push_distances(budget)?, puzzle.start_position());
        let costs = |stance: usize| {
            distances.row(stance).iter().map(|&pushes| if pushes == FAR { BARRED } else { i64::from(pushes) })
        };
        let fill = |stone: usize, row: &mut [i64]| {
            row.iter_mut()
                .zip(costs(distances.row_of(puzzle, start.cells()[stone], start.player)))
                .for_each(|(slot, cost)| *slot = cost);
        };
        let is_small = Distances::fit(puzzle)
            && puzzle.board.words() <= WIDEST
            && puzzle.traits.len() <= puzzle.goals.len();
        let prices =
            is_small.then(|| GoalPrices::exact_for(puzzle.traits.len(), puzzle.goals.len(), fill)).flatten();
        let Some((prices, goals)) =
            prices.filter(|(prices, _)| prices.0.iter().all(|&price| price < MOST_PRICE))
        else {
            return Ok(None);
        };
        let value =
            |stance| prices.paid(&costs(stance).collect::<Vec<_>>()).map_or(HOPELESS, |paid| paid as u16);
        let values = (0..distances.rows()).map(value).collect();
        let ending = goals.into_iter().map(|goal| puzzle.goals[goal]).collect();
        let mut table = Self {
            puzzle: puzzle.clone(),
            distances,
            prices,
            ending,
            values,
            by_push: vec![[HOPELESS; 4]; puzzle.board.size()],
        };
        for &from in &puzzle.board.cells {
            table.by_push[usize::from(from)] = Direction::ALL.map(|direction| table.measure(from, direction));
        }
        Ok(Some(table))
    }

    fn measure(&self, from: Cell, direction: Direction) -> u16 {
        let board = &self.puzzle.board;
        let (player, to) = (board.step(from, direction.opposite()), board.step(from, direction));
        if player == WALL || to == WALL || self.value(to, from) == HOPELESS {
            return HOPELESS;
        }
        1 + self.value(to, from) - self.value(from, player)
    }

    #[inline]
    pub(crate) fn value(&self, stone: Cell, player: Cell) -> u16 {
        self.values[self.distances.row_of(&self.puzzle, stone, player)]
    }

    #[inline]
    pub(crate) fn of_push(&self, from: Cell, direction: Direction) -> u16 {
        self.by_push[usize::from(from)][direction as usize]
    }

    pub(crate) fn price(&self, goal: Cell) -> u16 {
        self.puzzle.goal_on(goal).map_or(0, |goal| self.prices.0[goal] as u16)
    }

    /// The least pushes for all the level's stones on `cells`, if their excess is `excess` or more.
    pub(crate) fn pushes_of_any_parity(&self, cells: &[Cell], player: Cell, excess: Cost) -> Cost {
        let values: i64 = cells.iter().map(|&cell| i64::from(self.value(cell, player))).sum();
        excess.saturating_add_signed(values - self.prices.refund())
    }

    /// The same, raised to the next number that a plan could have.
    pub(crate) fn pushes(&self, cells: &[Cell], player: Cell, excess: Cost) -> Cost {
        let pushes = self.pushes_of_any_parity(cells, player, excess);
        // Each push takes a stone to the other colour of a chessboard, so the goals fix the parity.
        let shade = |&cell: &Cell| {
            let point = self.puzzle.board.point(cell);
            (point.x + point.y) as Cost
        };
        let shades: Cost = cells.iter().chain(&self.puzzle.goals).map(shade).sum();
        pushes + if self.puzzle.has_spare_goals() { 0 } else { (pushes + shades) % 2 }
    }
}
