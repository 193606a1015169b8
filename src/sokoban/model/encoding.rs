//! A position in as few bits as the level allows.
//!
//! The player's cell comes first. Then come the stones as a bitset over the floor, followed by their
//! kinds in cell order (nothing, where there is one kind). On a large board with few stones a plain list
//! of their cells is shorter, and is used instead.

use std::ops::Range;

use super::{Board, Position};
use crate::sokoban::bitboard::Cell;

#[derive(Debug)]
pub(crate) struct Encoding {
    /// The floor, in order: the inverse of `ranks`.
    cells: Vec<Cell>,
    ranks: Vec<u16>,
    cell_bits: usize,
    kind_bits: usize,
    /// The stones of each kind.
    kinds: Vec<Range<usize>>,
    kind_of: Vec<u16>,
    is_list: bool,
}

fn bits_for(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}

#[inline]
fn write(words: &mut [u64], at: usize, value: u16) {
    let shifted = u128::from(value) << (at % 64);
    words[at / 64] |= shifted as u64;
    if shifted >> 64 != 0 {
        words[at / 64 + 1] |= (shifted >> 64) as u64;
    }
}

#[inline]
fn read(words: &[u64], at: usize, bits: usize) -> usize {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as usize & ((1 << bits) - 1)
}

/// The places of the set bits, lowest first.
#[inline]
fn for_each_one(words: &[u64], mut visit: impl FnMut(usize)) {
    for (index, &word) in words.iter().enumerate() {
        let mut rest = word;
        while rest != 0 {
            visit(index * 64 + rest.trailing_zeros() as usize);
            rest &= rest - 1;
        }
    }
}

/// Puts `value` in place of the item at `place`, keeping `sorted` in order. Returns where it went.
#[inline]
pub(crate) fn replace_in_order<T: Copy + Ord>(sorted: &mut [T], mut place: usize, value: T) -> usize {
    while place > 0 && sorted[place - 1] > value {
        sorted[place] = sorted[place - 1];
        place -= 1;
    }
    while place + 1 < sorted.len() && sorted[place + 1] < value {
        sorted[place] = sorted[place + 1];
        place += 1;
    }
    sorted[place] = value;
    place
}

impl Encoding {
    /// `kind_of` must be sorted.
    pub(super) fn new(board: &Board, kind_of: &[u16]) -> Self {
        let mut ranks = vec![0; board.size()];
        board.cells.iter().enumerate().for_each(|(rank, &cell)| ranks[usize::from(cell)] = rank as u16);
        let kinds: Vec<_> = kind_of
            .chunk_by(|a, b| a == b)
            .scan(0, |start, run| Some(std::mem::replace(start, *start + run.len())..*start))
            .collect();
        let mut encoding = Self {
            cells: board.cells.clone(),
            ranks,
            cell_bits: bits_for(board.cells.len()).max(1),
            kind_bits: bits_for(kinds.len()),
            kinds,
            kind_of: kind_of.to_vec(),
            is_list: false,
        };
        encoding.is_list =
            (encoding.cell_bits * (kind_of.len() + 1)).div_ceil(32) < encoding.bits().div_ceil(32);
        encoding
    }

    /// The low bits, which hold the rank of the player's cell on the floor.
    pub(crate) fn player_bits(&self) -> usize {
        self.cell_bits
    }

    pub(crate) fn bits(&self) -> usize {
        let stones = self.kind_of.len();
        self.cell_bits
            + if self.is_list { stones * self.cell_bits } else { self.cells.len() + stones * self.kind_bits }
    }

    #[inline]
    fn rank(&self, cell: Cell) -> u16 {
        self.ranks[usize::from(cell)]
    }

    /// Packs the stones of `position` with the given player.
    #[inline]
    pub(crate) fn pack(&self, position: &Position, player: Cell, words: &mut [u64]) {
        words[0] = u64::from(self.rank(player));
        let cells = position.cells();
        if self.is_list {
            for kind in &self.kinds {
                let of_kind = &cells[kind.clone()];
                for &cell in of_kind {
                    let place = kind.start + of_kind.iter().filter(|&&other| other < cell).count();
                    write(words, (place + 1) * self.cell_bits, self.rank(cell));
                }
            }
            return;
        }
        for &cell in cells {
            let at = self.cell_bits + usize::from(self.rank(cell));
            words[at / 64] |= 1 << (at % 64);
        }
        if self.kind_bits > 0 {
            let mut at = self.cell_bits + self.cells.len();
            for_each_one(position.words(), |cell| {
                write(words, at, self.kind_of[position.stone_on(cell as Cell)]);
                at += self.kind_bits;
            });
        }
    }

    #[inline]
    pub(crate) fn unpack(&self, words: &[u64], position: &mut Position) {
        position.clear();
        position.player = self.cells[read(words, 0, self.cell_bits)];
        if self.is_list {
            for stone in 0..self.kind_of.len() {
                position.place(stone, self.cells[read(words, (stone + 1) * self.cell_bits, self.cell_bits)]);
            }
            return;
        }
        let (mut few, mut many) = ([0; 16], Vec::new());
        if self.kinds.len() > few.len() {
            many.resize(self.kinds.len(), 0);
        }
        let placed: &mut [u16] = if many.is_empty() { &mut few } else { &mut many };
        let mut at = self.cell_bits + self.cells.len();
        for_each_one(words, |bit| {
            if let Some(&cell) = self.cells.get(bit.wrapping_sub(self.cell_bits)) {
                let kind = if self.kind_bits == 0 { 0 } else { read(words, at, self.kind_bits) };
                position.place(self.kinds[kind].start + usize::from(placed[kind]), cell);
                placed[kind] += 1;
                at += self.kind_bits;
            }
        });
    }
}
