//! The position that backward searches start from.
//!
//! With spare goals or overlapping restrictions there are many. A matching picks one, by a taste that
//! changes from try to try.

use super::scene::Scene;
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::Sokoban;

/// The cell and the colour of each stone.
pub(super) type Layout = Vec<(Cell, u16)>;

pub(super) fn start(puzzle: &Sokoban) -> Layout {
    let stones = puzzle.start_position().cells().iter().zip(&puzzle.traits);
    stones.map(|(&cell, traits)| (cell, traits.colour as u16)).collect()
}

pub(super) fn choose<const N: usize>(
    puzzle: &Sokoban,
    distances: &Distances,
    attempt: u32,
    random: &mut fastrand::Rng,
) -> Option<Layout> {
    let (start, terrain) = (puzzle.start_position(), Terrain::<N>::new(puzzle));
    let narrows = terrain.narrows(terrain.floor);
    // A stone is least in the way with walls and other goals around it, and most in a doorway.
    let nuisance = |goal: Cell| {
        let open_sides = (terrain.beside(Bits::one(goal)) & (terrain.floor - terrain.goals)).count() as i64;
        open_sides * 8 + if narrows.contains(goal) { 32 } else { 0 }
    };
    let tolls: Vec<i64> = puzzle
        .goals
        .iter()
        .map(|&goal| match attempt % 3 {
            0 => nuisance(goal) * 8,
            1 => nuisance(goal) / 2 + random.i64(0..4),
            _ => nuisance(goal) * 4 + random.i64(0..128),
        })
        .collect();
    let mut matching = Matching::new(puzzle.goals.len());
    for (stone, &cell) in start.cells().iter().enumerate() {
        let row = distances.row(distances.row_of(puzzle, cell, start.player));
        for (goal, cost) in matching.change_row(stone).iter_mut().enumerate() {
            let is_possible = row[goal] != FAR && puzzle.colour(stone).allows[goal];
            *cost = if is_possible { i64::from(row[goal]) + tolls[goal] } else { BARRED };
        }
    }
    matching.solve()?;
    Some(
        puzzle
            .traits
            .iter()
            .enumerate()
            .map(|(stone, traits)| (puzzle.goals[matching.column_of(stone)], traits.colour as u16))
            .collect(),
    )
}

/// The ending with the player in each region that a last push could leave it in.
pub(super) fn scenes<const N: usize>(terrain: &Terrain<N>, ending: &Layout) -> Vec<Scene<N>> {
    let stones: Bits<N> = ending.iter().map(|&(cell, _)| cell).collect();
    let scenes = terrain
        .regions(terrain.floor - stones)
        .filter_map(|region| Some(Scene::new(terrain, ending, region.first()?)));
    scenes.filter(|scene| !scene.here.movable(terrain).is_empty()).collect()
}
