//! Where, in the text between two boards, the notes of one end and the heading of the next begins.

use super::notes::{
    END_OF_HEADER, content, continues_plan, inline_plan, is_key_and_value, is_plan, names_a_plan,
};
use super::rows::{ends_comment, is_remark, uncommented, value_of};
use super::{offset_of, stones};

/// No title made of the letters of a plan, such as `Dull` or `Rudd`, is longer than this.
const LONGEST_WORD: usize = 12;

/// A longer paragraph is no heading, and is not read to its top.
const MOST_LINES: usize = 40;

/// Where `Title:` lines stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keys {
    Above,
    Below,
    Unknown,
}

/// A file's habits, as the text above its first board and below its last shows them.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    keys: Keys,
    /// The first board has a heading.
    has_headings: bool,
    /// Nothing but solutions follows the last board.
    ends_with_a_board: bool,
    is_collection: bool,
}

/// The last lines of a text that no blank line parts.
struct Paragraph<'a> {
    /// Never empty.
    lines: Vec<&'a str>,
    /// Whether a blank line stands above it.
    is_apart: bool,
    /// Whether no blank line stands below it.
    touches: bool,
}

impl<'a> Paragraph<'a> {
    fn last_of(text: &'a str) -> Option<Self> {
        let mut upwards = text.lines().rev().peekable();
        let touches = !content(upwards.peek()?).is_empty();
        let mut upwards = upwards.skip_while(|line| content(line).is_empty()).peekable();
        let is_text = |line: &&str| !content(line).is_empty();
        let mut lines: Vec<_> = std::iter::from_fn(|| upwards.next_if(is_text)).take(MOST_LINES).collect();
        lines.reverse();
        let is_apart = upwards.peek().is_some_and(|line| !is_text(line));
        (!lines.is_empty()).then_some(Self { lines, is_apart, touches })
    }
}

impl Layout {
    /// `between` is the text between the first two boards, if there are two.
    pub(super) fn new(top: &str, between: Option<&str>, tail: &str) -> Self {
        let is_blank = |line: &str| content(line).is_empty();
        let mut lines = between.unwrap_or_default().lines();
        let clings_to_the_first =
            lines.by_ref().take_while(|line| !is_blank(line)).any(is_title_note) && lines.any(is_blank);
        let has_keys_below = clings_to_the_first || uncommented(tail).any(is_title_note);
        let near_the_board = Paragraph::last_of(top).map(|paragraph| paragraph.lines).unwrap_or_default();
        let is_keyed = near_the_board.iter().any(|line| is_title_note(line))
            && !near_the_board.iter().any(|line| content(line) == END_OF_HEADER);
        let layout = Self {
            keys: match (has_keys_below, is_keyed) {
                (true, _) => Keys::Below,
                (false, true) => Keys::Above,
                (false, false) => Keys::Unknown,
            },
            has_headings: false,
            ends_with_a_board: tail
                .lines()
                .map(content)
                .all(|line| continues_plan(line) || line.starts_with("Solution (")),
            is_collection: between.is_some(),
        };
        Self { has_headings: layout.heading_start(top, true) < top.len(), ..layout }
    }

    /// Where the heading of the board below `text` starts: at its end, if there is none.
    pub(super) fn heading_start(self, text: &str, is_first: bool) -> usize {
        let Some(paragraph) = Paragraph::last_of(text) else { return text.len() };
        let first_line = self
            .keyed_heading(&paragraph, is_first)
            .or_else(|| self.bare_heading(text, &paragraph, is_first));
        let Some(start) = first_line.map(|line| offset_of(line, text)) else { return text.len() };
        // A level's number may stand in a paragraph of its own, above its name.
        match Paragraph::last_of(&text[..start]) {
            Some(Paragraph { lines, is_apart, touches: false })
                if (is_apart || is_first)
                    && lines.len() == 1
                    && is_number(lines[0])
                    && is_remark(content(lines[0]))
                    && !is_number(&text[start..]) =>
            {
                offset_of(lines[0], text)
            }
            _ => start,
        }
    }

    /// The first line of a heading that has a `Title:`, where the file puts those above its boards.
    fn keyed_heading<'a>(self, paragraph: &Paragraph<'a>, is_first: bool) -> Option<&'a str> {
        let Paragraph { lines, is_apart, touches } = paragraph;
        let title =
            lines.iter().rposition(|line| is_title_note(line)).filter(|_| self.keys == Keys::Above)?;
        let is_shared = lines[..title].iter().any(|line| {
            is_plan(content(line))
                || is_never_in_a_heading(line)
                || is_about_the_collection(line)
                || is_title_note(line)
        });
        match (*is_apart || is_first, is_shared) {
            (true, false) => Some(lines[0]),
            (false, _) if !touches => None,
            _ => Some(lines[title]),
        }
    }

    /// The first line of any other heading.
    fn bare_heading<'a>(self, text: &str, paragraph: &Paragraph<'a>, is_first: bool) -> Option<&'a str> {
        let Paragraph { lines, is_apart, touches } = paragraph;
        let last = lines[lines.len() - 1];
        if !is_first && self.is_moves(text, paragraph) {
            return None;
        }
        let may_head = |lines: &[&str]| {
            !lines[..lines.len() - 1].iter().any(|line| is_plan(content(line)))
                && !lines.iter().any(|line| {
                    is_never_in_a_heading(line)
                        || is_about_the_collection(line)
                        || self.keys == Keys::Below && is_title_note(line)
                })
        };
        let has_keys = lines.iter().any(|line| is_key_and_value(content(line)));
        let is_whole = if is_first {
            *touches && has_keys && !is_remark(content(lines[0]))
        } else {
            // Prose above a title that is marked with `;` is the end of the level before.
            *is_apart
                && (is_remark(content(lines[0]))
                    || is_number(lines[0])
                    || *touches && !is_remark(content(last)))
        };
        if is_whole && may_head(lines) {
            return Some(lines[0]);
        }
        let is_lone = lines.len() == 1 && self.has_headings && self.ends_with_a_board && !has_keys;
        if !(is_first || *touches || *is_apart && lines.len() == 1 || is_lone) {
            return None;
        }
        let ends_the_header =
            is_first && self.is_collection && lines.len() > 1 && !touches && !is_number(last);
        let numbered = lines.iter().rposition(|line| is_number(line) && is_remark(content(line)));
        numbered
            .filter(|&at| may_head(&lines[at..]))
            .map(|at| lines[at])
            .or_else(|| (is_bare_title(last) && !ends_the_header).then_some(last))
    }

    /// Whether the last line of the paragraph is a saved plan, and not a word of the same letters.
    fn is_moves(self, text: &str, Paragraph { lines, is_apart, touches }: &Paragraph) -> bool {
        let last = content(lines[lines.len() - 1]);
        let earlier =
            || text[..offset_of(last, text)].lines().rev().map(content).find(|line| !line.is_empty());
        let is_capitalised = last.len() > 2
            && last
                .get(1..)
                .is_some_and(|rest| rest.starts_with('u') && rest.chars().all(char::is_lowercase));
        let has_one_case = !last.contains(char::is_lowercase) || !last.contains(char::is_uppercase);
        let is_word = || is_capitalised || (self.has_headings || *touches) && has_one_case;
        is_plan(last)
            && (!is_apart
                || lines.len() > 1
                || last.len() > LONGEST_WORD
                || !is_word()
                || earlier().is_some_and(names_a_plan))
    }
}

fn is_title_note(line: &str) -> bool {
    value_of(line, "title").is_some()
}

fn is_about_the_collection(line: &str) -> bool {
    ["collection", "set", "copyright"].iter().any(|key| value_of(line, key).is_some())
}

/// Whether a line is one that is only written below a board, or that ends a header.
fn is_never_in_a_heading(line: &str) -> bool {
    let line = content(line);
    stones::rule_in(line).is_some()
        || inline_plan(line).is_some()
        || ends_comment(line)
        || line.starts_with("::")
}

fn is_bare_title(line: &str) -> bool {
    let is_note = ["title", "author", "comment", "red"].iter().any(|key| value_of(line, key).is_some());
    !(is_note || is_about_the_collection(line) || is_never_in_a_heading(line) || bare(line).is_empty())
}

/// A line without the `;` that may mark it as a title.
pub(super) fn bare(line: &str) -> &str {
    content(line).trim_start_matches(';').trim_start()
}

/// Whether the first line of a text only numbers a level, as `; 44` and `Level 3` do.
pub(super) fn is_number(text: &str) -> bool {
    let line = bare(text.lines().next().unwrap_or_default());
    let word = line.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    word.len() < line.len()
        && ["", "#", "level", "no."].iter().any(|known| word.trim_end().eq_ignore_ascii_case(known))
}
