//! What heuristics for grids are built from, beside [`Grid::octile`] and what a [`Map`](super::Map) keeps for its levels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anystar::grid::Point;
use anystar::search::{Aim, Budget, Cost, Halt, Puzzle, Stride};

use super::{Grid, Position};

/// Stands for the cost of a square that cannot be reached.
pub const UNREACHED: Cost = Cost::MAX;

/// The square that a heuristic with this aim measures the way to.
pub fn target(grid: &Grid, aim: Aim) -> Point {
    if aim == Aim::Start { grid.level().start() } else { grid.level().goal() }
}

/// The true cost between `origin` and each square, in reading order, by Dijkstra's algorithm. The caller reserves the
/// memory for them.
///
/// # Errors
/// The search is over.
pub fn costs_from(grid: &Grid, origin: Point, budget: &Budget) -> Result<Vec<Cost>, Halt> {
    let (map, mut moves) = (grid.level().map(), Vec::new());
    let square = |at: Point| at.y * map.width() + at.x;
    let (mut costs, mut open) =
        (vec![UNREACHED; map.width() * map.height()], BinaryHeap::from([Reverse((0, origin))]));
    costs[square(origin)] = 0;
    while let Some(Reverse((cost, at))) = open.pop() {
        budget.check()?;
        if cost == costs[square(at)] {
            grid.moves(&Position::at(at), Stride::Steps, &mut moves);
        }
        for (step, price) in moves.drain(..) {
            let mut to = Position::at(at);
            grid.apply(&mut to, step);
            if cost + price < costs[square(to.point())] {
                costs[square(to.point())] = cost + price;
                open.push(Reverse((cost + price, to.point())));
            }
        }
    }
    Ok(costs)
}
