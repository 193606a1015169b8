//! An order for the goals that start empty, and for the filled ones that are in their way.
//!
//! It is for levels on which nearly all stones start on goals. The backward search is no use there, because those stones
//! already stand on start cells, and would leave the board at once.
//!
//! From the solved position, stones that have room to be pulled are taken off one by one, at random. Each needs two
//! cells cleared. Only the stones that the empty goals need in this way, directly or not, get a place in the order.

use std::ops::Range;

use super::backward_search::{PackingTables, Pull};
use super::order::PackingOrder;
use super::params::PackingParams;
use crate::grid::Direction;
use crate::search::{Halt, effort};
use crate::sokoban::bitboard::Bits;
use crate::sokoban::feature_space::Arrangement;
use crate::sokoban::prices;

/// How far from the next goal, in steps, a stone on a goal may be moved. Nearer spares the search the moves that have
/// nothing to do with that goal, and may leave it too little room.
const RADII: Range<u16> = 6..18;

pub(crate) fn peeling_order<const N: usize>(
    tables: PackingTables<'_, N>,
    ending: &Arrangement,
    random: &mut fastrand::Rng,
) -> Result<PackingOrder<N>, Halt> {
    let terrain = tables.terrain;
    let goals: Bits<N> = ending.iter().map(|stone| stone.cell).collect();
    let (mut stones, mut removals) = (goals, Vec::new());
    loop {
        let pulls = Direction::ALL.into_iter().flat_map(|direction| {
            terrain
                .movable(stones, terrain.floor - stones, direction)
                .into_iter()
                .map(move |cell| (cell, direction))
        });
        let pulls = pulls.collect::<Vec<_>>();
        effort::spend(prices::PEELING_STEP.of(N + pulls.len()));
        let Some((cell, direction)) = random.choice(pulls) else { break };
        stones.remove(cell);
        removals.push((cell, direction));
    }
    // Going backward, the start cells are the goals of the terrain.
    let (mut needed, mut pulls) = (goals - terrain.goals, Vec::new());
    for (from, direction) in removals.into_iter().rev() {
        if needed.contains(from) {
            let to = terrain.step(from, direction);
            needed = needed.with(to).with(terrain.step(to, direction));
            pulls.push(Pull { from, to: None });
        }
    }
    pulls.reverse();
    let order = PackingOrder::new(tables.puzzle, ending, &pulls, PackingParams::USUAL, tables.budget)?;
    Ok(order.focused(goals, random.u16(RADII)))
}
