//! Random edits of a tour. Each joins deliveries that are near to one another on the board.

use fastrand::Rng;

use super::delivery::Transfer;
use super::edit::Edit;
use super::nearest::NearestSearch;
use super::occupancy::Occupancy;
use super::tour::Tour;
use crate::search::Draws;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::WALL;

/// How many of the nearest stones or goals an edit chooses among.
const NEIGHBOURS: usize = 10;
/// The most deliveries that are moved as a short run, and that are put in reverse order.
const SHORT_RUN: usize = 3;
const LONGEST_REVERSAL: usize = 30;

type Proposal = fn(&mut Neighbourhoods, &Tour, usize, &mut Edit) -> Option<()>;

/// Each kind of edit, and how often in 256 it is tried.
const KINDS: [(Proposal, u8); 7] = [
    (Neighbourhoods::swap_runs, 150),
    (Neighbourhoods::reverse_run, 30),
    (Neighbourhoods::exchange_goals, 40),
    (Neighbourhoods::interrupt, 20),
    (Neighbourhoods::move_stop, 7),
    (Neighbourhoods::take_other_goal, 8),
    (Neighbourhoods::route_again, 1),
];

pub(super) struct Neighbourhoods {
    pub(super) random: Rng,
    search: NearestSearch,
    start: Occupancy,
    /// By cell: the nearest cells where deliveries start, and the nearest goals. Walls until they are asked for.
    near_starts: Vec<[Cell; NEIGHBOURS]>,
    near_goals: Vec<[Cell; NEIGHBOURS]>,
}

impl Neighbourhoods {
    pub(super) fn new(tour: &Tour, seed: u64) -> Self {
        let size = tour.geometry.size();
        Self {
            random: Rng::with_seed(seed),
            search: NearestSearch::new(size),
            start: Occupancy::at_start(&tour.geometry.puzzle),
            near_starts: vec![[WALL; NEIGHBOURS]; size],
            near_goals: vec![[WALL; NEIGHBOURS]; size],
        }
    }

    /// Forgets where deliveries start, which edits change little by little.
    pub(super) fn refresh(&mut self) {
        self.near_starts.fill([WALL; NEIGHBOURS]);
    }

    /// Makes `edit` one that involves the delivery `index`, unless the choices come to nothing.
    pub(super) fn propose(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        let mut lot = self.random.u8(..);
        let (kind, _) =
            KINDS.iter().find(|(_, share)| lot.checked_sub(*share).map(|rest| lot = rest).is_none())?;
        kind(self, tour, index, edit)
    }

    /// Nearer ones are more likely.
    fn choose(random: &mut Rng, cells: &[Cell; NEIGHBOURS]) -> Cell {
        cells[random.index(..NEIGHBOURS).min(random.index(..NEIGHBOURS))]
    }

    fn delivery_near(&mut self, tour: &Tour, cell: Cell) -> Option<usize> {
        let near = &mut self.near_starts[usize::from(cell)];
        if near[0] == WALL {
            let starts = tour.deliveries.iter().map(|delivery| delivery.transfer.from);
            let is_start = |cell| tour.starting_on(cell).is_some();
            let found = self.search.find(&tour.geometry, cell, NEIGHBOURS, is_start, starts);
            near[..found.len()].copy_from_slice(&found);
        }
        tour.starting_on(Self::choose(&mut self.random, near))
    }

    fn goal_near(&mut self, tour: &Tour, cell: Cell) -> Cell {
        let (near, puzzle) = (&mut self.near_goals[usize::from(cell)], &tour.geometry.puzzle);
        if near[0] == WALL {
            let is_goal = |cell| puzzle.goal_on(cell).is_some();
            let found =
                self.search.find(&tour.geometry, cell, NEIGHBOURS, is_goal, puzzle.goals.iter().copied());
            near[..found.len()].copy_from_slice(&found);
        }
        Self::choose(&mut self.random, near)
    }

    /// A delivery that could follow the first `count`.
    fn successor(&mut self, tour: &Tour, count: usize) -> Option<usize> {
        let last = count.checked_sub(1).map(|last| tour.deliveries[last].transfer.to);
        self.delivery_near(tour, last.unwrap_or(tour.deliveries[0].start()))
    }

    fn cell_on_route(&mut self, tour: &Tour, index: usize) -> Cell {
        let delivery = &tour.deliveries[index];
        delivery.path[self.random.index(delivery.approach + 1..delivery.path.len())]
    }

    /// Two adjacent runs of deliveries change places: the 3-opt move that reverses nothing.
    fn swap_runs(&mut self, tour: &Tour, first: usize, edit: &mut Edit) -> Option<()> {
        let (count, second) = (tour.deliveries.len(), self.successor(tour, first)?);
        let third = match self.random.u8(..8) {
            0 => count,
            1 | 2 => count.min(second + self.random.index(1..=SHORT_RUN)),
            3 => first.saturating_sub(self.random.index(1..=SHORT_RUN)),
            _ => self.successor(tour, second)?,
        };
        let mut cuts = [first, second, third];
        cuts.sort_unstable();
        let [start, middle, end] = cuts;
        (start < middle && middle < end)
            .then(|| _ = edit.begin(start..end, &[]).keep(middle..end).keep(start..middle))
    }

    /// A run of deliveries is made in reverse order: the 2-opt move.
    fn reverse_run(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        let other = self.successor(tour, index)?;
        let run = if other > index { index..other + 1 } else { other + 1..index };
        (2..=LONGEST_REVERSAL).contains(&run.len()).then(|| {
            edit.begin(run.clone(), &[]);
            run.rev().for_each(|index| _ = edit.keep(index..index + 1));
        })
    }

    /// A stone's last transfer, as it would be with another goal.
    fn redirected(tour: &Tour, index: usize, to: Cell) -> Option<Transfer> {
        let transfer = tour.deliveries[index].transfer;
        let is_last = tour.last_delivery_of(transfer.stone) == Some(index);
        (is_last && tour.geometry.puzzle.is_home(transfer.stone, to)).then_some(Transfer { to, ..transfer })
    }

    /// Two stones take each other's goals.
    fn exchange_goals(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        let Transfer { from, to, .. } = tour.deliveries[index].transfer;
        let cell = if self.random.bool() { from } else { to };
        let other = self.delivery_near(tour, cell).filter(|&other| other != index)?;
        let (first, second) = (index.min(other), index.max(other));
        let goal = |index: usize| tour.deliveries[index].transfer.to;
        let mut transfers =
            [Self::redirected(tour, first, goal(second))?, Self::redirected(tour, second, goal(first))?];
        self.random.permute(&mut transfers);
        let ([one, two], between) = (transfers, first + 1..second);
        edit.begin(first..second + 1, &[first, second]);
        match self.random.u8(..4) {
            0 => edit.add(one).add(two).keep(between),
            1 => edit.keep(between).add(one).add(two),
            _ => edit.add(one).keep(between).add(two),
        };
        Some(())
    }

    /// A stone is left on its way, while the player makes deliveries nearby.
    fn interrupt(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        let (transfer, stop) = (tour.deliveries[index].transfer, self.cell_on_route(tour, index));
        let (before, after) = (Transfer { to: stop, ..transfer }, Transfer { from: stop, ..transfer });
        let first = self.delivery_near(tour, stop)?;
        let run = first..tour.deliveries.len().min(first + self.random.index(1..=SHORT_RUN));
        if run.end <= index {
            edit.begin(first..index + 1, &[index]).keep(run.end..index).add(before).keep(run).add(after);
        } else if index < first {
            edit.begin(index..run.end, &[index]).add(before).keep(run).add(after).keep(index + 1..first);
        } else {
            return None;
        }
        Some(())
    }

    /// A stone that is left on its way is left elsewhere, or not at all.
    fn move_stop(&mut self, tour: &Tour, first: usize, edit: &mut Edit) -> Option<()> {
        let before = tour.deliveries[first].transfer;
        let second = tour.starting_on(before.to).filter(|&second| second > first)?;
        let after = Some(tour.deliveries[second].transfer).filter(|after| after.stone == before.stone)?;
        let stop = match self.random.u8(..8) {
            0 => before.from,
            1 => after.to,
            2 => self.cell_on_route(tour, first),
            3 => self.cell_on_route(tour, second),
            _ => self.random.pick(tour.geometry.puzzle.board.around(before.to)).filter(|&it| it != WALL)?,
        };
        edit.begin(first..second + 1, &[first, second])
            .add(Transfer { to: stop, ..before })
            .keep(first + 1..second)
            .add(Transfer { from: stop, ..after });
        Some(())
    }

    /// A stone goes to a goal near its route: a spare one, or one whose stone never moved and now takes over its goal.
    fn take_other_goal(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        let (old, cell) = (tour.deliveries[index].transfer, self.cell_on_route(tour, index));
        let goal = self.goal_near(tour, cell);
        let transfer = Self::redirected(tour, index, goal).filter(|_| tour.ending_on(goal).is_none())?;
        let count = tour.deliveries.len();
        match self.start.stone_on(goal).filter(|&stone| tour.last_delivery_of(stone).is_none()) {
            Some(stone) if tour.geometry.puzzle.is_home(stone, old.to) => edit
                .begin(index..index + 1, &[index])
                .add(Transfer { stone, from: goal, to: old.to })
                .add(transfer),
            Some(_) => return None,
            // Every later route may meet the stone there.
            None => edit.begin(index..count, &[index]).add(transfer).keep(index + 1..count),
        };
        Some(())
    }

    #[expect(clippy::unused_self, clippy::unnecessary_wraps, reason = "it is a `Proposal`")]
    fn route_again(&mut self, tour: &Tour, index: usize, edit: &mut Edit) -> Option<()> {
        edit.route_again(index, tour.deliveries[index].transfer);
        Some(())
    }
}
