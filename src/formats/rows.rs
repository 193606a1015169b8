//! Which lines of a text are the rows of a Sokoban or maze board.

use std::ops::Range;

/// How a board is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// XSB, SOK and Ares: walls are `#`.
    Xsb,
    /// CS440 and Berkeley Pacman: walls are `%`.
    Pacman,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    /// A wall, and nothing but board symbols.
    Row,
    /// Starts with a wall: a bad row if it touches a board.
    Suspect,
    /// Only floor, or a row with a stray first symbol: part of a board if it lies between two rows.
    Filler,
    Text,
}

impl Dialect {
    pub(super) const fn wall(self) -> char {
        match self {
            Self::Xsb => '#',
            Self::Pacman => '%',
        }
    }

    const fn is_symbol(self, byte: u8) -> bool {
        matches!(byte, b' ' | b'-' | b'_' | b'.' | b'%' | b'P' | b'b' | b'B')
            || match self {
                Self::Xsb => {
                    matches!(byte, b'#' | b'@' | b'+' | b'$' | b'*' | b'p' | b'0'..=b'9' | b'(' | b')' | b'|')
                }
                Self::Pacman => matches!(byte, b'G' | b'o'),
            }
    }

    fn classify(self, line: &str) -> Line {
        let row = split_margin(line).1.trim_ascii();
        let wall = self.wall();
        if row.bytes().all(|byte| self.is_symbol(byte)) && row.bytes().any(|byte| byte == wall as u8) {
            Line::Row
        } else if row.starts_with(wall) {
            Line::Suspect
        } else if row.ends_with(['-', '_'])
            && row.bytes().all(|byte| matches!(byte, b'-' | b'_' | b'0'..=b'9'))
            || row.ends_with(wall) && !is_remark(row)
        {
            Line::Filler
        } else {
            Line::Text
        }
    }

    fn shows_a_player(self, rows: &str) -> bool {
        let player: &[char] = if self == Self::Xsb { &['@', '+', 'p', 'P'] } else { &['P'] };
        rows.lines().any(|line| line.contains(player) && self.classify(line) == Line::Row)
    }

    /// Whether any board of this dialect in `text` has a player.
    pub(super) fn has_a_player(self, mut text: &str) -> bool {
        while let Some(board) = self.find_board(text) {
            if self.shows_a_player(&text[board.clone()]) {
                return true;
            }
            text = &text[board.end..];
        }
        false
    }

    /// Where the lines of the first board in `text` are.
    pub(super) fn find_board(self, text: &str) -> Option<Range<usize>> {
        if !text.contains(self.wall()) {
            return None;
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
    fn read_block(self, text: &str) -> (usize, bool) {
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
