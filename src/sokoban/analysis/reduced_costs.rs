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
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::matching::{BARRED, GoalPrices};
use crate::sokoban::model::{Board, Sokoban, WALL};

/// The value of a stone that has no goal, and the reduced cost of a push that makes one.
pub(crate) const HOPELESS: u16 = FAR;
/// Below this price, the values of a pattern's stones add up within 16 bits.
const MOST_PRICE: i64 = 4096;
/// The widest board, in words.
const WIDEST: usize = 64;

/// A cost for each move of a stone, by its cell and the direction.
#[derive(Clone)]
pub(crate) struct MoveCosts(Vec<[u16; 4]>);

impl MoveCosts {
    pub(crate) fn from_fn(board: &Board, cost: impl Fn(Cell, Direction) -> u16) -> Self {
        let mut costs = vec![[HOPELESS; 4]; board.size()];
        for &from in &board.cells {
            costs[usize::from(from)] = Direction::ALL.map(|direction| cost(from, direction));
        }
        Self(costs)
    }

    #[inline]
    pub(crate) fn of(&self, from: Cell, direction: Direction) -> u16 {
        self.0[usize::from(from)][direction as usize]
    }

    pub(crate) fn waive(&mut self, from: Cell, direction: Direction) {
        self.0[usize::from(from)][direction as usize] = 0;
    }
}

#[derive(Clone)]
pub(crate) struct ReducedCosts {
    puzzle: Arc<Sokoban>,
    /// The cells that count as goals, and the pushes to each.
    pub(crate) targets: Vec<Cell>,
    pub(crate) distances: Arc<Distances>,
    prices: GoalPrices,
    /// Without this, all stones have colour 0, and may end on any goal.
    knows_colours: bool,
    /// The goals that the matching of the start uses.
    pub(crate) ending: Vec<Cell>,
    /// By colour and stance.
    values: Vec<Vec<u16>>,
    pub(crate) by_colour: Vec<MoveCosts>,
    /// The least over the colours, which holds for any stone.
    pub(crate) least: MoveCosts,
}

impl ReducedCosts {
    /// The stones count as alike. `None` if the level is too large, or has no matching.
    pub(crate) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        Self::build(puzzle, &puzzle.goals, false, budget)
    }

    /// The same, with each stone bound for the goals of its colour.
    pub(crate) fn with_colours(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        Self::build(puzzle, &puzzle.goals, puzzle.is_restricted(), budget)
    }

    /// The same for alike stones that are bound for other cells than the goals. A cell may be there several times.
    pub(crate) fn towards(
        puzzle: &Arc<Sokoban>,
        targets: &[Cell],
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        Self::build(puzzle, targets, false, budget)
    }

    fn build(
        puzzle: &Arc<Sokoban>,
        targets: &[Cell],
        knows_colours: bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let (stones, goals) = (puzzle.traits.len(), targets.len());
        if !Distances::fit(puzzle) || puzzle.board.words() > WIDEST || stones > goals {
            return Ok(None);
        }
        let distances = if targets == puzzle.goals {
            puzzle.push_distances(budget)?
        } else {
            let (columns, floor) = (Distances::columns(puzzle, targets), puzzle.board.floor.words());
            Arc::new(Distances::towards(
                puzzle,
                &columns,
                SearchDirection::Forward,
                floor,
                budget,
                Distances::one_each,
            )?)
        };
        let mut table = Self {
            puzzle: puzzle.clone(),
            targets: targets.to_vec(),
            distances,
            prices: GoalPrices(Vec::new()),
            knows_colours,
            ending: Vec::new(),
            values: Vec::new(),
            by_colour: Vec::new(),
            least: MoveCosts(Vec::new()),
        };
        let start = puzzle.start_position();
        let matched = GoalPrices::exact_for(stones, goals, |stone, row| {
            let stance = table.distances.row_of(puzzle, start.cells()[stone], start.player);
            row.copy_from_slice(&table.pushes_to_goals(table.colour_of(stone), stance));
        });
        let Some((prices, ending)) = matched.filter(|(prices, _)| prices.0.iter().all(|&it| it < MOST_PRICE))
        else {
            return Ok(None);
        };
        table.prices = prices;
        table.ending = ending.into_iter().map(|goal| targets[goal]).collect();
        for colour in 0..if knows_colours { puzzle.colours.len() } else { 1 } {
            budget.check()?;
            table.add_colour(colour);
        }
        table.least = MoveCosts::from_fn(&puzzle.board, |from, direction| {
            table.by_colour.iter().map(|costs| costs.of(from, direction)).fold(HOPELESS, u16::min)
        });
        Ok(Some(table))
    }

    fn pushes_to_goals(&self, colour: usize, stance: usize) -> Vec<i64> {
        let cost = |(goal, &pushes): (usize, &u16)| {
            if pushes != FAR && self.allows(colour, goal) { i64::from(pushes) } else { BARRED }
        };
        self.distances.row(stance).iter().enumerate().map(cost).collect()
    }

    fn add_colour(&mut self, colour: usize) {
        let value = |stance| self.prices.paid(&self.pushes_to_goals(colour, stance));
        let values = (0..self.distances.rows()).map(|stance| value(stance).map_or(HOPELESS, |it| it as u16));
        self.values.push(values.collect());
        let board = &self.puzzle.board;
        self.by_colour.push(MoveCosts::from_fn(board, |from, direction| {
            let (player, to) = (board.step(from, direction.opposite()), board.step(from, direction));
            if player == WALL || to == WALL || self.value(colour, to, from) == HOPELESS {
                return HOPELESS;
            }
            1 + self.value(colour, to, from) - self.value(colour, from, player)
        }));
    }

    /// What is left of the costs when another bound takes a `share`, which is at most the `least` of each push.
    pub(crate) fn without(&self, share: &MoveCosts) -> Self {
        let rest = |costs: &MoveCosts| {
            MoveCosts::from_fn(&self.puzzle.board, |from, direction| match costs.of(from, direction) {
                HOPELESS => HOPELESS,
                cost => cost - share.of(from, direction),
            })
        };
        Self {
            by_colour: self.by_colour.iter().map(rest).collect(),
            least: rest(&self.least),
            ..self.clone()
        }
    }

    pub(crate) fn colour_of(&self, stone: usize) -> usize {
        if self.knows_colours { self.puzzle.traits[stone].colour } else { 0 }
    }

    /// Whether a stone of this colour may end on the goal of this number.
    #[inline]
    pub(crate) fn allows(&self, colour: usize, goal: usize) -> bool {
        !self.knows_colours || self.puzzle.colours[colour].allows[goal]
    }

    /// Whether its plans keep to the level's restrictions.
    pub(crate) fn is_faithful(&self) -> bool {
        self.knows_colours || !self.puzzle.is_restricted()
    }

    #[inline]
    pub(crate) fn value(&self, colour: usize, stone: Cell, player: Cell) -> u16 {
        self.values[colour][self.distances.row_of(&self.puzzle, stone, player)]
    }

    /// Whether no stone could get from there to a goal.
    pub(crate) fn is_hopeless(&self, stone: Cell, player: Cell) -> bool {
        (0..self.values.len()).all(|colour| self.value(colour, stone, player) == HOPELESS)
    }

    pub(crate) fn price(&self, goal: Cell) -> u16 {
        self.targets.iter().position(|&target| target == goal).map_or(0, |goal| self.prices.0[goal] as u16)
    }

    pub(crate) fn price_of_target(&self, target: usize) -> i64 {
        self.prices.0[target]
    }

    /// The least that a stone adds to the excess by ending on `goal`, where its value may be below the price.
    pub(crate) fn slack(&self, goal: Cell, player: Cell) -> u16 {
        let values = (0..self.values.len()).map(|colour| self.value(colour, goal, player));
        values.map(|value| self.price(goal).saturating_sub(value)).min().unwrap_or(0)
    }

    /// The least pushes for all the level's stones on `cells`, if their excess is `excess` or more.
    pub(crate) fn pushes_of_any_parity(&self, cells: &[Cell], player: Cell, excess: Cost) -> Cost {
        let value = |(stone, &cell)| i64::from(self.value(self.colour_of(stone), cell, player));
        let values: i64 = cells.iter().enumerate().map(value).sum();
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
