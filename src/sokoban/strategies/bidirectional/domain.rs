//! What all shards know about the level: the moves of both directions, the deadlocks and the estimates.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::codec::LayoutCodec;
use super::layout::Layout;
use super::selection::{Inlined, Selection};
use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt, PartCounter};
use crate::sokoban::analysis::{Potentials, identity, symmetries};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, SearchDirection, Terrain};
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::model::Sokoban;

/// The part of the memory that the dead patterns of each direction may take from the table.
const PATTERN_MEMORY: f64 = 0.1;

/// By the direction that a stone goes in: the cells that the player can move it from.
pub(super) struct Stands<const N: usize>([Bits<N>; 4]);

impl<const N: usize> Stands<N> {
    #[inline]
    pub(super) fn all(&self) -> Bits<N> {
        self.0[0] | self.0[1] | self.0[2] | self.0[3]
    }

    #[inline]
    pub(super) fn directions_from(&self, stand: Cell) -> impl Iterator<Item = Direction> {
        Direction::ALL.into_iter().filter(move |&direction| self.0[direction as usize].contains(stand))
    }
}

/// A push or a pull of one stone.
#[derive(Clone, Copy)]
pub(super) struct StoneMove {
    pub(super) stone: usize,
    pub(super) from: Cell,
    pub(super) to: Cell,
    pub(super) direction: Direction,
    /// Where the player is afterwards.
    pub(super) player: Cell,
}

pub(super) struct Domain<L: Layout, const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) layouts: LayoutCodec<L>,
    /// By direction, as are the patterns.
    pub(super) terrains: [Terrain<N>; 2],
    pub(super) patterns: [Patterns<N>; 2],
    pub(super) inlined: Inlined,
    potentials: Option<Potentials<L::Term>>,
    /// Whether there is a backward search at all. With too many endings there is none.
    pub(super) is_two_way: bool,
    /// Whether a position was dropped because an arrival cannot hold its cost.
    pub(super) has_overflowed: AtomicBool,
}

impl<L: Layout, const N: usize> Domain<L, N> {
    pub(super) fn new(
        puzzle: Arc<Sokoban>,
        selection: &Selection,
        is_two_way: bool,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let (mut terrains, mut inlined) = (Terrain::<N>::both_directions(&puzzle), selection.inlined);
        // A layout has no room for the dead cells of a large floor.
        inlined.dead_squares |= puzzle.board.cells.len() > L::MOST_CELLS;
        if !inlined.dead_squares {
            terrains = terrains.map(|terrain| Terrain { live: terrain.floor, ..terrain });
        }
        let symmetries = if selection.is_symmetric { symmetries(&puzzle) } else { vec![identity(&puzzle)] };
        let cells = terrains[0].live | puzzle.goals.iter().copied().collect();
        let layouts = LayoutCodec::new(&puzzle, cells, symmetries);
        Ok(Self {
            potentials: inlined
                .potentials
                .then(|| Potentials::new(&puzzle, &layouts.symmetries, budget))
                .transpose()?,
            inlined,
            patterns: [(); 2].map(|()| Patterns::new(&budget.portion(PATTERN_MEMORY))),
            puzzle,
            layouts,
            terrains,
            is_two_way,
            has_overflowed: AtomicBool::new(false),
        })
    }

    #[inline]
    pub(super) fn stands(&self, search_direction: SearchDirection, stones: Bits<N>) -> Stands<N> {
        let terrain = &self.terrains[search_direction as usize];
        let free = terrain.floor - stones;
        let stands = |direction: Direction| {
            let side =
                if search_direction == SearchDirection::Forward { direction.opposite() } else { direction };
            terrain.shift(terrain.movable(stones, free, direction), side)
        };
        Stands([
            stands(Direction::Left),
            stands(Direction::Up),
            stands(Direction::Right),
            stands(Direction::Down),
        ])
    }

    /// The move from one of those stands.
    #[inline]
    pub(super) fn stone_move(
        &self,
        search_direction: SearchDirection,
        layout: L,
        stand: Cell,
        direction: Direction,
    ) -> StoneMove {
        let terrain = &self.terrains[search_direction as usize];
        let player = terrain.step(stand, direction);
        let (from, to) = match search_direction {
            SearchDirection::Forward => (player, terrain.step(player, direction)),
            SearchDirection::Backward => (terrain.step(stand, direction.opposite()), stand),
        };
        StoneMove { stone: self.layouts.stone_on(layout, from), from, to, direction, player }
    }

    /// Whether a move leads to a position that is on no plan.
    #[inline]
    pub(super) fn is_dead_after(
        &self,
        search_direction: SearchDirection,
        stones: Bits<N>,
        step: StoneMove,
        counts: &mut InlineCounts,
    ) -> bool {
        let (terrain, stones) = (&self.terrains[0], stones.without(step.from).with(step.to));
        let is_in_pattern = || self.patterns[search_direction as usize].any(step.to, stones, step.player);
        let is_frozen = || {
            self.puzzle.board.around(step.to).into_iter().any(|cell| stones.contains(cell))
                && terrain.has_freeze_deadlock(stones)
        };
        self.inlined.dead_subsets && counts.dead_subsets.verdict(is_in_pattern())
            || self.inlined.freeze
                && search_direction == SearchDirection::Forward
                && counts.freeze.verdict(is_frozen())
    }

    /// The estimates to the goals and from the start: the higher of the potentials' and those `from_plugins`.
    #[inline]
    pub(super) fn estimates(
        &self,
        layout: L,
        player: Cell,
        from_plugins: [Cost; 2],
        count: &mut PartCounter,
    ) -> Option<[Cost; 2]> {
        let Some(potentials) = &self.potentials else { return Some(from_plugins) };
        let own = count.answer(potentials.estimates(&self.puzzle, self.layouts.cells(&layout), player))?;
        Some([own[0].max(from_plugins[0]), own[1].max(from_plugins[1])])
    }

    /// Roughly what one call of [`estimates`](Self::estimates) takes.
    pub(super) fn price_of_estimates(&self) -> usize {
        self.potentials.as_ref().map_or(0, Potentials::price)
    }

    pub(super) fn is_ending(&self, layout: L) -> bool {
        self.layouts.cells(&layout).enumerate().all(|(stone, cell)| self.puzzle.is_home(stone, cell))
    }

    /// The cost of the shortest walk between two cells.
    pub(super) fn walk(&self, layout: L, from: Cell, to: Cell) -> Option<Cost> {
        let (terrain, mut walk) = (&self.terrains[0], None);
        terrain.rings(from, terrain.floor - self.layouts.cells(&layout).collect(), |ring, distance| {
            walk = ring.contains(to).then(|| Cost::from(distance) * self.puzzle.walk_cost());
            walk.is_none()
        });
        walk
    }
}
