//! A text cut at its boards, each with what is written about it.

use std::ops::Range;
use std::sync::Arc;

use super::headings::Layout;
use super::notes::{END_OF_HEADER, Notes, content, read_header};

/// How much of the end of a file is searched for its last board.
const TAIL_BYTES: usize = 1 << 17;

/// A board and the text on each side of it.
#[derive(Clone)]
pub(super) struct Section<'a> {
    pub(super) above: &'a str,
    pub(super) board: &'a str,
    below: &'a str,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
    layout: Layout,
    pub(super) header: Arc<str>,
}

/// Cuts `text` at the boards that `find_board` finds, one after another. It is only given ends of `text`.
pub(super) fn sections(
    text: &str,
    find_board: impl Fn(&str) -> Option<Range<usize>>,
) -> impl Iterator<Item = Section<'_>> {
    let (mut rest, mut next, mut is_first) = (text, find_board(text), true);
    let layout = next.as_ref().map(|first| {
        let rest = &text[first.end..];
        let between = find_board(rest).map(|second| &rest[..second.start]);
        Layout::new(&text[..first.start], between, tail(rest, &find_board))
    });
    let mut header = Arc::<str>::default();
    std::iter::from_fn(move || {
        let (found, layout) = (next.take()?, layout?);
        let (above, board) = (&rest[..found.start], &rest[found.clone()]);
        rest = &rest[found.end..];
        next = find_board(rest);
        let below = &rest[..next.as_ref().map_or(rest.len(), |next| next.start)];
        let (is_first, is_last) = (std::mem::take(&mut is_first), next.is_none());
        let section = Section { above, board, below, is_first, is_last, layout, header: Arc::default() };
        if is_first && section.has_a_header() {
            header = read_header(section.split_above().0).into();
        }
        Some(Section { header: header.clone(), ..section })
    })
}

/// The text below the last board.
fn tail(text: &str, find_board: impl Fn(&str) -> Option<Range<usize>>) -> &str {
    let early = &text.as_bytes()[..text.len().saturating_sub(TAIL_BYTES)];
    let mut tail = &text[early.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)..];
    while let Some(board) = find_board(tail) {
        tail = &tail[board.end..];
    }
    tail
}

impl<'a> Section<'a> {
    pub(super) fn is_alone(&self) -> bool {
        self.is_first && self.is_last
    }

    /// Whether the top of the file is about a collection. Above a lone board it is about that, unless it says not.
    fn has_a_header(&self) -> bool {
        !self.is_alone() || self.above.lines().any(|line| content(line) == END_OF_HEADER)
    }

    /// The text above the board: what belongs to the header or the board before, and its own heading.
    pub(super) fn split_above(&self) -> (&'a str, &'a str) {
        self.above.split_at(self.layout.heading_start(self.above, self.is_first))
    }

    pub(super) fn notes(&self) -> Notes<'a> {
        let (earlier, heading) = self.split_above();
        let mut notes = Notes::under(self.header.clone());
        if !self.has_a_header() {
            notes.read_top(earlier);
        }
        notes.read_heading(heading);
        notes.read_below(self.own_below());
        notes
    }

    /// The text above and below the board that is about it.
    pub(super) fn own_text(&self) -> (&'a str, &'a str) {
        (if self.has_a_header() { self.split_above().1 } else { self.above }, self.own_below())
    }

    fn own_below(&self) -> &'a str {
        if self.is_last { self.below } else { &self.below[..self.layout.heading_start(self.below, false)] }
    }
}
