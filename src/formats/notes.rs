//! The text between boards: titles, notes and saved plans.

use std::sync::Arc;

use super::headings::{bare, is_number};
use super::rows::{comment_length, ends_comment, is_remark, split_margin, value_of};
use super::{Entry, SavedPlan, stones};
use crate::rush_hour::split_move;

/// The heading of an empty plan, which has no line of moves to be recognised by.
pub(super) const EMPTY_SOLUTION: &str = "Solution (0 moves";

/// An empty SOK comment, which keeps the last line of a header from being read as a title.
pub(super) const END_OF_HEADER: &str = "::";

/// A piece of the text between boards.
enum Piece<'a> {
    Blank,
    Line(&'a str),
    /// The lines between `Comment:` and `Comment-End:`.
    Comment(Vec<&'a str>),
}

fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let line = text.split_inclusive('\n').next()?;
        let comment = comment_length(text);
        let (piece, rest) = text.split_at(comment.unwrap_or(line.len()));
        text = rest;
        Some(if comment.is_some() {
            let first = value_of(line, "comment").filter(|first| !first.is_empty());
            let inside = piece[line.len()..].lines().filter(|line| !ends_comment(line));
            Piece::Comment(first.into_iter().chain(inside.map(str::trim_end)).collect())
        } else if content(line).is_empty() {
            Piece::Blank
        } else {
            Piece::Line(content(line))
        })
    })
}

/// The lines at the top of a collection, with one blank line between paragraphs.
pub(super) fn read_header(text: &str) -> String {
    let mut lines = Vec::new();
    for piece in pieces(text) {
        match piece {
            Piece::Blank => lines.push(""),
            Piece::Line(line) => lines.push(line),
            Piece::Comment(inside) => lines.extend(inside),
        }
    }
    lines.dedup_by(|next, line| next.is_empty() && line.is_empty());
    while lines.pop_if(|last| last.is_empty() || *last == END_OF_HEADER).is_some() {}
    lines.join("\n").trim_start_matches('\n').to_owned()
}

/// What is written about one board, as slices of its file.
#[derive(Default)]
pub(super) struct Notes<'a> {
    header: Arc<str>,
    /// The value of `Title:`.
    pub(super) title: Option<&'a str>,
    /// A `Title:` line at the top of a file with one board.
    top_title: Option<&'a str>,
    /// The lines of the heading that name the level: its number, its name, or both.
    bare_title: Vec<&'a str>,
    pub(super) lines: Vec<&'a str>,
    /// The notes that give the stones weights, goals or colours.
    pub(super) rules: Vec<(stones::Key, &'a str)>,
    plans: Vec<SavedPlan>,
    /// The line that the first of the plans starts with, unless that is just moves.
    pub(super) first_plan_title: Option<&'a str>,
}

impl<'a> Notes<'a> {
    pub(super) fn under(header: Arc<str>) -> Self {
        Self { header, ..Self::default() }
    }

    /// Reads the top of a file with one board. A title there is kept as a note, until no other turns up.
    pub(super) fn read_top(&mut self, text: &'a str) {
        for piece in pieces(text) {
            match piece {
                Piece::Blank => {}
                Piece::Comment(inside) => self.lines.extend(inside),
                Piece::Line(line) if value_of(line, "title").is_some() => {
                    self.top_title.get_or_insert(line);
                    self.lines.push(line);
                }
                Piece::Line(line) if self.read_key(line) => {}
                Piece::Line(line) => self.lines.push(line),
            }
        }
    }

    pub(super) fn read_heading(&mut self, text: &'a str) {
        let is_one_line = text.trim().lines().count() == 1;
        for piece in pieces(text) {
            match piece {
                Piece::Blank => {}
                Piece::Comment(inside) => self.lines.extend(inside),
                Piece::Line(line) if self.read_key(line) => {}
                Piece::Line(line) => {
                    let is_wanted = match self.bare_title[..] {
                        [] => true,
                        [first] => is_number(first) && !is_number(line),
                        _ => false,
                    };
                    let is_name = if is_one_line {
                        value_of(line, "author").is_none() && !bare(line).is_empty()
                    } else {
                        !is_key_and_value(bare(line)) && line.contains(char::is_alphanumeric)
                    };
                    if is_wanted && is_name {
                        self.bare_title.push(bare(line));
                    } else {
                        self.lines.push(line);
                    }
                }
            }
        }
    }

    /// Reads the notes and saved plans below the board. The lines right under a plan are its own notes.
    pub(super) fn read_below(&mut self, text: &'a str) {
        let mut pieces = pieces(text).peekable();
        // `starts` is true at the top, after a blank line and after moves: where SOK lets any line be a title.
        let (mut starts, mut under_plan) = (true, false);
        while let Some(piece) = pieces.next() {
            let could_be_title = std::mem::take(&mut starts);
            let line = match piece {
                Piece::Line(line) => line,
                Piece::Blank => {
                    (starts, under_plan) = (true, false);
                    continue;
                }
                Piece::Comment(inside) => {
                    for line in inside {
                        self.keep(line, under_plan);
                    }
                    continue;
                }
            };
            let mut plan = if is_plan(line) { Some(("Solution", line)) } else { inline_plan(line) };
            if plan.is_none() && self.read_key(line) {
                continue;
            }
            // A line that touches the moves is their title, unless it is a note. Across a gap it takes more.
            let is_note = is_key_and_value(line) && !(could_be_title && value_of(line, "author").is_none());
            let reaches_far = names_a_plan(line) || could_be_title && !is_key_and_value(line);
            if plan.is_none() && (reaches_far || !is_note) {
                while reaches_far && pieces.next_if(|next| matches!(next, Piece::Blank)).is_some() {
                    starts = true;
                }
                if let Some(Piece::Line(moves)) =
                    pieces.next_if(|next| matches!(next, Piece::Line(next) if is_plan(next)))
                {
                    plan = Some((line, moves));
                }
            }
            let Some((name, moves)) = plan else {
                self.keep(line, under_plan);
                under_plan &= !starts;
                continue;
            };
            let mut plan = SavedPlan::new(name.trim_end_matches(':'), moves);
            while let Some(Piece::Line(more)) =
                pieces.next_if(|next| matches!(next, Piece::Line(next) if continues_plan(next)))
            {
                plan.moves.extend(["\n", more]);
            }
            if self.plans.is_empty() && !is_plan(line) {
                self.first_plan_title = Some(line);
            }
            self.plans.push(plan);
            (starts, under_plan) = (true, true);
        }
    }

    fn keep(&mut self, line: &'a str, under_plan: bool) {
        match self.plans.last_mut().filter(|_| under_plan) {
            Some(plan) => plan.notes.push(line.to_owned()),
            None => self.lines.push(line),
        }
    }

    /// Takes a line that has a meaning for the level, and says whether it was one.
    fn read_key(&mut self, line: &'a str) -> bool {
        if let Some(title) = value_of(line, "title").filter(|_| self.title.is_none()) {
            self.title = Some(title).filter(|title| !title.is_empty());
        } else if let Some(rule) = stones::rule_in(line) {
            self.rules.push(rule);
        } else {
            return false;
        }
        true
    }

    /// Forgets a line that has turned out to be data. If it was the title, the first line above it takes over.
    pub(super) fn remove(&mut self, line: &str) {
        let (is_the_line, had_title) = (|text: &&str| std::ptr::eq(*text, line), !self.bare_title.is_empty());
        self.lines.retain(|text| !is_the_line(text));
        self.bare_title.retain(|text| !is_the_line(text));
        let is_above = |first: &&str| first.as_ptr() < line.as_ptr() && value_of(first, "title").is_none();
        if had_title && self.bare_title.is_empty() && self.lines.first().is_some_and(is_above) {
            self.bare_title.push(self.lines.remove(0));
        }
    }

    pub(super) fn attach(self, entry: Entry) -> Entry {
        let mut notes: Vec<_> = self.lines.into_iter().map(str::to_owned).collect();
        let above = Some(self.bare_title.join(" ")).filter(|above| !above.is_empty());
        let title = match (self.title, above) {
            (Some(named), above) => {
                notes.splice(..0, above.filter(|above| above != named && above != bare(named)));
                Some(named.to_owned())
            }
            (None, Some(above)) => Some(above),
            (None, None) => self.top_title.and_then(|line| {
                notes.retain(|note| note != line);
                value_of(line, "title").filter(|title| !title.is_empty()).map(str::to_owned)
            }),
        };
        Entry { title, notes, plans: self.plans, header: self.header, ..entry }
    }
}

/// A line without its margin. The fence of a Markdown block counts as blank.
pub(super) fn content(line: &str) -> &str {
    let line = split_margin(line).1.trim();
    if line.starts_with("```") || line.starts_with("~~~") { &line[..0] } else { line }
}

/// Whether a trimmed line is a note such as `Author: Someone`.
pub(super) fn is_key_and_value(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        key.starts_with(char::is_alphabetic)
            && key.chars().all(|symbol| symbol.is_alphabetic() || " -_".contains(symbol))
            && !value.is_empty()
    })
}

/// Whether a line says that moves follow.
pub(super) fn names_a_plan(line: &str) -> bool {
    let name = line.split(':').next().unwrap_or(line).to_ascii_lowercase();
    name == "sol"
        || !is_remark(line) && ["solution", "save", "snapshot"].iter().any(|word| name.contains(word))
}

/// A heading and its moves on one line.
pub(super) fn inline_plan(line: &str) -> Option<(&str, &str)> {
    if line.starts_with(EMPTY_SOLUTION) {
        return Some((line, ""));
    }
    line.rsplit_once(':')
        .map(|(name, moves)| (name, moves.trim()))
        .filter(|&(name, moves)| is_plan(moves) && names_a_plan(name))
}

/// Whether a trimmed line is made of the moves of any puzzle.
pub(super) fn is_plan(line: &str) -> bool {
    continues_plan(line) && line.contains(char::is_alphabetic)
}

pub(super) fn continues_plan(line: &str) -> bool {
    line.bytes().all(|byte| b"lurdLURD()[]* ".contains(&byte) || byte.is_ascii_digit())
        || line
            .split_whitespace()
            .all(|word| word == "." || split_move(word.trim_end_matches(['.', ','])).is_some())
}
