//! A grid as a puzzle. A state is a square.

use std::fmt::Write;

use anystar::grid::Point;
use anystar::search::{Cost, Objective, PlanError, Puzzle, Stride, Tally};

use super::heading::Heading;
use super::jumps::Jump;
use super::map::LAND;
use super::{Level, read_leg};

/// A square of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    x: i16,
    y: i16,
}

impl Position {
    /// The square at a point of the map.
    pub fn at(point: Point) -> Self {
        Self { x: point.x as i16, y: point.y as i16 }
    }

    /// Its column and its row.
    #[inline]
    pub fn point(self) -> Point {
        Point::new(usize::from(self.x as u16), usize::from(self.y as u16))
    }
}

/// One step or several, along a row, a column or a diagonal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    dx: i16,
    dy: i16,
}

impl Move {
    fn along(heading: Heading, length: usize) -> Self {
        Self { dx: heading.dx * length as i16, dy: heading.dy * length as i16 }
    }

    /// The single steps of a plan.
    pub(in super::super) fn steps_of(plan: &str) -> Vec<Self> {
        let legs = plan.split_whitespace().map_while(read_leg);
        legs.flat_map(|(heading, length)| std::iter::repeat_n(Self::along(heading, 1), length)).collect()
    }

    fn heading(self) -> Heading {
        Heading { dx: self.dx.signum(), dy: self.dy.signum() }
    }
}

/// A path to find, ready for a search.
#[derive(Debug)]
pub struct Grid {
    level: Level,
    goal: Position,
    width: u32,
    /// What a straight step and a diagonal one cost on the cheapest terrain. With four neighbours the second is two steps.
    straight: Cost,
    diagonal: Cost,
    has_one_cost: bool,
}

impl Grid {
    /// Prepares `level` for a search. That takes no time, since the work on its map has been done.
    pub fn new(level: Level) -> Self {
        let map = level.map();
        let [straight, diagonal] =
            [map.half_steps.straight, map.half_steps.diagonal].map(|half| 2 * half * map.lowest_cost());
        Self {
            goal: Position::at(level.goal()),
            width: map.width() as u32,
            straight,
            diagonal: if level.has_diagonals() { diagonal } else { 2 * straight },
            has_one_cost: map.lowest_cost() == map.highest_cost(),
            level,
        }
    }

    /// The level that it was made from.
    #[inline]
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The cost of the cheapest way between two squares, if no wall were in it and all its terrain were the cheapest.
    /// Like every cost within a search, it is in parts of the [`unit`](Puzzle::unit).
    #[inline]
    pub fn octile(&self, from: Point, to: Point) -> Cost {
        let (across, down) = (from.x.abs_diff(to.x), from.y.abs_diff(to.y));
        across.min(down) as Cost * self.diagonal + across.abs_diff(down) as Cost * self.straight
    }

    /// Whether jump point search is exact here: on land of one cost, with eight neighbours.
    pub fn can_jump(&self) -> bool {
        let map = self.level.map();
        self.has_one_cost && self.level.has_diagonals() && map.media[map.cell(self.level.start())] == LAND
    }

    #[inline]
    fn steps(&self, from: Position, mut found: impl FnMut(Move, Cost)) {
        let (map, row) = (self.level.map(), self.width as usize + 2);
        let cell = map.cell(from.point());
        let around = [cell - row, cell, cell + row].map(|middle| &map.media[middle - 1..=middle + 1]);
        let is_open = |dx: i16, dy: i16| around[(dy + 1) as usize][(dx + 1) as usize] == around[1][1];
        let mut step = |Heading { dx, dy }, usual_cost| {
            let to = Position { x: from.x + dx, y: from.y + dy };
            found(
                Move { dx, dy },
                if self.has_one_cost { usual_cost } else { map.step_cost(from.point(), to.point()) },
            );
        };
        for heading @ Heading { dx, dy } in Heading::ALL {
            if !heading.is_diagonal() && is_open(dx, dy) {
                step(heading, self.straight);
            } else if is_open(dx, dy) & is_open(dx, 0) & is_open(0, dy) & self.level.has_diagonals() {
                step(heading, self.diagonal);
            }
        }
    }

    /// A state does not know where it was entered from, so it jumps in all eight headings. That includes the few which
    /// the papers keep.
    fn jumps(&self, from: Position, moves: &mut Vec<(Move, Cost)>) {
        let (map, Point { x, y }) = (self.level.map(), from.point());
        let (across, down) = (self.goal.x - from.x, self.goal.y - from.y);
        let to_goal = Move { dx: across, dy: down }.heading();
        for (index, heading) in Heading::ALL.into_iter().enumerate() {
            let (Jump { length, is_jump_point }, cost, to_goal_line) = if heading.is_diagonal() {
                (
                    map.jumps.diagonal(&map.media, x + 1, y + 1, index),
                    self.diagonal,
                    across.abs().min(down.abs()),
                )
            } else {
                (
                    map.jumps.straight(&map.media, x + 1, y + 1, index),
                    self.straight,
                    across.abs().max(down.abs()),
                )
            };
            // A jump also stops on the goal, and a diagonal one where it meets the goal's row or column.
            if heading == to_goal && to_goal_line as usize <= length {
                moves.push((Move::along(heading, to_goal_line as usize), cost * to_goal_line as Cost));
            } else if is_jump_point {
                moves.push((Move::along(heading, length), cost * length as Cost));
            }
        }
    }
}

impl Puzzle for Grid {
    const NAME: &'static str = "grid";
    type State = Position;
    type Move = Move;

    fn objective(&self) -> Objective {
        Objective::Cost
    }

    fn unit(&self) -> Cost {
        self.level.unit()
    }

    fn stride_for(&self, asked: Stride) -> Stride {
        if asked == Stride::Jumps && self.can_jump() { asked } else { Stride::Steps }
    }

    fn start(&self) -> Position {
        Position::at(self.level.start())
    }

    #[inline]
    fn is_goal(&self, position: &Position) -> bool {
        *position == self.goal
    }

    fn flaw(&self) -> Option<String> {
        let map = self.level.map();
        (map.media[map.cell(self.level.start())] != map.media[map.cell(self.level.goal())])
            .then(|| "one end of the path lies in water and the other on land".to_owned())
    }

    #[inline]
    fn moves(&self, position: &Position, stride: Stride, moves: &mut Vec<(Move, Cost)>) {
        if self.stride_for(stride) == Stride::Jumps {
            self.jumps(*position, moves);
        } else {
            self.steps(*position, |step, cost| moves.push((step, cost)));
        }
    }

    fn least_move_cost(&self, _: Stride) -> Cost {
        self.straight
    }

    fn moves_to_go(&self, position: &Position, _: Stride) -> Option<u64> {
        let (across, down) = (position.x.abs_diff(self.goal.x), position.y.abs_diff(self.goal.y));
        Some(if self.level.has_diagonals() { across.max(down) } else { across + down }.into())
    }

    #[inline]
    fn apply(&self, position: &mut Position, step: Move) {
        *position = Position { x: position.x + step.dx, y: position.y + step.dy };
    }

    fn move_back(&self, _: &Position, step: Move) -> Option<Move> {
        Some(Move { dx: -step.dx, dy: -step.dy })
    }

    fn moves_except(&self, position: &Position, stride: Stride, back: Move, moves: &mut Vec<(Move, Cost)>) {
        self.moves(position, stride, moves);
        moves.retain(|&(step, _)| step != back);
    }

    fn goal_states(&self) -> Option<Vec<Position>> {
        Some(vec![self.goal])
    }

    /// A step costs the same both ways.
    fn predecessors(&self, position: &Position, found: &mut dyn FnMut(&Position, Cost)) {
        self.steps(*position, |step, cost| {
            found(&Position { x: position.x + step.dx, y: position.y + step.dy }, cost)
        });
    }

    fn packed_bits(&self) -> usize {
        (self.level.map().width() * self.level.map().height()).next_power_of_two().ilog2() as usize
    }

    #[inline]
    fn pack(&self, position: &Position, _: Stride, words: &mut [u64]) {
        words[0] = u64::from(u32::from(position.y as u16) * self.width + u32::from(position.x as u16));
    }

    #[inline]
    fn unpack(&self, words: &[u64], position: &mut Position) {
        let square = words[0] as u32;
        *position = Position { x: (square % self.width) as i16, y: (square / self.width) as i16 };
    }

    /// Moves in one heading are written as one word.
    fn write_plan(&self, moves: &[Move]) -> String {
        let mut plan = String::new();
        for leg in moves.chunk_by(|a, b| a.heading() == b.heading()) {
            let length: i16 = leg.iter().map(|step| step.dx.abs().max(step.dy.abs())).sum();
            _ = write!(plan, "{}{}{length}", if plan.is_empty() { "" } else { " " }, leg[0].heading().name());
        }
        plan
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}
