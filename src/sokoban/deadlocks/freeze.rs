//! Stones that hold each other in place for good.
//!
//! The textbook's recursion is exponential on a packed block. Here every stone of a cluster is taken to
//! be frozen, and those that could move are thawed until nothing changes, which takes linear time.
//!
//! The searches on bitsets all use `Terrain::frozen` instead, which is as quick on small boards. This version is kept
//! because it looks at one cluster and not at the whole board, so that at 1,024 squares a search takes a third less time.
//! It also knows each stone's goals.

use std::sync::Arc;

use super::AroundStone;
use crate::search::Plugin;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Position, Sokoban, WALL};

struct Freeze {
    puzzle: Arc<Sokoban>,
    /// By cell; all false between calls.
    is_frozen: Vec<bool>,
    cluster: Vec<Cell>,
    doubtful: Vec<Cell>,
}

/// Whether the stone on `cell` could be pushed to a live square, if only the stones that `holds` stayed.
#[inline]
fn can_move(puzzle: &Sokoban, position: &Position, cell: Cell, holds: impl Fn(Cell) -> bool) -> bool {
    let [left, up, right, down] = puzzle.board.around(cell);
    [(left, right), (up, down)].into_iter().any(|(a, b)| {
        let stone = position.stone_on(cell);
        a != WALL
            && b != WALL
            && !holds(a)
            && !holds(b)
            && (puzzle.is_live(stone, a) || puzzle.is_live(stone, b))
    })
}

impl Freeze {
    #[inline]
    fn is_dead_around(&mut self, position: &Position, cell: Cell) -> bool {
        !can_move(&self.puzzle, position, cell, |at| position.has_stone(at))
            && self.is_cluster_dead(position, cell)
    }

    fn is_cluster_dead(&mut self, position: &Position, cell: Cell) -> bool {
        let Self { puzzle, is_frozen, cluster, doubtful } = self;
        cluster.push(cell);
        is_frozen[usize::from(cell)] = true;
        let mut next = 0;
        while let Some(&member) = cluster.get(next) {
            next += 1;
            for beside in puzzle.board.around(member) {
                let is_held = position.has_stone(beside)
                    && !is_frozen[usize::from(beside)]
                    && !can_move(puzzle, position, beside, |at| position.has_stone(at));
                if is_held {
                    is_frozen[usize::from(beside)] = true;
                    cluster.push(beside);
                }
            }
        }
        doubtful.extend_from_slice(cluster);
        while let Some(member) = doubtful.pop() {
            if is_frozen[usize::from(member)]
                && can_move(puzzle, position, member, |at| is_frozen[usize::from(at)])
            {
                is_frozen[usize::from(member)] = false;
                doubtful
                    .extend(puzzle.board.around(member).into_iter().filter(|&at| is_frozen[usize::from(at)]));
            }
        }
        cluster.drain(..).fold(false, |is_dead, member| {
            let is_stuck = std::mem::take(&mut is_frozen[usize::from(member)]);
            is_dead || is_stuck && !puzzle.is_home(position.stone_on(member), member)
        })
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "stones that hold each other in place, one of them off its goals";
    Plugin::<Sokoban>::deadlock("freeze", summary, |context| {
        let puzzle = context.puzzle();
        let is_frozen = vec![false; puzzle.board.size()];
        let mut freeze = Freeze { puzzle, is_frozen, cluster: Vec::new(), doubtful: Vec::new() };
        Ok(AroundStone(move |position: &Position, cell| freeze.is_dead_around(position, cell)))
    })
    .by_default()
    .inlined()
}
