//! Which goals may be filled for good, and by which stone.
//!
//! A goal is *safe* to fill if the others can still be filled after it. That is tested backwards: from the full goals,
//! empty any that a stone could have come to last, until only the filled ones are left. Emptying one goal never hinders
//! emptying another, so no choice is needed.

use std::collections::HashMap;
use std::sync::Arc;

use super::relaxed_search::RelaxedState;
use super::routes::Routes;
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::analysis::{Distances, FAR, HOPELESS, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::{Hop, Sokoban};

/// One push of a goal's price weighs this much against the noise that reorders the goals.
const PRICE_WEIGHT: u32 = 4;

/// A stone taken straight to a goal, where it stays.
#[derive(Clone, Copy)]
pub(super) struct DirectDelivery {
    hop: Hop,
    /// Whether it may close a way that the player needs.
    pub(super) is_risky: bool,
}

impl DirectDelivery {
    pub(super) fn applied_to<const N: usize>(self, state: &RelaxedState<N>) -> RelaxedState<N> {
        let Hop { from, to, player } = self.hop;
        RelaxedState { loose: state.loose.without(from), filled: state.filled.with(to), player }
    }
}

pub(super) struct GoalOrdering<const N: usize> {
    puzzle: Arc<Sokoban>,
    distances: Arc<Distances>,
    /// The goals that are to be filled, and the routes by which they may be emptied.
    goals: Bits<N>,
    emptying: Routes<N>,
    /// By the goals that are filled.
    safe: HashMap<Bits<N>, Bits<N>, Seeded>,
    /// By cell: lower goes first.
    preferences: Vec<u32>,
    matching: Matching,
    rows: Vec<usize>,
    memory: Reservation,
    budget: Budget,
}

impl<const N: usize> GoalOrdering<N> {
    /// `None` if the goals cannot be filled one stone after another.
    pub(super) fn new(
        puzzle: &Arc<Sokoban>,
        reduced_costs: &Arc<ReducedCosts>,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let terrain = Terrain::new(puzzle);
        let mut ordering = Self {
            puzzle: puzzle.clone(),
            distances: puzzle.push_distances(budget)?,
            goals: reduced_costs.ending.iter().copied().collect(),
            emptying: Routes::new(terrain, reduced_costs, 0),
            safe: HashMap::default(),
            preferences: vec![0; puzzle.board.size()],
            matching: Matching::new(puzzle.goals.len()),
            rows: vec![usize::MAX; puzzle.traits.len()],
            memory: budget.empty_reservation(),
            budget: budget.clone(),
        };
        if !ordering.can_be_completed(Bits::EMPTY) {
            ordering.emptying = Routes::new(terrain, reduced_costs, HOPELESS - 1);
        }
        Ok(ordering.can_be_completed(Bits::EMPTY).then_some(ordering))
    }

    /// The deepest goals first, as far as `noise` lets them.
    pub(super) fn shuffle(&mut self, reduced_costs: &ReducedCosts, noise: u32, random: &mut fastrand::Rng) {
        for goal in self.goals {
            self.preferences[usize::from(goal)] =
                u32::from(reduced_costs.price(goal)) * PRICE_WEIGHT + random.u32(..=noise);
        }
    }

    fn can_be_completed(&mut self, filled: Bits<N>) -> bool {
        let (terrain, starts) = (self.emptying.terrain, self.puzzle.start_position().stones::<N>());
        let mut walls = self.goals;
        while walls != filled {
            let (free, mut exposed) = (terrain.floor - walls, (walls - filled) & starts);
            let sources = (starts & free).into_iter().map(|cell| (cell, free));
            self.emptying.explore(sources, free, walls - filled, |goal, _| {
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

    fn safe(&mut self, filled: Bits<N>) -> Result<Bits<N>, Halt> {
        if let Some(&safe) = self.safe.get(&filled) {
            return Ok(safe);
        }
        self.memory.cover((self.safe.len() + 1) * 6 * size_of::<Bits<N>>())?;
        let safe = (self.goals - filled)
            .into_iter()
            .filter(|&goal| self.can_be_completed(filled.with(goal)))
            .collect();
        self.budget.check()?;
        self.safe.insert(filled, safe);
        Ok(safe)
    }

    /// The best delivery that wastes no push and shuts nothing off.
    pub(super) fn delivery(
        &mut self,
        routes: &mut Routes<N>,
        state: &RelaxedState<N>,
        reach: Bits<N>,
    ) -> Result<Option<DirectDelivery>, Halt> {
        let RelaxedState { loose, filled, .. } = *state;
        let (terrain, safe, Some(player)) = (routes.terrain, self.safe(filled)?, reach.first()) else {
            return Ok(None);
        };
        let mut options: Vec<Hop> =
            (loose & safe).into_iter().map(|cell| Hop { from: cell, to: cell, player }).collect();
        for from in routes.ready(loose | filled, reach) - filled {
            self.budget.check()?;
            let free = terrain.floor - filled - loose.without(from);
            routes.explore([(from, reach)], free, safe & free, |to, player| {
                options.push(Hop { from, to, player });
                false
            });
        }
        let narrows = terrain.narrows(terrain.floor - filled);
        options.sort_by_key(|hop| self.preferences[usize::from(hop.to)]);
        // The first that is not risky, or else the first that leaves all the work within reach.
        let (mut chosen, mut total) = (None, None);
        for hop @ Hop { from, to, player: after } in options {
            let (stones, walls) = (loose.without(from) | filled.with(to), filled.with(to));
            let keeps_work_open =
                || ((loose.without(from) | self.goals) - walls).is_within(terrain.reach(walls, after));
            let is_risky = narrows.contains(to) || !reach.without(to).is_within(terrain.reach(stones, after));
            if (!is_risky || chosen.is_none() && keeps_work_open())
                && self.wastes_nothing(&RelaxedState { player, ..*state }, hop, &mut total)
            {
                chosen = Some(DirectDelivery { hop, is_risky });
                if !is_risky {
                    break;
                }
            }
        }
        Ok(chosen)
    }

    /// Whether some cheapest matching sends the stone where `hop` takes it. `total` remembers the matching's.
    fn wastes_nothing(&mut self, state: &RelaxedState<N>, hop: Hop, total: &mut Option<u64>) -> bool {
        let (puzzle, distances, stones) = (&self.puzzle, &self.distances, state.stones());
        let RelaxedState { filled, player, .. } = *state;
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
        fill(hop.from, Some(hop.to), &mut costs);
        total.is_some() && self.matching.total_with(stones.count_below(hop.from), &costs) == *total
    }
}
