//! The native form: one level in TOML.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::board::{self, Row};
use super::dialects::{PACMAN, XSB};
use super::legend::Legend;
use super::rows::{split_margin, uncommented};
use super::stones::Stones;
use super::{Drafts, Entry, only};
use crate::source::{Source, SourceError, nearest};

const KEYS: [&str; 5] = ["title", "notes", "weights", "allowed", "board"];

/// Numbers are kept as they are spelled, and checked like those of any other format.
type Numbers = Vec<Spanned<IgnoredAny>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Typed {
    title: Option<String>,
    notes: Option<String>,
    weights: Option<Spanned<Numbers>>,
    allowed: Option<Spanned<Vec<Numbers>>>,
    board: Spanned<String>,
}

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let text = source.text();
    // The first test is only a quick way to rule out most other files.
    (text.contains('=') && uncommented(text).any(is_assignment)).then(|| only(source, || read(source)))
}

/// Whether a line gives a key of a level a string or an array, or opens a string of several lines.
fn is_assignment(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, value)| {
        let (key, value) = (key.trim().trim_matches(['"', '\'']), value.trim());
        ["board", "weights", "allowed"].contains(&key) && value.starts_with(['"', '\'', '['])
            || key.chars().all(char::is_alphabetic) && ["\"\"\"", "'''"].contains(&value)
    })
}

fn read(source: &Source) -> Result<Entry, SourceError> {
    let text = source.text();
    let typed: Typed = toml::from_str(text).map_err(|error| explain(source, &error))?;
    let (squares, written) = (typed.board.get_ref(), &text[typed.board.span()]);
    let dialect = if squares.contains('#') || !squares.contains('%') { &XSB } else { &PACMAN };
    let mut entry =
        board::read(source, written, &rows(squares, written), Legend::new(dialect, source.symbols()))?;
    let spelled = |number: &Spanned<IgnoredAny>| &text[number.span()];
    if let Some(weights) = &typed.weights {
        let place = &text[weights.span()];
        Stones::of(source, &mut entry, place)?.weigh(place, weights.get_ref().iter().map(spelled))?;
    }
    if let Some(allowed) = &typed.allowed {
        let (place, lists) = (&text[allowed.span()], allowed.get_ref().iter());
        Stones::of(source, &mut entry, place)?.allow(place, lists.map(|list| list.iter().map(spelled)))?;
    }
    let notes = typed.notes.unwrap_or_default().lines().map(|line| line.trim_end().to_owned()).collect();
    Ok(Entry { title: typed.title.filter(|title| !title.trim().is_empty()), notes, ..entry })
}

/// The rows of the decoded string, each traced to where it is written unless escapes hide that.
fn rows<'a>(squares: &'a str, mut written: &'a str) -> Vec<Row<'a>> {
    let lines = || squares.trim_end().lines().skip_while(|line| line.trim().is_empty());
    let margin = split_margin(lines().next().unwrap_or_default()).0;
    let row = |line: &'a str| {
        let squares = line.strip_prefix(margin).unwrap_or(line).trim_end();
        let Some(at) = written.find(squares) else { return Row { squares: squares.into(), origin: written } };
        let origin = &written[at..];
        written = &origin[squares.len()..];
        Row { squares: squares.into(), origin }
    };
    lines().take(board::MAX_SIDE + 1).map(row).collect()
}

fn explain(source: &Source, error: &toml::de::Error) -> SourceError {
    let span = error.span().unwrap_or_default();
    let cause = match source.text().get(span.clone()) {
        Some(key) if error.message().starts_with("unknown field") => match nearest(key, KEYS) {
            Some(meant) => format!("unknown key `{key}`; did you mean `{meant}`?"),
            None => format!("unknown key `{key}`; a level has {}", KEYS.join(", ")),
        },
        _ if error.message().contains("recursion") => "the TOML nests past the limit of 80".to_owned(),
        _ => format!("bad level in TOML: {}", error.message()),
    };
    source.error_at(span.start, cause)
}
