//! The bytes of a certificate. `docs/certificates.md` has the format.

use std::sync::Arc;

use crate::search::{Budget, Halt, Objective, Reservation};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::Sokoban;

const MAGIC: &[u8] = b"anystar certificate 1\n";

/// A lower bound, where `None` says that there is no plan.
pub(super) type Bound = Option<i64>;

/// A part of a certificate.
pub(super) struct Section {
    bytes: Vec<u8>,
    /// By cell: the number of its square.
    squares: Arc<[u16]>,
    memory: Reservation,
}

impl Section {
    pub(super) fn number(&mut self, number: usize) {
        self.unsigned(number as u64);
    }

    pub(super) fn unsigned(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub(super) fn signed(&mut self, number: i64) {
        self.unsigned(without_sign(number));
    }

    pub(super) fn bound(&mut self, bound: Bound) {
        self.unsigned(bound.map_or(0, |cost| without_sign(cost) + 1));
    }

    pub(super) fn square_of(&self, cell: Cell) -> usize {
        self.squares[usize::from(cell)].into()
    }

    pub(super) fn square(&mut self, cell: Cell) {
        self.number(self.square_of(cell));
    }

    pub(super) fn append(&mut self, other: &Self) -> Result<(), Halt> {
        self.memory.cover(self.bytes.len() + other.bytes.len())?;
        self.bytes.extend_from_slice(&other.bytes);
        Ok(())
    }

    /// Books what has been written. Call it after each row.
    pub(super) fn book(&mut self) -> Result<(), Halt> {
        self.memory.cover(self.bytes.len())
    }
}

fn without_sign(number: i64) -> u64 {
    (number << 1 ^ number >> 63) as u64
}

/// A certificate that is being written. Games and tables are known by their places in these lists.
pub(super) struct Draft {
    pub(super) games: Vec<Section>,
    pub(super) tables: Vec<Section>,
    pub(super) searches: Vec<Section>,
    squares: Arc<[u16]>,
    pub(super) budget: Budget,
}

impl Draft {
    pub(super) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        let mut squares = vec![0; puzzle.board.size()];
        for (&cell, square) in puzzle.board.cells.iter().zip(0..) {
            squares[usize::from(cell)] = square;
        }
        let (games, tables, searches) = Default::default();
        Self { games, tables, searches, squares: squares.into(), budget: budget.clone() }
    }

    pub(super) fn section(&self) -> Section {
        Section { bytes: Vec::new(), squares: self.squares.clone(), memory: self.budget.empty_reservation() }
    }

    /// The whole file. `kinds` has the kind of each stone, in reading order.
    pub(super) fn finish(
        self,
        objective: Objective,
        plan: Option<&str>,
        kinds: &[usize],
    ) -> Result<Vec<u8>, Halt> {
        let mut whole = Section { bytes: header(objective, plan), ..self.section() };
        for &kind in kinds {
            whole.number(kind);
        }
        for list in [self.games, self.tables, self.searches] {
            whole.number(list.len());
            list.into_iter().try_for_each(|section| whole.append(&section))?;
        }
        Ok(whole.bytes)
    }
}

/// It is the whole certificate of a level with a stone that can never move and is not home.
pub(super) fn header(objective: Objective, plan: Option<&str>) -> Vec<u8> {
    let memory = Budget::new(0, None).empty_reservation();
    let mut header = Section { bytes: MAGIC.to_vec(), squares: Arc::new([]), memory };
    header.number(match objective {
        Objective::Cost => 0,
        Objective::Pushes => 2,
        _ => 1,
    });
    header.number(plan.is_some().into());
    if let Some(plan) = plan {
        header.number(plan.len());
        header.bytes.extend_from_slice(plan.as_bytes());
    }
    header.bytes
}
