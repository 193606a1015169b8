//! What one thread's searches in one direction share: the terrain, the distances and the deadlocks.

use std::sync::Arc;

use super::targets::Targets;
use crate::search::{Aim, Budget, Halt, Run, effort};
use crate::sokoban::analysis::{Distances, PiCorralFinder, WalledDistances};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, SearchDirection, Terrain};
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::deadlocks::corral::Corrals;
use crate::sokoban::feature_space::ExpandedState;
use crate::sokoban::model::{MacroMove, Sokoban, WALL};
use crate::sokoban::packing::{Peeled, endings};
use crate::sokoban::prices;

/// The part of the memory that learned deadlocks may take from the positions.
const PATTERN_MEMORY: f64 = 0.15;

/// The checks that only pushes need.
struct PushChecks<const N: usize> {
    walled: WalledDistances<N>,
    corrals: Corrals<N>,
}

pub(super) struct DirectionTables<const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) terrain: Terrain<N>,
    /// The sets of stones that are known to be dead.
    pub(super) patterns: Patterns<N>,
    /// To the targets, with no stone as a wall.
    pub(super) lone_distances: Arc<Distances>,
    pub(super) targets: Targets<N>,
    push_checks: Option<PushChecks<N>>,
    pub(super) counts: InlineCounts,
}

impl<const N: usize> DirectionTables<N> {
    /// What it learns is held to the thread's `budget`.
    pub(super) fn new(search_direction: SearchDirection, run: &Run, budget: &Budget) -> Result<Self, Halt> {
        let puzzle = &run.puzzle::<Sokoban>();
        let targets = match search_direction {
            SearchDirection::Forward => Targets::goals(puzzle, &run.budget)?,
            SearchDirection::Backward => Targets::arrangement(
                puzzle,
                &endings::start(puzzle),
                puzzle.push_distances_to(Aim::Start, &run.budget)?,
            ),
        };
        Ok(Self {
            puzzle: puzzle.clone(),
            terrain: Terrain::facing(puzzle, search_direction),
            patterns: Patterns::new(&budget.portion(PATTERN_MEMORY)).with_news(),
            lone_distances: targets.distances.clone(),
            push_checks: (search_direction == SearchDirection::Forward).then(|| PushChecks {
                walled: WalledDistances::new(puzzle.clone(), targets.distances.clone(), budget),
                corrals: Corrals::new(puzzle, budget),
            }),
            targets,
            counts: InlineCounts::new(run),
        })
    }

    /// The targets with no stone as a wall, and with a matching of their own.
    pub(super) fn lone_targets(&self) -> Targets<N> {
        self.targets.with_distances(&self.lone_distances)
    }

    /// The cheap checks, for every move that is generated.
    #[inline]
    pub(super) fn is_dead_after(&mut self, state: &ExpandedState<N>, step: &MacroMove<N>) -> bool {
        self.freezes(step.stones, step.to, |targets, frozen| targets.finished(state, step, frozen))
            || self.counts.pattern_verdict(self.patterns.origin(step.to, step.stones, step.player))
    }

    /// Whether a push to `moved` has frozen a stone that is not among the `finished` ones.
    ///
    /// It asks more than [`Terrain::has_freeze_deadlock`]: a stone that freezes on a goal must also be allowed there.
    #[inline]
    pub(super) fn freezes(
        &mut self,
        stones: Bits<N>,
        moved: Cell,
        finished: impl Fn(&Targets<N>, Bits<N>) -> Bits<N>,
    ) -> bool {
        let terrain = &self.terrain;
        if terrain.search_direction == SearchDirection::Backward
            || terrain.has_room(&stones, moved)
            || !terrain.beside(Bits::one(moved)).meets(stones)
        {
            return false;
        }
        effort::spend(N * prices::FREEZE_TEST);
        let frozen = terrain.frozen(stones);
        self.counts.freeze.verdict(!frozen.is_empty() && frozen != finished(&self.targets, frozen))
    }

    /// The costly checks, for a position about to be expanded whose last stone went to `moved`.
    /// If it passes, the matching is its own.
    pub(super) fn is_dead(&mut self, state: &ExpandedState<N>, moved: Cell) -> bool {
        self.is_known_dead(state) || self.has_no_matching(state) || self.has_dead_corral(state, moved)
    }

    /// The same without the matching, for a search that has one of its own to another aim.
    pub(super) fn is_plainly_dead(&mut self, state: &ExpandedState<N>, moved: Cell) -> bool {
        self.is_known_dead(state) || self.has_dead_corral(state, moved)
    }

    fn is_known_dead(&mut self, state: &ExpandedState<N>) -> bool {
        self.counts.pattern_verdict(self.patterns.origin_of_any(state.here.stones, state.here.player))
    }

    fn has_no_matching(&mut self, state: &ExpandedState<N>) -> bool {
        if let Some(checks) = &mut self.push_checks {
            self.targets.set_distances(checks.walled.table(state.here.stones, state.here.player));
        }
        self.counts.frozen_matching.verdict(self.targets.match_state(state).is_none())
    }

    /// Whether the player can never get to some work that is left. It is the one test for corrals that also serves pulls.
    pub(super) fn is_shut_off(&mut self, stones: Bits<N>, reach: Bits<N>) -> bool {
        let terrain = &self.terrain;
        let may_stay_empty =
            terrain.search_direction == SearchDirection::Forward && self.puzzle.has_spare_goals();
        let to_fill = if may_stay_empty { Bits::EMPTY } else { terrain.goals };
        stones | reach != terrain.floor
            && self.counts.corral.verdict(Peeled { stones, reach }.is_shut_off(terrain, to_fill))
    }

    fn has_dead_corral(&mut self, state: &ExpandedState<N>, moved: Cell) -> bool {
        let MacroMove { stones, reach, .. } = state.here;
        if self.is_shut_off(stones, reach) {
            return true;
        }
        let Some(PushChecks { corrals, .. }) = &mut self.push_checks else { return false };
        // A corral that the last stone does not touch was looked at before.
        let near = if moved == WALL { stones } else { Bits::one(moved) };
        self.counts.corral.verdict(corrals.is_dead_learning(stones, reach, near, &mut self.patterns))
    }

    /// The stones worth moving: in a PI-corral, only its fence. Unless `moved` is a wall, it looks only near that cell.
    pub(super) fn pi_corral_fence(
        &mut self,
        stones: Bits<N>,
        reach: Bits<N>,
        finished: Bits<N>,
        moved: Cell,
    ) -> Option<Bits<N>> {
        let terrain = &self.terrain;
        self.counts.dead_squares.add(1, terrain.count_dead_moves(stones, reach));
        if terrain.search_direction == SearchDirection::Backward || reach == terrain.floor - stones {
            self.counts.pi_corral.add(1, 0);
            return None;
        }
        let to_fill = if self.puzzle.has_spare_goals() { Bits::EMPTY } else { terrain.goals - stones };
        let unfinished = (stones - finished) | to_fill;
        let near =
            if moved == WALL { stones } else { (terrain.beside(Bits::one(moved)) & stones).with(moved) };
        let fence = PiCorralFinder { terrain, stones, reach, unfinished }.best_fence_beside(near);
        self.counts
            .pi_corral
            .add(1, fence.map_or(0, |fence| terrain.count_moves(stones, reach, stones - fence)));
        fence
    }
}
