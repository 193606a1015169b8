//! `rh.txt`: boards between two markers, and after them the game's own plans.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::squares::read_string;
use crate::formats::notes::is_plan;
use crate::formats::rows::{uncommented, value_of};
use crate::formats::{Drafts, Entry, Excerpt, SavedPlan, draft, no_level, offset_of, unless_empty};
use crate::source::Source;

const START: &str = "--- RH-input ---";
const END: &str = "--- end RH-input ---";

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let (_, rest) = split_at_line(source.text(), START)?;
    let (boards, appendix) = split_at_line(rest, END).unwrap_or((rest, ""));
    let mut problems = problems(appendix);
    let lines = boards.lines().filter(|line| !line.trim().is_empty() && !line.trim().starts_with('#'));
    let drafts = unless_empty(lines.zip(1..).map(move |(line, number)| {
        let Problem { title, moves } = problems.remove(&number).unwrap_or_default();
        let excerpt = Excerpt::rows(Arc::default(), title.map(str::to_owned), vec![line.into()]);
        draft(excerpt, move || {
            let plans = moves.map(|moves| SavedPlan::new("Solution", &moves)).into_iter().collect();
            Ok(Entry { title: title.map(str::to_owned), plans, ..read_string(source, line, None)? })
        })
    }));
    drafts.or_else(|| Some(no_level(source.error_in(boards, "no level stands between the markers"))))
}

/// The text before and after the first line that is just `marker`.
fn split_at_line<'a>(text: &'a str, marker: &str) -> Option<(&'a str, &'a str)> {
    // The first test is only a quick way to rule out most other files.
    let line = text.contains(marker).then(|| uncommented(text).find(|line| line.trim() == marker))??;
    let at = offset_of(line, text);
    Some((&text[..at], &text[at + line.len()..]))
}

#[derive(Default)]
struct Problem<'a> {
    title: Option<&'a str>,
    moves: Option<String>,
}

/// The `Sol:` entries by level: that of the `Problem N` above, or else the next.
fn problems(appendix: &str) -> BTreeMap<usize, Problem<'_>> {
    let (mut problems, mut number) = (BTreeMap::<usize, Problem>::new(), 1_usize);
    let mut lines = appendix.lines().map(str::trim).peekable();
    while let Some(line) = lines.next() {
        let heading =
            line.strip_prefix("Problem ").and_then(|rest| rest.split_whitespace().next()?.parse().ok());
        if let Some(heading) = heading {
            number = heading;
            problems.entry(number).or_default().title = Some(line);
        } else if let Some(first) = value_of(line, "sol") {
            let mut moves = first.to_owned();
            while let Some(more) =
                lines.next_if(|more| !moves.ends_with('.') && (more.is_empty() || is_plan(more)))
            {
                moves.extend([" ", more]);
            }
            problems.entry(number).or_default().moves = Some(moves.trim_end_matches(['.', ' ']).to_owned());
            number = number.saturating_add(1);
        }
    }
    problems
}
