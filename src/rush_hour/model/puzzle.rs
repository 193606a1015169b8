//! Rush Hour as a puzzle. Every move costs 1: under `steps`, a move is a slide of one cell.

use super::{Board, Level, Move, Position, RED, Track, split_move};
use crate::grid::Point;
use crate::search::{Cost, Objective, PlanError, Puzzle, Stride, Tally};

/// A Rush Hour board under an objective, ready for a search.
#[derive(Debug)]
pub struct RushHour {
    level: Level,
    objective: Objective,
    pub(crate) board: Board,
}

impl RushHour {
    /// Prepares `level` for a search. Every objective but [`Objective::Steps`] counts as moves.
    pub fn new(level: Level, objective: Objective) -> Self {
        let objective = if objective == Objective::Steps { objective } else { Objective::Moves };
        Self { board: Board::new(&level), level, objective }
    }

    /// The level that it was made from.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The top left square of each car, in the order of [`Level::cars`].
    pub fn cars<'a>(&'a self, position: &'a Position) -> impl Iterator<Item = Point> + 'a {
        self.level.cars().iter().enumerate().map(|(number, car)| {
            let offset = position.offset(number).into();
            if car.horizontal { Point::new(offset, car.at.y) } else { Point::new(car.at.x, offset) }
        })
    }

    /// The track of each car, in the order of [`Level::cars`].
    #[inline]
    pub fn tracks(&self) -> &[Track] {
        &self.board.tracks
    }

    /// The [offset](Position::offset) that the red car has to get to.
    #[inline]
    pub fn exit_offset(&self) -> u8 {
        self.board.exit
    }

    /// The slides of a plan, which need not be free of collisions.
    pub(in crate::rush_hour) fn read_plan(&self, plan: &str) -> Vec<Move> {
        let mut position = self.start();
        let slides = plan.split_whitespace().map_while(|word| {
            let (label, direction, cells) = split_move(word)?;
            let car = self.level.cars().iter().position(|car| car.label == label)?;
            let (from, (dx, dy)) = (position.offset(car), direction.offset());
            let step =
                Move { car: car as u8, from, to: from.checked_add_signed((dx + dy) as i8 * cells as i8)? };
            step.flip(&mut position.words);
            Some(step)
        });
        slides.collect()
    }

    /// The most cells that one move slides a car.
    #[inline]
    pub(in crate::rush_hour) fn longest_move(&self) -> u8 {
        if self.objective == Objective::Steps { 1 } else { 16 }
    }

    /// What slides of any length cost together.
    pub(in crate::rush_hour) fn cost(&self, slides: &[Move]) -> Cost {
        slides.iter().map(|step| self.slide_cost(step.from.abs_diff(step.to))).sum()
    }

    /// What it costs to slide a car so many cells, when nothing is in its way.
    #[inline]
    pub fn slide_cost(&self, cells: u8) -> Cost {
        if self.objective == Objective::Steps { cells } else { cells.min(1) }.into()
    }
}

impl Puzzle for RushHour {
    const NAME: &'static str = "rush-hour";
    type State = Position;
    type Move = Move;

    fn objective(&self) -> Objective {
        self.objective
    }

    fn start(&self) -> Position {
        self.board.start.clone()
    }

    #[inline]
    fn is_goal(&self, position: &Position) -> bool {
        position.offset(RED) == self.board.exit
    }

    fn flaw(&self) -> Option<String> {
        let red = self.board.tracks[RED];
        let line = if self.level.cars()[RED].horizontal { "row" } else { "column" };
        (!(red.lowest..=red.highest).contains(&self.board.exit))
            .then(|| format!("a wall, or a car of its own {line}, stands between the red car and the exit"))
    }

    fn moves(&self, position: &Position, _stride: Stride, moves: &mut Vec<(Move, Cost)>) {
        for car in 0..self.board.tracks.len() {
            let from = position.offset(car);
            let is_move = |&to: &u8| (1..=self.longest_move()).contains(&from.abs_diff(to));
            let targets = self.board.range(position, car).filter(is_move);
            moves.extend(targets.map(|to| (Move { car: car as u8, from, to }, 1)));
        }
    }

    fn least_move_cost(&self, _stride: Stride) -> Cost {
        1
    }

    #[inline]
    fn apply(&self, position: &mut Position, step: Move) {
        self.board.apply(position, step);
    }

    #[inline]
    fn undo(&self, position: &mut Position, step: Move, _parent: &Position) {
        self.board.apply(position, step.reversed());
    }

    #[inline]
    fn move_back(&self, _: &Position, step: Move) -> Option<Move> {
        Some(step.reversed())
    }

    fn moves_except(&self, position: &Position, stride: Stride, back: Move, moves: &mut Vec<(Move, Cost)>) {
        self.moves(position, stride, moves);
        moves.retain(|&(step, _)| step != back);
    }

    fn goal_states(&self) -> Option<Vec<Position>> {
        super::endings::all(&self.board)
    }

    /// Every slide can be taken back by another.
    fn predecessors(&self, position: &Position, found: &mut dyn FnMut(&Position, Cost)) {
        let mut moves = Vec::new();
        self.moves(position, Stride::Steps, &mut moves);
        for (step, cost) in moves {
            let mut before = position.clone();
            self.apply(&mut before, step);
            found(&before, cost);
        }
    }

    fn packed_bits(&self) -> usize {
        self.board.bits()
    }

    #[inline]
    fn pack(&self, position: &Position, _stride: Stride, words: &mut [u64]) {
        words.iter_mut().zip(position.words).for_each(|(word, own)| *word = own);
    }

    #[inline]
    fn unpack(&self, words: &[u64], position: &mut Position) {
        position.words[..words.len()].copy_from_slice(words);
        self.board.survey(position);
    }

    /// Under `steps`, the steps of one car in one direction are written as one slide.
    fn write_plan(&self, moves: &[Move]) -> String {
        let is_one_slide = |a: &Move, b: &Move| {
            self.objective == Objective::Steps && a.car == b.car && (a.from < a.to) == (b.from < b.to)
        };
        let slides = moves.chunk_by(is_one_slide).map(|slide| {
            let (Move { car, from, .. }, to) = (slide[0], slide[slide.len() - 1].to);
            let car = &self.level.cars()[usize::from(car)];
            let letters = if car.horizontal { ['L', 'R'] } else { ['U', 'D'] };
            format!("{}{}{}", car.label, letters[usize::from(from < to)], from.abs_diff(to))
        });
        slides.collect::<Vec<_>>().join(" ")
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}
