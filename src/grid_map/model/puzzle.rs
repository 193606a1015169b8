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

/// One step, or a jump: some diagonal steps, and then some straight ones.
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

    #[inline]
    fn end_from(self, start: Position) -> Position {
        Position { x: start.x + self.dx, y: start.y + self.dy }
    }

    fn then(self, next: Self) -> Self {
        Self { dx: self.dx + next.dx, dy: self.dy + next.dy }
    }

    /// The number of its steps.
    fn length(self) -> usize {
        self.dx.unsigned_abs().max(self.dy.unsigned_abs()).into()
    }

    /// Its diagonal part and its straight part, either of which may have no steps.
    fn legs(self) -> [Self; 2] {
        let diagonal = Self::along(self.heading(), self.dx.unsigned_abs().min(self.dy.unsigned_abs()).into());
        [diagonal, Self { dx: self.dx - diagonal.dx, dy: self.dy - diagonal.dy }]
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

    /// A bit for each of the [`Heading::ALL`] in which a step can be made.
    #[inline]
    fn open_headings(&self, from: Position) -> u8 {
        let (map, row) = (self.level.map(), self.width as usize + 2);
        let cell = map.cell(from.point());
        let is_open = |other: usize| u8::from(map.media[other] == map.media[cell]);
        let (east, west, south, north) =
            (is_open(cell + 1), is_open(cell - 1), is_open(cell + row), is_open(cell - row));
        let southern = (is_open(cell + row + 1) & east | (is_open(cell + row - 1) & west) << 1) * south;
        let northern = (is_open(cell - row + 1) & east | (is_open(cell - row - 1) & west) << 1) * north;
        let open = east | west << 1 | south << 2 | north << 3 | southern << 4 | northern << 6;
        if self.level.has_diagonals() { open } else { open & ((1 << Heading::STRAIGHT) - 1) }
    }

    #[inline]
    fn steps(&self, from: Position, mut open: u8, mut found: impl FnMut(Move, Cost)) {
        while open != 0 {
            let step = Move::along(Heading::ALL[open.trailing_zeros() as usize], 1);
            let usual =
                if open.trailing_zeros() < Heading::STRAIGHT as u32 { self.straight } else { self.diagonal };
            let by_terrain = || self.level.map().step_cost(from.point(), step.end_from(from).point());
            found(step, if self.has_one_cost { usual } else { by_terrain() });
            open &= open - 1;
        }
    }

    /// The jumps in one of the [`Heading::ALL`].
    #[inline]
    fn jump(&self, from: Position, heading: usize, moves: &mut Vec<(Move, Cost)>) {
        let (map, Point { x, y }) = (self.level.map(), from.point());
        let mut found =
            |step: Move| moves.push((step, self.octile(from.point(), step.end_from(from).point())));
        let (way, to_goal) =
            (Heading::ALL[heading], Move { dx: self.goal.x - from.x, dy: self.goal.y - from.y });
        let straight_after = |Move { dx, dy }, heading| {
            map.jumps.straight(
                &map.media,
                (x + 1).wrapping_add_signed(dx.into()),
                (y + 1).wrapping_add_signed(dy.into()),
                heading,
            )
        };
        if !way.is_diagonal() {
            let Jump { length, is_jump_point } = straight_after(Move { dx: 0, dy: 0 }, heading);
            if to_goal.heading() == way && to_goal.length() <= length {
                found(to_goal);
            } else if is_jump_point {
                found(Move::along(way, length));
            }
            return;
        }
        // A square on the diagonal is no node. The straight jumps from it are taken at once.
        let mut gone = 0;
        loop {
            let Move { dx, dy } = Move::along(way, gone);
            let jump = map.jumps.diagonal(
                &map.media,
                (x + 1).wrapping_add_signed(dx.into()),
                (y + 1).wrapping_add_signed(dy.into()),
                heading,
            );
            gone += jump.length;
            if !jump.is_jump_point {
                break;
            }
            let turn = Move::along(way, gone);
            for side in way.sides() {
                if let Jump { length, is_jump_point: true } = straight_after(turn, side) {
                    found(turn.then(Move::along(Heading::ALL[side], length)));
                }
            }
        }
        let [diagonal, rest] = to_goal.legs();
        if to_goal.heading() == way
            && diagonal.length() <= gone
            && straight_after(diagonal, way.sides()[usize::from(rest.dx == 0)]).length >= rest.length()
        {
            found(to_goal);
        }
    }

    /// A jump ends on a straight leg, just past a corner. A path goes on from there, or turns round that corner.
    fn jumps_onward(&self, parent: &Position, position: &Position, moves: &mut Vec<(Move, Cost)>) {
        let [_, last] = Move { dx: position.x - parent.x, dy: position.y - parent.y }.legs();
        if last.length() == 0 {
            return self.moves(position, Stride::Jumps, moves);
        }
        let (map, ahead) = (self.level.map(), last.heading());
        let is_land = |dx, dy| map.media[map.cell_beside(position.point(), Heading { dx, dy })] == LAND;
        self.jump(*position, ahead.index(), moves);
        for side in [Heading { dx: ahead.dy, dy: ahead.dx }, Heading { dx: -ahead.dy, dy: -ahead.dx }] {
            if is_land(side.dx, side.dy) && !is_land(side.dx - ahead.dx, side.dy - ahead.dy) {
                self.jump(*position, side.index(), moves);
                self.jump(
                    *position,
                    Heading { dx: side.dx + ahead.dx, dy: side.dy + ahead.dy }.index(),
                    moves,
                );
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
            (0..Heading::ALL.len()).for_each(|heading| self.jump(*position, heading, moves));
        } else {
            self.steps(*position, self.open_headings(*position), |step, cost| moves.push((step, cost)));
        }
    }

    fn has_moves_onward(&self) -> bool {
        true
    }

    #[inline]
    fn moves_onward(
        &self,
        parent: &Position,
        position: &Position,
        stride: Stride,
        moves: &mut Vec<(Move, Cost)>,
    ) {
        if stride == Stride::Jumps {
            return self.jumps_onward(parent, position, moves);
        }
        let (open, last) =
            (self.open_headings(*position), Heading { dx: position.x - parent.x, dy: position.y - parent.y });
        let needless =
            if self.has_one_cost { last.shortcut_by_parent(open) } else { 1 << last.opposite().index() };
        self.steps(*position, open & !needless, |step, cost| moves.push((step, cost)));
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
        *position = step.end_from(*position);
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
        self.steps(*position, self.open_headings(*position), |step, cost| {
            found(&step.end_from(*position), cost)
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
        let legs: Vec<_> = moves.iter().flat_map(|step| step.legs()).filter(|leg| leg.length() > 0).collect();
        let mut plan = String::new();
        for leg in legs.chunk_by(|a, b| a.heading() == b.heading()) {
            let length: usize = leg.iter().map(|step| step.length()).sum();
            _ = write!(plan, "{}{}{length}", if plan.is_empty() { "" } else { " " }, leg[0].heading().name());
        }
        plan
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}
