//! Macro moves: one stone goes anywhere that it can be pushed, or pulled, while the rest stand still.

use super::{Move, Sokoban, WALL};
use crate::grid::Direction;
use crate::search::effort::{self, Effort, MILLISECOND};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::prices;

/// A macro move in short, as searches store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hop {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    /// Where the player is afterwards.
    pub(crate) player: Cell,
}

impl Hop {
    /// Whether it moves a stone.
    pub(crate) fn moves_a_stone(self) -> bool {
        self.from != WALL
    }

    /// The move of no stone, which stands before a search's first position.
    pub(crate) fn none(player: Cell) -> Self {
        Self { from: WALL, to: WALL, player }
    }
}

const NO_PREVIOUS: u32 = u32::MAX;

/// One place that a stone can be taken to, with the player in one region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MacroMove<const N: usize> {
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    pub(crate) player: Cell,
    /// The number of free regions afterwards.
    pub(crate) regions: u16,
    /// The pushes, or pulls, that it takes.
    pub(crate) length: u16,
    /// The last step, and the index of the macro move that is one step shorter.
    pub(super) direction: Direction,
    previous: u32,
    /// The position afterwards: all the stones, and where the player can walk.
    pub(crate) stones: Bits<N>,
    pub(crate) reach: Bits<N>,
}

/// Roughly what it takes to move each stone once, choosing each time among all macro moves.
pub(crate) fn price_of_a_pass(puzzle: &Sokoban) -> Effort {
    let all_moves = (puzzle.traits.len() * puzzle.live.count_ones()) as Effort;
    (puzzle.traits.len() * puzzle.board.words() * prices::MACRO_FLOOD) as Effort * all_moves
}

/// Whether that takes so long that searches had better leave out most moves. A lower limit speeds them up on more levels,
/// and makes them miss more moves that a plan needs.
pub(crate) fn has_too_many_moves(puzzle: &Sokoban) -> bool {
    price_of_a_pass(puzzle) > 50 * MILLISECOND
}

/// The pushes that make these moves from the start.
pub(crate) fn pushes_for<const N: usize>(
    puzzle: &Sokoban,
    hops: impl Iterator<Item = Hop>,
) -> Option<Vec<Move>> {
    let (terrain, start) = (Terrain::<N>::new(puzzle), puzzle.start_position());
    let (mut here, mut pushes) = (MacroMove::standing(&terrain, start.stones(), start.player), Vec::new());
    for hop in hops {
        let (route, there) = here.route(&terrain, hop)?;
        pushes.extend(route);
        here = there;
    }
    Some(pushes)
}

impl<const N: usize> MacroMove<N> {
    /// The position itself, as a move of nothing.
    pub(crate) fn standing(terrain: &Terrain<N>, stones: Bits<N>, player: Cell) -> Self {
        let reach = terrain.reach(stones, player);
        let regions = 1 + terrain.count_regions(terrain.floor - stones - reach) as u16;
        Self {
            from: WALL,
            to: WALL,
            player,
            regions,
            length: 0,
            direction: Direction::Left,
            previous: NO_PREVIOUS,
            stones,
            reach,
        }
    }

    /// A move from this position that was found without [`extend`](Self::extend). `direction` is that of its last step.
    pub(crate) fn after(
        &self,
        hop: Hop,
        direction: Direction,
        length: u16,
        reach: Bits<N>,
        regions: u16,
    ) -> Self {
        let (Hop { from, to, player }, mut stones) = (hop, self.stones);
        stones.remove(from);
        stones.insert(to);
        Self { from, to, player, regions, length, direction, previous: NO_PREVIOUS, stones, reach }
    }

    #[inline]
    pub(crate) fn hop(&self) -> Hop {
        Hop { from: self.from, to: self.to, player: self.player }
    }

    /// As a move of the puzzle, unless the stone ends where it began.
    #[inline]
    pub(crate) fn as_move(&self) -> Option<Move> {
        let new = if self.length == 1 { Move::single } else { Move::of_stone };
        (self.from != self.to).then(|| new(self.from, self.to, self.direction))
    }

    /// The index of the macro move that is one step shorter, if any is.
    pub(super) fn previous(&self) -> Option<usize> {
        (self.previous != NO_PREVIOUS).then_some(self.previous as usize)
    }

    /// The stones that can take a step.
    pub(crate) fn movable(&self, terrain: &Terrain<N>) -> Bits<N> {
        terrain.movable_at_all(self.stones, self.reach)
    }

    /// The player's region and the number of regions, were the stone on `cell` gone. The player must be able to touch it.
    #[inline]
    pub(crate) fn lifted(&self, terrain: &Terrain<N>, cell: Cell) -> (Bits<N>, u16) {
        let (mut area, mut regions) = (self.reach.with(cell), self.regions);
        for beside in Direction::ALL.map(|direction| terrain.step(cell, direction)) {
            if terrain.floor.contains(beside) && !self.stones.contains(beside) && !area.contains(beside) {
                area |= terrain.flood(Bits::one(beside), terrain.floor - self.stones);
                regions -= 1;
            }
        }
        (area, regions)
    }

    /// Appends the moves of the stone on `from` that take at most `longest` steps, shortest first.
    pub(crate) fn extend(&self, terrain: &Terrain<N>, from: Cell, longest: u16, moves: &mut Vec<Self>) {
        self.extend_up_to(terrain, from, longest, usize::MAX, moves);
    }

    /// The same, but once there are `enough` it only completes the length in hand. Returns whether there may be longer moves.
    ///
    /// It is a breadth-first search over the stone's cell and the player's side of it, with `moves` as its queue.
    pub(crate) fn extend_up_to(
        &self,
        terrain: &Terrain<N>,
        from: Cell,
        mut longest: u16,
        enough: usize,
        moves: &mut Vec<Self>,
    ) -> bool {
        let (first, others) = (moves.len(), self.stones.without(from));
        let (area, regions) = self.lifted(terrain, from);
        let narrows = terrain.narrows(area);
        // By the direction from the stone to the player: the cells that it has been on.
        let mut visited = [Bits::<N>::EMPTY; 4];
        let mark = |visited: &mut [Bits<N>; 4], cell: Cell, reach: &Bits<N>| {
            for side in Direction::ALL.into_iter().filter(|&side| reach.contains(terrain.step(cell, side))) {
                visited[side as usize].insert(cell);
            }
        };
        mark(&mut visited, from, &self.reach);
        // The move that is being extended, starting with that of no step.
        let (mut cell, mut reach) = (from, self.reach);
        let (mut length, mut previous) = (0, NO_PREVIOUS);
        while length < longest {
            for direction in Direction::ALL {
                let Some((to, side)) = terrain.lone_step(cell, direction, &reach, &area) else { continue };
                if visited[side as usize].contains(to) {
                    continue;
                }
                // Elsewhere the stone splits nothing, so the player reaches all of the area without a flood.
                let (reach, cut_off) = if narrows.contains(to) {
                    effort::spend(N * prices::MACRO_FLOOD);
                    terrain.split(area, to, side)
                } else {
                    (area.without(to), 0)
                };
                let (player, regions) = (terrain.step(to, side), regions + cut_off);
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
            if moves.len() - first >= enough {
                longest = length + 1;
            }
            previous = if previous == NO_PREVIOUS { first as u32 } else { previous + 1 };
            let Some(next) = moves.get(previous as usize) else { break };
            (cell, reach, length) = (next.to, next.reach, next.length);
        }
        effort::spend(N * prices::MACRO_SETUP + (moves.len() - first) * prices::MACRO_MOVE.of(N));
        length == longest
    }

    /// The index among `moves` of the shortest move that makes a hop, if any does. The moves before it lead up to it.
    pub(crate) fn find(
        &self,
        terrain: &Terrain<N>,
        Hop { from, to, player }: Hop,
        moves: &mut Vec<Self>,
    ) -> Option<usize> {
        // Most hops are short, and on a large board all the moves of a stone take long to list.
        for longest in [1, 8, 64, u16::MAX] {
            moves.clear();
            let has_more = self.extend_up_to(terrain, from, longest, usize::MAX, moves);
            let found = moves.iter().position(|end| end.to == to && end.reach.contains(player));
            if found.is_some() || !has_more {
                return found;
            }
        }
        None
    }

    /// The fewest pushes that make a hop, and the position after them.
    pub(super) fn route(&self, terrain: &Terrain<N>, hop: Hop) -> Option<(Vec<Move>, Self)> {
        let mut moves = Vec::new();
        let last = self.find(terrain, hop, &mut moves)?;
        let last = &moves[last];
        let steps = std::iter::successors(Some(last), |step| moves.get(step.previous as usize));
        let mut pushes: Vec<Move> =
            steps.map(|step| Move::single(step.player, step.to, step.direction)).collect();
        pushes.reverse();
        Some((pushes, *last))
    }
}
