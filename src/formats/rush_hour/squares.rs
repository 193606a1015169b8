//! A board drawn square by square: as one string, or as rows.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Lot, MAX_SIZE, TOO_LARGE, is_count};
use crate::formats::notes::{content, sections};
use crate::formats::rows::{comment_length, is_remark};
use crate::formats::{Drafts, Entry, draft, unless_empty};
use crate::grid::Point;
use crate::rush_hour::Car;
use crate::source::{Source, SourceError};

/// Anything longer is a whole board in one string.
const LONGEST_ROW: usize = MAX_SIZE;

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    unless_empty(sections(source.text(), find_board).map(move |section| {
        draft(move || {
            let entry = match section.board.lines().nth(1) {
                None => read_string(source, section.board),
                Some(_) => read_rows(source, section.board),
            };
            Ok(section.notes().attach(entry?))
        })
    }))
}

pub(super) fn find_board(text: &str) -> Option<Range<usize>> {
    let mut at = 0;
    while let Some(line) = text[at..].split_inclusive('\n').next() {
        let rest = &text[at..];
        let rows = || rows_length(rest);
        let string = string_in(line)
            .filter(|string| is_drawing(string) && (string.len() >= LONGEST_ROW || has_red_car(string)));
        let length = match string {
            Some(string) if string.len() > LONGEST_ROW => Some(line.len()),
            Some(string) if [9, 16].contains(&string.len()) => rows().or(Some(line.len())),
            _ => rows(),
        };
        if let Some(length) = length {
            return Some(at..at + length);
        }
        at += comment_length(rest).unwrap_or(line.len());
    }
    None
}

/// The one word on a line that is not a number, such as a move count.
fn string_in(line: &str) -> Option<&str> {
    let words = content(line).split(|symbol: char| symbol.is_whitespace() || symbol == ',');
    let mut others = words.filter(|word| !word.is_empty() && !is_count(word));
    others.next().filter(|word| !word.ends_with(':') && others.next().is_none() && !is_remark(content(line)))
}

/// Whether text is mostly empty squares, capitals and doubled letters, as words are not.
fn is_drawing(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_doubled =
        |at: usize| at > 0 && bytes[at - 1] == bytes[at] || bytes.get(at + 1) == Some(&bytes[at]);
    let is_square = |&at: &usize| {
        matches!(bytes[at], b'A'..=b'Z' | b'.' | b'o' | b'x')
            || bytes[at].is_ascii_lowercase() && is_doubled(at)
    };
    let is_lettered = text.contains(char::is_alphabetic)
        && text.chars().all(|symbol| symbol.is_ascii_alphabetic() || symbol == '.');
    has_red_car(text) && is_lettered
        || text.contains(['.', 'o', 'X'])
            && text.contains(char::is_alphabetic)
            && (0..bytes.len()).filter(is_square).count() * 4 >= bytes.len() * 3
}

fn has_red_car(text: &str) -> bool {
    ["XX", "AA"].iter().any(|red| text.contains(red))
}

/// The squares of a row: its words if it has blanks, and else its characters.
fn squares_of(row: &str) -> Vec<&str> {
    if row.contains(char::is_whitespace) {
        row.split_whitespace().collect()
    } else {
        row.matches(|_| true).collect()
    }
}

/// The number of squares in a line that could be a row.
fn row_width(line: &str) -> Option<usize> {
    let row = content(line);
    if row.len() > 8 * MAX_SIZE || is_remark(row) || row.contains(':') {
        return None;
    }
    let squares = squares_of(row);
    let is_square = |square: &&&str| {
        square.len() <= 3 && square.chars().all(|symbol| symbol.is_ascii_alphabetic() || symbol == '.')
    };
    let good = squares.iter().filter(is_square).count();
    (good >= 3 && good + 1 >= squares.len()).then_some(squares.len())
}

/// The length of the board in rows at the start of `text`, if one is there.
fn rows_length(text: &str) -> Option<usize> {
    let width = row_width(text.lines().next()?).filter(|&width| width <= LONGEST_ROW)?;
    // A line of another width is a title or a note, unless its dots show that it is a bad row.
    let is_row = |line: &&str| {
        row_width(line).is_some_and(|own| own == width || line.contains('.') && own <= 2 * width)
    };
    let mut rows: Vec<_> = text.split_inclusive('\n').take_while(is_row).take(2 * width).collect();
    let is_titled =
        !rows[0].contains('.') && rows.get(1).is_some_and(|second| row_width(second) != Some(width));
    let are_strings = [9, 16].contains(&width)
        && rows.iter().filter(|row| content(row).len() == width && has_red_car(row)).count() * 2 > rows.len();
    if rows.len() == 2 * width {
        rows.truncate(width);
    }
    let drawing: String = rows.iter().flat_map(|row| content(row).split_whitespace()).collect();
    let is_board = rows.len() >= 3 && !is_titled && !are_strings && is_drawing(&drawing);
    is_board.then(|| rows.iter().map(|row| row.len()).sum())
}

/// Reads a line with the whole board in one word.
pub(super) fn read_string(source: &Source, line: &str) -> Result<Entry, SourceError> {
    let string = string_in(line).ok_or_else(|| source.error_in(line, "this is not a board in one string"))?;
    let count = string.chars().count();
    let size = count.isqrt();
    if size > MAX_SIZE {
        return Err(source.error_in(string, TOO_LARGE));
    } else if size * size != count {
        let cause =
            format!("{count} squares make no square board, and as a row they pass the limit of 16x16");
        return Err(source.error_in(string, cause));
    }
    fill(source, string, size, &squares_of(string))
}

fn read_rows(source: &Source, lines: &str) -> Result<Entry, SourceError> {
    let size = lines.lines().count();
    let mut squares = Vec::new();
    for row in lines.lines().map(content) {
        let own = squares_of(row);
        if own.len() != size {
            let cause = format!(
                "the board is not square: it has {size} rows, and this one has {} squares",
                own.len()
            );
            return Err(source.error_in(row, cause));
        }
        squares.extend(own);
    }
    fill(source, lines, size, &squares)
}

fn fill<'a>(
    source: &'a Source,
    place: &'a str,
    size: usize,
    squares: &[&'a str],
) -> Result<Entry, SourceError> {
    let mut lot = Lot::new(source, place, size)?;
    let mut bodies = BTreeMap::<&str, Vec<Point>>::new();
    for (index, &square) in squares.iter().enumerate() {
        let point = Point::new(index % size, index / size);
        match square {
            "." | "o" => {}
            "x" => lot.walls.push(point),
            _ if square.chars().all(|symbol| symbol.is_ascii_alphabetic()) => {
                bodies.entry(square).or_default().push(point);
            }
            _ => {
                return Err(
                    source.error_in(square, format!("`{square}` is not a car, a wall (x) or empty (. or o)"))
                );
            }
        }
    }
    for (label, body) in bodies {
        let horizontal = body.get(1).is_some_and(|second| second.y == body[0].y);
        let car = Car { label: label.to_owned(), at: body[0], length: body.len(), horizontal };
        if let Some((stray, _)) = body.iter().zip(car.squares()).find(|&(drawn, straight)| *drawn != straight)
        {
            let cause = format!("car {label} is bent, or in several pieces");
            return Err(source.error_in(squares[stray.y * size + stray.x], cause));
        }
        lot.park(car, label)?;
    }
    lot.finish()
}
