//! A bound on walking: a player who pushes stones towards the goals must walk back for the next one.
//!
//! Take a *potential*: a number for each cell that differs by at most 1 between neighbours, such as minus the
//! distance to the goals. Charge each move 1 plus its change in the player's potential, which makes 0, 1 or 2. Over
//! a whole plan the changes add up to the last potential minus the first, so
//!
//! ```text
//! moves = all charges - (last potential - first potential)
//! ```
//!
//! No walk is charged less than 0, so the charges for pushes alone are a bound, and a matching bounds those stone by
//! stone. A push towards the goals is charged 2: once for itself, and once for the step back that it makes necessary.

use std::sync::Arc;

use super::Distances;
use crate::grid::Direction;
use crate::search::{Budget, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::{Sokoban, WALL};

/// By cell. Neighbours differ by at most 1.
pub(crate) type CellPotential = Vec<i32>;

pub(crate) struct WalkingBound {
    /// What a lone stone's pushes to each target are charged.
    pub(crate) charges: Arc<Distances>,
    /// By cell: the most that the player's potential can still rise from there, times the cost of a move.
    rises: Vec<i64>,
}

impl WalkingBound {
    /// Potentials that rise the way that the stones must go. The first is 0 everywhere, and gives the plain pushes.
    pub(crate) fn potentials(puzzle: &Sokoban) -> impl Iterator<Item = CellPotential> {
        let board = &puzzle.board;
        let away_from = |cells: &[Cell]| -> CellPotential {
            board.distances_from(cells).into_iter().map(i32::from).collect()
        };
        let towards = move |cells: &[Cell]| -> CellPotential {
            away_from(cells).into_iter().map(|walk| -walk).collect()
        };
        let starts = puzzle.start_position().cells();
        let (from_starts, to_goals) = (away_from(starts), towards(&puzzle.goals));
        let between = from_starts.iter().zip(&to_goals).map(|(away, near)| (away + near) >> 1).collect();
        let to_each_goal = puzzle.goals.chunks(1).map(towards);
        let all = [vec![0; board.size()], to_goals, between, from_starts].into_iter().chain(to_each_goal);
        all.take(if puzzle.walk_cost() == 0 || starts.is_empty() { 1 } else { usize::MAX })
    }

    /// The bound to the goals, for a player who ends wherever a last push leaves it.
    pub(crate) fn to_goals(
        puzzle: &Sokoban,
        potential: &CellPotential,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let board = &puzzle.board;
        let behind = |goal: Cell| {
            let has_room = move |&side: &Direction| board.step(board.step(goal, side), side) != WALL;
            Direction::ALL.into_iter().filter(has_room).map(move |side| board.step(goal, side))
        };
        let ends: Vec<Cell> = puzzle.goals.iter().flat_map(|&goal| behind(goal)).collect();
        Self::new(puzzle, SearchDirection::Forward, &ends, potential, budget)
    }

    /// The bound back to the start, for a player who began on one of `players`.
    pub(crate) fn to_start(
        puzzle: &Sokoban,
        players: &[Cell],
        potential: &CellPotential,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        Self::new(puzzle, SearchDirection::Backward, players, potential, budget)
    }

    /// `ends` are the cells where the player can be at the far end of `search_direction`.
    fn new(
        puzzle: &Sokoban,
        search_direction: SearchDirection,
        ends: &[Cell],
        potential: &CellPotential,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let (targets, sign) = match search_direction {
            SearchDirection::Forward => (&puzzle.goals[..], 1),
            SearchDirection::Backward => (puzzle.start_position().cells(), -1),
        };
        let at = |cell: Cell| potential[usize::from(cell)];
        let charge = |player, stone| (1 + at(stone) - at(player)) as u16;
        let (columns, floor) = (Distances::columns(puzzle, targets), puzzle.board.floor.words());
        let charges = Distances::towards(puzzle, &columns, search_direction, floor, budget, charge)?;
        let highest = ends.iter().map(|&end| sign * at(end)).max().unwrap_or(0);
        Ok(Self {
            charges: Arc::new(charges),
            rises: potential
                .iter()
                .map(|own| i64::from(highest - sign * own) * puzzle.move_cost() as i64)
                .collect(),
        })
    }

    /// What to take off the charges for the pushes, to get a bound on the moves.
    #[inline]
    pub(crate) fn rise(&self, player: Cell) -> i64 {
        self.rises[usize::from(player)]
    }
}
