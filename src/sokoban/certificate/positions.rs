//! The positions of a game with all its stones, and their moves, in the order in which a certificate lists them.

use super::game::{Game, LoneStones, Shift, stones_and_kinds};
use super::price_tables::Stance;
use crate::grid::Direction;
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::Sokoban;
use crate::sokoban::strategies::clearing::{Freedom, PullCosts};

/// A stone: its cell, and whether it is *set aside* on a board of its own. The order is that of the checker.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Placed(u16);

impl Placed {
    /// The low bits hold 0 for a stone on the board, and else 1 more than the player's side of it.
    const SIDE_BITS: u32 = 3;

    fn new(cell: Cell, aside: Option<u8>) -> Self {
        Self(cell << Self::SIDE_BITS | aside.map_or(0, |side| u16::from(side) + 1))
    }

    pub(super) fn cell(self) -> Cell {
        self.0 >> Self::SIDE_BITS
    }

    pub(super) fn aside(self) -> Option<u8> {
        (self.0 as u8 & ((1 << Self::SIDE_BITS) - 1)).checked_sub(1)
    }
}

#[derive(Clone, Default)]
pub(super) struct GamePosition {
    /// By kind, and within a kind in order.
    pub(super) stones: Vec<Placed>,
    pub(super) player: Cell,
}

impl GamePosition {
    /// The stones that are not set aside.
    pub(super) fn on_board<const N: usize>(&self) -> Bits<N> {
        self.stones.iter().filter(|stone| stone.aside().is_none()).map(|stone| stone.cell()).collect()
    }

    pub(super) fn packed_bits(&self) -> usize {
        (self.stones.len() + 1) * u16::BITS as usize
    }

    pub(super) fn pack(&self, words: &mut [u64]) {
        let parts: &mut [u16] = bytemuck::cast_slice_mut(words);
        parts[0] = self.player;
        parts[1..].iter_mut().zip(&self.stones).for_each(|(part, stone)| *part = stone.0);
    }

    pub(super) fn unpack(&mut self, words: &[u64]) {
        let parts: &[u16] = bytemuck::cast_slice(words);
        self.player = parts[0];
        self.stones.iter_mut().zip(&parts[1..]).for_each(|(stone, &part)| *stone = Placed(part));
    }
}

/// A move of the stone at `place`, and its cost with the walk before it.
#[derive(Clone, Copy)]
pub(super) struct PlacedMove {
    pub(super) place: usize,
    pub(super) shift: Shift,
    pub(super) cost: i64,
}

pub(super) struct Positions<'a, const N: usize> {
    pub(super) puzzle: &'a Sokoban,
    pub(super) game: &'a Game,
    pub(super) lone: &'a LoneStones,
    pub(super) terrain: Terrain<N>,
    /// By place in a position.
    pub(super) kinds: Vec<usize>,
    /// Going backward, what decides which stones are set aside.
    pub(super) setting_aside: Option<(PullCosts<'a, N>, Freedom)>,
    /// By cell, for the last position whose moves were asked for.
    walks: Vec<u32>,
}

impl<'a, const N: usize> Positions<'a, N> {
    pub(super) fn new(puzzle: &'a Sokoban, game: &'a Game, lone: &'a LoneStones) -> Self {
        let mut kinds = stones_and_kinds(puzzle).1;
        kinds.iter_mut().filter(|_| game.is_blind).for_each(|kind| *kind = 0);
        kinds.sort_unstable();
        let walks = vec![0; puzzle.board.size()];
        Self { puzzle, game, lone, terrain: Terrain::new(puzzle), kinds, setting_aside: None, walks }
    }

    /// One of the right size, to be overwritten.
    pub(super) fn blank(&self) -> GamePosition {
        GamePosition { stones: vec![Placed(0); self.kinds.len()], player: 0 }
    }

    /// The start, or going backward the solved position with the player in each region, or on each cell if walks count.
    pub(super) fn starts(&self) -> Vec<GamePosition> {
        let (start, terrain) = (self.puzzle.start_position(), &self.terrain);
        if self.game.is_backward {
            let stones: Vec<_> = terrain.goals.into_iter().map(|goal| Placed::new(goal, None)).collect();
            let free = terrain.floor - terrain.goals;
            let firsts = terrain.regions(free).filter_map(|region| region.first());
            let players = if self.game.counts_walks { free } else { firsts.collect() };
            return players
                .into_iter()
                .map(|player| GamePosition { stones: stones.clone(), player })
                .collect();
        }
        let (stones, kinds) = stones_and_kinds(self.puzzle);
        let mut placed: Vec<_> =
            kinds.into_iter().zip(stones.iter().map(|&stone| start.cells()[stone])).collect();
        placed.sort_unstable();
        let stones = placed.into_iter().map(|(_, cell)| Placed::new(cell, None)).collect();
        vec![GamePosition { stones, player: start.player }]
    }

    pub(super) fn stances(&self, position: &GamePosition) -> impl Iterator<Item = Stance> {
        position.stones.iter().zip(&self.kinds).map(|(stone, &kind)| {
            let side = stone.aside().unwrap_or_else(|| self.lone.side(stone.cell(), position.player));
            (kind, 4 * usize::from(stone.cell()) + usize::from(side))
        })
    }

    /// Whether no stone on the board has to move.
    pub(super) fn is_finished(&self, position: &GamePosition) -> bool {
        let is_done = |(stone, &kind): (&Placed, _)| {
            stone.aside().is_some() || self.lone.may_end_on(kind, stone.cell())
        };
        position.stones.iter().zip(&self.kinds).all(is_done)
    }

    pub(super) fn moves(&mut self, position: &GamePosition, moves: &mut Vec<PlacedMove>) {
        let (stones, mut reach) = (position.on_board::<N>(), Bits::EMPTY);
        if self.game.counts_walks {
            let stands = self.terrain.beside(stones);
            self.terrain.rings(position.player, self.terrain.floor - stones, |ring, steps| {
                (ring & stands).into_iter().for_each(|cell| self.walks[usize::from(cell)] = steps);
                reach |= ring;
                true
            });
        } else {
            reach = self.terrain.reach(stones, position.player);
        }
        moves.clear();
        for (place, stone) in position.stones.iter().enumerate().filter(|(_, stone)| stone.aside().is_none())
        {
            let (from, board) = (stone.cell(), &self.puzzle.board);
            let is_legal = |shift: &Shift| {
                reach.contains(shift.stand)
                    && !stones.contains(shift.to)
                    && !stones.without(from).contains(shift.player)
            };
            for shift in Direction::ALL
                .into_iter()
                .filter_map(|way| self.game.shift(board, from, way))
                .filter(is_legal)
            {
                let cost = self.lone.cost_of(self.kinds[place], shift)
                    + i64::from(self.walks[usize::from(shift.stand)]);
                moves.push(PlacedMove { place, shift, cost });
            }
        }
    }

    /// Makes `after` the position after a move. Its stones keep their places, so they may be out of order.
    pub(super) fn make(position: &GamePosition, step: PlacedMove, after: &mut GamePosition) {
        after.stones.clone_from(&position.stones);
        after.stones[step.place] = Placed::new(step.shift.to, None);
        after.player = step.shift.player;
    }

    /// Brings a position into the one form in which it is stored.
    pub(super) fn normalise(&mut self, position: &mut GamePosition) {
        if let Some((costs, freedom)) = &mut self.setting_aside {
            let (stones, player) = (position.on_board(), position.player);
            let free = costs.free_stones(stones, player, self.terrain.reach(stones, player), *freedom);
            for stone in
                position.stones.iter_mut().filter(|it| it.aside().is_none() && free.contains(it.cell()))
            {
                *stone = Placed::new(stone.cell(), Some(self.lone.side(stone.cell(), player)));
            }
        }
        let mut rest = &mut position.stones[..];
        for alike in self.kinds.chunk_by(|a, b| a == b) {
            rest.split_off_mut(..alike.len()).into_iter().for_each(<[_]>::sort_unstable);
        }
        if !self.game.counts_walks {
            position.player =
                self.terrain.reach(position.on_board(), position.player).first().unwrap_or(position.player);
        }
    }
}
