//! From the pulls of the backward search to the stages that a forward search measures its progress by.

use super::backward_search::Pull;
use super::params::{Exits, PackingParams};
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::feature_space::{Arrangement, ColouredStone, ExpandedState};
use crate::sokoban::model::{MacroMove, Sokoban};

/// One step of the order: a stone is put on a goal, or parked.
struct Placement {
    /// The cell where it was parked; `None` if any stone will do.
    from: Option<Cell>,
    to: Cell,
    colour: u16,
}

/// How things stand after some of the placements.
pub(crate) struct Stage<const N: usize> {
    /// The cells that must hold stones.
    stones: Bits<N>,
    /// The same with their colours; empty if there is only one.
    colours: Arrangement,
    /// Those of them whose stones have no more to do.
    pub(crate) settled: Bits<N>,
    /// The cells that the goals filled soon will cut off from the goals filled later. A stone there is out of plan.
    pub(crate) cut_off: Bits<N>,
    /// By cell: the walk from the nearest of those.
    pub(crate) from_cut_off: Vec<u16>,
    /// By cell: the walk from the cell to be filled next.
    pub(crate) from_next: Vec<u16>,
}

pub(crate) struct PackingOrder<const N: usize> {
    /// Goals that the backward search never cleared. They are filled first, in any order.
    first: Bits<N>,
    /// The cells of all stages.
    cells: Bits<N>,
    /// One before the first placement, and one after each.
    stages: Vec<Stage<N>>,
    _memory: Reservation,
}

/// The pulls turned round. Without `parks`, only the placements on goals are kept.
fn placements(ending: &Arrangement, pulls: &[Pull], parks: bool) -> Vec<Placement> {
    // Follow each stone through the pulls. Several in a row of one stone make one placement.
    let mut cells: Vec<Option<Cell>> = ending.iter().map(|stone| Some(stone.cell)).collect();
    let mut steps: Vec<(usize, Placement)> = Vec::new();
    for pull in pulls {
        let Some(stone) = cells.iter().position(|&cell| cell == Some(pull.from)) else { continue };
        cells[stone] = pull.to;
        match steps.last_mut() {
            Some((last, step)) if *last == stone => step.from = pull.to,
            _ => {
                steps.push((stone, Placement { from: pull.to, to: pull.from, colour: ending[stone].colour }));
            }
        }
    }
    // Where a stone never left the board, its parking cells lead nowhere. It keeps only its first pull, off its goal.
    let mut has_moved = vec![false; ending.len()];
    steps.retain_mut(|(stone, step)| {
        let keeps_parking = parks && cells[*stone].is_none();
        let is_first_pull = !std::mem::replace(&mut has_moved[*stone], true);
        step.from = step.from.filter(|_| keeps_parking);
        (is_first_pull || keeps_parking) && step.from != Some(step.to)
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
    let terrain = Terrain::<N>::new(puzzle).with_walls(walls);
    let wanted = Vec::from_iter(wanted - walls);
    let distances = Distances::towards(
        puzzle,
        &[&wanted],
        SearchDirection::Forward,
        terrain.floor.words(),
        budget,
        Distances::one_each,
    )?;
    Ok(terrain.live.into_iter().filter(|&cell| distances.rows_on(cell).all(|row| row == [FAR])).collect())
}

impl<const N: usize> Stage<N> {
    /// The stage with these stones `placed`, and the placements `to_come`.
    fn new(
        puzzle: &Sokoban,
        placed: &Arrangement,
        to_come: &[Placement],
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let stones: Bits<N> = placed.iter().map(|stone| stone.cell).collect();
        let (next, later) = (to_come.first(), to_come.get(1..).unwrap_or_default());
        let after_next = next.map_or(stones, |step| (stones - step.from.into_iter().collect()).with(step.to));
        // Once the next placement is made, the stones that no later one moves are as good as walls.
        let walls = after_next - later.iter().filter_map(|step| step.from).collect();
        let wanted = later.iter().map(|step| step.to).collect();
        Ok(Self {
            stones,
            colours: if puzzle.colours.len() > 1 { placed.clone() } else { Vec::new() },
            settled: walls & stones,
            cut_off: if later.is_empty() {
                Bits::EMPTY
            } else {
                cut_off(puzzle, walls, wanted, budget)? - stones
            },
            from_cut_off: Vec::new(),
            from_next: puzzle.board.distances_from(next.map(|step| step.to).as_slice()),
        })
    }
}

/// Stones should leave in good time. So each stage also counts as cut off what the next stage to cut off anything
/// new does; under `is_far_sighted`, the next to cut off a start cell.
fn look_ahead<const N: usize>(puzzle: &Sokoban, stages: &mut [Stage<N>], params: PackingParams) {
    let Terrain { floor, goals, .. } = Terrain::<N>::new(puzzle);
    let starts = puzzle.start_position().stones() - goals;
    let own: Vec<Bits<N>> = stages.iter().map(|stage| stage.cut_off).collect();
    for (index, stage) in stages.iter_mut().enumerate() {
        let known = if index == 0 { Bits::EMPTY } else { own[index - 1] };
        let next_to_cut =
            |cells| own[index..].iter().copied().find(|&cut_off| (cut_off - known).meets(cells));
        let far_ahead = next_to_cut(starts).filter(|_| params.is_far_sighted);
        stage.cut_off |= far_ahead.or_else(|| next_to_cut(floor)).unwrap_or(known);
        if params.is_tidy {
            stage.cut_off |= goals - stage.stones;
        }
        stage.from_cut_off = puzzle.board.distances_from(&Vec::from_iter(stage.cut_off));
    }
}

impl<const N: usize> PackingOrder<N> {
    pub(super) fn new(
        puzzle: &Sokoban,
        ending: &Arrangement,
        pulls: &[Pull],
        params: PackingParams,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let steps = placements(ending, pulls, params.parks);
        let walk_tables = 2 * puzzle.board.size() * size_of::<u16>();
        let memory =
            budget.reserve(steps.len() * (size_of::<Stage<N>>() + walk_tables + size_of_val(&ending[..])))?;
        let mut placed = ending.clone();
        placed.retain(|stone| steps.iter().all(|step| step.to != stone.cell));
        let first: Bits<N> = placed.iter().map(|stone| stone.cell).collect();
        let mut stages = vec![Stage::new(puzzle, &placed, &steps, budget)?];
        for (index, step) in steps.iter().enumerate() {
            placed.retain(|stone| Some(stone.cell) != step.from && stone.cell != step.to);
            placed.push(ColouredStone { cell: step.to, colour: step.colour });
            stages.push(Stage::new(puzzle, &placed, &steps[index + 1..], budget)?);
        }
        // Nothing is known of how the first goals get filled, so their stones stay free to move.
        for stage in &mut stages {
            stage.settled -= first;
        }
        look_ahead(puzzle, &mut stages, params);
        let cells = stages.iter().fold(first, |cells, stage| cells | stage.stones);
        Ok(Self { first, cells, stages, _memory: memory })
    }

    /// The start cells that it cuts off first, or else all that are off the goals.
    pub(super) fn exits(&self, puzzle: &Sokoban) -> Exits {
        let starts = puzzle.start_position().stones() - Terrain::<N>::new(puzzle).goals;
        let cut_off = self.stages.iter().map(|stage| stage.cut_off & starts).find(|cells| !cells.is_empty());
        let parks = self.stages.iter().any(|stage| stage.stones - self.first != stage.settled);
        Exits { cells: Vec::from_iter(cut_off.unwrap_or(starts)), are_urgent: parks && cut_off.is_some() }
    }

    /// How many placements are still to be made after a move: those after the last stage that it has reached.
    #[inline]
    pub(crate) fn remaining(&self, state: &ExpandedState<N>, step: &MacroMove<N>) -> usize {
        self.remaining_for(step.stones, |cell| state.colour_after(step, cell))
    }

    /// The same for any stones, given the colour of the one on a cell.
    #[inline]
    pub(crate) fn remaining_for(&self, stones: Bits<N>, colour_on: impl Fn(Cell) -> u16) -> usize {
        let is_wrong =
            |wanted: &&ColouredStone| stones.contains(wanted.cell) && colour_on(wanted.cell) != wanted.colour;
        let wrong_colours = |stage: &Stage<N>| stage.colours.iter().filter(is_wrong).count();
        let is_reached = |stage: &Stage<N>| stage.stones.is_within(stones) && wrong_colours(stage) == 0;
        // Before the first stage, each of its goals that lacks a fitting stone counts as one more placement.
        let before_first =
            || self.stages.len() - 1 + (self.first - stones).count() + wrong_colours(&self.stages[0]);
        self.stages.iter().rev().position(is_reached).unwrap_or_else(before_first)
    }

    /// The cells on which a stone would be progress, with so many placements to be made.
    pub(crate) fn next_cells(&self, remaining: usize) -> Bits<N> {
        self.stage(remaining.saturating_sub(1)).stones | self.first
    }

    /// Whether a move leaves the placements to be made as they are, because neither of its ends is in the order.
    #[inline]
    pub(crate) fn ignores(&self, step: &MacroMove<N>, remaining: usize) -> bool {
        !self.cells.contains(step.to) && !self.stage(remaining).stones.contains(step.from)
    }

    /// The stage of a position with so many placements to be made.
    #[inline]
    pub(crate) fn stage(&self, remaining: usize) -> &Stage<N> {
        &self.stages[(self.stages.len() - 1).saturating_sub(remaining)]
    }
}
