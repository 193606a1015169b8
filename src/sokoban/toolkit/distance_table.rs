//! The distances of a lone stone, in a form that shows no cells.

use std::sync::Arc;

use crate::grid::Point;
use crate::search::{Aim, Context, Cost, Halt};
use crate::sokoban::analysis::{Assignment, Distances, FAR};
use crate::sokoban::model::{Position, Sokoban};

/// How far a stone that is alone on the board is from each target, for every square.
///
/// On a level that it does not [fit](Self::fits), it holds only the distance to the nearest target of any stone.
#[derive(Clone, Debug)]
pub struct DistanceTable {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) aim: Aim,
    distances: Arc<Distances>,
}

impl DistanceTable {
    /// Whether the level is small enough for a distance to each target. Only one with over a hundred goals can be too large.
    pub fn fits(puzzle: &Sokoban) -> bool {
        Distances::fit(puzzle)
    }

    /// The fewest pushes. It knows which side of the stone the player is on, and where there is no room to get round it.
    pub fn of_pushes(context: &Context<'_, Sokoban>) -> Result<Self, Halt> {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        Ok(Self { distances: puzzle.push_distances_to(aim, context.budget())?, puzzle, aim })
    }

    /// The shortest paths around the walls, as if a stone could move by itself.
    pub fn of_shortest_paths(context: &Context<'_, Sokoban>) -> Result<Self, Halt> {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        let paths = Distances::by_cell(&puzzle, aim, context.budget(), |targets| {
            puzzle.board.distances_from(targets)
        })?;
        Ok(Self { distances: Arc::new(paths), puzzle, aim })
    }

    /// Distances of your own; `None` on a level that the table does not [fit](Self::fits).
    ///
    /// `distance` is given a square and a target, and answers `None` if a stone cannot get from the one to the other.
    /// Distances of tens of thousands may be cut short.
    pub fn from_fn(
        context: &Context<'_, Sokoban>,
        distance: impl Fn(Point, Point) -> Option<usize>,
    ) -> Result<Option<Self>, Halt> {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        if !Self::fits(&puzzle) {
            return Ok(None);
        }
        let (board, longest) = (&puzzle.board, usize::from(FAR - 1));
        let distances = Distances::by_cell(&puzzle, aim, context.budget(), |targets| {
            let (mut column, target) = (vec![FAR; board.size()], board.point(targets[0]));
            for &cell in &board.cells {
                column[usize::from(cell)] =
                    distance(board.point(cell), target).map_or(FAR, |it| it.min(longest) as u16);
            }
            column
        })?;
        Ok(Some(Self { distances: Arc::new(distances), puzzle, aim }))
    }

    /// The distance of a stone to the nearest target that it is allowed on; `None` if it can reach none.
    ///
    /// # Panics
    /// If there is no stone of that number.
    pub fn to_nearest(&self, position: &Position, stone: usize) -> Option<Cost> {
        let Self { puzzle, aim, distances } = self;
        let row = distances.row(distances.row_of(puzzle, position.cells()[stone], position.player));
        let is_allowed = |target| !Self::fits(puzzle) || puzzle.fits_target(*aim, stone, target);
        let reachable =
            row.iter().enumerate().filter(|&(target, &distance)| distance != FAR && is_allowed(target));
        reachable.map(|(_, &distance)| Cost::from(distance)).min()
    }

    /// The cheapest way to give each stone a target of its own by these distances, as a heuristic.
    pub fn matching(&self) -> Assignment {
        Assignment::aiming(self.aim, self.puzzle.clone(), self.distances.clone())
    }
}
