//! Which lines of a text are the rows of a board that needs no outer wall.
//!
//! Such a board may have rows with no wall in them: nothing but blanks, or a start and blanks, of which an editor may
//! have left only the start or an empty line. These cut the board into fragments, and look like what stands between
//! two boards. What tells them apart is that a board has one player, so two fragments that both have one stay apart.

use std::ops::Range;

use super::legend::Legend;
use super::notes::content;
use super::rows::{Line, split_margin};
use crate::source::Square;

/// Some lines of a board, and what they hold.
#[derive(Clone)]
struct Fragment {
    lines: Range<usize>,
    has_player: bool,
    /// Whether it has the end of a maze that can have only one.
    has_end: bool,
    has_row: bool,
    height: usize,
    width: usize,
}

/// What may stand between two fragments of one board. The likelier kind is joined first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Blanks,
    EmptyLines,
}

impl Fragment {
    fn goes_with(&self, other: &Self) -> bool {
        !(self.has_player && other.has_player || self.has_end && other.has_end)
    }

    /// A single line that is wider than the board is a rule above or below it.
    fn is_a_rule_beside(&self, other: &Self) -> bool {
        self.height == 1 && !self.has_player && !self.has_end && self.width > other.width
    }

    fn join(&mut self, other: &Self) {
        self.lines = self.lines.start.min(other.lines.start)..self.lines.end.max(other.lines.end);
        self.has_player |= other.has_player;
        self.has_end |= other.has_end;
        self.has_row |= other.has_row;
        self.height += other.height;
        self.width = self.width.max(other.width);
    }
}

impl Legend<'_> {
    /// Where the lines of the first board in `text` are.
    pub(super) fn find_open_board(&self, text: &str) -> Option<Range<usize>> {
        let mut at = 0;
        while at < text.len() {
            let Some(board) = self.joined(text, at, Gap::EmptyLines) else {
                at += self.read_block(&text[at..]).0;
                continue;
            };
            at = board.lines.end;
            let board = self.with_outer_rows(text, board);
            if board.has_row && (board.height > 1 || text[board.lines.clone()].contains('@')) {
                return Some(board.lines);
            }
        }
        None
    }

    /// The fragment that starts at `at`, with those below it that belong to the same board.
    fn joined(&self, text: &str, at: usize, gap: Gap) -> Option<Fragment> {
        let part = |at| match gap {
            Gap::Blanks => self.fragment(text, at),
            Gap::EmptyLines => self.joined(text, at, Gap::Blanks),
        };
        let mut board = part(at)?;
        while let Some(next) = self.skip_gap(text, board.lines.end, gap).and_then(part) {
            let has_rule = board.is_a_rule_beside(&next) || next.is_a_rule_beside(&board);
            if !board.goes_with(&next) || gap == Gap::EmptyLines && has_rule {
                break;
            }
            board.join(&self.describe(text, board.lines.end..next.lines.start));
            board.join(&next);
        }
        Some(board)
    }

    /// The rows from `at` that touch each other, if any start there.
    fn fragment(&self, text: &str, at: usize) -> Option<Fragment> {
        let first = text[at..].lines().next()?;
        if matches!(self.classify(first), Line::Filler | Line::Text) {
            return None;
        }
        let fragment = self.describe(text, at..at + self.read_block(&text[at..]).0);
        // Anything else is a comment that starts with a wall.
        let is_drawn = |line: &str| {
            self.classify(line) != Line::Suspect || line.trim_end().ends_with(|end| self.is_wall(end))
        };
        text[fragment.lines.clone()].lines().any(is_drawn).then_some(fragment)
    }

    /// Where the next rows start, if only lines of this kind stand before them.
    fn skip_gap(&self, text: &str, start: usize, gap: Gap) -> Option<usize> {
        let (mut at, mut has_text) = (start, false);
        for line in text[start..].split_inclusive('\n') {
            match self.classify(line) {
                Line::Row | Line::Suspect | Line::Edge => return Some(at),
                _ if has_text => return None,
                _ if self.is_without_walls(line) => {}
                _ if content(line).is_empty() && gap == Gap::EmptyLines => {}
                // One line that touches rows on both sides is a row with a stray symbol, and will be refused.
                _ if at == start && !content(line).is_empty() => has_text = true,
                _ => return None,
            }
            at += line.len();
        }
        None
    }

    /// Adds the rows above and below that have only blanks, or the start or end that the board lacks.
    fn with_outer_rows(&self, text: &str, mut board: Fragment) -> Fragment {
        loop {
            let Range { start, end } = board.lines;
            let above = text[..start].split_inclusive('\n').next_back().map(|line| start - line.len()..start);
            let below = text[end..].split_inclusive('\n').next().map(|line| end..end + line.len());
            let rows =
                above.into_iter().chain(below).filter(|line| self.is_without_walls(&text[line.clone()]));
            match rows.map(|line| self.describe(text, line)).find(|row| board.goes_with(row)) {
                Some(row) => board.join(&row),
                None => return board,
            }
        }
    }

    /// Whether a line has squares, and none of them is a wall.
    pub(super) fn is_without_walls(&self, line: &str) -> bool {
        let row = split_margin(line).1.trim_end_matches('\n');
        let is_open = |symbol| self.square(symbol).is_some_and(|square| square != Square::Wall);
        // A number is a title, even where digits are squares.
        let is_number = self.classify(line) == Line::Text && row.contains(char::is_numeric);
        !row.is_empty() && row.chars().all(is_open) && !is_number
    }

    fn describe(&self, text: &str, lines: Range<usize>) -> Fragment {
        let rows = || text[lines.clone()].lines();
        let symbols =
            || rows().filter(|row| self.is_row(row) || self.is_without_walls(row)).flat_map(str::chars);
        Fragment {
            has_player: symbols().any(|symbol| self.is_player(symbol)),
            has_end: !self.own.has_letters()
                && symbols().any(|symbol| self.square(symbol) == Some(Square::Goal)),
            has_row: rows().any(|row| self.classify(row) == Line::Row),
            height: rows().filter(|row| !content(row).is_empty()).count(),
            width: rows().map(|row| row.trim_end().chars().count()).max().unwrap_or(0),
            lines: lines.clone(),
        }
    }

    fn is_row(&self, line: &str) -> bool {
        matches!(self.classify(line), Line::Row | Line::Suspect | Line::Edge)
    }
}
