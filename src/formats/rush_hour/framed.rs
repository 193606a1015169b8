//! A size, a count of the other cars, and rows with the red car `P` and a `K` outside them for the exit.

use super::{Lot, MAX_SIZE, is_count, number};
use crate::formats::notes::content;
use crate::formats::rows::split_margin;
use crate::formats::{Entry, counted, offset_of};
use crate::grid::{Direction, Point};
use crate::rush_hour::EXIT_MARK;
use crate::source::{Source, SourceError, Square};

pub(super) const RED: &str = "P";

/// The lines of one board, not yet checked.
pub(super) struct Frame<'a> {
    size: [&'a str; 2],
    count: Option<&'a str>,
    /// With the line of the exit, if that is above or below the board. Never empty.
    rows: Vec<&'a str>,
}

/// A row's squares, each with its column in the text.
type Squares<'a> = Vec<(usize, &'a str)>;

impl<'a> Frame<'a> {
    /// The board at the start of `text`, if one is there.
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let mut lines = text.lines().peekable();
        let mut words = content(lines.next()?).split([' ', '\t', ',', 'x']).filter(|word| !word.is_empty());
        let size = [words.next()?, words.next()?];
        if words.next().is_some() || !size.into_iter().all(is_count) {
            return None;
        }
        lines.next_if(|line| content(line).is_empty());
        let count = lines.next_if(|line| is_count(content(line))).map(content);
        lines.next_if(|line| content(line).is_empty());
        let sides = size.map(|side| side.parse().unwrap_or(usize::MAX));
        let lines = lines.map(|line| split_margin(line).1.trim_end());
        let (mut rows, mut drawn) = (Vec::new(), 0_usize);
        for line in lines.take(MAX_SIZE + 2) {
            if !is_row(line, sides, drawn < sides[0].saturating_mul(sides[1])) {
                break;
            }
            drawn += line.chars().filter(|&symbol| !symbol.is_whitespace() && symbol != EXIT_MARK).count();
            rows.push(line);
        }
        let marks: usize = rows.iter().map(|row| row.matches(EXIT_MARK).count()).sum();
        let has = |label| rows.iter().any(|row| row.contains(label));
        let has_exit = marks == 1 && rows.iter().any(|row| squares(row).len() > 2);
        // The game's own set has cars called X, K and P, and then the numbers above it are only text.
        let is_meant = if has("X") { has(RED) && marks == 0 } else { rows.len() > 1 };
        (has_exit || count.is_some() && is_meant).then_some(Self { size, count, rows })
    }

    /// How much of `text`, which it was found in, it takes up.
    pub(super) fn length(&self, text: &str) -> usize {
        let last = offset_of(self.rows[self.rows.len() - 1], text);
        text[last..].find('\n').map_or(text.len(), |end| last + end + 1)
    }

    pub(super) fn read(&self, source: &'a Source, red: Option<&str>) -> Result<Entry, SourceError> {
        let (rows, columns) = (number(source, self.size[0], "size")?, number(source, self.size[1], "size")?);
        let mut grid: Vec<_> = self.rows.iter().map(|row| squares(row)).collect();
        let mut lot = Lot::new(source, self.size[0], columns, rows)?;
        let (exit, lane, mark) = self.take_exit(source, &mut grid, rows)?;
        if grid.len() == columns && grid[0].len() == rows {
            (lot.width, lot.height) = (rows, columns);
        }
        if grid.len() != lot.height {
            let cause = format!("the size says {}, but the board has {}", counted(rows, "row"), grid.len());
            return Err(source.error_in(self.size[0], cause));
        }
        if let Some(row) = grid.iter().find(|row| row.len() != lot.width) {
            let cause = format!(
                "the size says {}, but this row has {}, not counting the exit",
                counted(lot.width, "column"),
                row.len()
            );
            return Err(source.error_in(row.first().map_or(mark, |first| first.1), cause));
        }
        lot.park_drawn(&labelled(source, &grid)?)?;
        let label = source.symbols().red().or(red).unwrap_or(RED);
        if let Some(car) = lot.car(label) {
            let own_lane = if car.horizontal { car.at.y } else { car.at.x };
            if car.horizontal != matches!(exit, Direction::Left | Direction::Right) || lane != Some(own_lane)
            {
                return Err(
                    source.error_in(mark, format!("the exit is not in line with the red car {label}"))
                );
            }
            let others = lot.cars().count() - 1;
            if let Some(count) = self.count.filter(|count| count.parse() != Ok(others)) {
                lot.warn(
                    count,
                    format!(
                        "the board has {} besides the red one, and is read as drawn",
                        counted(others, "car")
                    ),
                );
            }
        }
        lot.finish_with(label, exit)
    }

    /// Takes the exit out of the grid. Returns its side, the row or column that it faces, and its text.
    fn take_exit(
        &self,
        source: &Source,
        grid: &mut Vec<Squares<'a>>,
        height: usize,
    ) -> Result<(Direction, Option<usize>, &'a str), SourceError> {
        let mut marks = grid.iter().enumerate().flat_map(|(y, row)| {
            row.iter()
                .enumerate()
                .filter(|(_, (_, square))| square.starts_with(EXIT_MARK))
                .map(move |(x, &square)| (x, y, square))
        });
        let (x, y, (column, mark)) = marks.next().ok_or_else(|| {
            source.error_in(
                self.rows[0],
                "the board has no exit: a K outside its rows, in line with the red car",
            )
        })?;
        if let Some((.., (_, second))) = marks.next() {
            return Err(source.error_in(second, "the board has a second exit"));
        }
        let is_padded = grid.len() > height && self.rows[y].trim_matches([' ', '.']).len() == 1;
        if grid.len() > 1 && (y == 0 || y == grid.len() - 1) && (grid[y].len() == 1 || is_padded) {
            grid.remove(y);
            let lane = grid[0].iter().position(|&(own, _)| own == column);
            return Ok((if y == 0 { Direction::Up } else { Direction::Down }, lane, mark));
        }
        grid[y].remove(x);
        match x {
            0 => Ok((Direction::Left, Some(y), mark)),
            _ if x == grid[y].len() => Ok((Direction::Right, Some(y), mark)),
            _ => Err(source.error_in(mark, "the exit must lie outside the board")),
        }
    }
}

/// Whether a line is meant as a row, or as the exit above or below, and not as a title or a note. One
/// that is full of cars could be a word, and counts only where a row `is_expected`.
fn is_row(line: &str, sides: [usize; 2], is_expected: bool) -> bool {
    let drawn = line.trim_end_matches(EXIT_MARK).trim();
    let words = || drawn.split_whitespace();
    let is_squares = words().count() <= 1 || words().all(|word| word.len() == 1);
    let width: usize = words().map(str::len).sum();
    let has_squares =
        line.contains(['.', EXIT_MARK]) || is_expected && sides.iter().any(|&side| side.abs_diff(width) <= 1);
    is_squares && has_squares && !line.contains(':') && !line.starts_with([';', '#'])
}

fn squares(row: &str) -> Squares<'_> {
    row.match_indices(|symbol: char| !symbol.is_whitespace()).collect()
}

fn labelled<'a>(source: &Source, grid: &[Squares<'a>]) -> Result<Vec<(Point, &'a str)>, SourceError> {
    let mut labelled = Vec::new();
    for (y, row) in grid.iter().enumerate() {
        for (x, &(_, square)) in row.iter().enumerate() {
            if square
                .starts_with(|symbol| symbol == '.' || source.symbols().square(symbol) == Some(Square::Floor))
            {
                continue;
            }
            if !square.starts_with(|symbol: char| symbol.is_ascii_alphanumeric()) {
                return Err(source.error_in(square, format!("`{square}` is neither a car nor empty (.)")));
            }
            labelled.push((Point::new(x, y), square));
        }
    }
    Ok(labelled)
}
