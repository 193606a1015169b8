//! The successors of a position: single steps, pushes with the walks that lead to them, or macro moves.

use super::{MacroMove, Move, Position, Sokoban, WALL};
use crate::grid::Direction;
use crate::search::effort::MILLISECOND;
use crate::search::{Cost, Sibling};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::prices;

/// The effort that the macro moves of one position may take, since nothing can interrupt them. More lets a stone go
/// further in one move on a huge board.
const MOST_MACRO_EFFORT: usize = 10 * MILLISECOND as usize;

pub(super) fn steps(puzzle: &Sokoban, position: &Position, moves: &mut Vec<(Move, Cost)>) {
    for direction in Direction::ALL {
        let from = puzzle.board.step(position.player, direction);
        let to = puzzle.board.step(from, direction);
        if position.has_stone(from) {
            if to != WALL && !position.has_stone(to) {
                moves.push((Move::single(from, to, direction), puzzle.push_cost(position.stone_on(from))));
            }
        } else if from != WALL {
            moves.push((Move::single(from, from, direction), puzzle.walk_cost()));
        }
    }
}

/// Leaves out the pushes that one of `siblings`, which come cheapest first, makes as cheaply.
#[inline(never)]
pub(super) fn pushes<const N: usize>(
    puzzle: &Sokoban,
    position: &Position,
    siblings: &[Sibling],
    moves: &mut Vec<(Move, Cost)>,
) {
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
                let cost = Cost::from(walk) * puzzle.walk_cost() + puzzle.push_cost(position.stone_on(from));
                moves.push((Move::single(from, terrain.step(from, direction), direction), cost));
            }
        }
    };
    if puzzle.walk_cost() == 0 {
        return add_pushes(terrain.reach(stones, position.player), 0);
    }
    let mut wanted = stands[0] | stands[1] | stands[2] | stands[3];
    let mut visit = |ring: Bits<N>, distance| {
        if ring.meets(wanted) {
            add_pushes(ring, distance);
            wanted -= ring;
        }
        !wanted.is_empty()
    };
    if siblings.is_empty() {
        return terrain.rings(position.player, free, visit);
    }
    // One breadth-first search from all the players, each of whom joins in at its own cost. Siblings win ties.
    let (mut own, mut others, mut unseen) = (Bits::EMPTY, Bits::EMPTY, free);
    // The steps by which a sibling is behind, rounded up. Dividing is slow, and seldom needed.
    let step = puzzle.walk_cost() as i64;
    let delay =
        |it: &Sibling| if step == 1 { it.extra_cost } else { (it.extra_cost + step - 1).div_euclid(step) };
    let (mut waiting, mut clock) = (siblings, delay(&siblings[0]).min(0));
    loop {
        others = terrain.beside(others);
        while let Some(&sibling) = waiting.split_first().map(|it| it.0).filter(|it| delay(it) == clock) {
            others.insert(puzzle.player_of(sibling));
            waiting = &waiting[1..];
        }
        others &= unseen;
        unseen -= others;
        if clock >= 0 {
            own = if clock == 0 { Bits::one(position.player) } else { terrain.beside(own) } & unseen;
            unseen -= own;
            if own.is_empty() || !visit(own, clock as u32) {
                return;
            }
        }
        // Heavy stones set siblings far apart, with nothing to do in between.
        let is_idle = clock < 0 && others.is_empty();
        clock = if is_idle { waiting.first().map_or(0, |next| delay(next).min(0)) } else { clock + 1 };
    }
}

/// Each stone to each live cell that it can be pushed to, by the fewest pushes and the shortest walks between them.
///
/// A longer route could cost less, and on a huge board the moves are cut short. But every single push is among them, so
/// an optimal plan remains.
#[inline(never)]
pub(super) fn macros<const N: usize>(puzzle: &Sokoban, position: &Position, moves: &mut Vec<(Move, Cost)>) {
    let terrain = Terrain::<N>::new(puzzle);
    let here = MacroMove::standing(&terrain, position.stones(), position.player);
    let (mut routes, mut costs) = (Vec::new(), Vec::new());
    let movable = here.movable(&terrain);
    let longest = longest_macro(puzzle, movable.count());
    for from in movable {
        routes.clear();
        costs.clear();
        here.extend(&terrain, from, longest, &mut routes);
        let push_cost = puzzle.push_cost(position.stone_on(from));
        for route in &routes {
            let (before, cost) = route.previous().map_or((&here, 0), |index| (&routes[index], costs[index]));
            let stand = terrain.step(route.player, route.direction.opposite());
            let walk = if puzzle.walk_cost() == 0 {
                0
            } else {
                shortest_walk(&terrain, before, stand) * puzzle.walk_cost()
            };
            costs.push(cost + walk + push_cost);
            moves.extend(route.as_move().map(|step| (step, cost + walk + push_cost)));
        }
    }
}

/// The most pushes in a macro move for which those of so many stones stay within [`MOST_MACRO_EFFORT`].
fn longest_macro(puzzle: &Sokoban, stones: usize) -> u16 {
    let moves_a_stone = MOST_MACRO_EFFORT / (stones.max(1) * prices::MACRO_MOVE.of(puzzle.board.words()));
    // On open floor a stone gets to about 2n² cells in n pushes.
    if moves_a_stone >= puzzle.board.cells.len() {
        u16::MAX
    } else {
        (moves_a_stone / 2).isqrt().max(1) as u16
    }
}

/// The steps to a cell in reach.
fn shortest_walk<const N: usize>(terrain: &Terrain<N>, position: &MacroMove<N>, target: Cell) -> Cost {
    let mut walk = 0;
    terrain.rings(position.player, position.reach, |ring, distance| {
        walk = distance;
        !ring.contains(target)
    });
    walk.into()
}
