//! A Rush Hour board as its file describes it, and the plain rules that every plan is replayed with.

use crate::grid::{Direction, Point};
use crate::search::{PlanError, Tally};

/// What stands for the exit beside a drawn board.
pub(crate) const EXIT_MARK: char = 'K';

/// A car or a truck.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Car {
    /// Its name in the file and in plans.
    pub label: String,
    /// Its top left square.
    pub at: Point,
    /// How many squares it covers: two or more.
    pub length: usize,
    /// Whether it slides left and right, and not up and down.
    pub horizontal: bool,
}

impl Car {
    /// The squares that it covers, from the top left.
    pub fn squares(&self) -> impl Iterator<Item = Point> + use<> {
        let (Point { x, y }, horizontal) = (self.at, self.horizontal);
        (0..self.length)
            .map(move |along| if horizontal { Point::new(x + along, y) } else { Point::new(x, y + along) })
    }
}

/// A board of at most 16x16, with cars that do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) exit: Direction,
    pub(crate) walls: Vec<Point>,
    pub(crate) cars: Vec<Car>,
}

impl Level {
    /// The number of squares along the longer side.
    pub fn size(&self) -> usize {
        self.width.max(self.height)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The way that the red car must go to reach the exit.
    pub fn exit(&self) -> Direction {
        self.exit
    }

    /// The last square before the exit, which the red car must cover.
    pub(crate) fn exit_square(&self) -> Point {
        let Point { x, y } = self.cars[super::RED].at;
        match self.exit {
            Direction::Left => Point::new(0, y),
            Direction::Up => Point::new(x, 0),
            Direction::Right => Point::new(self.width - 1, y),
            Direction::Down => Point::new(x, self.height - 1),
        }
    }

    /// Whether `point` is a wall or off the board.
    pub fn is_wall(&self, point: Point) -> bool {
        !self.contains(point) || self.walls.contains(&point)
    }

    fn contains(&self, point: Point) -> bool {
        point.x < self.width && point.y < self.height
    }

    /// The squares that no car can enter, in reading order.
    pub fn walls(&self) -> &[Point] {
        &self.walls
    }

    /// The red car, which is in line with the exit, and then the others in reading order.
    pub fn cars(&self) -> &[Car] {
        &self.cars
    }

    /// Plays a plan such as `CL3 OD3 XR3`: label, direction and distance.
    ///
    /// # Errors
    /// The first illegal move, or how far the red car ends from the exit.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let mut position = self.start();
        for word in plan.split_whitespace() {
            position.play(word)?;
        }
        match position.distance_to_exit() {
            0 => Ok(position.tally),
            1 => Err(PlanError::Unfinished("the red car is 1 square from the exit".to_owned())),
            short => Err(PlanError::Unfinished(format!("the red car is {short} squares from the exit"))),
        }
    }

    /// The board after the first `moves` moves of a plan, or before its first illegal one.
    ///
    /// Where a label has several letters, blanks separate the squares. An exit that is not on the right is a `K`.
    pub fn draw(&self, plan: &str, moves: usize) -> Vec<String> {
        let position = self.start().after(plan.split_whitespace().take(moves));
        let widest = self.cars.iter().map(|car| car.label.len()).max().unwrap_or(1);
        let square = |point| {
            let empty = if self.walls.contains(&point) { "x" } else { "." };
            format!("{:widest$}", position.car_on(point).map_or(empty, |car| &position.cars[car].label))
        };
        let row = |y| (0..self.width).map(|x| square(Point::new(x, y))).collect::<Vec<_>>();
        let gap = if widest > 1 { " " } else { "" };
        let mut rows: Vec<_> = (0..self.height).map(|y| row(y).join(gap).trim_end().to_owned()).collect();
        let red = self.cars[0].at;
        let above_or_below = || format!("{}{EXIT_MARK}", " ".repeat(red.x));
        match self.exit {
            Direction::Right => {}
            Direction::Up => rows.insert(0, above_or_below()),
            Direction::Down => rows.push(above_or_below()),
            Direction::Left => {
                for (y, row) in rows.iter_mut().enumerate() {
                    row.insert(0, if y == red.y { EXIT_MARK } else { ' ' });
                }
            }
        }
        rows
    }

    pub(crate) fn start(&self) -> Replay<'_> {
        Replay { level: self, cars: self.cars.clone(), tally: Tally { steps: Some(0), ..Tally::default() } }
    }
}

/// The label, direction and distance of a move such as `CL3`.
pub(crate) fn split_move(word: &str) -> Option<(&str, Direction, usize)> {
    let named = word.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    let distance = word[named.len()..].parse().ok().filter(|&distance| distance > 0)?;
    let mut label = named.chars();
    let direction = Direction::from_letter(label.next_back().filter(char::is_ascii_uppercase)?)?;
    Some((label.as_str(), direction, distance)).filter(|_| !label.as_str().is_empty())
}

/// A board part of the way through a plan.
pub(crate) struct Replay<'a> {
    level: &'a Level,
    pub(crate) cars: Vec<Car>,
    pub(crate) tally: Tally,
}

impl Replay<'_> {
    pub(crate) fn distance_to_exit(&self) -> usize {
        let Car { at, length, .. } = self.cars[0];
        match self.level.exit {
            Direction::Left => at.x,
            Direction::Up => at.y,
            Direction::Right => self.level.width - at.x - length,
            Direction::Down => self.level.height - at.y - length,
        }
    }

    fn car_on(&self, point: Point) -> Option<usize> {
        self.cars.iter().position(|car| car.squares().any(|square| square == point))
    }

    /// Makes these moves, up to the first illegal one.
    pub(crate) fn after<'w>(mut self, mut moves: impl Iterator<Item = &'w str>) -> Self {
        _ = moves.try_for_each(|step| self.play(step));
        self
    }

    /// The level that starts here.
    pub(crate) fn level(&self) -> Level {
        Level { cars: self.cars.clone(), ..self.level.clone() }
    }

    /// Makes one move. An illegal one changes nothing.
    pub(crate) fn play(&mut self, word: &str) -> Result<(), PlanError> {
        let number = self.tally.moves as usize + 1;
        let illegal = |reason: &str| PlanError::Illegal {
            number,
            reason: format!("({:.12}) {reason}", word.escape_debug().to_string()),
        };
        let (label, direction, distance) =
            split_move(word).ok_or_else(|| illegal("is not a label, one of LURD and a distance"))?;
        let index = self.cars.iter().position(|car| car.label == label);
        let index = index.ok_or_else(|| illegal("names no car of this board"))?;
        let mut car = self.cars[index].clone();
        if car.horizontal != matches!(direction, Direction::Left | Direction::Right) {
            return Err(illegal("slides a car sideways"));
        }
        for _ in 0..distance {
            car.at = car.at.step(direction).ok_or_else(|| illegal("leaves the board"))?;
            for square in car.squares() {
                if !self.level.contains(square) {
                    return Err(illegal("leaves the board"));
                } else if self.level.walls.contains(&square) {
                    return Err(illegal("runs into a wall"));
                } else if let Some(other) = self.car_on(square).filter(|&other| other != index) {
                    return Err(illegal(&format!("runs into car {}", self.cars[other].label)));
                }
            }
        }
        self.cars[index] = car;
        self.tally.moves += 1;
        self.tally.steps = self.tally.steps.map(|steps| steps + distance as u64);
        Ok(())
    }
}
