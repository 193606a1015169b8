//! The board as bits. A car is its offset along its line, and each row and column is a mask of its taken cells.

use std::ops::RangeInclusive;

use super::{Car, Level};
use crate::grid::Direction;

/// The number of the red car.
pub const RED: usize = 0;
/// Rows are the lines from 0, and columns the lines from here.
pub(in crate::rush_hour) const COLUMNS: u8 = 16;
const CARS_A_WORD: usize = 16;
/// Enough for a 16x16 board that is full of cars.
const WORDS: usize = 8;

pub(in crate::rush_hour) type Lines = [u16; 2 * COLUMNS as usize];

/// Where the cars stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// Four bits for the offset of each car.
    pub(in crate::rush_hour) words: [u64; WORDS],
    pub(in crate::rush_hour) lines: Lines,
}

impl Position {
    /// How many squares lie between a car and the left edge, or the top edge if it stands upright.
    #[inline]
    pub fn offset(&self, car: usize) -> u8 {
        (self.words[car / CARS_A_WORD % WORDS] >> (car % CARS_A_WORD * 4)) as u8 & 15
    }
}

/// A slide of one car.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub(in crate::rush_hour) car: u8,
    pub(in crate::rush_hour) from: u8,
    pub(in crate::rush_hour) to: u8,
}

impl Move {
    #[inline]
    pub(in crate::rush_hour) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    /// Makes the move in a packed position.
    #[inline]
    pub(in crate::rush_hour) fn flip(self, words: &mut [u64]) {
        let car = usize::from(self.car);
        words[car / CARS_A_WORD] ^= u64::from(self.from ^ self.to) << (car % CARS_A_WORD * 4);
    }
}

/// What never changes about a car: the row or column that it slides along, and its length.
///
/// The squares of a track are counted by their *offset* from the left or the top edge.
#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub(crate) line: u8,
    pub(crate) length: u8,
    /// The offsets that the walls and the other cars of its line leave it.
    pub(in crate::rush_hour) lowest: u8,
    pub(in crate::rush_hour) highest: u8,
}

impl Track {
    /// How many squares the car covers.
    #[inline]
    pub fn length(self) -> u8 {
        self.length
    }

    /// The number of its row or column. That is also the offset at which it meets any track that it crosses.
    #[inline]
    pub fn lane(self) -> u8 {
        self.line % COLUMNS
    }

    /// Whether the walls and the other cars of its line let it move at all.
    pub(crate) fn has_room(self) -> bool {
        self.lowest < self.highest
    }

    /// Whether one of the two is a row and the other a column.
    #[inline]
    pub fn crosses(self, other: Self) -> bool {
        (self.line ^ other.line) & COLUMNS != 0
    }

    /// The line that crosses it at an offset.
    #[inline]
    pub(crate) fn line_across(self, offset: u8) -> u8 {
        !self.line & COLUMNS | offset
    }

    /// How far the car must slide to uncover the square `cell` of its track, when it stands at `offset` and covers it.
    ///
    /// The first answer is for a slide towards the top left, and the second for the other way. It is `None` where the
    /// walls, or the other cars of that row or column, leave too little room.
    #[inline]
    pub fn ways_off(self, offset: u8, cell: u8) -> [Option<u8>; 2] {
        [
            (cell >= self.lowest + self.length).then(|| offset + self.length - cell),
            (cell < self.highest).then(|| cell + 1 - offset),
        ]
    }

    /// The cells of `line` that the car touches on a slide, its first and last place included.
    #[inline]
    pub(in crate::rush_hour) fn sweep(self, from: u8, to: u8, line: u8) -> u16 {
        let own = ((1u32 << (from.max(to) + self.length)) - (1 << from.min(to))) as u16;
        if line == self.line {
            own
        } else {
            (u16::from((line ^ self.line) & COLUMNS != 0) & own >> (line % COLUMNS)) << self.lane()
        }
    }

    /// The offsets that the car can slide to when the cells of `taken` are.
    #[inline]
    pub(in crate::rush_hour) fn range(self, offset: u8, taken: u16) -> RangeInclusive<u8> {
        let taken = u32::from(taken) | 1 << COLUMNS;
        let lowest = u32::BITS - (taken & ((1 << offset) - 1)).leading_zeros();
        lowest as u8..=offset + (taken >> (offset + self.length)).trailing_zeros() as u8
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Board {
    pub(crate) tracks: Vec<Track>,
    /// The red car's offset at the exit.
    pub(crate) exit: u8,
    pub(in crate::rush_hour) start: Position,
    /// The walls, and all beyond the edges.
    walls: Lines,
    /// The cells of each car at each offset.
    footprints: Vec<[Lines; COLUMNS as usize]>,
}

#[inline]
fn toggle(lines: &mut Lines, cells: &Lines) {
    lines.iter_mut().zip(cells).for_each(|(line, cells)| *line ^= cells);
}

impl Board {
    pub(in crate::rush_hour) fn new(level: &Level) -> Self {
        let length_of = |line: u8| if line < COLUMNS { level.width() } else { level.height() } as u8;
        let mut walls: Lines = std::array::from_fn(|line| (u32::MAX << length_of(line as u8)) as u16);
        for wall in level.walls() {
            walls[wall.y] |= 1 << wall.x;
            walls[usize::from(COLUMNS) + wall.x] |= 1 << wall.y;
        }
        let place = |&Car { at, horizontal, .. }: &Car| {
            if horizontal { (at.y as u8, at.x as u8) } else { (COLUMNS + at.x as u8, at.y as u8) }
        };
        let mut start = Position { words: [0; WORDS], lines: walls };
        let (mut tracks, mut footprints) = (Vec::new(), Vec::new());
        for (number, car) in level.cars().iter().enumerate() {
            let (line, offset) = place(car);
            let mut track = Track { line, length: car.length as u8, lowest: 0, highest: 0 };
            let open = track.range(offset, walls[usize::from(line)]);
            let taken = |cells: std::ops::Range<u8>| -> u8 {
                let mates = level.cars().iter().filter(|mate| place(mate).0 == line);
                mates.filter(|mate| cells.contains(&place(mate).1)).map(|mate| mate.length as u8).sum()
            };
            track.lowest = open.start() + taken(*open.start()..offset);
            track.highest = open.end() - taken(offset + 1..open.end() + track.length);
            let footprint: [Lines; _] = std::array::from_fn(|offset| {
                let mut lines: Lines = [0; _];
                for cell in (offset as u8..length_of(line)).take(car.length) {
                    lines[usize::from(line)] |= 1 << cell;
                    lines[usize::from(track.line_across(cell))] |= 1 << track.lane();
                }
                lines
            });
            Move { car: number as u8, from: 0, to: offset }.flip(&mut start.words);
            toggle(&mut start.lines, &footprint[usize::from(offset)]);
            tracks.push(track);
            footprints.push(footprint);
        }
        let exit = match level.exit() {
            Direction::Left | Direction::Up => 0,
            Direction::Right | Direction::Down => length_of(tracks[RED].line) - tracks[RED].length,
        };
        Self { tracks, exit, start, walls, footprints }
    }

    pub(in crate::rush_hour) fn bits(&self) -> usize {
        4 * self.tracks.len()
    }

    /// The offsets that a car can slide to, its own among them.
    #[inline]
    pub(in crate::rush_hour) fn range(&self, position: &Position, car: usize) -> RangeInclusive<u8> {
        let track = self.tracks[car];
        track.range(position.offset(car), position.lines[usize::from(track.line % (2 * COLUMNS))])
    }

    #[inline]
    pub(in crate::rush_hour) fn apply(&self, position: &mut Position, step: Move) {
        let footprint = &self.footprints[usize::from(step.car)];
        toggle(&mut position.lines, &footprint[usize::from(step.from)]);
        toggle(&mut position.lines, &footprint[usize::from(step.to)]);
        step.flip(&mut position.words);
    }

    /// Whether two slides touch a common cell. If not, they can be made in either order.
    #[inline]
    pub(in crate::rush_hour) fn collide(&self, a: Move, b: Move) -> bool {
        let [first, second] = [a, b].map(|step| self.tracks[usize::from(step.car)]);
        first.sweep(a.from, a.to, first.line) & second.sweep(b.from, b.to, first.line) != 0
    }

    /// Puts a car on the lines, or takes it off.
    #[inline]
    pub(in crate::rush_hour) fn toggle_car(&self, lines: &mut Lines, car: usize, offset: u8) {
        toggle(lines, &self.footprints[car][usize::from(offset)]);
    }

    /// Sets the lines of a position from its words.
    #[inline]
    pub(in crate::rush_hour) fn survey(&self, position: &mut Position) {
        let mut lines = self.walls;
        for (car, footprint) in self.footprints.iter().enumerate() {
            toggle(&mut lines, &footprint[usize::from(position.offset(car))]);
        }
        position.lines = lines;
    }
}
