//! The heuristic of a stretch: the fixed pushes that are left with their walks, plus a matching of the free stones to
//! the cells where they may end.

use super::problem::{FreeState, Subproblem};
use crate::grid::Direction;
use crate::search::{Cost, effort};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Sokoban, WALL};
use crate::sokoban::prices;

const UNREACHABLE: Cost = Cost::MAX / 16;
/// At the end of a plan, so many of the spare goals are targets too. More cost time for every estimate.
const SPARE_TARGETS: usize = 8;
/// Every assignment of up to so many stones is tried. More each take their nearest target, shared or not.
const MOST_MATCHED: usize = 3;

pub(super) struct Estimates {
    /// By free stone, cell and target: the estimated cost of ending there.
    costs: Vec<Cost>,
    cells: usize,
    targets: usize,
}

/// By cell: the pushes that a lone stone needs to `target`.
fn pushes_to(puzzle: &Sokoban, target: Cell, is_open: impl Fn(Cell) -> bool) -> Vec<u16> {
    let mut pushes = vec![u16::MAX; puzzle.board.size()];
    pushes[usize::from(target)] = 0;
    let (mut queue, mut next) = (vec![target], 0);
    while let Some(&cell) = queue.get(next) {
        next += 1;
        for direction in Direction::ALL {
            let before = puzzle.board.step(cell, direction);
            if is_open(before)
                && is_open(puzzle.board.step(before, direction))
                && pushes[usize::from(before)] == u16::MAX
            {
                pushes[usize::from(before)] = pushes[usize::from(cell)] + 1;
                queue.push(before);
            }
        }
    }
    effort::spend(queue.len() * prices::TARGET_CELL);
    pushes
}

impl Estimates {
    pub(super) fn new<const N: usize>(problem: &Subproblem<'_, N>, boldness: f64) -> Self {
        let Subproblem { stretch, free, .. } = *problem;
        let (puzzle, cells) = (stretch.puzzle, stretch.puzzle.board.size());
        let spare =
            if stretch.ends_plan { problem.terrain.goals - stretch.end.stones() } else { Bits::EMPTY };
        let own = free.iter().map(|&stone| stretch.end.cells()[stone]);
        let targets: Vec<Cell> = own.chain(spare.into_iter().take(SPARE_TARGETS)).collect();
        let mut costs = vec![UNREACHABLE; free.len() * cells * targets.len()];
        for (column, &target) in targets.iter().enumerate() {
            let pushes = pushes_to(puzzle, target, |cell| cell != WALL && !problem.resting.contains(cell));
            for (place, &stone) in free.iter().enumerate() {
                let Some(rest) = stretch.cost_after(stone, target) else { continue };
                let price = puzzle.push_cost(stone) as f64 - (1.0 - boldness) * puzzle.walk_cost() as f64;
                for (cell, &pushes) in pushes.iter().enumerate().filter(|(_, pushes)| **pushes != u16::MAX) {
                    costs[(place * cells + cell) * targets.len() + column] =
                        rest + (price * f64::from(pushes)) as Cost;
                }
            }
        }
        effort::spend(costs.len() * prices::TARGET_ESTIMATE);
        Self { costs, cells, targets: targets.len() }
    }

    #[inline]
    pub(super) fn of<const N: usize>(&self, problem: &Subproblem<'_, N>, state: &FreeState) -> Cost {
        let fixed = problem.next_fixed(state).map_or(0, |next| {
            let (puzzle, push) = (problem.stretch.puzzle, next.push);
            let stand = problem.terrain.step(push.from, push.direction.opposite());
            let walk = puzzle.board.point(state.player).manhattan(puzzle.board.point(stand));
            walk as Cost * puzzle.walk_cost() + next.tail
        });
        fixed + self.assign(&state.cells[..problem.free.len()], 0, 0)
    }

    /// The cheapest way to give the free stones from `place` on targets whose bits are not set in `taken`.
    fn assign(&self, cells: &[Cell], place: usize, taken: u32) -> Cost {
        let row =
            &self.costs[(place * self.cells + usize::from(cells[place])) * self.targets..][..self.targets];
        let open = row
            .iter()
            .copied()
            .enumerate()
            .filter(|&(column, cost)| taken >> column & 1 == 0 && cost != UNREACHABLE);
        let is_last = place + 1 == cells.len();
        if is_last || cells.len() > MOST_MATCHED {
            let nearest = open.map(|(_, cost)| cost).min().unwrap_or(UNREACHABLE);
            return nearest + if is_last { 0 } else { self.assign(cells, place + 1, 0) };
        }
        open.map(|(column, cost)| cost + self.assign(cells, place + 1, taken | 1 << column))
            .min()
            .unwrap_or(UNREACHABLE)
    }
}
