//! CSV: a row for each car, with the board's size in the file's name.

use std::path::Path;

use super::axes::{Axes, Table};
use super::red::LONGEST_LABEL;
use super::{is_a_note, is_horizontal, number};
use crate::formats::rows::uncommented;
use crate::formats::{Drafts, Entry, offset_of, only};
use crate::grid::Point;
use crate::rush_hour::Car;
use crate::source::{Source, SourceError};

const COLUMNS: [&str; 5] = ["car", "orientation", "col", "row", "length"];
/// The columns of a file that counts from the bottom. One field may hold both `x,y`.
const XY_COLUMNS: [&str; 5] = ["car", "orientation", "x", "y", "length"];

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let mut lines = uncommented(source.text()).filter(|line| !is_comment(line));
    let header =
        lines.by_ref().take(20).find(|line| is_header(line)).filter(|header| !is_a_note(source, header))?;
    Some(only(source, move || read(source, header, records(source.text(), lines))))
}

pub(super) fn is_header(line: &str) -> bool {
    COLUMNS.iter().filter(|name| column(line, name).is_some()).count() >= 3
}

/// A line that starts with `;` is an empty first field, unless a blank follows.
fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("; ") || line.starts_with("::")
}

/// Joins the lines of `text` that a quoted field spans.
fn records<'a>(
    text: &'a str,
    mut lines: impl Iterator<Item = &'a str> + Clone,
) -> impl Iterator<Item = &'a str> {
    let has_odd_quotes = |line: &str| line.matches('"').count() % 2 == 1;
    std::iter::from_fn(move || {
        let first = lines.next()?;
        if !has_odd_quotes(first) {
            return Some(first);
        }
        // A quote that is never closed is an inch sign or the like, and must not swallow the cars below.
        let last = lines.clone().find(|line| has_odd_quotes(line)).filter(|_| opens_a_field(first));
        let Some(last) = last else { return Some(first) };
        lines.find(|line| has_odd_quotes(line));
        Some(&text[offset_of(first, text)..offset_of(last, text) + last.len()])
    })
}

/// Whether any field of a line starts with a quote.
fn opens_a_field(line: &str) -> bool {
    line.starts_with('"') || [",\"", ";\"", "\t\""].iter().any(|start| line.contains(start))
}

/// No field that is used can hold a quote, so each is a slice that errors can point at.
pub(in crate::formats) fn fields(line: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |symbol: char| {
        is_quoted ^= symbol == '"';
        !is_quoted && ",;\t|".contains(symbol)
    };
    line.split(is_separator)
        .map(|field| field.trim_matches(|symbol: char| symbol.is_whitespace() || "\"'".contains(symbol)))
}

pub(in crate::formats) fn column(header: &str, name: &str) -> Option<usize> {
    fields(header).position(|field| field.eq_ignore_ascii_case(name))
}

/// The fields of a line, with one such as `"4,3"` or `"x,y"` taken as two.
fn fields_and_pairs(line: &str) -> impl Iterator<Item = &str> {
    let is_coordinate = |word: &str| {
        word.parse::<f64>().is_ok() || ["x", "y"].iter().any(|axis| word.eq_ignore_ascii_case(axis))
    };
    fields(line).flat_map(move |field| {
        let field = field.trim_matches(['(', ')']);
        let pair = field.split_once([',', ';']).map(|(x, y)| (x.trim(), y.trim()));
        match pair.filter(|&(x, y)| is_coordinate(x) && is_coordinate(y)) {
            Some((x, y)) => [Some(x), Some(y)],
            None => [Some(field), None],
        }
        .into_iter()
        .flatten()
    })
}

fn read<'a>(
    source: &'a Source,
    header: &'a str,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Entry, SourceError> {
    let names_y = fields_and_pairs(header).any(|field| field.eq_ignore_ascii_case("y"));
    let (axes, names) = if names_y && column(header, "row").is_none() {
        (Axes::FromTheBottom, XY_COLUMNS)
    } else {
        (Axes::FromTheTop, COLUMNS)
    };
    let split = |line: &'a str| -> Vec<_> {
        if axes == Axes::FromTheTop { fields(line).collect() } else { fields_and_pairs(line).collect() }
    };
    let mut columns = [0; COLUMNS.len()];
    for (index, name) in columns.iter_mut().zip(names) {
        let found = split(header).iter().position(|field| field.eq_ignore_ascii_case(name));
        *index = found.ok_or_else(|| source.error_in(header, format!("the column `{name}` is missing")))?;
    }
    let mut cars = Vec::new();
    // More cars than this cannot fit, and parking them says so.
    for line in lines.filter(|line| fields(line).any(|field| !field.is_empty())).take(256) {
        let fields = split(line);
        let [Some(label), Some(orientation), Some(x), Some(y), Some(length)] =
            columns.map(|index| fields.get(index).copied())
        else {
            return Err(source.error_in(line, format!("a car needs the fields {}", names.join(","))));
        };
        let is_name =
            label.len() <= LONGEST_LABEL && label.starts_with(|symbol: char| symbol.is_ascii_alphabetic());
        if !is_name
            || !label.chars().all(|symbol| symbol.is_ascii_alphabetic())
            || ["o", "x"].contains(&label)
        {
            let cause = format!(
                "car `{label:.30}` needs a label of 1 to {LONGEST_LABEL} letters, other than o and x"
            );
            return Err(source.error_in(label, cause));
        }
        let at = Point::new(number(source, x, "column")?, number(source, y, "row")?);
        let (horizontal, length) = (is_horizontal(source, orientation)?, number(source, length, "length")?);
        cars.push((Car { label: label.to_owned(), at, length, horizontal }, line));
    }
    let zero = cars.iter().find(|(car, _)| car.at.x == 0 || car.at.y == 0).map(|&(_, line)| line);
    if zero.is_none() {
        for (car, _) in &mut cars {
            car.at = Point::new(car.at.x - 1, car.at.y - 1);
        }
    }
    let is_row_first = axes == Axes::FromTheTop && columns[3] < columns[2];
    let table = Table { source, header, cars, size: size_in_name(source.name()), is_row_first };
    let mut lot = table.park(axes)?;
    let (extent, size) = (table.extent(axes), lot.height);
    // Counted from 0, the red car would be in the usual row, and every car would still fit.
    let row_from_zero =
        |red: &Car| if axes == Axes::FromTheTop { red.at.y + 1 } else { red.at.y.wrapping_sub(1) };
    let may_count_from_zero =
        extent < size && lot.car("X").is_some_and(|red| row_from_zero(red) == (size - 1) / 2);
    match zero {
        Some(line) => {
            lot.warn(line, "rows and columns are counted from 0, not from 1, since this car has a 0");
        }
        None if may_count_from_zero => {
            lot.warn(header, "rows and columns are counted from 1, but may be meant from 0");
        }
        None => {}
    }
    lot.finish(None)
}

/// The 9 of `Rushhour9x9_4.csv`.
fn size_in_name(path: &str) -> Option<usize> {
    let name = Path::new(path).file_name()?.to_str()?;
    name.match_indices(['x', 'X']).find_map(|(at, _)| {
        let is_other = |symbol: char| !symbol.is_ascii_digit();
        let (before, after) = (name[..at].rsplit(is_other).next()?, name[at + 1..].split(is_other).next()?);
        before.parse().ok().filter(|_| before == after)
    })
}
