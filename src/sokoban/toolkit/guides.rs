//! The measures by which `fess` judges a position, for a board of any width. None of them is a bound.

use crate::search::{Context, Halt, effort};
use crate::sokoban::analysis::Hotspots;
use crate::sokoban::bitboard::{Terrain, with_width};
use crate::sokoban::model::Position;
use crate::sokoban::{Sokoban, packing, prices};

type Measure<T> = Box<dyn FnMut(&Position) -> T + Send>;

/// Counts the regions that the stones cut the floor into. The player is in one of them, and shut out of the others.
pub fn region_counter(context: &Context<'_, Sokoban>) -> impl FnMut(&Position) -> usize + Send + use<> {
    let puzzle = context.puzzle();
    with_width!(puzzle.board, N => {
        let terrain = Terrain::<N>::new(&puzzle);
        Box::new(move |position: &Position| {
            let regions = terrain.regions(terrain.floor - position.stones()).count();
            effort::spend(regions * N * prices::REGION_FLOOD);
            regions
        }) as Measure<_>
    })
}

/// Counts the *hotspots*: the stones that stand between another stone and a goal that it could otherwise reach.
/// On a large level it finds none.
pub fn hotspot_counter(
    context: &Context<'_, Sokoban>,
) -> Result<impl FnMut(&Position) -> usize + Send + use<>, Halt> {
    let puzzle = context.puzzle();
    Ok(with_width!(puzzle.board, N => {
        let mut hotspots = Hotspots::<N>::new(&puzzle, context.budget())?;
        Box::new(move |position: &Position| hotspots.count(position.stones())) as Measure<_>
    }))
}

/// How far a position has come along a packing order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PackingProgress {
    /// The steps that are left. Each puts a stone on a goal, or parks it on the way.
    pub remaining: usize,
    /// The stones that the next steps would cut off from the goals that are filled later.
    pub out_of_plan: usize,
}

/// Finds a *packing order*, an order in which the goals can be filled, and measures the progress along it.
///
/// The `number` 0 gives the order that suits most levels, and any other draws one at random, with that number as the seed.
/// `None` if the level is too large, or its stones cannot all reach goals.
pub fn packing_progress(
    context: &Context<'_, Sokoban>,
    number: u64,
) -> Result<Option<impl FnMut(&Position) -> PackingProgress + Send + use<>>, Halt> {
    let puzzle = context.puzzle();
    Ok(with_width!(puzzle.board, N => {
        if const { N > packing::WIDEST } {
            None
        } else {
            packing::numbered_order::<N>(context.run(), number)?.map(|order| {
                Box::new(move |position: &Position| {
                    let colour_on = |cell| puzzle.traits[position.stone_on(cell)].colour as u16;
                    let stones = position.stones();
                    let remaining = order.remaining_for(stones, colour_on);
                    PackingProgress { remaining, out_of_plan: (order.stage(remaining).cut_off & stones).count() }
                }) as Measure<_>
            })
        }
    }))
}
