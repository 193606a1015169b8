//! Which lines of a text are the rows of a Sokoban or maze board.

use std::ops::Range;

use super::legend::Legend;
use crate::source::Square;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    /// A wall, and nothing but board symbols.
    Row,
    /// Starts with a wall: a bad row if it touches a board.
    Suspect,
    /// No wall, but stones on goals at both ends, or the open edge of a maze: a row if it touches a board.
    Edge,
    /// No wall, or a stray first symbol: part of a board if it lies between two rows.
    Filler,
    Text,
}

impl Legend<'_> {
    pub(super) fn classify(&self, line: &str) -> Line {
        let row = split_margin(line).1.trim_ascii();
        let is_wall = |symbol| self.is_wall(symbol);
        let is_drawn = row.chars().all(|symbol| self.square(symbol).is_some() || self.is_packing(symbol));
        // A wall that is a letter or a digit starts many a title.
        let is_wall_sign = |symbol: char| is_wall(symbol) && !symbol.is_alphanumeric();
        if self.is_numbered_title(row) || self.is_packing('1') && is_commented_list(row) {
            Line::Text
        } else if is_drawn
            && row.contains(is_wall)
            && !row.starts_with(|symbol| self.square(symbol) == Some(Square::Ghost))
        {
            Line::Row
        } else if row.starts_with(is_wall_sign) || row.starts_with(is_wall) && row.ends_with(is_wall) {
            Line::Suspect
        } else if is_drawn {
            self.classify_without_walls(row)
        } else if row.ends_with(is_wall_sign) && !is_remark(row) {
            Line::Filler
        } else {
            Line::Text
        }
    }

    fn classify_without_walls(&self, row: &str) -> Line {
        let squares = row.trim_matches(|symbol| self.is_blank(symbol) || self.is_packing(symbol));
        let is_floor = |symbol| self.square(symbol) == Some(Square::Floor);
        let is_frozen = |symbol| self.square(symbol) == Some(Square::StoneOnGoal);
        if row.len() == 1 && row.starts_with(char::is_alphanumeric) {
            Line::Text
        } else if squares.starts_with(is_frozen) && squares.ends_with(is_frozen)
            || self.may_be_open() && squares.contains(is_floor)
        {
            Line::Edge
        } else if row.trim_end_matches(['|', ')']).ends_with(['-', '_'])
            || squares.contains(['.', '$', '*']) && !row.contains(char::is_numeric)
        {
            Line::Filler
        } else {
            Line::Text
        }
    }

    /// `#1`, which no row can be: a run length stands before what it repeats.
    fn is_numbered_title(&self, row: &str) -> bool {
        let number = row.strip_prefix('#').unwrap_or_default().trim_ascii_start();
        !number.is_empty()
            && number.chars().all(|symbol| symbol.is_ascii_digit() && self.square(symbol).is_none())
    }

    /// Whether any board in `text` has a player, and what else tells this dialect from others.
    pub(super) fn has_a_player(&self, mut text: &str) -> bool {
        let telltales = self.dialect.telltales;
        while let Some(board) = self.find_board(text) {
            let is_row = |line: &&str| match self.classify(line) {
                Line::Row | Line::Edge => true,
                _ => self.may_be_open() && self.is_without_walls(line),
            };
            let rows = text[board.clone()].lines().filter(is_row);
            // Fewer could be a comment in a file of another kind.
            let has_three_rows = rows.clone().nth(2).is_some();
            let mut symbols = rows.flat_map(str::chars);
            if symbols.clone().any(|symbol| self.is_player(symbol))
                && (telltales.is_empty()
                    || has_three_rows && symbols.any(|symbol| telltales.contains(symbol)))
            {
                return true;
            }
            text = &text[board.end..];
        }
        false
    }

    /// Where the lines of the first board in `text` are.
    pub(super) fn find_board(&self, text: &str) -> Option<Range<usize>> {
        // This is only a quick way to rule out most other files.
        if !(self.own.has_letters()
            || ['#', '%', 'X'].into_iter().any(|wall| self.is_wall(wall) && text.contains(wall)))
        {
            return None;
        } else if self.may_be_open() {
            return self.find_open_board(text);
        }
        let mut at = 0;
        while at < text.len() {
            let (length, is_board) = self.read_block(&text[at..]);
            if is_board {
                return Some(at..at + length);
            }
            at += length;
        }
        None
    }

    /// The length of the lines that belong together at the start of `text`, and whether they are a board.
    pub(super) fn read_block(&self, text: &str) -> (usize, bool) {
        let (mut read, mut end, mut lines, mut has_row) = (0, 0, 0, false);
        for line in text.split_inclusive('\n') {
            read += line.len();
            match self.classify(line) {
                Line::Filler if lines > 0 => {}
                Line::Filler | Line::Text if lines == 0 => {
                    return (comment_length(text).unwrap_or(read), false);
                }
                Line::Filler | Line::Text => break,
                kind => {
                    // A `#` on its own is how a comment in that style leaves a blank line.
                    has_row |= kind == Line::Row && (line.trim_ascii().len() > 1 || lines > 0 && has_row);
                    (end, lines) = (read, lines + 1);
                }
            }
        }
        // One line is a rule or a title, such as `#####` or `#2`, unless it packs several rows.
        let block = &text[..end];
        (end, has_row && (lines > 1 || block.contains('|') || block.contains('@')))
    }
}

/// `4 19 # 2`, which could pass for run lengths of blanks.
fn is_commented_list(row: &str) -> bool {
    let list = row.split_once('#').map_or("", |(list, _)| list);
    list.ends_with(' ')
        && list.trim_end().contains(' ')
        && list.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit())
}

/// A line's indentation by tabs or quotation by `>`, and the rest of it.
pub(super) fn split_margin(line: &str) -> (&str, &str) {
    let lead = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'>')).count();
    line.split_at(line.as_bytes()[..lead].iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1))
}

/// Whether a trimmed line starts with `;` or `::`.
pub(super) fn is_remark(line: &str) -> bool {
    line.starts_with(';') || line.starts_with("::")
}

/// What follows `key:` on a line, in any case.
pub(super) fn value_of<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (word, rest) = split_margin(line).1.trim_ascii_start().split_at_checked(key.len())?;
    word.eq_ignore_ascii_case(key).then_some(rest)?.trim_start().strip_prefix(':').map(str::trim)
}

/// Whether the line closes a comment.
pub(super) fn ends_comment(line: &str) -> bool {
    let word = split_margin(line).1.trim_ascii().get(..11).unwrap_or_default();
    word.eq_ignore_ascii_case("comment-end") || word.eq_ignore_ascii_case("comment_end")
}

/// The lines of `text` that are not inside a comment.
pub(super) fn uncommented(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        while let Some(length) = comment_length(text) {
            text = &text[length..];
        }
        let line = text.split_inclusive('\n').next()?;
        text = &text[line.len()..];
        Some(line.trim_end_matches('\n'))
    })
}

/// The length of the lines from `Comment:` to `Comment-End:`, if `text` starts with such a pair.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    let mut lines = text.split_inclusive('\n');
    let mut length = lines.next().filter(|first| value_of(first, "comment").is_some())?.len();
    // A `Comment:` that is never closed is a note of one line, and must not swallow the next boards.
    for line in lines.take_while(|line| value_of(line, "comment").is_none()) {
        length += line.len();
        if ends_comment(line) {
            return Some(length);
        }
    }
    None
}
