//! A* on excess pushes, in which the stones that are free to go home are dealt with at once.

use super::goal_ordering::GoalOrdering;
use super::tables::ClearingTables;
use crate::grid::Direction;
use crate::search::storage::{Entry, Id, OpenList, Priority, Tree, hash};
use crate::search::{Budget, Cost, CycleChecking, Halt, TieBreak, effort};
use crate::sokoban::analysis::{HOPELESS, PiCorralFinder};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::prices;

/// An excess push weighs this much in a priority, so that a stone can weigh a fraction of one.
const EXCESS_WEIGHT: Cost = 4;

#[derive(Clone, Copy)]
pub(super) struct RelaxedState<const N: usize> {
    /// The stones that can still move.
    pub(super) loose: Bits<N>,
    /// The goals that were filled for good.
    pub(super) filled: Bits<N>,
    pub(super) player: Cell,
}

impl<const N: usize> RelaxedState<N> {
    pub(super) fn stones(&self) -> Bits<N> {
        self.loose | self.filled
    }

    fn unpack(words: &[u64]) -> Self {
        Self {
            loose: Bits::from_words(words),
            filled: Bits::from_words(&words[N..]),
            player: words[2 * N] as Cell,
        }
    }
}

/// Orders the entries, whose g is the least excess of a plan through them and whose h is their loose stones.
/// It holds the weight of a loose stone: at 0 the search is A*, and above that it hurries to get stones home.
struct StoneWeight(Cost);

impl Priority for StoneWeight {
    fn of(&mut self, excess: Cost, loose: Cost) -> u64 {
        EXCESS_WEIGHT * excess + self.0 * loose
    }
}

/// How a node is reached.
#[derive(Clone, Copy)]
struct Link {
    parent: Id,
    /// The excess so far.
    g: Cost,
    /// The least excess of a plan through the parent, which holds for its children too.
    least: Cost,
}

pub(super) enum StepResult {
    /// The least excess of a plan through the node that was looked at.
    Going(Cost),
    /// A node with every loose stone on a goal, and its excess.
    Cleared(Id, Cost),
    Exhausted,
}

pub(super) struct RelaxedSearch<const N: usize> {
    tree: Tree,
    open: OpenList,
    stone_weight: StoneWeight,
    /// Nodes that must have this much excess are dropped.
    pub(super) ceiling: Cost,
    words: Vec<u64>,
}

impl<const N: usize> RelaxedSearch<N> {
    pub(super) fn new(tables: &ClearingTables<N>, stone_weight: Cost, budget: &Budget) -> Result<Self, Halt> {
        let bits = 2 * N * u64::BITS as usize + Cell::BITS as usize;
        let mut search = Self {
            tree: Tree::new(bits, CycleChecking::Full, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            stone_weight: StoneWeight(stone_weight),
            ceiling: Cost::MAX,
            words: vec![0; 2 * N + 1],
        };
        let start = tables.puzzle.start_position();
        let state = RelaxedState { loose: start.stones(), filled: Bits::EMPTY, player: start.player };
        search.offer(&tables.routes.terrain, state, Link { parent: Tree::NO_PARENT, g: 0, least: 0 })?;
        Ok(search)
    }

    fn offer(&mut self, terrain: &Terrain<N>, state: RelaxedState<N>, link: Link) -> Result<(), Halt> {
        effort::spend(prices::RELAXED_NODE.of(N));
        self.words[..N].copy_from_slice(state.loose.words());
        self.words[N..2 * N].copy_from_slice(state.filled.words());
        self.words[2 * N] = terrain.reach(state.stones(), state.player).first().map_or(0, u64::from);
        if let Some((id, is_new)) = self.tree.reach(&self.words, hash(&self.words), link.parent)?
            && (is_new || link.g < self.tree.g(id))
        {
            self.tree.link(id, link.parent, link.g)?;
            let entry = Entry { id, g: link.g.max(link.least), h: state.loose.count() as Cost };
            self.open.push(entry, &mut self.stone_weight)?;
        }
        Ok(())
    }

    pub(super) fn path(&self, id: Id) -> Vec<RelaxedState<N>> {
        self.tree.path(id).iter().map(|words| RelaxedState::unpack(words)).collect()
    }

    /// Looks at one node. With an `ordering` the free stones are delivered; without, they vanish.
    pub(super) fn step(
        &mut self,
        tables: &mut ClearingTables<N>,
        ordering: Option<&mut GoalOrdering<N>>,
    ) -> Result<StepResult, Halt> {
        let Some(entry @ Entry { id, g: least, .. }) = self.open.pop() else {
            return Ok(StepResult::Exhausted);
        };
        effort::spend(prices::RELAXED_POP);
        let going = Ok(StepResult::Going(least));
        if self.tree.is_closed(id) || least >= self.ceiling {
            return going;
        }
        self.tree.states.read(id, &mut self.words);
        let (state, g) = (RelaxedState::unpack(&self.words), self.tree.g(id));
        // The database is asked only now, and a node that it shows to be dearer waits again.
        let to_come = tables.database.least_excess(state.stones(), state.player);
        let Some(to_come) = tables.database_count.answer(to_come) else { return going };
        if g + to_come > least {
            self.open.push(Entry { g: g + to_come, ..entry }, &mut self.stone_weight)?;
            return going;
        }
        self.tree.close(id);
        tables.meter.expand()?;
        if state.loose.is_within(tables.routes.terrain.goals) {
            return Ok(StepResult::Cleared(id, least));
        }
        self.expand(tables, ordering, state, Link { parent: id, g, least })?;
        going
    }

    fn expand(
        &mut self,
        tables: &mut ClearingTables<N>,
        ordering: Option<&mut GoalOrdering<N>>,
        state: RelaxedState<N>,
        link: Link,
    ) -> Result<(), Halt> {
        let terrain = tables.routes.terrain;
        let reach = terrain.reach(state.stones(), state.player);
        // The position once free stones are dealt with, and whether it is the only successor.
        let (shortcut, is_forced) = if let Some(ordering) = ordering {
            let delivery = ordering.delivery(&mut tables.routes, &state, reach)?;
            (
                delivery.map(|delivery| delivery.applied_to(&state)),
                delivery.is_some_and(|delivery| !delivery.is_risky),
            )
        } else {
            let loose = tables.routes.without_the_free(state.loose, reach);
            let has_changed = loose != state.loose;
            (has_changed.then_some(RelaxedState { loose, ..state }), has_changed)
        };
        if !is_forced && !tables.is_dead(state.stones(), reach, state.player) {
            self.push_stones(tables, state, reach, link)?;
        }
        shortcut.map_or(Ok(()), |after| self.offer(&terrain, after, link))
    }

    fn push_stones(
        &mut self,
        tables: &mut ClearingTables<N>,
        state: RelaxedState<N>,
        reach: Bits<N>,
        link: Link,
    ) -> Result<(), Halt> {
        let (whole, RelaxedState { loose, filled, .. }) = (tables.routes.terrain, state);
        let terrain = whole.with_walls(filled);
        let corrals =
            PiCorralFinder { terrain: &terrain, stones: loose, reach, unfinished: loose - terrain.goals };
        let worth_pushing =
            tables.shortcuts.pi_corral.then(|| corrals.best_fence()).flatten().unwrap_or(loose);
        tables.counts.pi_corral.add(1, terrain.count_moves(loose, reach, loose - worth_pushing));
        tables.counts.dead_squares.add(1, terrain.count_dead_moves(loose, reach));
        for direction in Direction::ALL {
            for from in terrain.movable(loose, reach, direction) & worth_pushing {
                let (to, excess) =
                    (terrain.step(from, direction), tables.reduced_costs.of_push(from, direction));
                let after = RelaxedState { loose: loose.without(from).with(to), filled, player: from };
                let g = link.g + Cost::from(excess);
                tables.meter.generated.add(1);
                effort::spend(N * prices::RELAXED_PUSH);
                let freezes =
                    || tables.shortcuts.freeze && !terrain.frozen(after.loose).is_within(terrain.goals);
                if excess != HOPELESS
                    && g < self.ceiling
                    && !tables.counts.freeze.verdict(freezes())
                    && !tables.counts.patterns.verdict(tables.dead_patterns.any(to, after.stones(), from))
                {
                    self.offer(&whole, after, Link { g, ..link })?;
                }
            }
        }
        Ok(())
    }
}
