//! The components of a level: the sets of cells that no stone can ever leave or enter.

use crate::grid::Direction;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Move, Sokoban, WALL, contains};

/// The turns and mirrorings of the plane.
const SYMMETRIES: u8 = 8;

/// The cells of each component that has a stone, in order.
pub(super) fn find(puzzle: &Sokoban) -> Vec<Vec<Cell>> {
    let board = &puzzle.board;
    let pushes_from = |from: Cell| {
        let is_possible = move |&direction: &Direction| {
            let to = board.step(from, direction);
            to != WALL && contains(&puzzle.live, to) && board.step(from, direction.opposite()) != WALL
        };
        Direction::ALL.into_iter().filter(is_possible).map(move |direction| board.step(from, direction))
    };
    // By cell, the first stone that can get there. Stones that can get to the same cell are of one component.
    let (starts, mut firsts) = (puzzle.start_position().cells(), vec![None; board.size()]);
    let mut labels = (0..starts.len()).collect::<Vec<_>>();
    for (stone, &start) in starts.iter().enumerate() {
        let mut stack = vec![start];
        while let Some(cell) = stack.pop() {
            if let Some(first) = firsts[usize::from(cell)] {
                let (old, new) = (labels[stone], labels[first]);
                labels.iter_mut().filter(|label| old != new && **label == old).for_each(|label| *label = new);
            } else {
                firsts[usize::from(cell)] = Some(stone);
                stack.extend(pushes_from(cell));
            }
        }
    }
    let mut components = vec![Vec::new(); starts.len()];
    for &cell in &board.cells {
        firsts[usize::from(cell)].into_iter().for_each(|stone| components[labels[stone]].push(cell));
    }
    components.retain(|cells| !cells.is_empty());
    components
}

/// A square of a component: its row and column within it, and whether it starts with a stone and is a goal.
type Square = ([usize; 2], bool, bool);

/// The squares of a component as they lie after a symmetry, in reading order, each with its cell.
fn shape(puzzle: &Sokoban, cells: &[Cell], symmetry: u8) -> Vec<(Square, Cell)> {
    let place = |cell| {
        let point = puzzle.board.point(cell);
        let flip = |coordinate: usize, bit: u8| if symmetry & bit == 0 { coordinate } else { !coordinate };
        let (row, column) = (flip(point.y, 1), flip(point.x, 2));
        if symmetry & 4 == 0 { [row, column] } else { [column, row] }
    };
    let corner = [0, 1].map(|axis| cells.iter().map(|&cell| place(cell)[axis]).min().unwrap_or(0));
    let square = |cell| {
        let within = [0, 1].map(|axis| place(cell)[axis] - corner[axis]);
        (within, puzzle.start_position().has_stone(cell), puzzle.goal_on(cell).is_some())
    };
    let mut squares = cells.iter().map(|&cell| (square(cell), cell)).collect::<Vec<_>>();
    squares.sort_unstable();
    squares
}

/// The `pushes` of one component as they fall on another, for each way in which the two look alike. The walls around the two
/// may differ, so the player may not be able to make them.
pub(super) fn mirrored(puzzle: &Sokoban, pushes: &[Move], from: &[Cell], onto: &[Cell]) -> Vec<Vec<Move>> {
    if from.len() != onto.len() || puzzle.is_restricted() {
        return Vec::new();
    }
    let (board, original) = (&puzzle.board, shape(puzzle, from, 0));
    let map = |symmetry| {
        let other = shape(puzzle, onto, symmetry);
        let mut images = vec![WALL; board.size()];
        for (&(square, cell), &(other_square, image)) in original.iter().zip(&other) {
            images[usize::from(cell)] = (square == other_square).then_some(image)?;
        }
        let image = |push: &Move| {
            let (from, to) = (images[usize::from(push.from)], images[usize::from(push.to)]);
            let direction =
                Direction::ALL.into_iter().find(|&direction| board.step(from, direction) == to)?;
            Some(Move::single(from, to, direction))
        };
        pushes.iter().map(image).collect()
    };
    (0..SYMMETRIES).filter_map(map).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;
    use crate::search::Objective;

    fn puzzle(rows: &str) -> Sokoban {
        let Ok(Level::Sokoban(level)) = rows.replace('/', "\n").parse() else { panic!("{rows}") };
        Sokoban::new(level, Objective::Pushes)
    }

    #[test]
    fn stones_are_of_one_component_only_if_they_could_meet() {
        assert_eq!(find(&puzzle("#########/#.$ @ $.#/#########")).len(), 1);
        assert_eq!(find(&puzzle("#########/#.$ # $.#/### @ ###/#########")).len(), 2);
    }

    #[test]
    fn a_plan_is_mirrored_onto_a_component_that_looks_alike_and_no_other() {
        let image = |rows| {
            let puzzle = puzzle(rows);
            let (components, stone) = (find(&puzzle), puzzle.start_position().cells()[0]);
            let push = Move::single(stone, stone - 1, Direction::Left);
            let images = mirrored(&puzzle, &[push], &components[0], &components[1]);
            images.first().map(|pushes| pushes[0].direction)
        };
        assert_eq!(image("#########/#.$ # $.#/### @ ###/#########"), Some(Direction::Right));
        assert_eq!(image("##########/#.$ # $ .#/### @ ####/##########"), None);
    }
}
