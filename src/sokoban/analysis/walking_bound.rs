//! A bound on walking: a player who pushes stones uphill must walk down again for the next one.
//!
//! Give each cell a height, so that a step changes it by at most one. Then charge a move 1 plus its climb,
//! which is 0, 1 or 2. Over a whole plan the climbs add up to the last height minus the first, so the true
//! number of moves follows from the charges. No walk is charged less than nothing, and the charges for
//! pushes can be bounded stone by stone, by a matching.

use std::sync::Arc;

use super::Distances;
use crate::grid::Direction;
use crate::search::{Budget, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::{Sokoban, WALL};

/// By cell.
pub(crate) type Heights = Vec<i32>;

pub(crate) struct WalkingBound {
    /// What a lone stone's pushes to each target are charged.
    pub(crate) charges: Arc<Distances>,
    /// By cell: the most that the player can still climb from there.
    climbs: Vec<i32>,
}

impl WalkingBound {
    /// Landscapes that rise the way that the stones must go. The first is flat.
    pub(crate) fn landscapes(puzzle: &Sokoban) -> impl Iterator<Item = Heights> {
        let board = &puzzle.board;
        let walks =
            |cells: &[Cell]| board.distances_from(cells).into_iter().map(i32::from).collect::<Heights>();
        let falling = move |cells: &[Cell]| walks(cells).into_iter().map(|walk| -walk).collect::<Heights>();
        let starts = puzzle.start_position().cells();
        let (from_starts, to_goals) = (walks(starts), falling(&puzzle.goals));
        let between = from_starts.iter().zip(&to_goals).map(|(away, near)| (away + near) >> 1).collect();
        let to_each_goal = puzzle.goals.chunks(1).map(falling);
        let all = [vec![0; board.size()], to_goals, between, from_starts].into_iter().chain(to_each_goal);
        all.take(if puzzle.walk_cost() == 0 || starts.is_empty() { 1 } else { usize::MAX })
    }

    /// The slope to the goals, for a player who ends wherever a last push leaves it.
    pub(crate) fn to_goals(puzzle: &Sokoban, heights: &Heights, budget: &Budget) -> Result<Self, Halt> {
        let board = &puzzle.board;
        let behind = |goal: Cell| {
            let has_room = move |&side: &Direction| board.step(board.step(goal, side), side) != WALL;
            Direction::ALL.into_iter().filter(has_room).map(move |side| board.step(goal, side))
        };
        let ends: Vec<Cell> = puzzle.goals.iter().flat_map(|&goal| behind(goal)).collect();
        Self::new(puzzle, SearchDirection::Forward, (&puzzle.goals, &ends), heights, budget)
    }

    /// The slope back to the start, for a player who began on one of `players`.
    pub(crate) fn to_start(
        puzzle: &Sokoban,
        players: &[Cell],
        heights: &Heights,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        Self::new(
            puzzle,
            SearchDirection::Backward,
            (puzzle.start_position().cells(), players),
            heights,
            budget,
        )
    }

    fn new(
        puzzle: &Sokoban,
        search_direction: SearchDirection,
        (targets, ends): (&[Cell], &[Cell]),
        heights: &Heights,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let height = |cell: Cell| heights[usize::from(cell)];
        let charge = |player, stone| (1 + height(stone) - height(player)) as u16;
        let charges = Distances::towards(
            puzzle,
            &Distances::columns(puzzle, targets),
            search_direction,
            puzzle.board.floor.as_raw_slice(),
            budget,
            charge,
        )?;
        let sign = if search_direction == SearchDirection::Forward { 1 } else { -1 };
        let summit = ends.iter().map(|&end| sign * height(end)).max().unwrap_or(0);
        Ok(Self {
            charges: Arc::new(charges),
            climbs: heights.iter().map(|height| summit - sign * height).collect(),
        })
    }

    /// What to take off the charges for the pushes, to get a bound on the moves.
    #[inline]
    pub(crate) fn climb(&self, player: Cell) -> i32 {
        self.climbs[usize::from(player)]
    }
}
