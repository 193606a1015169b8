//! A *game*: the level with other costs, played forward or backward. This also finds what a lone stone pays in one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::encoding::Draft;
use crate::grid::Direction;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::matching::BARRED;
use crate::sokoban::model::{Board, Sokoban, WALL};

#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(super) struct Game {
    pub(super) is_backward: bool,
    /// Whether all stones count as one kind, which may end on any target.
    pub(super) is_blind: bool,
    pub(super) counts_weights: bool,
    pub(super) counts_walks: bool,
    /// By cell and direction: the cost of a push from there, and of the pull that takes it back.
    pub(super) costs: Vec<[i64; 4]>,
}

/// A push or a pull of one stone: where the player stands before it, and where the stone and the player are after it.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) stand: Cell,
    pub(super) to: Cell,
    pub(super) player: Cell,
    /// Without the stone's weight.
    pub(super) cost: i64,
}

impl Game {
    /// A blind forward game in which only pushes cost.
    pub(super) fn of_pushes(board: &Board, cost: impl Fn(Cell, Direction) -> i64) -> Self {
        let mut costs = vec![[0; 4]; board.size()];
        for &cell in &board.cells {
            costs[usize::from(cell)] = Direction::ALL.map(|direction| cost(cell, direction));
        }
        Self { is_backward: false, is_blind: true, counts_weights: false, counts_walks: false, costs }
    }

    /// It is `None` if a wall is in the way.
    pub(super) fn shift(&self, board: &Board, from: Cell, direction: Direction) -> Option<Shift> {
        let (to, back) = (Some(board.step(from, direction)).filter(|&to| to != WALL)?, direction.opposite());
        let shift = if self.is_backward {
            let cost = self.costs[usize::from(to)][back as usize];
            Shift { stand: to, to, player: board.step(to, direction), cost }
        } else {
            let cost = self.costs[usize::from(from)][direction as usize];
            Shift { stand: board.step(from, back), to, player: from, cost }
        };
        (shift.stand != WALL && shift.player != WALL).then_some(shift)
    }

    /// Adds it to a certificate, and gives its number there.
    pub(super) fn write(&self, board: &Board, draft: &mut Draft) -> usize {
        let mut section = draft.section();
        let flags = [self.is_backward, self.is_blind, self.counts_weights, self.counts_walks];
        section.number(flags.iter().rev().fold(0, |bits, &flag| 2 * bits + usize::from(flag)));
        for &cell in &board.cells {
            self.costs[usize::from(cell)].iter().for_each(|&cost| section.signed(cost));
        }
        draft.games.push(section);
        draft.games.len() - 1
    }
}

/// The stones in reading order, and the kind of each. Kinds are numbered in the order of their first stones.
pub(super) fn stones_and_kinds(puzzle: &Sokoban) -> (Vec<usize>, Vec<usize>) {
    let mut stones: Vec<_> = (0..puzzle.stone_count()).collect();
    stones.sort_by_key(|&stone| puzzle.start_position().cells()[stone]);
    let mut known = Vec::new();
    let kind = |&stone: &usize| {
        known.iter().position(|&traits| traits == puzzle.traits[stone]).unwrap_or_else(|| {
            known.push(puzzle.traits[stone]);
            known.len() - 1
        })
    };
    let kinds = stones.iter().map(kind).collect();
    (stones, kinds)
}

struct StoneKind {
    /// What the game's cost of a move is multiplied by. That is right where weights count, since those games cost 1 a move.
    factor: i64,
    /// By target.
    may_end_on: Vec<bool>,
}

/// What a lone stone pays in a game for each target. A *stance* is 4 times its cell, plus its [side](Self::side).
pub(super) struct LoneStones {
    /// In order.
    pub(super) targets: Vec<Cell>,
    kinds: Vec<StoneKind>,
    cells: usize,
    /// By the stone's cell and the player's.
    sides: Vec<u8>,
    /// By stance and target.
    costs: Vec<i64>,
    _memory: Reservation,
}

impl LoneStones {
    pub(super) fn new<const N: usize>(puzzle: &Sokoban, game: &Game, budget: &Budget) -> Result<Self, Halt> {
        let (cells, (stones, kinds)) = (puzzle.board.size(), stones_and_kinds(puzzle));
        let starts = stones.iter().map(|&stone| puzzle.start_position().cells()[stone]);
        let targets: Vec<_> = if game.is_backward { starts.collect() } else { puzzle.goals.clone() };
        let memory = budget.reserve(cells * (cells + 4 * targets.len() * size_of::<i64>()))?;
        let kind_of = |stone: usize| StoneKind {
            factor: if game.counts_weights { puzzle.push_cost(stone) as i64 } else { 1 },
            may_end_on: puzzle.colour(stone).allows.iter().by_vals().collect(),
        };
        let kinds = if game.is_blind {
            vec![StoneKind { factor: 1, may_end_on: vec![true; targets.len()] }]
        } else {
            let first_of = |kind| kinds.iter().position(|&own| own == kind);
            (0..).map_while(first_of).map(|place| kind_of(stones[place])).collect()
        };
        let costs = vec![BARRED; 4 * cells * targets.len()];
        let mut lone = Self { targets, kinds, cells, sides: vec![0; cells * cells], costs, _memory: memory };
        lone.find_sides(&puzzle.board, &Terrain::<N>::new(puzzle));
        lone.find_costs(&puzzle.board, game, budget)?;
        Ok(lone)
    }

    fn find_sides<const N: usize>(&mut self, board: &Board, terrain: &Terrain<N>) {
        for &stone in &board.cells {
            for (side, beside) in
                board.around(stone).into_iter().enumerate().rev().filter(|&(_, it)| it != WALL)
            {
                for player in terrain.reach(Bits::one(stone), beside) {
                    self.sides[usize::from(stone) * self.cells + usize::from(player)] = side as u8;
                }
            }
        }
    }

    /// Dijkstra's algorithm from each target, against the direction of the moves.
    fn find_costs(&mut self, board: &Board, game: &Game, budget: &Budget) -> Result<(), Halt> {
        let mut arrivals = vec![Vec::new(); self.stances()];
        for &from in &board.cells {
            for shift in Direction::ALL.into_iter().filter_map(|direction| game.shift(board, from, direction))
            {
                arrivals[self.stance(shift.to, shift.player)]
                    .push((self.stance(from, shift.stand), shift.cost));
            }
        }
        for (column, &target) in self.targets.iter().enumerate() {
            budget.check()?;
            let mut open: BinaryHeap<_> =
                (0..4).map(|side| Reverse((0, 4 * usize::from(target) + side))).collect();
            while let Some(Reverse((cost, stance))) = open.pop() {
                let known = &mut self.costs[stance * self.targets.len() + column];
                if cost < *known {
                    *known = cost;
                    open.extend(
                        arrivals[stance].iter().map(|&(before, more)| Reverse((cost + more, before))),
                    );
                }
            }
        }
        Ok(())
    }

    pub(super) fn kinds(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn stances(&self) -> usize {
        4 * self.cells
    }

    /// The first direction from a stone in which there is a cell that the player could walk to, were that stone alone.
    pub(super) fn side(&self, stone: Cell, player: Cell) -> u8 {
        self.sides[usize::from(stone) * self.cells + usize::from(player)]
    }

    pub(super) fn stance(&self, stone: Cell, player: Cell) -> usize {
        4 * usize::from(stone) + usize::from(self.side(stone, player))
    }

    pub(super) fn cost_of(&self, kind: usize, shift: Shift) -> i64 {
        shift.cost * self.kinds[kind].factor
    }

    pub(super) fn may_end_on(&self, kind: usize, cell: Cell) -> bool {
        self.targets.binary_search(&cell).is_ok_and(|target| self.kinds[kind].may_end_on[target])
    }

    /// Writes what each target costs, or [`BARRED`].
    pub(super) fn fill(&self, kind: usize, stance: usize, row: &mut [i64]) {
        let StoneKind { factor, may_end_on } = &self.kinds[kind];
        let costs = &self.costs[stance * self.targets.len()..][..self.targets.len()];
        for ((entry, &cost), &is_allowed) in row.iter_mut().zip(costs).zip(may_end_on) {
            *entry = if is_allowed && cost != BARRED { cost * factor } else { BARRED };
        }
    }
}
