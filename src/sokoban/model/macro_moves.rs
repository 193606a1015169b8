//! Macro moves: one stone goes anywhere that it can be pushed, or pulled, while the rest stand still.

use super::{Move, Sokoban};
use crate::grid::Direction;
use crate::search::effort::{self, Effort};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};

/// One place that a stone can be taken to, with the player in one region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MacroMove<const N: usize> {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    pub(crate) player: Cell,
    /// The number of free regions afterwards.
    pub(crate) regions: u16,
    pub(crate) length: u16,
    /// The last step, and the index of the macro move that is one step shorter.
    direction: Direction,
    previous: u32,
    pub(crate) stones: Bits<N>,
    pub(crate) reach: Bits<N>,
}

/// Roughly what it takes to move each stone once, choosing each time among all macro moves.
pub(crate) fn price_of_a_pass(puzzle: &Sokoban) -> Effort {
    (puzzle.traits.len().pow(2) as Effort) * (puzzle.live.count_ones() * puzzle.board.words() * 25) as Effort
}

/// The pushes that make these moves from the start. Each is a stone's from and to, and the player afterwards.
pub(crate) fn pushes_for<const N: usize>(
    puzzle: &Sokoban,
    hops: impl Iterator<Item = (Cell, Cell, Cell)>,
) -> Option<Vec<Move>> {
    let (terrain, start) = (Terrain::<N>::new(puzzle), puzzle.start_position());
    let (mut here, mut pushes) = (MacroMove::standing(&terrain, start.stones(), start.player), Vec::new());
    for (from, to, player) in hops {
        let (route, there) = here.route(&terrain, from, to, player)?;
        pushes.extend(route);
        here = there;
    }
    Some(pushes)
}

impl<const N: usize> MacroMove<N> {
    /// The position itself, as a move of nothing.
    pub(crate) fn standing(terrain: &Terrain<N>, stones: Bits<N>, player: Cell) -> Self {
        let reach = terrain.reach(stones, player);
        let regions = 1 + terrain.regions(terrain.floor - stones - reach).count() as u16;
        Self {
            from: 0,
            to: 0,
            player,
            regions,
            length: 0,
            direction: Direction::Left,
            previous: 0,
            stones,
            reach,
        }
    }

    /// The stones that can take a step.
    pub(crate) fn movable(&self, terrain: &Terrain<N>) -> Bits<N> {
        Direction::ALL
            .into_iter()
            .fold(Bits::EMPTY, |all, direction| all | terrain.movable(self.stones, self.reach, direction))
    }

    /// Appends the moves of the stone on `from` that take at most `longest` steps, shortest first.
    pub(crate) fn extend(&self, terrain: &Terrain<N>, from: Cell, longest: u16, moves: &mut Vec<Self>) {
        let (first, others) = (moves.len(), self.stones.without(from));
        let free = terrain.floor - others;
        // With the stone lifted, the regions around it are one.
        let (mut area, mut regions) = (self.reach.with(from), self.regions);
        while let Some(cell) = (terrain.beside(Bits::one(from)) & (free - area)).first() {
            area |= terrain.flood(Bits::one(cell), free - area);
            regions -= 1;
        }
        let narrows = terrain.narrows(area);
        // By the direction from the stone to the player: the cells that it has been on.
        let mut visited = [Bits::<N>::EMPTY; 4];
        let mark = |visited: &mut [Bits<N>; 4], cell: Cell, reach: &Bits<N>| {
            for side in Direction::ALL.into_iter().filter(|&side| reach.contains(terrain.step(cell, side))) {
                visited[side as usize].insert(cell);
            }
        };
        mark(&mut visited, from, &self.reach);
        let (mut cell, mut reach, mut length, mut previous) = (from, self.reach, 0, u32::MAX);
        while length < longest {
            for direction in Direction::ALL {
                let Some((to, side)) = terrain.lone_step(cell, direction, &reach, &area) else { continue };
                if visited[side as usize].contains(to) {
                    continue;
                }
                let (player, room) = (terrain.step(to, side), area.without(to));
                let (mut reach, mut regions) = (room, regions);
                if narrows.contains(to) {
                    effort::spend(25 * N);
                    reach = terrain.flood(Bits::one(player), room);
                    let cut_off = terrain.beside(Bits::one(to)) & (room - reach);
                    regions += match cut_off.count() {
                        few @ 0..2 => few,
                        _ => terrain.regions(room - reach).count(),
                    } as u16;
                }
                mark(&mut visited, to, &reach);
                let stones = others.with(to);
                moves.push(Self {
                    from,
                    to,
                    player,
                    regions,
                    length: length + 1,
                    direction,
                    previous,
                    stones,
                    reach,
                });
            }
            previous = if previous == u32::MAX { first as u32 } else { previous + 1 };
            let Some(next) = moves.get(previous as usize) else { break };
            (cell, reach, length) = (next.to, next.reach, next.length);
        }
        effort::spend(40 * N + (moves.len() - first) * (30 + 5 * N));
    }

    /// The fewest pushes that take the stone on `from` to `to` and leave the player where `player` is in reach.
    fn route(&self, terrain: &Terrain<N>, from: Cell, to: Cell, player: Cell) -> Option<(Vec<Move>, Self)> {
        let mut moves = Vec::new();
        self.extend(terrain, from, u16::MAX, &mut moves);
        let last = moves.iter().find(|end| end.to == to && end.reach.contains(player))?;
        let steps = std::iter::successors(Some(last), |step| moves.get(step.previous as usize));
        let mut pushes: Vec<Move> =
            steps.map(|step| Move { from: step.player, to: step.to, direction: step.direction }).collect();
        pushes.reverse();
        Some((pushes, *last))
    }
}
