//! Which square of a packing plan may be filled next, and by which stone.
//!
//! A square is *safe* to fill if the others can still be filled after it. That is tested backwards: from the full layout,
//! empty any that a stone could have come to last, until only the filled ones are left. Emptying one square never hinders
//! emptying another, so no choice is needed.

use std::collections::HashMap;

use super::packing_plan::{PackingPlan, Step};
use super::relaxed_state::RelaxedState;
use super::routes::{FreeRoutes, Routes};
use super::tables::ClearingTables;
use super::target_matching::TargetMatching;
use crate::search::storage::Seeded;
use crate::search::{Budget, Cost, Halt, Reservation};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Hop, Sokoban};

/// One push of a goal's price weighs this much against the noise that reorders the goals.
const PRICE_WEIGHT: u32 = 4;

/// A stone taken straight to its square, or a push of the packing plan.
#[derive(Clone, Copy)]
pub(super) struct DirectDelivery<const N: usize> {
    pub(super) after: RelaxedState<N>,
    /// Whether it may close a way that the player needs.
    pub(super) is_risky: bool,
}

pub(super) struct GoalOrdering<const N: usize> {
    pub(super) plan: PackingPlan<N>,
    starts: Bits<N>,
    routes: FreeRoutes<N>,
    /// The routes by which squares may be emptied.
    emptying: Routes<N>,
    /// By the step and the squares that are filled.
    safe: HashMap<(u16, Bits<N>), Bits<N>, Seeded>,
    /// By cell: lower goes first.
    preferences: Vec<u32>,
    matching: TargetMatching<N>,
    memory: Reservation,
    budget: Budget,
}

impl<const N: usize> GoalOrdering<N> {
    /// `None` if the squares cannot be filled one stone after another.
    pub(super) fn new(plan: PackingPlan<N>, tables: &ClearingTables<N>, budget: &Budget) -> Option<Self> {
        let (puzzle, costs) = (&tables.puzzle, plan.reduced_costs.clone());
        let mut ordering = Self {
            starts: puzzle.start_position().stones(),
            emptying: Routes::new(tables.terrain, &costs.least, 0),
            routes: FreeRoutes::new(tables.terrain, &costs),
            safe: HashMap::default(),
            preferences: vec![0; puzzle.board.size()],
            matching: TargetMatching::new(puzzle, budget),
            memory: budget.empty_reservation(),
            budget: budget.clone(),
            plan,
        };
        if !ordering.can_be_followed() {
            ordering.emptying = Routes::new(tables.terrain, &costs.least, HOPELESS - 1);
        }
        ordering.can_be_followed().then_some(ordering)
    }

    /// The deepest goals first, as far as `noise` lets them.
    pub(super) fn shuffle(&mut self, noise: u32, random: &mut fastrand::Rng) {
        for &target in self.plan.targets() {
            self.preferences[usize::from(target)] =
                u32::from(self.plan.reduced_costs.price(target)) * PRICE_WEIGHT + random.u32(..=noise);
        }
    }

    fn can_be_followed(&mut self) -> bool {
        let mut filled = Bits::EMPTY;
        (0..self.plan.steps.len()).all(|step| match self.plan.steps[step] {
            Step::Fill(layout) => self.can_be_completed(layout, std::mem::replace(&mut filled, layout)),
            Step::Push { from, direction } => {
                filled = filled.without(from).with(self.emptying.terrain.step(from, direction));
                true
            }
        })
    }

    fn can_be_completed(&mut self, layout: Bits<N>, filled: Bits<N>) -> bool {
        let (floor, mut walls) = (self.emptying.terrain.floor, layout);
        while walls != filled {
            let mut exposed = self.within_reach(walls - filled, floor - walls);
            if exposed.is_empty() {
                // The player may need the square itself, to get round the stone. That takes a search for each.
                let mut alone = (walls - filled).into_iter().map(Bits::one);
                exposed = alone
                    .find(|&cell| !self.within_reach(cell, (floor - walls) | cell).is_empty())
                    .unwrap_or(exposed);
            }
            if exposed.is_empty() || self.budget.check().is_err() {
                return false;
            }
            walls -= exposed;
        }
        true
    }

    /// Those of `cells` that a stone can get to from its start, over `free`.
    fn within_reach(&mut self, cells: Bits<N>, free: Bits<N>) -> Bits<N> {
        let mut reached = cells & self.starts;
        let sources = (self.starts & free).into_iter().map(|cell| (cell, free));
        self.emptying.explore(sources, free, cells, |cell, _| {
            reached.insert(cell);
            reached == cells
        });
        reached
    }

    fn safe(&mut self, layout: Bits<N>, state: &RelaxedState<N>) -> Result<Bits<N>, Halt> {
        let key @ (_, filled) = (state.step, state.filled);
        if let Some(&safe) = self.safe.get(&key) {
            return Ok(safe);
        }
        self.memory.cover((self.safe.len() + 1) * 6 * size_of::<Bits<N>>())?;
        let open = (layout - filled).into_iter();
        let safe = open.filter(|&cell| self.can_be_completed(layout, filled.with(cell))).collect();
        self.budget.check()?;
        self.safe.insert(key, safe);
        Ok(safe)
    }

    /// The best way to go on with the packing plan, if there is one now.
    pub(super) fn delivery(
        &mut self,
        tables: &ClearingTables<N>,
        state: &RelaxedState<N>,
        reach: Bits<N>,
    ) -> Result<Option<DirectDelivery<N>>, Halt> {
        match self.plan.steps.get(usize::from(state.step)) {
            Some(&Step::Fill(layout)) => self.best_delivery(layout, tables, state, reach),
            Some(&Step::Push { from, direction }) => {
                let terrain = &tables.terrain;
                let (stand, to) = (terrain.step(from, direction.opposite()), terrain.step(from, direction));
                let mut after = state.after_delivery(Hop { from, to, player: from });
                after.step += 1;
                let is_possible = reach.contains(stand) && !state.loose.contains(to);
                Ok(is_possible.then_some(DirectDelivery { after, is_risky: true }))
            }
            None => Ok(None),
        }
    }

    /// The best delivery that wastes no push and shuts nothing off.
    fn best_delivery(
        &mut self,
        layout: Bits<N>,
        tables: &ClearingTables<N>,
        state: &RelaxedState<N>,
        reach: Bits<N>,
    ) -> Result<Option<DirectDelivery<N>>, Halt> {
        let RelaxedState { loose, filled, player, .. } = *state;
        let (terrain, safe) = (tables.terrain, self.safe(layout, state)?);
        // A delivered stone forgets its colour, so it must be allowed where it is put.
        let may_stay = |&cell: &Cell| self.routes.0[state.colour_on(cell)].terrain.goals.contains(cell);
        let mut options: Vec<Hop> = (loose & safe)
            .into_iter()
            .filter(may_stay)
            .map(|cell| Hop { from: cell, to: cell, player })
            .collect();
        for from in self.routes.ready(loose | filled, reach) - filled {
            self.budget.check()?;
            let free = terrain.floor - filled - loose.without(from);
            let routes = &mut self.routes.0[state.colour_on(from)];
            routes.explore([(from, reach)], free, safe & free & routes.terrain.goals, |to, player| {
                options.push(Hop { from, to, player });
                false
            });
        }
        let narrows = terrain.narrows(terrain.floor - filled);
        options.sort_by_key(|hop| self.preferences[usize::from(hop.to)]);
        // The first that is not risky, or else the first that leaves all the work within reach.
        let (mut chosen, excess) =
            (None, if options.is_empty() { None } else { self.excess(&tables.puzzle, state)? });
        for hop in options {
            let mut after = state.after_delivery(hop);
            after.step += u16::from(after.filled == layout);
            let is_risky = narrows.contains(hop.to)
                || !reach.without(hop.to).is_within(terrain.reach(after.stones(), after.player));
            let keeps_work_open = || {
                let work = match self.plan.steps.get(usize::from(after.step)) {
                    Some(&Step::Push { from, direction }) => {
                        Bits::one(terrain.step(from, direction.opposite()))
                    }
                    _ => (after.loose | layout) - after.filled,
                };
                work.is_within(terrain.reach(after.filled, after.player))
            };
            if (!is_risky || chosen.is_none() && keeps_work_open())
                && self.excess(&tables.puzzle, &after)?.is_some_and(|it| Some(it) <= excess)
            {
                chosen = Some(DirectDelivery { after, is_risky });
                if !is_risky {
                    break;
                }
            }
        }
        Ok(chosen)
    }

    pub(super) fn excess(&mut self, puzzle: &Sokoban, state: &RelaxedState<N>) -> Result<Option<Cost>, Halt> {
        self.matching.excess(puzzle, &self.plan, state)
    }
}
