//! The order in which to fill the goals, with the cells where stones are parked on the way.

use super::endings::Layout;
use super::scene::Scene;
use super::taste::{Exits, Taste};
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::model::{MacroMove, Sokoban};

/// One pull of the backward search: a stone goes from one cell to another, or off the board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pull {
    pub(super) from: Cell,
    pub(super) to: Option<Cell>,
}

/// One point along the order.
pub(super) struct Stage<const N: usize> {
    /// The cells that must hold stones, and which colour each must have if there are several.
    stones: Bits<N>,
    colours: Vec<(Cell, u16)>,
    /// Those of them whose stones have no more to do.
    pub(super) settled: Bits<N>,
    /// Cells that the goals filled soon will cut off from the goals filled after them.
    pub(super) doomed: Bits<N>,
    /// By cell: the walk from the doomed cells, and that from the cell to be filled next.
    pub(super) from_doomed: Vec<u16>,
    pub(super) from_next: Vec<u16>,
}

pub(super) struct PackingOrder<const N: usize> {
    /// Goals that the backward search never cleared. They are filled first, in any order.
    first: Bits<N>,
    stages: Vec<Stage<N>>,
    _memory: Reservation,
}

/// A stone put on a cell, from another cell or from anywhere.
struct Placement {
    from: Option<Cell>,
    to: Cell,
    colour: u16,
}

/// The pulls turned round. A stone that never left the board is put straight on its goal.
fn placements(ending: &Layout, pulls: &[Pull], parks: bool) -> Vec<Placement> {
    let mut cells: Vec<Option<Cell>> = ending.iter().map(|&(cell, _)| Some(cell)).collect();
    let mut steps: Vec<(usize, Placement)> = Vec::new();
    for pull in pulls {
        let Some(stone) = cells.iter().position(|&cell| cell == Some(pull.from)) else { continue };
        cells[stone] = pull.to;
        match steps.last_mut() {
            Some((last, step)) if *last == stone => step.from = pull.to,
            _ => steps.push((stone, Placement { from: pull.to, to: pull.from, colour: ending[stone].1 })),
        }
    }
    let mut has_moved = vec![false; ending.len()];
    steps.retain_mut(|(stone, step)| {
        let (stays, is_first) =
            (cells[*stone].is_some() || !parks, !std::mem::replace(&mut has_moved[*stone], true));
        step.from = step.from.filter(|_| !stays);
        (is_first || !stays) && step.from != Some(step.to)
    });
    steps.into_iter().rev().map(|(_, step)| step).collect()
}

/// The live cells from which no stone can get past `walls` to any of `wanted`.
fn cut_off<const N: usize>(
    puzzle: &Sokoban,
    walls: Bits<N>,
    wanted: Bits<N>,
    budget: &Budget,
) -> Result<Bits<N>, Halt> {
    let (terrain, wanted) = (Terrain::<N>::new(puzzle).with_walls(walls), Vec::from_iter(wanted - walls));
    let distances = Distances::towards(
        puzzle,
        &[&wanted],
        SearchDirection::Forward,
        terrain.floor.words(),
        budget,
        |_, _| 1,
    )?;
    Ok(terrain.live.into_iter().filter(|&cell| distances.rows_on(cell).all(|row| row == [FAR])).collect())
}

impl<const N: usize> PackingOrder<N> {
    pub(super) fn new(
        puzzle: &Sokoban,
        ending: &Layout,
        pulls: &[Pull],
        taste: Taste,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let steps = placements(ending, pulls, taste.parks);
        let memory = budget
            .reserve(steps.len() * (4 * puzzle.board.size() + 4 * ending.len() + size_of::<Stage<N>>()))?;
        let mut placed: Layout =
            ending.iter().copied().filter(|&(cell, _)| steps.iter().all(|step| step.to != cell)).collect();
        let first: Bits<N> = placed.iter().map(|&(cell, _)| cell).collect();
        let mut stages: Vec<Stage<N>> = Vec::new();
        for index in 0..=steps.len() {
            let stones: Bits<N> = placed.iter().map(|&(cell, _)| cell).collect();
            let next = steps.get(index);
            let later = &steps[(index + 1).min(steps.len())..];
            let is_final = |cell: &Cell| later.iter().all(|step| step.from != Some(*cell));
            let walls: Bits<N> = stones
                .into_iter()
                .filter(|&cell| next.is_none_or(|step| step.from != Some(cell)))
                .chain(next.map(|step| step.to))
                .filter(is_final)
                .collect();
            let wanted: Bits<N> = later.iter().map(|step| step.to).collect();
            let doomed =
                if later.is_empty() { Bits::EMPTY } else { cut_off(puzzle, walls, wanted, budget)? - stones };
            let colours = if puzzle.colours.len() > 1 { placed.clone() } else { Vec::new() };
            let from_next = puzzle.board.distances_from(next.map(|step| step.to).as_slice());
            stages.push(Stage {
                stones,
                settled: walls & (stones - first),
                colours,
                doomed,
                from_doomed: Vec::new(),
                from_next,
            });
            if let Some(step) = next {
                placed.retain(|&(cell, _)| Some(cell) != step.from && cell != step.to);
                placed.push((step.to, step.colour));
            }
        }
        // Stones should leave in good time, so a stage looks ahead to the next one that dooms a start cell, or else any.
        let Terrain { floor, goals, .. } = Terrain::<N>::new(puzzle);
        let starts = puzzle.start_position().stones() - goals;
        let own: Vec<Bits<N>> = stages.iter().map(|stage| stage.doomed).collect();
        for (index, stage) in stages.iter_mut().enumerate() {
            let known = if index == 0 { Bits::EMPTY } else { own[index - 1] };
            let next =
                |cells: Bits<N>| own[index..].iter().copied().find(|&doomed| (doomed - known).meets(cells));
            stage.doomed |=
                next(starts).filter(|_| taste.is_far_sighted).or_else(|| next(floor)).unwrap_or(known);
            if taste.is_tidy {
                stage.doomed |= goals - stage.stones;
            }
            stage.from_doomed = puzzle.board.distances_from(&Vec::from_iter(stage.doomed));
        }
        Ok(Self { first, stages, _memory: memory })
    }

    /// The start cells that it cuts off first, or else all that are off the goals.
    pub(super) fn exits(&self, puzzle: &Sokoban) -> Exits {
        let starts = puzzle.start_position().stones() - Terrain::<N>::new(puzzle).goals;
        let cut_off = self.stages.iter().map(|stage| stage.doomed & starts).find(|cells| !cells.is_empty());
        let parks = self.stages.iter().any(|stage| stage.stones - self.first != stage.settled);
        Exits { cells: Vec::from_iter(cut_off.unwrap_or(starts)), are_urgent: parks && cut_off.is_some() }
    }

    /// How many placements are still to be made after a move.
    #[inline]
    pub(super) fn remaining(&self, scene: &Scene<N>, step: &MacroMove<N>) -> usize {
        let is_reached = |stage: &Stage<N>| {
            stage.stones.is_within(step.stones)
                && stage.colours.iter().all(|&(cell, colour)| scene.colour_after(step, cell) == colour)
        };
        let reached = self.stages.iter().rev().position(is_reached);
        reached.unwrap_or_else(|| {
            let is_wrong = |&&(cell, colour): &&(Cell, u16)| {
                step.stones.contains(cell) && scene.colour_after(step, cell) != colour
            };
            self.stages.len() - 1
                + (self.first - step.stones).count()
                + self.stages[0].colours.iter().filter(is_wrong).count()
        })
    }

    /// The stage of a position with so many placements to be made.
    #[inline]
    pub(super) fn stage(&self, remaining: usize) -> &Stage<N> {
        &self.stages[(self.stages.len() - 1).saturating_sub(remaining)]
    }
}
