//! Consistent estimates to the goals and from the start, for the price of one addition a stone.
//!
//! A matching takes too long for every position. With fixed [`GoalPrices`], a [`WalkingBound`] becomes a plain sum of
//! one term for each stone and one for the player: a potential heuristic. One such sum is exact only near the position
//! that its prices come from, so there are several, each in a lane of a vector, and the highest counts. They are
//! chosen to do well together on sampled positions.
//!
//! A push changes one stone's term and the player's by at most its cost, and a step the player's by at most 1. So each
//! lane is consistent, and so is their maximum.

use std::ops::AddAssign;
use std::sync::Arc;

use super::{Distances, FAR, Symmetry, WalkingBound};
use crate::search::{Budget, Cost, Draws, Halt, Reservation, effort};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::matching::{BARRED, GoalPrices};
use crate::sokoban::model::{Position, Sokoban};
use crate::sokoban::prices;

/// Those of both directions fill one cache line, if they are of 32 bits.
const LANES: usize = 8;
/// The walking bounds and the positions to choose the lanes by. More give better lanes, and delay an easy level.
const WALKING_BOUNDS: usize = 10;
const SAMPLES: usize = 16;

/// A type for the terms of a sum.
pub(crate) trait Term:
    Copy + Default + Ord + AddAssign + Into<i64> + TryFrom<i64> + Send + Sync
{
    /// That of a stone that has no goal. It is read off the first lane, which has no prices and counts no walking.
    const DEAD: Self;

    fn of(value: Option<i64>) -> Self {
        value.and_then(|value| value.try_into().ok()).unwrap_or(Self::DEAD)
    }

    #[inline]
    fn highest(sums: [Self; LANES]) -> Cost {
        sums.into_iter().fold(Self::default(), Self::max).into() as Cost
    }
}

impl Term for i32 {
    const DEAD: Self = 1 << 26;
}

impl Term for i64 {
    const DEAD: Self = 1 << 56;
}

/// By direction.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes<T>([[T; LANES]; 2]);

struct Sample {
    /// By stone.
    cells: Vec<Cell>,
    player: Cell,
}

/// What one lane holds.
#[derive(Clone)]
struct PricedBound {
    /// The index of a walking bound.
    bound: usize,
    prices: GoalPrices,
}

/// Chooses the lanes of one direction.
struct LaneChooser<'a> {
    puzzle: &'a Sokoban,
    search_direction: SearchDirection,
    /// The first counts the plain pushes.
    bounds: Vec<WalkingBound>,
    /// The number of goals, or going backward of start cells.
    targets: usize,
}

impl LaneChooser<'_> {
    /// What each target costs a stone in a stance.
    fn fill(&self, bound: usize, stone: usize, stance: usize, costs: &mut [i64]) {
        let (pushes, charges) = (self.bounds[0].charges.row(stance), self.bounds[bound].charges.row(stance));
        let (puzzle, step) = (self.puzzle, self.puzzle.move_cost() as i64);
        let weight = puzzle.push_cost(stone) as i64 - step;
        for (target, cost) in costs.iter_mut().enumerate() {
            let fits = match self.search_direction {
                SearchDirection::Forward => puzzle.colour(stone).allows[target],
                SearchDirection::Backward => puzzle.traits[target] == puzzle.traits[stone],
            };
            let total = weight * i64::from(pushes[target]) + step * i64::from(charges[target]);
            *cost = if fits && pushes[target] != FAR { total } else { BARRED };
        }
    }

    fn fill_sample(&self, bound: usize, sample: &Sample, stone: usize, costs: &mut [i64]) {
        let stance = self.bounds[0].charges.row_of(self.puzzle, sample.cells[stone], sample.player);
        self.fill(bound, stone, stance, costs);
    }

    /// The prices that make a bound exact for a sample, and the target of each stone.
    fn prices(&self, bound: usize, sample: &Sample) -> Option<(GoalPrices, Vec<usize>)> {
        GoalPrices::exact_for(sample.cells.len(), self.targets, |stone, costs| {
            self.fill_sample(bound, sample, stone, costs);
        })
    }

    fn value(&self, lane: &PricedBound, sample: &Sample) -> i64 {
        let mut costs = vec![0; self.targets];
        let paid = (0..sample.cells.len()).filter_map(|stone| {
            self.fill_sample(lane.bound, sample, stone, &mut costs);
            lane.prices.paid(&costs)
        });
        paid.sum::<i64>() - lane.prices.refund() - self.bounds[lane.bound].rise(sample.player)
    }

    /// The plain pushes, every bound priced for the first sample, and one bound for each other sample.
    fn candidates(&self, samples: &[Sample]) -> Vec<PricedBound> {
        let count = self.bounds.len();
        let at_root = (0..count).map(|bound| (bound, &samples[0]));
        let elsewhere = samples.iter().enumerate().skip(1).map(|(index, sample)| (index % count, sample));
        let priced = at_root
            .chain(elsewhere)
            .filter_map(|(bound, sample)| Some(PricedBound { bound, prices: self.prices(bound, sample)?.0 }));
        std::iter::once(PricedBound { bound: 0, prices: GoalPrices(vec![0; self.targets]) })
            .chain(priced)
            .collect()
    }

    /// The lanes, each the one that adds most to those before. The first sample is where this direction begins.
    fn choose(&self, samples: &[Sample]) -> Vec<PricedBound> {
        let candidates = self.candidates(samples);
        let on_samples = |lane| samples.iter().map(|sample| self.value(lane, sample)).collect();
        let values: Vec<Vec<i64>> = candidates.iter().map(on_samples).collect();
        let (mut chosen, mut highest) = (vec![0], values[0].clone());
        while chosen.len() < LANES {
            let joined = |index: usize| -> Vec<i64> {
                values[index].iter().zip(&highest).map(|(a, b)| *a.max(b)).collect()
            };
            let unused = (0..candidates.len()).filter(|index| !chosen.contains(index));
            let Some(best) = unused.rev().max_by_key(|&index| joined(index).iter().sum::<i64>()) else {
                break;
            };
            highest = joined(best);
            chosen.push(best);
        }
        chosen.into_iter().map(|index| candidates[index].clone()).collect()
    }
}

/// The start, an ending, and mixtures of the two with stones anywhere.
fn samples(forward: &LaneChooser<'_>) -> Vec<Sample> {
    let (puzzle, mut random) = (forward.puzzle, fastrand::Rng::with_seed(0));
    let player = puzzle.start_position().player;
    let start = Sample { cells: puzzle.start_position().cells().to_vec(), player };
    let goals = forward
        .prices(0, &start)
        .map(|(_, goals)| goals.into_iter().map(|goal| puzzle.goals[goal]).collect());
    let ending = Sample { cells: goals.unwrap_or_else(|| start.cells.clone()), player };
    let live: Vec<Cell> = puzzle.live.iter_ones().map(|cell| cell as Cell).collect();
    let mut mixture = |_| {
        let cell = |(&first, &last)| {
            [first, last, random.pick(&live).map_or(first, |&cell| cell)][random.index(..3)]
        };
        let cells: Vec<Cell> = start.cells.iter().zip(&ending.cells).map(cell).collect();
        let beside = |&stone: &Cell| puzzle.board.around(stone).into_iter().fold(0, Cell::max);
        Sample { player: random.pick(&cells).map_or(player, beside), cells }
    };
    let mixtures: Vec<Sample> = (2..SAMPLES).map(&mut mixture).collect();
    [start, ending].into_iter().chain(mixtures).collect()
}

pub(crate) struct Potentials<T = i32> {
    stances: Arc<Distances>,
    /// By kind and stance; `rows` says where each stone's kind begins.
    stones: Vec<Lanes<T>>,
    rows: Vec<usize>,
    /// By cell.
    players: Vec<Lanes<T>>,
    /// All but the identity. Mirror images are one position to the search, so they need one estimate.
    symmetries: Vec<Symmetry>,
    _memory: Reservation,
}

impl Potentials {
    /// These keep every sum within a lane. Lanes of 64 bits take any weight.
    pub(crate) const MOST_STONES: usize = 64;
    pub(crate) const MOST_WORDS: usize = 16;
    pub(crate) const MOST_PUSH_COST: Cost = 1000;
}

impl<T: Term> Potentials<T> {
    /// `symmetries` begins with the identity.
    pub(crate) fn new(puzzle: &Sokoban, symmetries: &[Symmetry], budget: &Budget) -> Result<Self, Halt> {
        let player = usize::from(puzzle.start_position().player);
        let players: Vec<Cell> = symmetries.iter().map(|images| images[player]).collect();
        let by_cell: Vec<_> = WalkingBound::potentials(puzzle).take(WALKING_BOUNDS).collect();
        let to_goals = by_cell.iter().map(|potential| WalkingBound::to_goals(puzzle, potential, budget));
        let to_start =
            by_cell.iter().map(|potential| WalkingBound::to_start(puzzle, &players, potential, budget));
        let chooser =
            |search_direction, bounds, targets| LaneChooser { puzzle, search_direction, bounds, targets };
        let choosers = [
            chooser(SearchDirection::Forward, to_goals.collect::<Result<_, _>>()?, puzzle.goals.len()),
            chooser(SearchDirection::Backward, to_start.collect::<Result<_, _>>()?, puzzle.traits.len()),
        ];
        let stances = choosers[0].bounds[0].charges.clone();
        let mut kinds = puzzle.traits.clone();
        kinds.dedup();
        let first_row = |traits| kinds.partition_point(|kind| kind < traits) * stances.rows();
        let mut potentials = Self {
            _memory: budget.reserve(kinds.len() * stances.rows() * size_of::<Lanes<T>>())?,
            stones: vec![Lanes::default(); kinds.len() * stances.rows()],
            rows: puzzle.traits.iter().map(first_row).collect(),
            players: vec![Lanes::default(); puzzle.board.size()],
            symmetries: symmetries[1..].to_vec(),
            stances,
        };
        let mut samples = samples(&choosers[0]);
        for chooser in &choosers {
            for (lane, chosen) in chooser.choose(&samples).iter().enumerate() {
                potentials.write_lane(chooser, lane, chosen);
            }
            // The backward direction begins at the ending.
            samples.swap(0, 1);
        }
        effort::spend(prices::POTENTIALS_SETUP);
        Ok(potentials)
    }

    fn write_lane(&mut self, chooser: &LaneChooser<'_>, lane: usize, chosen: &PricedBound) {
        let (side, mut costs) = (chooser.search_direction as usize, vec![0; chooser.targets]);
        let last_of_kind =
            self.rows.iter().enumerate().filter(|&(stone, row)| self.rows.get(stone + 1) != Some(row));
        for (stone, &first) in last_of_kind {
            for stance in 0..self.stances.rows() {
                chooser.fill(chosen.bound, stone, stance, &mut costs);
                self.stones[first + stance].0[side][lane] = T::of(chosen.prices.paid(&costs));
            }
        }
        for &cell in &chooser.puzzle.board.cells {
            let rise = chooser.bounds[chosen.bound].rise(cell);
            self.players[usize::from(cell)].0[side][lane] = T::of(Some(-rise - chosen.prices.refund()));
        }
    }

    /// Roughly what one call of [`estimates`](Self::estimates) takes.
    pub(crate) fn price(&self) -> usize {
        prices::POTENTIALS_SUM.of(self.rows.len()) * (1 + self.symmetries.len())
    }

    /// The least cost to an ending, and that from the start; `None` if either cannot be reached.
    #[inline]
    #[expect(clippy::needless_pass_by_value, reason = "an iterator is passed by value")]
    pub(crate) fn estimates(
        &self,
        puzzle: &Sokoban,
        cells: impl Iterator<Item = Cell> + Clone,
        player: Cell,
    ) -> Option<[Cost; 2]> {
        let mut highest = self.sum(puzzle, cells.clone(), player)?;
        for symmetry in &self.symmetries {
            let image = |cell: Cell| symmetry[usize::from(cell)];
            let other = self.sum(puzzle, cells.clone().map(image), image(player))?;
            highest = [highest[0].max(other[0]), highest[1].max(other[1])];
        }
        Some(highest)
    }

    /// The estimate in one direction alone, for up to [`MOST_STONES`](Potentials::MOST_STONES). It knows no symmetry.
    #[inline]
    pub(crate) fn estimate(
        &self,
        puzzle: &Sokoban,
        search_direction: SearchDirection,
        position: &Position,
    ) -> Option<Cost> {
        let (side, player) = (search_direction as usize, position.player);
        let mut sums = self.players[usize::from(player)].0[side];
        for (&cell, row) in position.cells().iter().zip(&self.rows) {
            let terms = &self.stones[row + self.stances.row_of(puzzle, cell, player)].0[side];
            if terms[0] == T::DEAD {
                return None;
            }
            sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += term);
        }
        effort::spend(self.price());
        Some(T::highest(sums))
    }

    #[inline]
    fn sum(&self, puzzle: &Sokoban, cells: impl Iterator<Item = Cell>, player: Cell) -> Option<[Cost; 2]> {
        let Lanes(mut sums) = self.players[usize::from(player)];
        for (cell, row) in cells.zip(&self.rows) {
            let Lanes(terms) = &self.stones[row + self.stances.row_of(puzzle, cell, player)];
            sums.as_flattened_mut()
                .iter_mut()
                .zip(terms.as_flattened())
                .for_each(|(sum, &term)| *sum += term);
        }
        (sums[0][0].max(sums[1][0]) < T::DEAD).then(|| [T::highest(sums[0]), T::highest(sums[1])])
    }
}
