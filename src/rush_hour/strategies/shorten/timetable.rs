//! What the other cars' slides mean for a few cars that are planned anew.

use crate::rush_hour::model::{Move, RED, RushHour, Track};
use crate::rush_hour::prices;
use crate::search::{Cost, Puzzle, effort};

pub(super) const NEVER: u32 = 1 << 30;

/// The line of one free car, between two of the kept slides that matter.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// The cells of walls and kept cars.
    pub(super) taken: u16,
    /// The cells that the next kept slide needs.
    pub(super) swept: u16,
    /// By offset: what the car must still spend, were it the only free one.
    pub(super) rest: [u32; 16],
}

pub(super) struct Timetable {
    pub(super) free: Vec<usize>,
    /// The slides of the other cars, in their order.
    pub(super) kept: Vec<Move>,
    /// The numbers of the kept slides that touch the line of a free car. Each ends a period.
    pub(super) events: Vec<usize>,
    /// What the free cars spend in the old plan.
    pub(super) old_cost: Cost,
    lanes: Vec<Lane>,
}

impl Timetable {
    pub(super) fn new(puzzle: &RushHour, plan: &[Move], free: Vec<usize>) -> Self {
        let (board, mut position) = (&puzzle.board, puzzle.start());
        for &car in &free {
            board.toggle_car(&mut position.lines, car, board.start.offset(car));
        }
        let (old, kept): (Vec<Move>, _) = plan.iter().partition(|step| free.contains(&step.car.into()));
        let (mut events, mut lanes) = (Vec::new(), Vec::new());
        let watched = || free.iter().map(|&car| board.tracks[car].line);
        let lane = |taken, swept| Lane { taken, swept, rest: [0; 16] };
        for (number, &step) in kept.iter().enumerate() {
            let swept = |line| board.tracks[usize::from(step.car)].sweep(step.from, step.to, line);
            if watched().any(|line| swept(line) != 0) {
                events.push(number);
                lanes.extend(watched().map(|line| lane(position.lines[usize::from(line)], swept(line))));
            }
            board.apply(&mut position, step);
        }
        lanes.extend(watched().map(|line| lane(position.lines[usize::from(line)], 0)));
        effort::spend(plan.len() * prices::TIMETABLE_SLIDE + lanes.len() * prices::TIMETABLE_LANE);
        let mut table = Self { free, kept, events, old_cost: puzzle.cost(&old), lanes };
        (0..table.free.len()).for_each(|index| table.estimate(puzzle, index));
        table
    }

    /// The lane of each free car in a period.
    #[inline]
    pub(super) fn lanes(&self, period: usize) -> &[Lane] {
        &self.lanes[period * self.free.len()..][..self.free.len()]
    }

    /// Fills in the `rest` of one free car, from the last period back.
    fn estimate(&mut self, puzzle: &RushHour, index: usize) {
        let (car, board) = (self.free[index], &puzzle.board);
        let mut rest =
            std::array::from_fn(|at| if car == RED && at != usize::from(board.exit) { NEVER } else { 0 });
        let periods = self.lanes.iter_mut().skip(index).step_by(self.free.len());
        for (age, lane) in periods.rev().enumerate() {
            if age == 0 || lane.swept != 0 {
                rest = lane.rest_before(puzzle, board.tracks[car], &rest);
            }
            lane.rest = rest;
        }
    }
}

impl Lane {
    /// One slide at most, to a place that is out of the way of the next kept slide.
    fn rest_before(&self, puzzle: &RushHour, track: Track, after: &[u32; 16]) -> [u32; 16] {
        let is_clear = |at, cells: u16| track.sweep(at, at, track.line) & cells == 0;
        let mut rest = [NEVER; 16];
        for from in (track.lowest..=track.highest).filter(|&from| is_clear(from, self.taken)) {
            let places = track.range(from, self.taken).filter(|&to| is_clear(to, self.swept));
            let costs = places.map(|to| after[usize::from(to)] + puzzle.slide_cost(from.abs_diff(to)) as u32);
            rest[usize::from(from)] = costs.fold(NEVER, u32::min);
        }
        rest
    }
}
