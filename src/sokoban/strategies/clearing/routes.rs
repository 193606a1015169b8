//! Where lone stones can be taken by pushes whose reduced cost is low enough.

use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::prices;

pub(super) struct Routes<const N: usize> {
    pub(super) terrain: Terrain<N>,
    /// By direction: the cells from which a push is cheap enough.
    cheap: [Bits<N>; 4],
    stack: Vec<(Cell, Bits<N>)>,
}

impl<const N: usize> Routes<N> {
    pub(super) fn new(terrain: Terrain<N>, reduced_costs: &ReducedCosts, most_excess: u16) -> Self {
        let cheap = |direction| {
            terrain
                .floor
                .into_iter()
                .filter(|&cell| reduced_costs.of_push(cell, direction) <= most_excess)
                .collect()
        };
        Self { terrain, cheap: Direction::ALL.map(cheap), stack: Vec::new() }
    }

    /// The stones that are left when all that can reach a goal, one after another, have vanished.
    pub(super) fn without_the_free(&mut self, mut stones: Bits<N>, mut reach: Bits<N>) -> Bits<N> {
        let terrain = self.terrain;
        loop {
            let before = stones;
            for from in self.ready(stones, reach) | stones & terrain.goals & terrain.beside(reach) {
                let free = terrain.floor - stones.without(from);
                if terrain.goals.contains(from)
                    || self.explore([(from, reach)], free, terrain.goals & free, |_, _| true)
                {
                    stones.remove(from);
                    reach = terrain.flood(reach, free);
                }
            }
            if stones == before {
                return stones;
            }
        }
    }

    /// The stones that a player in `reach` can give a first push.
    #[inline]
    pub(super) fn ready(&self, stones: Bits<N>, reach: Bits<N>) -> Bits<N> {
        let ready = |direction: Direction| {
            self.terrain.movable(stones, reach, direction) & self.cheap[direction as usize]
        };
        ready(Direction::Left) | ready(Direction::Up) | ready(Direction::Right) | ready(Direction::Down)
    }

    /// Moves a stone over `free` from each of `starts`, a cell and the player's reach. `arrive` is told the
    /// stone's cell and the player's after each push onto one of `targets`, free or not, until it says `true`.
    #[inline]
    pub(super) fn explore(
        &mut self,
        starts: impl IntoIterator<Item = (Cell, Bits<N>)>,
        free: Bits<N>,
        targets: Bits<N>,
        mut arrive: impl FnMut(Cell, Cell) -> bool,
    ) -> bool {
        let (terrain, mut pushed) = (&self.terrain, [Bits::<N>::EMPTY; 4]);
        self.stack.clear();
        self.stack.extend(starts);
        while let Some((cell, reach)) = self.stack.pop() {
            for direction in Direction::ALL {
                let (index, to) = (direction as usize, terrain.step(cell, direction));
                let is_possible = self.cheap[index].contains(cell)
                    && reach.contains(terrain.step(cell, direction.opposite()));
                if !is_possible || pushed[index].contains(cell) {
                    continue;
                }
                pushed[index].insert(cell);
                if targets.contains(to) && arrive(to, cell) {
                    return true;
                }
                if free.contains(to) {
                    effort::spend(prices::ROUTE_STEP.of(N));
                    self.stack.push((to, terrain.flood(Bits::one(cell), free.without(to))));
                }
            }
        }
        false
    }
}
