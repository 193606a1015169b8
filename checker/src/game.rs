//! A *game* is the level with other costs, played forward or backward. Every bound is a bound in some game.

use std::io::BufRead;

use crate::board::{Board, Square};
use crate::level::Objective;
use crate::reader::Reader;
use crate::{Failure, require};

#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(crate) struct Game {
    /// Whether stones are pulled to the squares that they start on, and not pushed to the goals. Those are the *targets*.
    pub(crate) is_backward: bool,
    /// Whether all stones count as one kind, which may end on any target.
    pub(crate) is_blind: bool,
    /// Whether a move also costs its stone's weight.
    counts_weights: bool,
    /// Whether each step of a walk costs 1.
    pub(crate) counts_walks: bool,
    /// By square and direction: the cost of a push from there, and of the pull that takes it back. It may be negative.
    costs: Vec<i64>,
    pub(crate) targets: Vec<Square>,
    /// By square.
    pub(crate) is_target: Vec<bool>,
}

/// A push or a pull of one stone.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    /// Where the player must stand before it.
    pub(crate) stand: Square,
    /// Where the stone and the player are after it.
    pub(crate) to: Square,
    pub(crate) player: Square,
    pub(crate) cost: i64,
}

impl Game {
    pub(crate) fn read(board: &Board, reader: &mut Reader<impl BufRead>) -> Result<Self, Failure> {
        let flags = reader.below(16)?;
        let [is_backward, is_blind, counts_weights, counts_walks] = [1, 2, 4, 8].map(|bit| flags & bit != 0);
        require(!(is_blind && counts_weights), "a blind game counts weights")?;
        require(!is_backward || is_blind, "a backward game must be blind")?;
        let costs = reader.several(4 * board.size(), Reader::signed)?;
        reader.reserve(board.size() * (1 + size_of::<Square>()))?;
        let targets = if is_backward { board.stones.clone() } else { board.goals.clone() };
        let is_target = board.marked(targets.iter().copied());
        Ok(Self { is_backward, is_blind, counts_weights, counts_walks, costs, targets, is_target })
    }

    /// How many kinds of stone it knows.
    pub(crate) fn kinds(&self, board: &Board) -> usize {
        if self.is_blind { 1 } else { board.kinds.len() }
    }

    pub(crate) fn may_end_on(&self, board: &Board, kind: usize, square: Square) -> bool {
        if self.is_blind { self.is_target[square] } else { board.kinds[kind].may_end_on[square] }
    }

    /// The move of a stone in a direction, unless a wall is in its way.
    pub(crate) fn move_of(&self, board: &Board, kind: usize, from: Square, direction: usize) -> Option<Move> {
        let (to, back) = (board.neighbours[from][direction]?, (direction + 2) % 4);
        let weight = if self.counts_weights { board.kinds[kind].weight } else { 0 };
        Some(if self.is_backward {
            Move { stand: to, to, player: board.neighbours[to][direction]?, cost: self.costs[4 * to + back] }
        } else {
            let cost = self.costs[4 * from + direction] + weight;
            Move { stand: board.neighbours[from][back]?, to, player: from, cost }
        })
    }

    /// The moves of a stone that the player can make, in the order of their directions. Each costs the walk before it too.
    pub(crate) fn legal_moves(
        &self,
        board: &Board,
        (kind, from): (usize, Square),
        has_stone: &[bool],
        walks: &[Option<u16>],
    ) -> impl Iterator<Item = Move> {
        (0..4).filter_map(move |direction| {
            let step = self.move_of(board, kind, from, direction)?;
            let walk = walks[step.stand]?;
            let is_blocked = has_stone[step.to] || step.player != from && has_stone[step.player];
            let cost = step.cost + if self.counts_walks { i64::from(walk) } else { 0 };
            (!is_blocked).then_some(Move { cost, ..step })
        })
    }

    /// Whether every plan of this game is a plan of the `easier` one, and costs no more there.
    pub(crate) fn may_cite(&self, easier: &Self) -> bool {
        self.is_backward == easier.is_backward
            && (easier.is_blind || !self.is_blind)
            && (self.counts_weights || !easier.counts_weights)
            && self.costs.iter().zip(&easier.costs).all(|(own, other)| own >= other)
    }

    /// Whether the `other` is this game played backward, with no negative cost. Both must count walks.
    pub(crate) fn has_reverse(&self, other: &Self) -> bool {
        let is_alike = self.counts_walks && other.counts_walks && self.costs == other.costs;
        is_alike && !self.is_backward && other.is_backward && self.costs.iter().all(|&cost| cost >= 0)
    }

    /// Whether no move of a stone costs anything.
    pub(crate) fn is_free(&self) -> bool {
        !self.counts_weights && self.costs.iter().all(|&cost| cost == 0)
    }

    /// Whether these games together charge no move more than the objective does. Their bounds can then be added.
    pub(crate) fn share_the_costs(board: &Board, games: &[&Self]) -> bool {
        let count = |flag: fn(&Self) -> bool| games.iter().filter(|game| flag(game)).count();
        count(|game| game.counts_weights) <= 1
            && count(|game| game.counts_walks) <= usize::from(board.objective != Objective::Pushes)
            && (0..4 * board.size()).all(|push| games.iter().map(|game| game.costs[push]).sum::<i64>() <= 1)
    }
}
