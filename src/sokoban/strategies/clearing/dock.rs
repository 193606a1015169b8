//! Which goals may be filled for good, and by which stone.
//!
//! A goal is ripe if the others can still be filled after it. That is tested backwards: from the full goals,
//! peel off any that a stone could have come to last. Peeling never hinders peeling, so no choice is needed.

use std::collections::HashMap;
use std::sync::Arc;

use super::routes::Routes;
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::analysis::{Distances, FAR, HOPELESS, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::Sokoban;

/// A stone taken straight to a goal, where it stays.
#[derive(Clone, Copy)]
pub(super) struct Delivery {
    pub(super) from: Cell,
    pub(super) to: Cell,
    pub(super) player: Cell,
    /// Whether it may close a way that the player needs.
    pub(super) is_risky: bool,
}

pub(super) struct Dock<const N: usize> {
    puzzle: Arc<Sokoban>,
    distances: Arc<Distances>,
    /// The goals that are to be filled, and the routes that peeling may use.
    goals: Bits<N>,
    peeling: Routes<N>,
    /// By the goals that are filled.
    ripe: HashMap<Bits<N>, Bits<N>, Seeded>,
    /// By cell: lower goes first.
    preferences: Vec<u32>,
    matching: Matching,
    rows: Vec<usize>,
    memory: Reservation,
    budget: Budget,
}

impl<const N: usize> Dock<N> {
    /// `None` if the goals cannot be filled one stone after another.
    pub(super) fn new(
        puzzle: &Arc<Sokoban>,
        tolls: &Arc<ReducedCosts>,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let terrain = Terrain::new(puzzle);
        let mut dock = Self {
            puzzle: puzzle.clone(),
            distances: puzzle.push_distances(budget)?,
            goals: tolls.ending.iter().copied().collect(),
            peeling: Routes::new(terrain, tolls, 0),
            ripe: HashMap::default(),
            preferences: vec![0; puzzle.board.size()],
            matching: Matching::new(puzzle.goals.len()),
            rows: vec![usize::MAX; puzzle.traits.len()],
            memory: budget.empty_reservation(),
            budget: budget.clone(),
        };
        if !dock.can_be_completed(Bits::EMPTY) {
            dock.peeling = Routes::new(terrain, tolls, HOPELESS - 1);
        }
        Ok(dock.can_be_completed(Bits::EMPTY).then_some(dock))
    }

    /// The deepest goals first, as far as `noise` lets them.
    pub(super) fn shuffle(&mut self, tolls: &ReducedCosts, noise: u32, random: &mut fastrand::Rng) {
        for goal in self.goals {
            self.preferences[usize::from(goal)] = u32::from(tolls.price(goal)) * 4 + random.u32(..=noise);
        }
    }

    fn can_be_completed(&mut self, filled: Bits<N>) -> bool {
        let (terrain, starts) = (self.peeling.terrain, self.puzzle.start_position().stones::<N>());
        let mut walls = self.goals;
        while walls != filled {
            let (free, mut exposed) = (terrain.floor - walls, (walls - filled) & starts);
            let sources = (starts & free).into_iter().map(|cell| (cell, free));
            self.peeling.explore(sources, (free, walls - filled), |goal, _| {
                exposed.insert(goal);
                false
            });
            if exposed.is_empty() || self.budget.check().is_err() {
                return false;
            }
            walls -= exposed;
        }
        true
    }

    fn ripe(&mut self, filled: Bits<N>) -> Result<Bits<N>, Halt> {
        if let Some(&ripe) = self.ripe.get(&filled) {
            return Ok(ripe);
        }
        self.memory.cover((self.ripe.len() + 1) * 6 * size_of::<Bits<N>>())?;
        let ripe = (self.goals - filled)
            .into_iter()
            .filter(|&goal| self.can_be_completed(filled.with(goal)))
            .collect();
        self.budget.check()?;
        self.ripe.insert(filled, ripe);
        Ok(ripe)
    }

    /// The best delivery that wastes no push and shuts nothing off.
    pub(super) fn delivery(
        &mut self,
        routes: &mut Routes<N>,
        (loose, filled): (Bits<N>, Bits<N>),
        reach: Bits<N>,
    ) -> Result<Option<Delivery>, Halt> {
        let (terrain, ripe, Some(player)) = (routes.terrain, self.ripe(filled)?, reach.first()) else {
            return Ok(None);
        };
        let mut options: Vec<(Cell, Cell, Cell)> =
            (loose & ripe).into_iter().map(|cell| (cell, cell, player)).collect();
        for from in routes.ready(loose | filled, reach) - filled {
            self.budget.check()?;
            let free = terrain.floor - filled - loose.without(from);
            routes.explore([(from, reach)], (free, ripe & free), |to, player| {
                options.push((from, to, player));
                false
            });
        }
        let narrows = terrain.narrows(terrain.floor - filled);
        options.sort_by_key(|&(_, to, _)| self.preferences[usize::from(to)]);
        let (mut risky, mut total) = (None, None);
        for (from, to, after) in options {
            let (stones, walls) = (loose.without(from) | filled.with(to), filled.with(to));
            let keeps_work_open =
                || ((loose.without(from) | self.goals) - walls).is_within(terrain.reach(walls, after));
            let is_risky = narrows.contains(to) || !reach.without(to).is_within(terrain.reach(stones, after));
            if (!is_risky || risky.is_none() && keeps_work_open())
                && self.wastes_nothing((loose, filled), player, (from, to), &mut total)
            {
                risky = Some(Delivery { from, to, player: after, is_risky });
                if !is_risky {
                    break;
                }
            }
        }
        Ok(risky)
    }

    /// Whether some cheapest matching takes the stone on `from` to `to`. `total` remembers the matching's.
    fn wastes_nothing(
        &mut self,
        (loose, filled): (Bits<N>, Bits<N>),
        player: Cell,
        (from, to): (Cell, Cell),
        total: &mut Option<u64>,
    ) -> bool {
        let (puzzle, distances, stones) = (&self.puzzle, &self.distances, loose | filled);
        let fill = |cell: Cell, only: Option<Cell>, costs: &mut [i64]| {
            let row = distances.row(distances.row_of(puzzle, cell, player));
            for ((cost, &pushes), &goal) in costs.iter_mut().zip(row).zip(&puzzle.goals) {
                *cost = if pushes == FAR || only.is_some_and(|only| only != goal) {
                    BARRED
                } else {
                    i64::from(pushes)
                };
            }
        };
        if total.is_none() {
            for (stone, cell) in stones.into_iter().enumerate() {
                let row = 2 * distances.row_of(puzzle, cell, player) + usize::from(filled.contains(cell));
                if std::mem::replace(&mut self.rows[stone], row) != row {
                    fill(cell, filled.contains(cell).then_some(cell), self.matching.change_row(stone));
                }
            }
            *total = self.matching.solve();
        }
        let mut costs = vec![0; puzzle.goals.len()];
        fill(from, Some(to), &mut costs);
        total.is_some() && self.matching.total_with(stones.count_below(from), &costs) == *total
    }
}
