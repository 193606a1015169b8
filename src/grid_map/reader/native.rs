//! One level in TOML, with a cost for each terrain.

use std::collections::BTreeMap;
use std::sync::Arc;

use anystar::formats::Entry;
use anystar::grid::Point;
use anystar::source::{Source, SourceError};
use serde::Deserialize;
use toml::Spanned;

use super::super::model::{Level, MAX_COST, MAX_SIDE, Map, Terrain};
use super::{asks_for_diagonals, map_file};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Typed {
    title: Option<String>,
    start: Spanned<Vec<usize>>,
    goal: Spanned<Vec<usize>>,
    neighbours: Option<Spanned<u8>>,
    #[serde(default)]
    costs: BTreeMap<Spanned<String>, Spanned<toml::Value>>,
    terrain: Option<Spanned<String>>,
    map: Option<Spanned<String>>,
}

/// Whether a line gives `terrain` or `map` a string, and another gives `start` or `goal` a list.
pub(super) fn is_one(text: &str) -> bool {
    let assigns = |keys: [&str; 2], opening: &[char]| {
        let mut pairs = text.lines().filter_map(|line| line.split_once('='));
        pairs.any(|(key, value)| keys.contains(&key.trim()) && value.trim().starts_with(opening))
    };
    text.contains('=') && assigns(["terrain", "map"], &['"', '\'']) && assigns(["start", "goal"], &['['])
}

fn place<'a, T>(source: &'a Source, value: &Spanned<T>) -> &'a str {
    &source.text()[value.span()]
}

pub(super) fn read(source: &Source) -> Result<Entry, SourceError> {
    let typed: Typed = toml::from_str(source.text()).map_err(|error| {
        source.error_in(&source.text()[error.span().map_or(0, |span| span.start)..], error.message())
    })?;
    let has_diagonals = match &typed.neighbours {
        Some(count) if ![4, 8].contains(count.get_ref()) => {
            return Err(source.error_in(place(source, count), "a square has 4 or 8 neighbours"));
        }
        count => {
            asks_for_diagonals(source)?.unwrap_or(count.as_ref().is_none_or(|count| *count.get_ref() == 8))
        }
    };
    let point = |end: &Spanned<Vec<usize>>| match end.get_ref()[..] {
        [x, y] => Ok(Point::new(x, y)),
        _ => Err(source.error_in(place(source, end), "a square is [x, y], counted from 0 at the top left")),
    };
    let level =
        Level::new(Arc::new(map(source, &typed)?), point(&typed.start)?, point(&typed.goal)?, has_diagonals);
    let level = level.map_err(|(which, cause)| {
        source.error_in(place(source, [&typed.start, &typed.goal][which]), cause)
    })?;
    let mut entry = Entry::from(anystar::formats::Level::from(level));
    let priced_water =
        typed.costs.iter().find(|(key, cost)| key.get_ref() == "W" && cost.get_ref().is_integer());
    entry.warnings.extend(priced_water.map(|(key, _)| {
        let cause = "W is water, which no step enters from land at any cost; for a ford, use another symbol";
        source.error_in(place(source, key), cause)
    }));
    entry.title = typed.title;
    Ok(entry)
}

fn terrain(source: &Source, typed: &Typed) -> Result<Terrain, SourceError> {
    let mut terrain = Terrain::default();
    for (key, cost) in &typed.costs {
        let &[symbol @ b'!'..=b'~'] = key.get_ref().as_bytes() else {
            return Err(source.error_in(place(source, key), "a terrain is one ASCII letter, digit or sign"));
        };
        let whole = cost.get_ref().as_integer().and_then(|cost| u32::try_from(cost).ok());
        let cause = format!("the cost of a terrain is a whole number from 1 to {MAX_COST}, or \"wall\"");
        terrain.0[usize::from(symbol)] = Some(match whole {
            Some(cost @ 1..=MAX_COST) => cost,
            _ if cost.get_ref().as_str() == Some("wall") => 0,
            _ => return Err(source.error_in(place(source, cost), cause)),
        });
    }
    Ok(terrain)
}

/// The rows of a drawing, without the margin that all of them have. An empty one between two others stays, and is a fault.
fn rows(text: &str) -> Vec<&str> {
    let lines: Vec<_> = text.trim_end().lines().map(str::trim_end).skip_while(|row| row.is_empty()).collect();
    let indents =
        lines.iter().filter(|row| !row.is_empty()).map(|row| row.len() - row.trim_ascii_start().len());
    let margin = indents.min().unwrap_or(0);
    lines.iter().map(|row| &row[margin.min(row.len())..]).collect()
}

fn map(source: &Source, typed: &Typed) -> Result<Map, SourceError> {
    let terrain = terrain(source, typed)?;
    let drawn = match (&typed.terrain, &typed.map) {
        (Some(drawn), None) => drawn,
        (None, Some(name)) => return map_file::open(source, name.get_ref(), place(source, name), terrain),
        _ => return Err(source.error_in(source.text(), "a level has either `terrain` or `map`")),
    };
    // Without escapes the rows stand in the file as they are, and an error can point into them.
    let (written, text) = (place(source, drawn), drawn.get_ref().as_str());
    let in_file = written.find(text).map(|at| &written[at..at + text.len()]);
    let rows = rows(in_file.unwrap_or(text));
    let width = rows.first().map_or(0, |row| row.chars().count());
    if !(1..=MAX_SIDE).contains(&width.max(rows.len())) {
        return Err(source.error_in(
            written,
            format!("the terrain has from 1x1 squares to the limit of {MAX_SIDE}x{MAX_SIDE}"),
        ));
    }
    map_file::from_rows(&rows, width, terrain)
        .map_err(|(at, cause)| source.error_in(in_file.map_or(written, |_| at), cause))
}
