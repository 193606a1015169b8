//! What the letters of a Sokoban or maze board mean: a dialect's own, and those of `--symbols`.

use super::Entry;
use super::board::Board;
use crate::source::{SourceError, Square, Symbols};

/// One way to spell a board.
pub(super) struct Dialect {
    pub(super) letters: &'static [(&'static str, Square)],
    /// A board is recognised by its player, and by one of these letters if there are any.
    pub(super) telltales: &'static str,
    pub(super) has_run_lengths: bool,
    /// Whether a line of numbers above a board is always its size, and never weights.
    pub(super) has_size_line: bool,
    /// Whether the edge of the drawing stands in for an outer wall.
    pub(super) may_be_open: bool,
    /// Makes the level of a board whose letters have been read.
    pub(super) read: fn(Board) -> Result<Entry, SourceError>,
}

#[derive(Clone, Copy)]
pub(super) struct Legend<'a> {
    pub(super) dialect: &'static Dialect,
    pub(super) own: &'a Symbols,
    ascii: [Option<Square>; 128],
}

impl<'a> Legend<'a> {
    /// A square that has letters of its `own` loses the dialect's. Floor keeps them, for the margins.
    pub(super) fn new(dialect: &'static Dialect, own: &'a Symbols) -> Self {
        let usual = |symbol: char| {
            let square = dialect.letters.iter().find(|(letters, _)| letters.contains(symbol))?.1;
            (square == Square::Floor || !own.names(square)).then_some(square)
        };
        let ascii = std::array::from_fn(|code| {
            let symbol = char::from(code as u8);
            own.square(symbol).or_else(|| usual(symbol))
        });
        Self { dialect, own, ascii }
    }

    pub(super) fn square(&self, symbol: char) -> Option<Square> {
        self.ascii.get(symbol as usize).copied().unwrap_or_else(|| self.own.square(symbol))
    }

    pub(super) fn is_wall(&self, symbol: char) -> bool {
        self.square(symbol) == Some(Square::Wall)
    }

    pub(super) fn is_player(&self, symbol: char) -> bool {
        matches!(self.square(symbol), Some(Square::Player | Square::PlayerOnGoal))
    }

    /// Whether it can be a margin, and not a square, where it stands beyond the walls.
    pub(super) fn is_blank(&self, symbol: char) -> bool {
        let is_padding = "-_%".contains(symbol) && self.own.square(symbol).is_none();
        symbol == ' ' || is_padding && matches!(self.square(symbol), Some(Square::Floor | Square::Outside))
    }

    /// Whether it is part of a run length, a group or a list of rows.
    pub(super) fn is_packing(&self, symbol: char) -> bool {
        matches!(symbol, '0'..='9' | '(' | ')' | '|')
            && self.dialect.has_run_lengths
            && !self.own.has_letters()
    }

    pub(super) fn may_be_open(&self) -> bool {
        self.dialect.may_be_open || self.own.has_letters()
    }
}
