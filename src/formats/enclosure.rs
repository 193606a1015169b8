//! Whether walls, and stones that can never move, keep the player on the board.

use std::collections::VecDeque;
use std::iter;

use crate::grid::{Direction, Point};
use crate::source::Square;

/// Where the walls let the player out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hole {
    /// A square that is marked as outside the walls.
    Outside(Point),
    /// A square where a wall is missing.
    Gap(Point),
    /// A square past the end of its row.
    ShortRow(Point),
}

struct Grid<'a> {
    /// `None` is not drawn.
    squares: &'a [Option<Square>],
    width: usize,
    /// By square: a wall, or a stone that can never move.
    closed: Vec<bool>,
}

/// The hole through which the player would soonest leave a grid. `None` among the `squares` is not drawn.
pub(super) fn hole(squares: &[Option<Square>], width: usize, player: Point) -> Option<Hole> {
    let grid = Grid::new(squares, width);
    let mut arrivals = vec![None; squares.len()];
    let mut queue = VecDeque::from([player]);
    while let Some(point) = queue.pop_front() {
        if squares[grid.index(point)] == Some(Square::Outside) {
            return Some(Hole::Outside(point));
        }
        for direction in Direction::ALL {
            let Some(next) = grid.beside(point, direction) else {
                return Some(grid.hole_before(point, direction, &arrivals));
            };
            if next != player && !grid.closed[grid.index(next)] && arrivals[grid.index(next)].is_none() {
                arrivals[grid.index(next)] = Some(direction);
                queue.push_back(next);
            }
        }
    }
    None
}

impl<'a> Grid<'a> {
    fn new(squares: &'a [Option<Square>], width: usize) -> Self {
        let is_solid = |square: &_| matches!(square, Some(Square::Wall | Square::StoneOnGoal));
        let mut grid = Self { squares, width, closed: squares.iter().map(is_solid).collect() };

        // A stone that is free along an axis counts as floor, which may free its neighbours.
        let solid = (0..squares.len()).filter(|&at| grid.closed[at]);
        let mut unsure: Vec<_> = solid.map(|at| Point::new(at % width, at / width)).collect();
        while let Some(point) = unsure.pop() {
            let is_open = |way| grid.beside(point, way).is_none_or(|next| !grid.closed[grid.index(next)]);
            let can_move = Direction::ALL.into_iter().any(|way| is_open(way) && is_open(way.opposite()));
            let at = grid.index(point);
            if squares[at] == Some(Square::StoneOnGoal) && grid.closed[at] && can_move {
                grid.closed[at] = false;
                unsure.extend(Direction::ALL.into_iter().filter_map(|way| grid.beside(point, way)));
            }
        }
        grid
    }

    fn index(&self, point: Point) -> usize {
        point.y * self.width + point.x
    }

    /// The next square, if it is drawn.
    fn beside(&self, point: Point, direction: Direction) -> Option<Point> {
        let is_drawn = |next| self.squares.get(self.index(next)).is_some_and(Option::is_some);
        point.step(direction).filter(|&next| next.x < self.width && is_drawn(next))
    }

    /// How many squares wide the passage is for a player who leaves `point` in this direction, if it has two sides.
    fn passage(&self, point: Point, direction: Direction) -> Option<usize> {
        let to_a_wall = |side| {
            let mut squares = iter::successors(Some(point), |&square| self.beside(square, side));
            squares.position(|square| self.closed[self.index(square)])
        };
        Some(to_a_wall(direction.turned())? + to_a_wall(direction.turned().opposite())? - 1)
    }

    /// The hole on the way to the `last` square, which the player leaves in `direction`.
    ///
    /// Blanks outside the walls look like floor, so the last square may be far from the hole, on a row that is intact.
    /// Seen from outside, the way narrows up to the hole and widens behind it.
    fn hole_before(&self, last: Point, direction: Direction, arrivals: &[Option<Direction>]) -> Hole {
        let is_vertical = matches!(direction, Direction::Up | Direction::Down);
        let short = last.step(direction).filter(|&next| is_vertical && self.index(next) < self.squares.len());
        // A short row is the likelier fault unless the passage before it is narrower than this.
        let (mut hole, mut narrowest) = match short {
            Some(missing) if self.beside(missing, direction).is_some() => (Hole::ShortRow(missing), 2),
            Some(missing) => (Hole::ShortRow(missing), 3),
            None => (Hole::Gap(last), usize::MAX),
        };
        let way_back = iter::successors(Some((last, direction)), |&(point, _)| {
            let arrival = arrivals[self.index(point)]?;
            Some((point.step(arrival.opposite())?, arrival))
        });
        for (point, direction) in way_back {
            match self.passage(point, direction) {
                Some(width) if width > narrowest => break,
                Some(width) if width < narrowest => (hole, narrowest) = (Hole::Gap(point), width),
                _ => {}
            }
        }
        // Blanks at the end of a row are not drawn, so a hole in the right wall lies past the last square.
        match last.step(direction) {
            Some(missing) if direction == Direction::Right && hole == Hole::Gap(last) => {
                Hole::ShortRow(missing)
            }
            _ => hole,
        }
    }
}
