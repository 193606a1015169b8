//! The cars that must move for the red car to leave, those that must move for them, and so on.
//!
//! Before a car first enters a cell, the car that stands there now must have left it, one way or the
//! other, and not by a slide that waits for this one. The estimate is the cheapest set of slides that
//! meets all such demands, found by branch and bound. It ignores that a car which has made way may then
//! be in the way.

use std::sync::Arc;

use anystar::rush_hour::toolkit::{CarGrid, RED, Track};
use anystar::rush_hour::{Position, RushHour};
use anystar::search::{Admissible, Cost, Heuristic, Objective, Opt, OptKind, Plugin, Puzzle, effort};

const BRANCHES: Opt = Opt::new(
    "branches",
    OptKind::Integer { default: 2000, min: 0, max: 1_000_000_000 },
    "how many times, for one state, both directions of a blocking car are tried; the slides beyond that limit count as free",
);

/// About how many nanoseconds it takes to put one car on the grid, and to clear one cell for a slide. Booking them lets a
/// portfolio share its time fairly.
const CAR_EFFORT: usize = 8;
const STEP_EFFORT: usize = 12;

/// A *leg* is how far one car slides in one direction. Car `c` has the legs `2c`, towards the top left, and `2c + 1`.
#[derive(Clone, Copy, Default)]
struct Leg {
    /// The cells that are known to be clear in time.
    cleared: u8,
    /// The cells that it must slide. While that is more than `cleared`, it waits for other legs.
    needed: u8,
    /// The leg that waits for this one.
    waiter: u8,
}

struct Chains {
    puzzle: Arc<RushHour>,
    counts_cells: bool,
    /// The red car's leg.
    to_exit: usize,
    most_branches: u64,
    branches: u64,
    offsets: Vec<u8>,
    grid: CarGrid,
    /// A stack of copies of all the legs: the search adds one whenever it tries both directions of a car.
    legs: Vec<Leg>,
    best: Cost,
}

impl Chains {
    /// What it adds to make a leg `cells` long. A car that goes both ways comes back from the shorter.
    fn price(&self, legs: &[Leg], leg: usize, cells: u8) -> Cost {
        let (before, other) = (legs[leg].needed, legs[leg ^ 1].needed);
        if self.counts_cells {
            (cells - before + cells.min(other) - before.min(other)).into()
        } else {
            (before == 0).into()
        }
    }

    /// The legs that would take `blocker` off the next cell of `leg`, with their lengths.
    fn ways_off(&self, leg: usize, track: Track, cell: u8, blocker: usize) -> [Option<(usize, u8)>; 2] {
        let own = self.puzzle.tracks()[blocker];
        let in_line = !own.crosses(track);
        let ways = own.ways_off(self.offsets[blocker], if in_line { cell } else { track.lane() });
        [0, 1].map(|way| Some((2 * blocker + way, ways[way].filter(|_| !in_line || way == leg % 2)?)))
    }

    /// Clears the way for `leg` and all that wait for it, in the last copy of the legs.
    fn clear(&mut self, mut leg: usize, mut cost: Cost) {
        let first = self.legs.len() - 2 * self.offsets.len();
        while cost < self.best {
            effort::spend(STEP_EFFORT);
            let legs = &self.legs[first..];
            let Leg { cleared, needed, waiter } = legs[leg];
            if cleared == needed {
                self.best = if leg == self.to_exit { cost } else { self.best };
                leg = waiter.into();
                continue;
            }
            let (track, offset) = (self.puzzle.tracks()[leg / 2], self.offsets[leg / 2]);
            let cell =
                if leg.is_multiple_of(2) { offset - cleared - 1 } else { offset + track.length() + cleared };
            let ways = self.grid.car_on(track, cell).map(|blocker| self.ways_off(leg, track, cell, blocker));
            let Some(ways) =
                ways.filter(|ways| ways.iter().flatten().all(|&(way, cells)| legs[way].cleared < cells))
            else {
                self.legs[first + leg].cleared += 1;
                continue;
            };
            let priced = |(way, cells): (usize, u8)| {
                let is_free = legs[way].cleared == legs[way].needed;
                is_free.then(|| (cost + self.price(legs, way, cells), cells, way))
            };
            let (price, cells, way) = match ways.map(|way| way.and_then(priced)) {
                [None, None] => return,
                [Some(only), None] | [None, Some(only)] => only,
                [Some(a), Some(b)] if self.branches == self.most_branches => {
                    return self.best = self.best.min(a.min(b).0);
                }
                [Some(a), Some(b)] => {
                    let (price, cells, way) = a.min(b);
                    self.branches += 1;
                    self.legs.extend_from_within(first..);
                    self.demand(way, cells, leg);
                    self.clear(way, price);
                    self.legs.truncate(first + 2 * self.offsets.len());
                    a.max(b)
                }
            };
            self.demand(way, cells, leg);
            (leg, cost) = (way, price);
        }
    }

    fn demand(&mut self, leg: usize, cells: u8, waiter: usize) {
        let index = self.legs.len() - 2 * self.offsets.len() + leg;
        (self.legs[index].needed, self.legs[index].waiter) = (cells, waiter as u8);
    }
}

impl Heuristic<RushHour> for Chains {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.grid.fill(&self.puzzle, position);
        self.offsets.iter_mut().enumerate().for_each(|(car, offset)| *offset = position.offset(car));
        effort::spend(self.offsets.len() * CAR_EFFORT);
        let cells = self.puzzle.exit_offset().abs_diff(self.offsets[RED]);
        self.legs.clear();
        self.legs.resize(2 * self.offsets.len(), Leg::default());
        (self.best, self.branches) = (Cost::MAX, 0);
        self.demand(self.to_exit, cells, self.to_exit);
        self.clear(self.to_exit, self.puzzle.slide_cost(cells));
        Some(self.best).filter(|&best| best < Cost::MAX)
    }
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary =
        "the fewest slides of the cars that block the red car, of the cars that block those, and so on";
    Plugin::<RushHour>::heuristic("blocker-chains", summary, Admissible::Always, |context| {
        let puzzle = context.puzzle();
        Ok(Chains {
            counts_cells: puzzle.objective() == Objective::Steps,
            to_exit: 2 * RED + usize::from(puzzle.exit_offset() > 0),
            most_branches: context.options().integer(&BRANCHES),
            branches: 0,
            offsets: vec![0; puzzle.tracks().len()],
            grid: CarGrid::default(),
            legs: Vec::new(),
            best: 0,
            puzzle,
        })
    })
    .with_option(&BRANCHES)
    .by_default()
}
