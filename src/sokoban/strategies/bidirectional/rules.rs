//! What all shards know about the level: the moves of both senses, the deadlocks and the estimates.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::guide::Guide;
use super::layout::{Layout, Layouts};
use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, SearchDirection, Terrain};
use crate::sokoban::model::Sokoban;

/// A push or a pull of one stone.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) stone: usize,
    pub(super) from: Cell,
    pub(super) to: Cell,
    /// Where the player is afterwards.
    pub(super) player: Cell,
}

pub(super) struct Rules<const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) layouts: Layouts,
    /// By search_direction, as are the patterns.
    pub(super) terrains: [Terrain<N>; 2],
    pub(super) patterns: [Patterns<N>; 2],
    pub(super) guide: Guide,
    /// Whether there is a backward search at all.
    pub(super) is_two_way: bool,
    /// Whether a position was dropped because an arrival cannot hold its cost.
    pub(super) has_overflowed: AtomicBool,
}

impl<const N: usize> Rules<N> {
    pub(super) fn new(puzzle: Arc<Sokoban>, is_two_way: bool, budget: &Budget) -> Result<Self, Halt> {
        let terrains = Terrain::both_directions(&puzzle);
        let layouts =
            Layouts::new(&puzzle, terrains[0].live | puzzle.goals.iter().copied().collect::<Bits<_>>());
        Ok(Self {
            guide: Guide::new(&puzzle, &layouts.symmetries, budget)?,
            patterns: [(); 2].map(|()| Patterns::new(&budget.portion(0.1))),
            puzzle,
            layouts,
            terrains,
            is_two_way,
            has_overflowed: AtomicBool::new(false),
        })
    }

    /// By the direction that a stone goes in: the cells that the player can move it from.
    #[inline]
    pub(super) fn stands(&self, search_direction: SearchDirection, stones: Bits<N>) -> [Bits<N>; 4] {
        let terrain = &self.terrains[search_direction as usize];
        let free = terrain.floor - stones;
        let stands = |direction: Direction| {
            let side =
                if search_direction == SearchDirection::Forward { direction.opposite() } else { direction };
            terrain.shift(terrain.movable(stones, free, direction), side)
        };
        [stands(Direction::Left), stands(Direction::Up), stands(Direction::Right), stands(Direction::Down)]
    }

    /// The move from one of those stands.
    #[inline]
    pub(super) fn shift(
        &self,
        search_direction: SearchDirection,
        layout: Layout,
        stand: Cell,
        direction: Direction,
    ) -> Shift {
        let terrain = &self.terrains[search_direction as usize];
        let player = terrain.step(stand, direction);
        let (from, to) = match search_direction {
            SearchDirection::Forward => (player, terrain.step(player, direction)),
            SearchDirection::Backward => (terrain.step(stand, direction.opposite()), stand),
        };
        Shift { stone: self.layouts.stone_on(layout, from), from, to, player }
    }

    /// Whether a move leads to a position that is on no plan.
    #[inline]
    pub(super) fn is_dead_after(
        &self,
        search_direction: SearchDirection,
        stones: Bits<N>,
        shift: Shift,
    ) -> bool {
        let (terrain, stones) = (&self.terrains[0], stones.without(shift.from).with(shift.to));
        let may_freeze = || self.puzzle.board.around(shift.to).into_iter().any(|cell| stones.contains(cell));
        self.patterns[search_direction as usize].any(shift.to, stones, shift.player)
            || search_direction == SearchDirection::Forward
                && may_freeze()
                && !terrain.frozen(stones).is_within(terrain.goals)
    }

    pub(super) fn is_ending(&self, layout: Layout) -> bool {
        self.layouts.cells(&layout).enumerate().all(|(stone, cell)| self.puzzle.is_home(stone, cell))
    }

    /// The cost of the shortest walk between two cells.
    pub(super) fn walk(&self, layout: Layout, from: Cell, to: Cell) -> Option<Cost> {
        let (terrain, mut walk) = (&self.terrains[0], None);
        terrain.rings(from, terrain.floor - self.layouts.cells(&layout).collect(), |ring, distance| {
            walk = ring.contains(to).then(|| Cost::from(distance) * self.puzzle.walk_cost());
            walk.is_none()
        });
        walk
    }
}
