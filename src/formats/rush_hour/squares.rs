//! A board drawn square by square: as one string, or as rows.

use std::borrow::Cow;
use std::ops::Range;

use super::framed::Frame;
use super::red::{LONGEST_LABEL, named_in};
use super::{Lot, MAX_SIZE, TOO_LARGE, fuel, is_count};
use crate::formats::notes::content;
use crate::formats::rows::{comment_length, is_remark};
use crate::formats::sections::{Section, sections};
use crate::formats::{Drafts, Entry, Excerpt, draft, unless_empty};
use crate::grid::Point;
use crate::source::{Source, SourceError, Square};

/// Anything longer is a whole board in one string.
const LONGEST_ROW: usize = MAX_SIZE;

pub(super) fn drafts<'a>(source: &'a Source) -> Option<Drafts<'a>> {
    let (text, usual) = (source.text(), in_usual_letters(source));
    let sections = sections(text, move |rest| find_board(&usual[usual.len() - rest.len()..]));
    let excerpt = |section: &Section<'a>| Excerpt::section(section.clone(), !source.symbols().has_letters());
    unless_empty(sections.map(move |section| draft(excerpt(&section), move || read(source, &section))))
}

fn read(source: &Source, section: &Section) -> Result<Entry, SourceError> {
    let mut notes = section.notes();
    let red = notes.lines.iter().position(|line| named_in(line).is_some());
    let red = red.and_then(|at| named_in(notes.lines.remove(at)));
    let entry = match Frame::find(section.board) {
        Some(frame) => frame.read(source, red),
        None if section.board.lines().nth(1).is_none() => read_string(source, section.board, red),
        None => read_rows(source, section.board, red),
    };
    let comments = section.board.lines().map(|line| content(line)[drawn(source, line).len()..].trim_start());
    notes.lines.extend(comments.filter(|comment| !comment.is_empty()));
    Ok(notes.attach(entry?))
}

/// The text with the letters of `--symbols` for floor and walls replaced byte for byte, to look for boards in.
fn in_usual_letters(source: &Source) -> Cow<'_, str> {
    let usual = |symbol: char| match source.symbols().square(symbol) {
        Some(Square::Floor) if symbol.is_ascii_graphic() => '.',
        Some(Square::Wall) if symbol.is_ascii_graphic() => 'x',
        _ => symbol,
    };
    if source.symbols().has_letters() {
        source.text().chars().map(usual).collect()
    } else {
        source.text().into()
    }
}

/// A line's content before a `#` that starts a word.
fn before_comment(line: &str) -> &str {
    let line = content(line);
    let is_start = |&at: &usize| line[..at].chars().next_back().is_none_or(char::is_whitespace);
    line.match_indices('#').map(|(at, _)| at).find(is_start).map_or(line, |at| line[..at].trim_end())
}

/// What a line draws, where `--symbols` may have given `#` a meaning.
fn drawn<'a>(source: &Source, line: &'a str) -> &'a str {
    if source.symbols().square('#').is_some() { content(line) } else { before_comment(line) }
}

pub(super) fn find_board(text: &str) -> Option<Range<usize>> {
    let mut at = 0;
    while let Some(line) = text[at..].split_inclusive('\n').next() {
        let rest = &text[at..];
        let rows = || rows_length(rest);
        let string = string_in(before_comment(line))
            .filter(|string| is_drawing(string) && (string.len() >= LONGEST_ROW || has_red_car(string)));
        let length = match string {
            Some(string) if string.len() > LONGEST_ROW => Some(line.len()),
            Some(string) if [9, 16].contains(&string.len()) => rows().or(Some(line.len())),
            _ => Frame::find(rest).map(|frame| frame.length(rest)).or_else(rows),
        };
        if let Some(length) = length {
            return Some(at..at + length);
        }
        at += comment_length(rest).unwrap_or(line.len());
    }
    None
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|symbol: char| symbol.is_whitespace() || symbol == ',').filter(|word| !word.is_empty())
}

/// The one word on a line that is neither a number, such as a move count, nor fuel.
fn string_in(line: &str) -> Option<&str> {
    let mut others = words(line).filter(|word| !is_count(word) && fuel::split(word).is_none());
    others.next().filter(|word| !word.ends_with(':') && others.next().is_none() && !is_remark(line))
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
    let row = before_comment(line);
    if row.len() > 8 * MAX_SIZE || is_remark(row) || row.contains(':') {
        return None;
    }
    let squares = squares_of(row);
    let is_square = |square: &&&str| {
        square.len() <= LONGEST_LABEL
            && square.chars().all(|symbol| symbol.is_ascii_alphabetic() || symbol == '.')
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
        && rows.iter().filter(|row| before_comment(row).len() == width && has_red_car(row)).count() * 2
            > rows.len();
    if rows.len() == 2 * width {
        rows.truncate(width);
    }
    let drawing: String = rows.iter().flat_map(|row| before_comment(row).split_whitespace()).collect();
    let is_board = rows.len() >= 3 && !is_titled && !are_strings && is_drawing(&drawing);
    is_board.then(|| rows.iter().map(|row| row.len()).sum())
}

/// Reads a line with the whole board in one word.
pub(super) fn read_string(source: &Source, line: &str, red: Option<&str>) -> Result<Entry, SourceError> {
    let line = drawn(source, line);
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
    let entry = fill(source, string, size, &squares_of(string), red)?;
    fuel::check(source, &entry, words(line))?;
    Ok(entry)
}

fn read_rows(source: &Source, lines: &str, red: Option<&str>) -> Result<Entry, SourceError> {
    let size = lines.lines().count();
    let mut squares = Vec::new();
    for row in lines.lines().map(|line| drawn(source, line)) {
        let own = squares_of(row);
        if own.len() != size {
            let cause = format!(
                "the board is not square: it has {size} rows, and this one has {} squares; \
                 one with an exit K needs its rows and columns on a line above",
                own.len()
            );
            return Err(source.error_in(row, cause));
        }
        squares.extend(own);
    }
    fill(source, lines, size, &squares, red)
}

fn fill<'a>(
    source: &'a Source,
    place: &'a str,
    size: usize,
    squares: &[&'a str],
    red: Option<&str>,
) -> Result<Entry, SourceError> {
    let (mut lot, mut labelled) = (Lot::new(source, place, size, size)?, Vec::new());
    let red = source.symbols().red().or(red);
    for (index, &square) in squares.iter().enumerate() {
        let point = Point::new(index % size, index / size);
        let is_label = square.chars().all(|symbol| symbol.is_ascii_alphabetic());
        match (square.parse().ok().and_then(|symbol| source.symbols().square(symbol)), square) {
            _ if is_label && red == Some(square) => labelled.push((point, square)),
            (Some(Square::Floor), _) | (None, "." | "o") => {}
            (Some(Square::Wall), _) | (None, "x") => lot.walls.push(point),
            _ if is_label => labelled.push((point, square)),
            _ => {
                let cause = format!(
                    "`{square}` is not a car, a wall (x) or empty (. or o); name other letters with --symbols"
                );
                return Err(source.error_in(square, cause));
            }
        }
    }
    if let Some(letter) = squares.iter().find(|square| **square == "o")
        && squares.contains(&".")
        && red != Some("o")
    {
        lot.warn(letter, "`o` is read as empty, like `.`; if it is a car, give it another letter");
    }
    lot.park_drawn(&labelled)?;
    lot.finish(red)
}
