//! The text between boards: titles, notes and saved plans.

use std::ops::Range;

use super::rows::{comment_length, ends_comment, is_remark, split_margin, value_of};
use super::{Entry, SavedPlan, stones};
use crate::rush_hour::split_move;

/// The heading of an empty plan, which has no line of moves to be recognised by.
pub(super) const EMPTY_SOLUTION: &str = "Solution (0 moves";

/// No title made of the letters of a plan, such as `Dull` or `Rudd`, is longer than this.
const LONGEST_WORD: usize = 12;

/// A board and the text on each side of it.
#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    pub(super) above: &'a str,
    pub(super) board: &'a str,
    pub(super) below: &'a str,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
}

/// Cuts `text` at the boards that `find_board` finds, one after another.
pub(super) fn sections(
    text: &str,
    find_board: impl Fn(&str) -> Option<Range<usize>>,
) -> impl Iterator<Item = Section<'_>> {
    let (mut rest, mut next, mut is_first) = (text, find_board(text), true);
    std::iter::from_fn(move || {
        let found = next.take()?;
        let (above, board) = (&rest[..found.start], &rest[found.clone()]);
        rest = &rest[found.end..];
        next = find_board(rest);
        let below = &rest[..next.as_ref().map_or(rest.len(), |next| next.start)];
        Some(Section {
            above,
            board,
            below,
            is_first: std::mem::take(&mut is_first),
            is_last: next.is_none(),
        })
    })
}

impl<'a> Section<'a> {
    pub(super) fn is_alone(&self) -> bool {
        self.is_first && self.is_last
    }

    /// What is written about the board. The top of a collection is about all its boards, and is left out.
    pub(super) fn notes(&self) -> Notes<'a> {
        let (header, title) = split_title(self.above, self.is_first);
        let mut notes = Notes::default();
        if self.is_alone() {
            notes.read(header, false);
        }
        let collection_title = notes.title.take();
        notes.read(if self.is_last { self.below } else { split_title(self.below, false).0 }, true);
        if let (Some(named), Some(bare)) = (notes.title, title)
            && named != bare
        {
            notes.lines.insert(0, bare);
        }
        notes.title = notes.title.or(title).or(collection_title);
        notes
    }
}

/// What is written about one board, as slices of its file.
#[derive(Default)]
pub(super) struct Notes<'a> {
    pub(super) title: Option<&'a str>,
    pub(super) lines: Vec<&'a str>,
    /// The notes that give the stones weights, goals or colours.
    pub(super) rules: Vec<(stones::Key, &'a str)>,
    plans: Vec<SavedPlan>,
}

impl<'a> Notes<'a> {
    fn read(&mut self, mut text: &'a str, with_plans: bool) {
        let (mut heading, mut in_plan) = (None, false);
        while let Some(line) = text.split_inclusive('\n').next() {
            if let Some(length) = comment_length(text) {
                let first = value_of(line, "comment").filter(|first| !first.is_empty());
                let inside = text[line.len()..length].lines().filter(|line| !ends_comment(line));
                self.lines.extend(first.into_iter().chain(inside.map(str::trim_end)));
                (text, heading, in_plan) = (&text[length..], None, false);
                continue;
            }
            text = &text[line.len()..];
            let line = content(line);
            if line.is_empty() {
                in_plan = false;
            } else if let Some(plan) = self.plans.last_mut().filter(|_| in_plan && continues_plan(line)) {
                plan.moves.extend(["\n", line]);
            } else if with_plans && is_plan(line) {
                let name = heading.take().and_then(|_| self.lines.pop()).unwrap_or("Solution");
                in_plan = self.save(name, line);
            } else if let Some((name, moves)) = inline_plan(line).filter(|_| with_plans) {
                (heading, in_plan) = (None, self.save(name, moves));
            } else {
                let is_note = self.read_note(line);
                (heading, in_plan) = (Some(line).filter(|line| is_note && is_heading(line)), false);
            }
        }
    }

    fn save(&mut self, name: &str, moves: &str) -> bool {
        self.plans.push(SavedPlan { name: name.trim_end_matches(':').to_owned(), moves: moves.to_owned() });
        true
    }

    /// Returns whether the line is an ordinary note.
    fn read_note(&mut self, line: &'a str) -> bool {
        if let Some(title) = value_of(line, "title").filter(|_| self.title.is_none()) {
            self.title = Some(title).filter(|title| !title.is_empty());
        } else if let Some(rule) = stones::rule_in(line) {
            self.rules.push(rule);
        } else if !line.starts_with("::") {
            self.lines.push(line);
            return true;
        }
        false
    }

    pub(super) fn attach(self, entry: Entry) -> Entry {
        let notes = self.lines.into_iter().map(str::to_owned).collect();
        Entry { title: self.title.map(str::to_owned), notes, plans: self.plans, ..entry }
    }
}

/// A line without its margin. The fence of a Markdown block counts as blank.
pub(super) fn content(line: &str) -> &str {
    let line = split_margin(line).1.trim();
    if line.starts_with("```") || line.starts_with("~~~") { &line[..0] } else { line }
}

/// The text above a board without its bare title, and that title.
fn split_title(above: &str, is_first: bool) -> (&str, Option<&str>) {
    let mut start = above.len();
    let mut lines = above.split_inclusive('\n').rev().inspect(|line| start -= line.len()).map(content);
    let Some((gap, last)) = lines.by_ref().enumerate().find(|(_, line)| !line.is_empty()) else {
        return (above, None);
    };
    let mut earlier = above[..start].lines().rev().map(content).peekable();
    let stands_apart = earlier.peek().map_or(is_first, |line| line.is_empty());
    let is_headed = earlier.find(|line| !line.is_empty()).is_some_and(is_heading);
    let is_moves = !is_first && is_plan(last) && (!stands_apart || is_headed || last.len() > LONGEST_WORD);
    let is_note =
        ["title", "author", "comment", "collection"].iter().any(|key| value_of(last, key).is_some())
            || stones::rule_in(last).is_some()
            || inline_plan(last).is_some()
            || ends_comment(last)
            || last.starts_with("::");
    let title = last.trim_start_matches(';').trim_start();
    if is_moves || is_note || title.is_empty() || !(stands_apart || gap == 0 || is_first) {
        return (above, None);
    }
    (&above[..start], Some(title))
}

fn is_heading(line: &str) -> bool {
    let name = line.split(':').next().unwrap_or(line).to_ascii_lowercase();
    name == "sol"
        || !is_remark(line) && ["solution", "save", "snapshot"].iter().any(|word| name.contains(word))
}

/// A heading and its moves on one line.
fn inline_plan(line: &str) -> Option<(&str, &str)> {
    if line.starts_with(EMPTY_SOLUTION) {
        return Some((line, ""));
    }
    line.rsplit_once(':')
        .map(|(name, moves)| (name, moves.trim()))
        .filter(|&(name, moves)| is_plan(moves) && is_heading(name))
}

/// Whether a trimmed line is made of the moves of any puzzle.
pub(super) fn is_plan(line: &str) -> bool {
    continues_plan(line) && line.contains(char::is_alphabetic)
}

fn continues_plan(line: &str) -> bool {
    line.bytes().all(|byte| b"lurdLURD()[]* ".contains(&byte) || byte.is_ascii_digit())
        || line
            .split_whitespace()
            .all(|word| word == "." || split_move(word.trim_end_matches(['.', ','])).is_some())
}
