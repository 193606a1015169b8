//! Whether walls, and stones that can never move, keep the player on the board.

use std::collections::VecDeque;

use crate::grid::{Direction, Point};
use crate::source::Square;

/// The nearest square from which the player could walk off a grid, or that is outside the walls. `None` among
/// the `squares` is not drawn.
pub(super) fn gap(squares: &[Option<Square>], width: usize, player: Point) -> Option<Point> {
    let index = |point: Point| point.y * width + point.x;
    let beside = |point: Point, direction| {
        point
            .step(direction)
            .filter(|&next| next.x < width && squares.get(index(next)).is_some_and(Option::is_some))
    };
    let mut closed: Vec<_> =
        squares.iter().map(|square| matches!(square, Some(Square::Wall | Square::StoneOnGoal))).collect();

    // A stone that is free along an axis counts as floor, which may free its neighbours.
    let mut unsure: Vec<_> =
        (0..squares.len()).filter(|&at| closed[at]).map(|at| Point::new(at % width, at / width)).collect();
    while let Some(point) = unsure.pop() {
        let is_open = |direction| beside(point, direction).is_none_or(|next| !closed[index(next)]);
        let can_move =
            Direction::ALL.into_iter().any(|direction| is_open(direction) && is_open(direction.opposite()));
        if squares[index(point)] == Some(Square::StoneOnGoal) && closed[index(point)] && can_move {
            closed[index(point)] = false;
            unsure.extend(Direction::ALL.into_iter().filter_map(|direction| beside(point, direction)));
        }
    }

    let mut queue = VecDeque::from([player]);
    while let Some(point) = queue.pop_front() {
        if squares[index(point)] == Some(Square::Outside) {
            return Some(point);
        }
        for direction in Direction::ALL {
            let Some(next) = beside(point, direction) else { return Some(point) };
            if !std::mem::replace(&mut closed[index(next)], true) {
                queue.push_back(next);
            }
        }
    }
    None
}
