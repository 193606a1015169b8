//! The successors of a position: single steps, or pushes with the walks that lead to them.

use super::{Move, Position, Sokoban, WALL};
use crate::grid::Direction;
use crate::search::Cost;
use crate::sokoban::bitboard::{Bits, Terrain};

pub(super) fn steps(puzzle: &Sokoban, position: &Position, moves: &mut Vec<(Move, Cost)>) {
    for direction in Direction::ALL {
        let from = puzzle.board.step(position.player, direction);
        let to = puzzle.board.step(from, direction);
        if position.has_stone(from) {
            if to != WALL && !position.has_stone(to) {
                moves.push((Move { from, to, direction }, puzzle.push_cost(position.stone_on(from))));
            }
        } else if from != WALL {
            moves.push((Move { from, to: from, direction }, puzzle.walk_cost()));
        }
    }
}

#[inline(never)]
pub(super) fn pushes<const N: usize>(puzzle: &Sokoban, position: &Position, moves: &mut Vec<(Move, Cost)>) {
    let (terrain, stones) = (Terrain::<N>::new(puzzle), position.stones());
    let free = terrain.floor - stones;
    // For each direction, the cells that the player could push from.
    let stands = Direction::ALL.map(|direction| {
        terrain.shift(terrain.pushable(stones, free, free, direction), direction.opposite())
    });
    let mut add_pushes = |reached: Bits<N>, walk: u32| {
        for direction in Direction::ALL {
            for stand in reached & stands[direction as usize] {
                let from = terrain.step(stand, direction);
                let cost = Cost::from(walk) + puzzle.push_cost(position.stone_on(from));
                moves.push((Move { from, to: terrain.step(from, direction), direction }, cost));
            }
        }
    };
    if puzzle.walk_cost() == 0 {
        return add_pushes(terrain.reach(stones, position.player), 0);
    }
    let mut wanted = stands[0] | stands[1] | stands[2] | stands[3];
    terrain.rings(position.player, free, |ring, distance| {
        if ring.meets(wanted) {
            add_pushes(ring, distance);
            wanted -= ring;
        }
        !wanted.is_empty()
    });
}
