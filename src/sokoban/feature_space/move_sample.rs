//! A selection of one stone's macro moves, for boards on which it has hundreds.
//!
//! Nearly all of those leave the stone somewhere on the way, and scoring them is most of a search's work. So only the
//! shortest moves are all kept. Of the long ones, those are kept that end on a wanted cell, and a few of the others. The
//! long ones are found without a flood for each, since one depth-first search tells the [`Sides`] of a stone on every cell.

use std::cell::OnceCell;
use std::collections::VecDeque;

use super::scatter;
use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::analysis::Sides;
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::model::{Board, Hop, MacroMove};
use crate::sokoban::prices;

/// About so many of a stone's shortest moves are all kept. More miss fewer good moves, and slow every expansion.
const SHORTEST_KEPT: usize = 16;
/// The nth long move is kept with a chance of this number over n. So the sample grows only with the logarithm of the count.
const DENSITY: u64 = 4;

/// Chooses among the moves of one position.
pub(crate) struct MoveSample<'a, const N: usize> {
    board: &'a Board,
    terrain: &'a Terrain<N>,
    here: &'a MacroMove<N>,
    wanted: Bits<N>,
    seed: u64,
    /// Within the player's reach, with all stones in place.
    sides: OnceCell<Sides>,
}

/// The floor on which the long moves of one stone are looked for.
struct Ground<'a, const N: usize> {
    cells: &'a Bits<N>,
    sides: &'a Sides,
    /// The cell of the stone, if that is not among the `cells`. Beside it the `sides` miss some cuts.
    gap: Option<Cell>,
}

impl<'a, const N: usize> MoveSample<'a, N> {
    pub(crate) fn new(
        board: &'a Board,
        terrain: &'a Terrain<N>,
        here: &'a MacroMove<N>,
        wanted: Bits<N>,
        seed: u64,
    ) -> Self {
        Self { board, terrain, here, wanted, seed, sides: OnceCell::new() }
    }

    /// Appends the chosen moves of the stone on `from`, shortest first.
    pub(crate) fn extend(&self, from: Cell, moves: &mut Vec<MacroMove<N>>) {
        let (terrain, here, first) = (self.terrain, self.here, moves.len());
        if !here.extend_up_to(terrain, from, u16::MAX, SHORTEST_KEPT, moves) {
            return;
        }
        let (area, regions) = here.lifted(terrain, from);
        // A stone that opens no way by leaving changes nothing far from its cell. All such stones share their sides.
        let own_sides;
        let ground = if regions == here.regions && !terrain.narrows(area).contains(from) {
            Ground {
                cells: &here.reach,
                sides: self.sides.get_or_init(|| self.sides_within(&here.reach)),
                gap: Some(from),
            }
        } else {
            own_sides = self.sides_within(&area);
            Ground { cells: &area, sides: &own_sides, gap: None }
        };
        let mut is_seen = vec![false; ground.sides.count()];
        let (mut waiting, longest) = (VecDeque::new(), moves[moves.len() - 1].length);
        for step in moves[first..].iter().chain([here]) {
            let to = if step.length == 0 { from } else { step.to };
            let is_players = |&side: &Direction| {
                let beside = terrain.step(to, side);
                step.reach.contains(beside) && ground.cells.contains(beside)
            };
            for side in
                Direction::ALL.into_iter().filter(|side| ground.cells.contains(to) && is_players(side))
            {
                let stance = ground.sides.stance_beside(to, side);
                if !std::mem::replace(&mut is_seen[stance], true) && step.length == longest {
                    waiting.push_back((to, stance, longest));
                }
            }
        }
        let mut count = 0;
        while let Some((cell, stance, length)) = waiting.pop_front() {
            for direction in Direction::ALL {
                let Some((to, side)) = self.step(&ground, cell, stance, direction) else { continue };
                let stance = ground.sides.stance_beside(to, side);
                if std::mem::replace(&mut is_seen[stance], true) {
                    continue;
                }
                waiting.push_back((to, stance, length + 1));
                count += 1;
                let chance = || scatter(self.seed ^ u64::from(from) << Cell::BITS ^ u64::from(to));
                if self.wanted.contains(to) || chance() % count < DENSITY {
                    let (reach, cut_off) = self.reach_after(&ground, &area, to, side);
                    let hop = Hop { from, to, player: terrain.step(to, side) };
                    moves.push(here.after(hop, direction, length + 1, reach, regions + cut_off));
                }
            }
        }
        effort::spend(count as usize * prices::FAR_STEP);
    }

    fn sides_within(&self, cells: &Bits<N>) -> Sides {
        effort::spend(self.board.cells.len() * prices::SIDES_CELL);
        Sides::new(self.board, |cell| cells.contains(cell))
    }

    /// Where one step takes the stone on `cell`, if it can be made, and on which side of it the player ends.
    #[inline]
    fn step(
        &self,
        ground: &Ground<'_, N>,
        cell: Cell,
        stance: usize,
        direction: Direction,
    ) -> Option<(Cell, Direction)> {
        let (terrain, to) = (self.terrain, self.terrain.step(cell, direction));
        let (side, footing) = match terrain.search_direction {
            SearchDirection::Forward => (direction.opposite(), terrain.step(cell, direction.opposite())),
            SearchDirection::Backward => (direction, terrain.step(to, direction)),
        };
        let has_room =
            ground.cells.contains(to) && ground.cells.contains(footing) && terrain.live.contains(to);
        (has_room && ground.sides.stance_beside(cell, side) == stance).then_some((to, side))
    }

    /// As [`Terrain::split`], which it calls only where the stone may split anything.
    fn reach_after(
        &self,
        ground: &Ground<'_, N>,
        area: &Bits<N>,
        to: Cell,
        side: Direction,
    ) -> (Bits<N>, u16) {
        let is_cut_off = |other| {
            ground.cells.contains(self.terrain.step(to, other))
                && ground.sides.stance_beside(to, other) != ground.sides.stance_beside(to, side)
        };
        effort::spend(prices::MACRO_MOVE.of(N));
        let is_beside_its_start = ground.gap.is_some_and(|cell| self.board.around(cell).contains(&to));
        if is_beside_its_start || Direction::ALL.into_iter().any(is_cut_off) {
            effort::spend(N * prices::MACRO_FLOOD);
            self.terrain.split(*area, to, side)
        } else {
            (area.without(to), 0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;
    use crate::search::Objective;
    use crate::sokoban::model::Sokoban;

    /// A walled square of 14 by 14 with walls, stones and goals at random.
    fn random_level(random: &mut fastrand::Rng) -> Option<Sokoban> {
        let mut squares: Vec<char> =
            "@$$$$$$......".chars().chain(std::iter::repeat_n('#', random.usize(..50))).collect();
        squares.resize(14 * 14, ' ');
        random.shuffle(&mut squares);
        let rows = squares
            .chunks(14)
            .map(|row| format!("#{}#\n", row.iter().collect::<String>()))
            .collect::<Vec<_>>()
            .concat();
        let Ok(Level::Sokoban(level)) = format!("{0}\n{rows}{0}\n", "#".repeat(16)).parse() else {
            return None;
        };
        Some(Sokoban::new(level, Objective::Pushes)).filter(|puzzle| puzzle.board.words() == 4)
    }

    #[test]
    fn every_sampled_move_is_a_real_one_and_wanted_cells_are_seldom_missed() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut real, mut found, mut sampled) = (0, 0, 0);
        for puzzle in (0..300).filter_map(|_| random_level(&mut random)) {
            for terrain in &Terrain::<4>::both_directions(&puzzle) {
                let start = puzzle.start_position();
                let here = MacroMove::standing(terrain, start.stones(), start.player);
                for from in here.movable(terrain) {
                    let [mut all, mut wanted, mut few] = [const { Vec::new() }; 3];
                    here.extend(terrain, from, u16::MAX, &mut all);
                    MoveSample::new(&puzzle.board, terrain, &here, terrain.floor, 0)
                        .extend(from, &mut wanted);
                    MoveSample::new(&puzzle.board, terrain, &here, Bits::EMPTY, 0).extend(from, &mut few);
                    let position = |step: &MacroMove<4>| (step.stones, step.reach, step.regions);
                    assert!(
                        wanted
                            .iter()
                            .chain(&few)
                            .all(|step| all.iter().any(|it| position(it) == position(step)))
                    );
                    real += all.len();
                    found += all
                        .iter()
                        .filter(|it| wanted.iter().any(|step| position(it) == position(step)))
                        .count();
                    sampled += few.len();
                }
            }
        }
        assert!(real > 10_000 && found * 100 > real * 97 && sampled * 2 < real, "{real} {found} {sampled}");
    }
}
