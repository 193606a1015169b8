//! How far a lone stone is from each goal.

use crate::sokoban::prices;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::Sides;
use crate::grid::Direction;
use crate::search::{Aim, Budget, Halt, Reservation, effort};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::Sokoban;

/// The distance to a goal that cannot be reached.
pub(crate) const FAR: u16 = u16::MAX;

/// Past these sizes a matching costs more than it tells, and the table holds only the nearest goal.
const MOST_ENTRIES: usize = 8 << 20;
const MOST_GOALS: usize = 512;

#[derive(Debug)]
pub(crate) struct Distances {
    /// With sides a row is a stance; without, a cell.
    sides: Option<Sides>,
    columns: usize,
    entries: Vec<u16>,
    _memory: Reservation,
}

/// The cache tells its tables apart by their types.
struct ToStart(Arc<Distances>);

impl Sokoban {
    /// The pushes that a lone stone needs to each goal.
    pub(crate) fn push_distances(&self, budget: &Budget) -> Result<Arc<Distances>, Halt> {
        self.cache.get_or_build(|| Distances::of_pushes(self, self.board.floor.words(), budget))
    }

    /// The same to the targets of any aim.
    pub(crate) fn push_distances_to(&self, aim: Aim, budget: &Budget) -> Result<Arc<Distances>, Halt> {
        if aim == Aim::Goal {
            return self.push_distances(budget);
        }
        let measure =
            || Distances::of_steps_to(self, self.targets(aim), aim.into(), self.board.floor.words(), budget);
        Ok(self.cache.get_or_build(|| Ok(ToStart(Arc::new(measure()?))))?.0.clone())
    }
}

impl Distances {
    /// Whether a table can have a column for each goal.
    pub(crate) fn fit(puzzle: &Sokoban) -> bool {
        puzzle.goals.len() <= MOST_GOALS && puzzle.goals.len() * puzzle.board.size() <= MOST_ENTRIES
    }

    /// A column for each of `goals` if that fits, and else one for all.
    pub(crate) fn columns<'a>(puzzle: &Sokoban, goals: &'a [Cell]) -> Vec<&'a [Cell]> {
        goals.chunks(if Self::fit(puzzle) { 1 } else { goals.len().max(1) }).collect()
    }

    /// Fills each column with what `measure` gives, by row, for that column's goals.
    fn new(
        targets: &[&[Cell]],
        rows: usize,
        budget: &Budget,
        mut measure: impl FnMut(&[Cell]) -> Vec<u16>,
    ) -> Result<Self, Halt> {
        let columns = targets.len();
        let memory = budget.reserve(rows * (columns * size_of::<u16>() + 32))?;
        let mut entries = vec![FAR; rows * columns];
        for (column, goals) in targets.iter().enumerate() {
            budget.check()?;
            measure(goals)
                .into_iter()
                .enumerate()
                .for_each(|(row, distance)| entries[row * columns + column] = distance);
        }
        effort::spend(rows * prices::DISTANCE_ROW.of(columns));
        Ok(Self { sides: None, columns, entries, _memory: memory })
    }

    /// Distances that depend on the cell alone.
    pub(crate) fn by_cell(
        puzzle: &Sokoban,
        aim: Aim,
        budget: &Budget,
        measure: impl FnMut(&[Cell]) -> Vec<u16>,
    ) -> Result<Self, Halt> {
        Self::new(&Self::columns(puzzle, puzzle.targets(aim)), puzzle.board.size(), budget, measure)
    }

    /// The pushes to the level's goals over the cells in `open`.
    pub(crate) fn of_pushes(puzzle: &Sokoban, open: &[u64], budget: &Budget) -> Result<Self, Halt> {
        Self::of_steps_to(puzzle, &puzzle.goals, SearchDirection::Forward, open, budget)
    }

    /// The pushes, or pulls, to any `targets` over the cells in `open`.
    pub(crate) fn of_steps_to(
        puzzle: &Sokoban,
        targets: &[Cell],
        search_direction: SearchDirection,
        open: &[u64],
        budget: &Budget,
    ) -> Result<Self, Halt> {
        Self::towards(puzzle, &Self::columns(puzzle, targets), search_direction, open, budget, Self::one_each)
    }

    /// The price that counts the pushes. As a named function it lets all callers share one compiled [`towards`](Self::towards).
    pub(crate) fn one_each(_player: Cell, _stone: Cell) -> u16 {
        1
    }

    /// The cheapest pushes, or pulls, to each of `targets` over the cells in `open`, knowing the player's side of the stone.
    /// `price` is given the player's cell and the stone's before each push, and rules it out with [`FAR`].
    pub(crate) fn towards(
        puzzle: &Sokoban,
        targets: &[&[Cell]],
        search_direction: SearchDirection,
        open: &[u64],
        budget: &Budget,
        price: impl Fn(Cell, Cell) -> u16,
    ) -> Result<Self, Halt> {
        let board = &puzzle.board;
        let is_open = |cell: Cell| open[usize::from(cell / 64)] >> (cell % 64) & 1 != 0;
        let sides = Sides::new(board, is_open);
        // For each stance, the stances that lead to it and at what price, by the direction they lie in.
        let mut sources = vec![[None; 4]; sides.count()];
        for &to in board.cells.iter().filter(|&&cell| is_open(cell)) {
            for back in Direction::ALL {
                let from = board.step(to, back);
                let player = board.step(from, back);
                if is_open(from) && is_open(player) {
                    let (before, after) = (sides.stance_beside(from, back), sides.stance_beside(to, back));
                    let (near, far) = if search_direction == SearchDirection::Forward {
                        (after, before)
                    } else {
                        (before, after)
                    };
                    sources[near][back as usize] =
                        Some((far as u32, price(player, from))).filter(|&(_, price)| price != FAR);
                }
            }
        }
        let mut queue = VecDeque::new();
        let table = Self::new(targets, sides.count(), budget, |goals| {
            let mut distances = vec![FAR; sides.count()];
            queue.extend(goals.iter().flat_map(|&goal| sides.stances_of(goal)));
            for &stance in &queue {
                distances[stance] = 0;
            }
            while let Some(stance) = queue.pop_front() {
                for (source, price) in sources[stance].into_iter().flatten() {
                    let distance = distances[stance].saturating_add(price).min(FAR - 1);
                    if distance < distances[source as usize] {
                        distances[source as usize] = distance;
                        queue.push_back(source as usize);
                    }
                }
            }
            distances
        })?;
        Ok(Self { sides: Some(sides), ..table })
    }

    /// A table of only these columns, which is far quicker than measuring them again.
    pub(crate) fn with_columns(&self, columns: &[usize], budget: &Budget) -> Result<Self, Halt> {
        let memory = budget.reserve(self.rows() * (columns.len() * size_of::<u16>() + 32))?;
        let mut entries = Vec::with_capacity(self.rows() * columns.len());
        for row in self.entries.chunks_exact(self.columns) {
            entries.extend(columns.iter().map(|&column| row[column]));
        }
        effort::spend(entries.len() * prices::DISTANCE_COPY);
        Ok(Self { sides: self.sides.clone(), columns: columns.len(), entries, _memory: memory })
    }

    pub(crate) fn rows(&self) -> usize {
        self.sides.as_ref().map_or(self.entries.len() / self.columns.max(1), Sides::count)
    }

    /// The rows of a stone on `cell`, wherever the player is.
    pub(crate) fn rows_on(&self, cell: Cell) -> impl Iterator<Item = &[u16]> {
        self.row_numbers_on(cell).map(|row| self.row(row))
    }

    pub(crate) fn row_numbers_on(&self, cell: Cell) -> Range<usize> {
        let own = usize::from(cell);
        self.sides.as_ref().map_or(own..own + 1, |sides| sides.stances_of(cell))
    }

    #[inline]
    pub(crate) fn row_of(&self, puzzle: &Sokoban, stone: Cell, player: Cell) -> usize {
        self.sides.as_ref().map_or(usize::from(stone), |sides| sides.stance(&puzzle.board, stone, player))
    }

    /// The distance to each goal; or, where the table does not [`fit`](Self::fit), to the nearest alone.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u16] {
        &self.entries[row * self.columns..][..self.columns]
    }
}
