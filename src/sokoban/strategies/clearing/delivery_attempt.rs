//! One search for real plans, along one packing plan. Stones are delivered where that wastes nothing, and pushed otherwise.

use std::collections::HashMap;

use super::goal_ordering::GoalOrdering;
use super::open_groups::{OpenGroups, PARTS_OF_A_PUSH, Work};
use super::relaxed_state::RelaxedState;
use super::relaxed_tree::{Link, RelaxedTree};
use super::tables::ClearingTables;
use crate::search::FindStatus;
use crate::search::effort::{self, Slice};
use crate::search::storage::{Entry, Id, Seeded};
use crate::search::{Budget, Cost, Halt, Reservation};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Hop, Move, pushes_for};
use crate::sokoban::prices;

/// Positions that differ only in their free stones are much alike. Each doubling of those that were expanded counts as
/// so many excess pushes against the successors of the next. Less finds cheaper plans, later.
const DOUBLED_LIKENESS: f64 = 1.25;

/// How a try weighs progress against excess.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// See [`OpenGroups`].
    pub(super) haste: Cost,
    /// Whether positions of different excess go into different groups.
    pub(super) groups_by_excess: bool,
}

/// The stones that are not free, the player's region among them, and the tasks that are left.
type Likeness<const N: usize> = (Bits<N>, Option<Cell>, usize);

pub(super) struct DeliveryAttempt<const N: usize> {
    ordering: GoalOrdering<N>,
    style: Style,
    tree: RelaxedTree<N>,
    open: OpenGroups,
    /// A node that comes before the open list, since it is the only successor of the last.
    forced: Option<Entry>,
    expansions: HashMap<Likeness<N>, u32, Seeded>,
    memory: Reservation,
    /// Nodes that must have this much excess are dropped. It falls with each plan.
    pub(super) ceiling: Cost,
}

impl<const N: usize> DeliveryAttempt<N> {
    pub(super) fn new(
        tables: &ClearingTables<N>,
        ordering: GoalOrdering<N>,
        style: Style,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let (start, g) = (tables.start(tables.puzzle.start_position().stones()), ordering.plan.excess);
        let mut tree = RelaxedTree::new(tables.terrain, start, true, budget)?;
        Ok(Self {
            forced: tree.offer(&start, Link::root(g))?.map(|id| Entry { id, g, h: 0 }),
            ordering,
            style,
            tree,
            open: OpenGroups::new(style.haste, budget),
            expansions: HashMap::default(),
            memory: budget.empty_reservation(),
            ceiling: Cost::MAX,
        })
    }

    pub(super) fn find(
        &mut self,
        tables: &mut ClearingTables<N>,
        slice: Slice,
    ) -> Result<FindStatus<Move>, Halt> {
        while slice.remains() {
            let forced = self.forced.take().map(|entry| (entry, None));
            let Some((entry, group)) =
                forced.or_else(|| self.open.pop().map(|(entry, group)| (entry, Some(group))))
            else {
                return Ok(FindStatus::Over);
            };
            let Some((state, link)) = self.examine(tables, entry, group)? else { continue };
            tables.meter.expand()?;
            if !tables.is_cleared(&state) {
                self.expand(tables, &state, link)?;
            } else if let Some(pushes) = self.pushes_to(tables, entry.id) {
                self.ceiling = link.g;
                return Ok(FindStatus::Found(pushes));
            }
        }
        Ok(FindStatus::Going)
    }

    /// The node, if it is to be expanded now. One from a `group` that proves dearer than was thought waits there again.
    fn examine(
        &mut self,
        tables: &mut ClearingTables<N>,
        entry: Entry,
        group: Option<usize>,
    ) -> Result<Option<(RelaxedState<N>, Link)>, Halt> {
        effort::spend(prices::DELIVERY_POP);
        if self.tree.nodes.is_closed(entry.id) || entry.g >= self.ceiling {
            return Ok(None);
        }
        let (state, g) = (self.tree.state(entry.id), self.tree.nodes.g(entry.id));
        let Some(mut to_come) = tables.least_excess(&state) else { return Ok(None) };
        if g + to_come <= entry.g {
            let Some(matched) = self.ordering.excess(&tables.puzzle, &state)? else { return Ok(None) };
            to_come = to_come.max(matched);
        }
        let least = entry.g.max(g + to_come);
        if let Some(group) = group.filter(|_| least > entry.g) {
            return self.open.push(group, Entry { g: least, ..entry }).map(|()| None);
        }
        self.tree.nodes.close(entry.id);
        Ok(Some((state, Link { parent: entry.id, g, least })))
    }

    fn expand(
        &mut self,
        tables: &mut ClearingTables<N>,
        state: &RelaxedState<N>,
        link: Link,
    ) -> Result<(), Halt> {
        let reach = tables.terrain.reach(state.stones(), state.player);
        let delivery = self.ordering.delivery(tables, state, reach)?;
        if let Some(delivery) = delivery {
            let id = self.tree.offer(&delivery.after, link)?;
            self.forced = id.map(|id| Entry { id, g: link.key(), h: 0 });
            if !delivery.is_risky {
                return Ok(());
            }
        }
        // Successors wait in the group of their parent, so that only the few that are expanded are ever measured.
        let (work, h) = self.measure(tables, state, reach, link.least)?;
        let (group, costs) = (self.open.group(work), self.ordering.plan.reduced_costs.clone());
        tables.for_each_push(state, reach, &costs, |after, excess| {
            let link = Link { g: link.g + excess, ..link };
            let id = if link.key() < self.ceiling { self.tree.offer(after, link)? } else { None };
            id.map_or(Ok(()), |id| self.open.push(group, Entry { id, g: link.key(), h }))
        })
    }

    /// What is left to do, and the penalty for being like other positions.
    fn measure(
        &mut self,
        tables: &mut ClearingTables<N>,
        state: &RelaxedState<N>,
        reach: Bits<N>,
        least: Cost,
    ) -> Result<(Work, Cost), Halt> {
        let (terrain, tangled) = (tables.terrain, tables.without_the_free(*state, reach).loose);
        let work = Work {
            tasks: state.loose.count() + self.ordering.plan.steps.len() - usize::from(state.step),
            tangled: tangled.count(),
            regions: terrain.regions(terrain.floor - state.stones() - reach).count(),
            excess: if self.style.groups_by_excess { least } else { 0 },
        };
        effort::spend((2 + work.regions) * N * prices::REGION_FLOOD);
        self.memory.cover((self.expansions.len() + 1) * 3 * size_of::<Likeness<N>>())?;
        let region = terrain.flood(reach, terrain.floor - tangled).first();
        let count = self.expansions.entry((tangled, region, work.tasks)).or_default();
        *count += 1;
        Ok((work, (DOUBLED_LIKENESS * PARTS_OF_A_PUSH as f64 * f64::from(*count).log2()) as Cost))
    }

    fn pushes_to(&self, tables: &ClearingTables<N>, id: Id) -> Option<Vec<Move>> {
        let hop = |pair: &[RelaxedState<N>]| {
            let (before, after) = (pair[0].stones(), pair[1].stones());
            Some(Hop {
                from: (before - after).first()?,
                to: (after - before).first()?,
                player: pair[1].player,
            })
        };
        pushes_for::<N>(&tables.puzzle, self.tree.path(id).windows(2).filter_map(hop))
    }
}
