//! Where a lone stone can be taken by pushes, or pulls, whose cost is low enough.

use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::analysis::{MoveCosts, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::prices;

pub(crate) struct Routes<const N: usize> {
    pub(super) terrain: Terrain<N>,
    /// By direction: the cells from which a move is cheap enough.
    cheap: [Bits<N>; 4],
    stack: Vec<(Cell, Bits<N>)>,
}

impl<const N: usize> Routes<N> {
    pub(crate) fn new(terrain: Terrain<N>, costs: &MoveCosts, most: u16) -> Self {
        let cheap =
            |direction| terrain.floor.into_iter().filter(|&cell| costs.of(cell, direction) <= most).collect();
        Self { terrain, cheap: Direction::ALL.map(cheap), stack: Vec::new() }
    }

    /// The stones that a player in `reach` can give a first move.
    #[inline]
    fn ready(&self, stones: Bits<N>, reach: Bits<N>) -> Bits<N> {
        let ready = |direction: Direction| {
            self.terrain.movable(stones, reach, direction) & self.cheap[direction as usize]
        };
        ready(Direction::Left) | ready(Direction::Up) | ready(Direction::Right) | ready(Direction::Down)
    }

    /// Moves a stone over `free` from each of `starts`, a cell and the player's reach. `arrive` is told the
    /// stone's cell and the player's after each move onto one of `targets`, free or not, until it says `true`.
    #[inline]
    pub(crate) fn explore(
        &mut self,
        starts: impl IntoIterator<Item = (Cell, Bits<N>)>,
        free: Bits<N>,
        targets: Bits<N>,
        mut arrive: impl FnMut(Cell, Cell) -> bool,
    ) -> bool {
        let (terrain, mut moved) = (&self.terrain, [Bits::<N>::EMPTY; 4]);
        let narrows = terrain.narrows(free);
        self.stack.clear();
        self.stack.extend(starts);
        while let Some((cell, reach)) = self.stack.pop() {
            for direction in Direction::ALL {
                let (index, to) = (direction as usize, terrain.step(cell, direction));
                if !self.cheap[index].contains(cell) || moved[index].contains(cell) {
                    continue;
                }
                // Where the player stands before, and after.
                let (stand, player) = match terrain.search_direction {
                    SearchDirection::Forward => (terrain.step(cell, direction.opposite()), cell),
                    SearchDirection::Backward => (to, terrain.step(to, direction)),
                };
                if !reach.contains(stand) || !free.contains(player) {
                    continue;
                }
                moved[index].insert(cell);
                if targets.contains(to) && arrive(to, player) {
                    return true;
                }
                if free.contains(to) {
                    effort::spend(prices::ROUTE_STEP);
                    // Only the cells beside the stone matter, and elsewhere it keeps the player from none of them.
                    let reach = if narrows.contains(to) {
                        effort::spend(N * prices::MACRO_FLOOD);
                        terrain.flood(Bits::one(player), free.without(to))
                    } else {
                        free
                    };
                    self.stack.push((to, reach));
                }
            }
        }
        false
    }
}

/// The routes without excess for each colour, on a terrain whose goals are the targets of that colour.
pub(super) struct FreeRoutes<const N: usize>(pub(super) Vec<Routes<N>>);

impl<const N: usize> FreeRoutes<N> {
    pub(super) fn new(terrain: Terrain<N>, reduced_costs: &ReducedCosts) -> Self {
        let routes = |(colour, costs)| {
            let targets = reduced_costs.targets.iter().enumerate();
            let goals =
                targets.filter(|&(goal, _)| reduced_costs.allows(colour, goal)).map(|(_, &cell)| cell);
            Routes::new(Terrain { goals: goals.collect(), ..terrain }, costs, 0)
        };
        Self(reduced_costs.by_colour.iter().enumerate().map(routes).collect())
    }

    /// The stones that a player in `reach` could give a first push, if they had the right colour.
    #[inline]
    pub(super) fn ready(&self, stones: Bits<N>, reach: Bits<N>) -> Bits<N> {
        self.0.iter().fold(Bits::EMPTY, |ready, routes| ready | routes.ready(stones, reach))
    }
}
