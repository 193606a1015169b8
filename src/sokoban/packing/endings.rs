//! The solved position that backward searches start from.
//!
//! With spare goals or overlapping restrictions there are many. A matching picks one, with a penalty on the goals where a
//! stone would be in the way. The weight of that penalty changes from try to try, so that the tries get different endings.

use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::feature_space::{Arrangement, ColouredStone, ExpandedState};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::Sokoban;

/// What a goal costs the matching, in pushes, for each of its sides that is plain floor, and for being a doorway.
/// Higher values leave more room to move, and send stones further.
const OPEN_SIDE_PENALTY: i64 = 8;
const DOORWAY_PENALTY: i64 = 32;

fn arrangement(puzzle: &Sokoban, cell_of: impl Fn(usize) -> Cell) -> Arrangement {
    let stones = puzzle.traits.iter().enumerate();
    stones
        .map(|(stone, traits)| ColouredStone { cell: cell_of(stone), colour: traits.colour as u16 })
        .collect()
}

pub(crate) fn start(puzzle: &Sokoban) -> Arrangement {
    arrangement(puzzle, |stone| puzzle.start_position().cells()[stone])
}

/// The penalty as the matching of this attempt sees it.
fn weighted(penalty: i64, attempt: u32, random: &mut fastrand::Rng) -> i64 {
    match attempt % 3 {
        // Out of the way at any distance.
        0 => penalty * 8,
        // Mostly the nearest goals.
        1 => penalty / 2 + random.i64(0..4),
        // Mostly chance.
        _ => penalty * 4 + random.i64(0..128),
    }
}

/// `None` if the stones cannot each reach a goal of their own.
pub(crate) fn choose<const N: usize>(
    puzzle: &Sokoban,
    distances: &Distances,
    attempt: u32,
    random: &mut fastrand::Rng,
) -> Option<Arrangement> {
    let terrain = Terrain::<N>::new(puzzle);
    let narrows = terrain.narrows(terrain.floor);
    let penalty = |goal: Cell| {
        let open_sides = (terrain.beside(Bits::one(goal)) & (terrain.floor - terrain.goals)).count() as i64;
        open_sides * OPEN_SIDE_PENALTY + if narrows.contains(goal) { DOORWAY_PENALTY } else { 0 }
    };
    let penalties: Vec<i64> =
        puzzle.goals.iter().map(|&goal| weighted(penalty(goal), attempt, random)).collect();
    cheapest(puzzle, distances, &penalties)
}

/// The ending that takes the fewest pushes, plus the `penalties` of its goals.
fn cheapest(puzzle: &Sokoban, distances: &Distances, penalties: &[i64]) -> Option<Arrangement> {
    let (start, mut matching) = (puzzle.start_position(), Matching::new(puzzle.goals.len()));
    for (stone, &cell) in start.cells().iter().enumerate() {
        let row = distances.row(distances.row_of(puzzle, cell, start.player));
        for (goal, cost) in matching.change_row(stone).iter_mut().enumerate() {
            let is_possible = row[goal] != FAR && puzzle.colour(stone).allows[goal];
            *cost = if is_possible { i64::from(row[goal]) + penalties[goal] } else { BARRED };
        }
    }
    matching.solve()?;
    Some(arrangement(puzzle, |stone| puzzle.goals[matching.column_of(stone)]))
}

/// The ending with the player in each region that a last push could leave it in.
pub(crate) fn states<const N: usize>(terrain: &Terrain<N>, ending: &Arrangement) -> Vec<ExpandedState<N>> {
    let stones: Bits<N> = ending.iter().map(|stone| stone.cell).collect();
    let states = terrain
        .regions(terrain.floor - stones)
        .filter_map(|region| Some(ExpandedState::new(terrain, ending, region.first()?)));
    states.filter(|state| !state.here.movable(terrain).is_empty()).collect()
}
