//! The estimates of both senses, for the price of one addition a stone.
//!
//! Each lane of a vector holds one bound: a [`WalkingBound`] with goal [`GoalPrices`], summed over the stones. The
//! highest lane of a search_direction counts. The lanes are chosen to do well together on sampled positions.

use std::sync::Arc;

use crate::search::{Budget, Cost, Halt, effort};
use crate::sokoban::analysis::{Distances, FAR, Symmetry, WalkingBound};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::matching::{BARRED, GoalPrices};
use crate::sokoban::model::Sokoban;

/// Keeps every sum within a lane.
pub(super) const MOST_PUSH_COST: Cost = 1000;
const LANES: usize = 8;
/// What a stone with no goal adds to the first lane, which has no prices and no slope.
const DEAD: i32 = 1 << 26;
const SLOPES: usize = 10;
const SAMPLES: usize = 16;

/// By search_direction.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([[i32; LANES]; 2]);

/// The cell of each stone, and the player's.
type Sample = (Vec<Cell>, Cell);

/// The bounds that one search_direction can choose from.
struct Catalogue<'a> {
    puzzle: &'a Sokoban,
    search_direction: SearchDirection,
    slopes: Vec<WalkingBound>,
    targets: usize,
}

impl Catalogue<'_> {
    /// What each target costs a stone in a stance.
    fn fill(&self, slope: usize, stone: usize, stance: usize, costs: &mut [i64]) {
        let (pushes, charges) = (self.slopes[0].charges.row(stance), self.slopes[slope].charges.row(stance));
        let (puzzle, weight) = (self.puzzle, self.puzzle.push_cost(stone) as i64 - 1);
        for (target, cost) in costs.iter_mut().enumerate() {
            let fits = match self.search_direction {
                SearchDirection::Forward => puzzle.colour(stone).allows[target],
                SearchDirection::Backward => puzzle.traits[target] == puzzle.traits[stone],
            };
            let total = weight * i64::from(pushes[target]) + i64::from(charges[target]);
            *cost = if fits && pushes[target] != FAR { total } else { BARRED };
        }
    }

    fn fill_sample(&self, slope: usize, (cells, player): &Sample, stone: usize, costs: &mut [i64]) {
        self.fill(slope, stone, self.slopes[0].charges.row_of(self.puzzle, cells[stone], *player), costs);
    }

    fn prices(&self, slope: usize, sample: &Sample) -> Option<(GoalPrices, Vec<usize>)> {
        GoalPrices::exact_for(sample.0.len(), self.targets, |stone, costs| {
            self.fill_sample(slope, sample, stone, costs);
        })
    }

    fn value(&self, (slope, prices): &(usize, GoalPrices), sample: &Sample) -> i64 {
        let mut costs = vec![0; self.targets];
        let paid = (0..sample.0.len()).filter_map(|stone| {
            self.fill_sample(*slope, sample, stone, &mut costs);
            prices.paid(&costs)
        });
        paid.sum::<i64>() - prices.refund() - i64::from(self.slopes[*slope].climb(sample.1))
    }

    /// The lanes, each the one that adds most to those before. The first sample is where this search_direction begins.
    fn choose(&self, samples: &[Sample]) -> Vec<(usize, GoalPrices)> {
        let count = self.slopes.len();
        let at_root = (0..count).map(|slope| (slope, &samples[0]));
        let elsewhere = samples.iter().enumerate().skip(1).map(|(index, sample)| (index % count, sample));
        let priced = at_root
            .chain(elsewhere)
            .filter_map(|(slope, sample)| Some((slope, self.prices(slope, sample)?.0)));
        let candidates: Vec<_> =
            std::iter::once((0, GoalPrices(vec![0; self.targets]))).chain(priced).collect();
        let values =
            |candidate| samples.iter().map(|sample| self.value(candidate, sample)).collect::<Vec<_>>();
        let values: Vec<Vec<i64>> = candidates.iter().map(values).collect();
        let (mut chosen, mut highest) = (vec![0], values[0].clone());
        while chosen.len() < LANES {
            let joined =
                |index: usize| values[index].iter().zip(&highest).map(|(a, b)| *a.max(b)).collect::<Vec<_>>();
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
fn samples(forward: &Catalogue<'_>) -> Vec<Sample> {
    let (puzzle, mut random) = (forward.puzzle, fastrand::Rng::with_seed(0));
    let start = (puzzle.start_position().cells().to_vec(), puzzle.start_position().player);
    let goals = forward
        .prices(0, &start)
        .map(|(_, goals)| goals.into_iter().map(|goal| puzzle.goals[goal]).collect());
    let ending: Sample = (goals.unwrap_or_else(|| start.0.clone()), start.1);
    let live: Vec<Cell> = puzzle.live.iter_ones().map(|cell| cell as Cell).collect();
    let mut mixture = |_| {
        let cell = |(&first, &last)| {
            [first, last, random.choice(&live).map_or(first, |&cell| cell)][random.usize(..3)]
        };
        let cells: Vec<Cell> = start.0.iter().zip(&ending.0).map(cell).collect();
        let player = random
            .choice(&cells)
            .map_or(start.1, |&stone| puzzle.board.around(stone).into_iter().fold(0, Cell::max));
        (cells, player)
    };
    let mixtures: Vec<Sample> = (2..SAMPLES).map(&mut mixture).collect();
    [start, ending].into_iter().chain(mixtures).collect()
}

pub(super) struct Guide {
    stances: Arc<Distances>,
    /// By kind and stance; `rows` says where each stone's kind begins.
    stones: Vec<Lanes>,
    rows: Vec<usize>,
    /// By cell.
    players: Vec<Lanes>,
    /// All but the identity. Mirror images are one position to the search, so they need one estimate.
    symmetries: Vec<Symmetry>,
}

impl Guide {
    pub(super) fn new(puzzle: &Sokoban, symmetries: &[Symmetry], budget: &Budget) -> Result<Self, Halt> {
        let players: Vec<Cell> =
            symmetries.iter().map(|images| images[usize::from(puzzle.start_position().player)]).collect();
        let landscapes: Vec<_> = WalkingBound::landscapes(puzzle).take(SLOPES).collect();
        let to_goals = landscapes.iter().map(|heights| WalkingBound::to_goals(puzzle, heights, budget));
        let to_start =
            landscapes.iter().map(|heights| WalkingBound::to_start(puzzle, &players, heights, budget));
        let catalogues = [
            Catalogue {
                puzzle,
                search_direction: SearchDirection::Forward,
                slopes: to_goals.collect::<Result<_, _>>()?,
                targets: puzzle.goals.len(),
            },
            Catalogue {
                puzzle,
                search_direction: SearchDirection::Backward,
                slopes: to_start.collect::<Result<_, _>>()?,
                targets: puzzle.traits.len(),
            },
        ];
        let stances = catalogues[0].slopes[0].charges.clone();
        let (count, mut kinds) = (stances.rows(), puzzle.traits.clone());
        kinds.dedup();
        let mut guide = Self {
            stances,
            stones: vec![Lanes::default(); kinds.len() * count],
            rows: puzzle
                .traits
                .iter()
                .map(|traits| kinds.partition_point(|kind| kind < traits) * count)
                .collect(),
            players: vec![Lanes::default(); puzzle.board.size()],
            symmetries: symmetries[1..].to_vec(),
        };
        let mut samples = samples(&catalogues[0]);
        for catalogue in &catalogues {
            for (lane, (slope, prices)) in catalogue.choose(&samples).into_iter().enumerate() {
                guide.write_lane(catalogue, lane, slope, &prices);
            }
            samples.swap(0, 1);
        }
        effort::spend(200_000);
        Ok(guide)
    }

    fn write_lane(&mut self, catalogue: &Catalogue<'_>, lane: usize, slope: usize, prices: &GoalPrices) {
        let (search_direction, mut costs) = (catalogue.search_direction as usize, vec![0; catalogue.targets]);
        for (stone, &first) in
            self.rows.iter().enumerate().filter(|&(stone, row)| self.rows.get(stone + 1) != Some(row))
        {
            for stance in 0..self.stances.rows() {
                catalogue.fill(slope, stone, stance, &mut costs);
                self.stones[first + stance].0[search_direction][lane] =
                    prices.paid(&costs).map_or(DEAD, |paid| paid as i32);
            }
        }
        for &cell in &catalogue.puzzle.board.cells {
            self.players[usize::from(cell)].0[search_direction][lane] =
                -catalogue.slopes[slope].climb(cell) - prices.refund() as i32;
        }
    }

    /// Roughly what one call of [`estimates`](Self::estimates) takes.
    pub(super) fn effort(&self) -> usize {
        (10 + 3 * self.rows.len()) * (1 + self.symmetries.len())
    }

    /// The least cost to an ending, and that from the start; `None` if either cannot be reached.
    #[inline]
    #[expect(clippy::needless_pass_by_value, reason = "an iterator is passed by value")]
    pub(super) fn estimates(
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

    #[inline]
    fn sum(&self, puzzle: &Sokoban, cells: impl Iterator<Item = Cell>, player: Cell) -> Option<[Cost; 2]> {
        let Lanes(mut sums) = self.players[usize::from(player)];
        for (cell, row) in cells.zip(&self.rows) {
            let Lanes(terms) = &self.stones[row + self.stances.row_of(puzzle, cell, player)];
            sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()).for_each(|(sum, term)| *sum += term);
        }
        let highest = |lanes: [i32; LANES]| lanes.into_iter().fold(0, i32::max) as Cost;
        (sums[0][0] | sums[1][0] < DEAD).then(|| [highest(sums[0]), highest(sums[1])])
    }
}
