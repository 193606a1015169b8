//! Sliding tiles as a puzzle.

use std::num::NonZeroU32;

use anystar::grid::{Direction, Point};
use anystar::search::{Cost, Objective, PlanError, Puzzle, Stride, Tally};

use super::{BLANK, Level, MAX_SIDE};

const MOST_SQUARES: usize = MAX_SIDE * MAX_SIDE;
/// Up to so many squares, a tile takes four bits and a board one word.
const SQUARES_IN_A_WORD: usize = 16;
const LOW_NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;

/// While no tile costs more than so many times another, a search gains nothing by going in circles with the cheap ones.
/// More spares weighted boards the table of visited states, and lets such circles grow longer.
const EVEN_COST_RATIO: Cost = 16;

/// The place of the lowest zero among bytes that are all below 128. It takes no branch, since none could foresee the blank.
#[inline]
fn first_zero_byte(bytes: u128) -> u8 {
    const ONES: u128 = u128::MAX / 0xFF;
    ((bytes.wrapping_sub(ONES) & ONES << 7).trailing_zeros() / 8) as u8
}

/// Where the tiles stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// It has room for any board, so that no byte is out of range as an index. The rest stays 0.
    tiles: [u8; MOST_SQUARES],
    blank: u8,
}

impl Position {
    fn new(board: &[u8]) -> Self {
        let mut tiles = [BLANK; MOST_SQUARES];
        tiles[..board.len()].copy_from_slice(board);
        Self { tiles, blank: board.iter().position(|&tile| tile == BLANK).unwrap_or(0) as u8 }
    }

    /// The tile on a square; 0 for the blank.
    #[inline]
    pub fn tile_on(&self, square: u8) -> u8 {
        self.tiles[usize::from(square)]
    }

    /// The square of the blank.
    #[inline]
    pub fn blank(&self) -> u8 {
        self.blank
    }
}

/// A tile slides on to the blank.
///
/// It is one word, because four separate bytes are slow to read back at once, which IDA* does for every node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move(NonZeroU32);

impl Move {
    /// A bit that is always set, so that no check for zero is left in the compiled code.
    const MARK: NonZeroU32 = NonZeroU32::new(1 << 31).unwrap();
    /// The bit in which the numbers of opposite directions differ.
    const HALF_TURN: u8 = Direction::Left as u8 ^ Direction::Right as u8;

    #[inline]
    fn new(tile: u8, from: u8, to: u8, direction: Direction) -> Self {
        Self(Self::MARK | u32::from_le_bytes([tile, from, to, direction as u8]))
    }

    /// The number of the tile.
    #[inline]
    pub fn tile(self) -> u8 {
        self.0.get() as u8
    }

    /// The square that it leaves.
    #[inline]
    pub fn from(self) -> u8 {
        (self.0.get() >> 8) as u8
    }

    /// The square that it enters.
    #[inline]
    pub fn to(self) -> u8 {
        (self.0.get() >> 16) as u8
    }

    /// Where the blank goes, which is what a plan says.
    #[inline]
    pub fn direction(self) -> Direction {
        // Unlike a look in `Direction::ALL`, this compiles to no load.
        match self.0.get() >> 24 & 3 {
            0 => Direction::Left,
            1 => Direction::Up,
            2 => Direction::Right,
            _ => Direction::Down,
        }
    }

    #[inline]
    fn reversed(self) -> Self {
        let [tile, from, to, direction] = self.0.get().to_le_bytes();
        Self(Self::MARK | u32::from_le_bytes([tile, to, from, direction ^ Self::HALF_TURN]))
    }
}

/// The squares that the blank can go to.
#[derive(Clone, Copy, Debug)]
struct Ways {
    ways: [(u8, Direction); 4],
    count: usize,
}

/// A board of sliding tiles under an objective, ready for a search.
#[derive(Debug)]
pub struct Tiles {
    level: Level,
    objective: Objective,
    goal: Position,
    costs: [Cost; MOST_SQUARES],
    has_even_costs: bool,
    /// By square: the ways without each direction, and then all of them.
    ways: Vec<[Ways; 5]>,
    /// By square.
    points: Vec<Point>,
    /// By tile, if their costs differ.
    homes: Option<Vec<Point>>,
}

impl Tiles {
    /// Prepares `level` for a search. Under [`Objective::Moves`] the weights are left out.
    pub fn new(level: Level, objective: Objective) -> Self {
        let mut costs = [1; MOST_SQUARES];
        if objective == Objective::Cost {
            costs.iter_mut().zip(level.weights()).for_each(|(cost, weight)| *cost += weight);
        }
        let cheapest = costs[1..level.tiles().len()].iter().min().unwrap_or(&1);
        let has_even_costs = costs.iter().all(|&cost| cost <= cheapest * EVEN_COST_RATIO);
        let ways_from = |square, without: usize| {
            let mut ways = Ways { ways: [(0, Direction::Left); 4], count: 0 };
            for direction in Direction::ALL.into_iter().filter(|&direction| direction as usize != without) {
                if let Some(to) = level.beside(square, direction) {
                    ways.ways[ways.count] = (to as u8, direction);
                    ways.count += 1;
                }
            }
            ways
        };
        let ways =
            (0..level.tiles().len()).map(|square| std::array::from_fn(|without| ways_from(square, without)));
        let points: Vec<_> = (0..level.tiles().len()).map(|square| level.point(square)).collect();
        let mut homes = points.clone();
        level.goal().iter().zip(&points).for_each(|(&tile, &home)| homes[usize::from(tile)] = home);
        let homes = costs[1..points.len()].iter().any(|&cost| cost != costs[1]).then_some(homes);
        Self {
            ways: ways.collect(),
            has_even_costs,
            points,
            homes,
            goal: Position::new(level.goal()),
            level,
            objective,
            costs,
        }
    }

    /// The level that it was made from.
    #[inline]
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The tile on each square of a position.
    #[inline]
    pub fn tiles<'a>(&self, position: &'a Position) -> &'a [u8] {
        &position.tiles[..self.ways.len()]
    }

    /// What one move of a tile costs.
    #[inline]
    pub fn cost(&self, tile: u8) -> Cost {
        self.costs[usize::from(tile)]
    }

    fn tile_costs(&self) -> impl Iterator<Item = Cost> {
        self.costs[1..self.ways.len()].iter().copied()
    }

    #[inline]
    fn slides(&self, position: &Position, without: usize) -> impl Iterator<Item = (Move, Cost)> {
        let Ways { ways, count } = &self.ways[usize::from(position.blank)][without];
        ways[..*count].iter().map(|&(from, direction)| {
            let tile = position.tile_on(from);
            (Move::new(tile, from, position.blank, direction), self.cost(tile))
        })
    }
}

impl Puzzle for Tiles {
    const NAME: &'static str = "tiles";
    type State = Position;
    type Move = Move;

    fn objective(&self) -> Objective {
        self.objective
    }

    fn stride_for(&self, _: Stride) -> Stride {
        Stride::Steps
    }

    fn start(&self) -> Position {
        Position::new(self.level.tiles())
    }

    #[inline]
    #[expect(
        clippy::needless_bitwise_bool,
        reason = "one branch that is seldom taken is easier to predict than two"
    )]
    fn is_goal(&self, position: &Position) -> bool {
        (position.blank == self.goal.blank) & (position.tiles[1] == self.goal.tiles[1])
            && self.tiles(position) == self.level.goal()
    }

    fn flaw(&self) -> Option<String> {
        self.level.flaw()
    }

    #[inline]
    fn moves(&self, position: &Position, _: Stride, moves: &mut Vec<(Move, Cost)>) {
        moves.extend(self.slides(position, Direction::ALL.len()));
    }

    fn has_moves_onward(&self) -> bool {
        true
    }

    #[inline]
    fn moves_onward(&self, parent: &Position, position: &Position, _: Stride, moves: &mut Vec<(Move, Cost)>) {
        moves.extend(
            self.slides(position, Direction::ALL.len()).filter(|(step, _)| step.from() != parent.blank),
        );
    }

    fn least_move_cost(&self, _: Stride) -> Cost {
        self.tile_costs().min().unwrap_or(1)
    }

    /// With tiles of one cost, the heuristic counts the moves better.
    fn moves_to_go(&self, position: &Position, _: Stride) -> Option<u64> {
        let homes = self.homes.as_ref()?;
        let placed = self.tiles(position).iter().zip(&self.points).filter(|&(&tile, _)| tile != BLANK);
        Some(placed.map(|(&tile, at)| at.manhattan(homes[usize::from(tile)]) as u64).sum())
    }

    #[inline]
    fn apply(&self, position: &mut Position, step: Move) {
        position.tiles[usize::from(step.to())] = step.tile();
        position.tiles[usize::from(step.from())] = BLANK;
        position.blank = step.from();
    }

    #[inline]
    fn undo(&self, position: &mut Position, step: Move, _: &Position) {
        self.apply(position, step.reversed());
    }

    #[inline]
    fn move_back(&self, _: &Position, step: Move) -> Option<Move> {
        Some(step.reversed())
    }

    #[inline]
    fn moves_except(&self, position: &Position, _: Stride, back: Move, moves: &mut Vec<(Move, Cost)>) {
        moves.extend(self.slides(position, back.direction() as usize));
    }

    /// The shortest cycle has twelve moves.
    fn has_few_cycles(&self) -> bool {
        self.has_even_costs
    }

    fn goal_states(&self) -> Option<Vec<Position>> {
        Some(vec![self.goal.clone()])
    }

    fn predecessors(&self, position: &Position, found: &mut dyn FnMut(&Position, Cost)) {
        let mut before = position.clone();
        for (step, cost) in self.slides(position, Direction::ALL.len()) {
            self.apply(&mut before, step);
            found(&before, cost);
            self.undo(&mut before, step, position);
        }
    }

    fn packed_bits(&self) -> usize {
        if self.ways.len() <= SQUARES_IN_A_WORD { 64 } else { 8 * self.ways.len() }
    }

    /// A small board has its first eight tiles in the low halves of the bytes, and the others in the high halves.
    #[inline]
    fn pack(&self, position: &Position, _: Stride, words: &mut [u64]) {
        let (eights, _) = position.tiles.as_chunks();
        match words {
            [word] => *word = u64::from_le_bytes(eights[0]) | u64::from_le_bytes(eights[1]) << 4,
            _ => words.iter_mut().zip(eights).for_each(|(word, &eight)| *word = u64::from_le_bytes(eight)),
        }
    }

    #[inline]
    fn unpack(&self, words: &[u64], position: &mut Position) {
        let (eights, _) = position.tiles.as_chunks_mut();
        if let [word] = words {
            let (low, high) = (word & LOW_NIBBLES, word >> 4 & LOW_NIBBLES);
            [eights[0], eights[1]] = [low, high].map(u64::to_le_bytes);
            position.blank = first_zero_byte(u128::from(high) << 64 | u128::from(low));
        } else {
            eights.iter_mut().zip(words).for_each(|(eight, word)| *eight = word.to_le_bytes());
            position.blank = position.tiles.iter().position(|&tile| tile == BLANK).unwrap_or(0) as u8;
        }
    }

    fn facts(&self, position: &Position, facts: &mut Vec<u32>) {
        let squares = self.ways.len() as u32;
        facts.extend(
            self.tiles(position).iter().zip(0..).map(|(&tile, square)| square * squares + u32::from(tile)),
        );
    }

    fn write_plan(&self, moves: &[Move]) -> String {
        moves.iter().map(|step| step.direction().letter()).collect()
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}
