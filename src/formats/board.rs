//! Rows of symbols to a checked Sokoban level or maze.

use std::borrow::Cow;

use super::rows::{Dialect, split_margin};
use super::{Entry, Level, runs};
use crate::grid::{Direction, Point};
use crate::source::{Source, SourceError};
use crate::{maze, sokoban};

pub(super) const MAX_SIDE: usize = 255;

/// One row of a board, and where in the file it came from.
pub(super) struct Row<'a> {
    pub(super) squares: Cow<'a, str>,
    /// The text of the file from where the row is written.
    pub(super) origin: &'a str,
}

impl<'a> Row<'a> {
    /// The text of the file from this column, or from the row's start if it is not written out there.
    fn at(&self, x: usize) -> &'a str {
        let column = self.squares.char_indices().nth(x).map_or(self.squares.len(), |(column, _)| column);
        if self.origin.starts_with(&*self.squares) { &self.origin[column..] } else { self.origin }
    }
}

/// Takes the margin off each line and expands run lengths.
pub(super) fn rows_of<'a>(
    source: &Source,
    lines: &'a str,
    dialect: Dialect,
) -> Result<Vec<Row<'a>>, SourceError> {
    let (mut rows, margin) = (Vec::new(), split_margin(lines).0);
    for line in lines.lines() {
        let (own_margin, origin) = split_margin(line.trim_end());
        if own_margin != margin {
            let cause = "the rows are not all indented by the same tabs or `>`, so their columns are unclear";
            return Err(source.error_in(line, cause));
        }
        let packed = |symbol: char| symbol.is_ascii_digit() || "()|".contains(symbol);
        if dialect == Dialect::Xsb && origin.contains(packed) {
            let mut squares = String::new();
            runs::expand(origin, MAX_SIDE * (MAX_SIDE + 1), &mut squares)
                .map_err(|fault| source.error_in(origin, fault.describe("255x255 squares")))?;
            rows.extend(
                squares.split_terminator('|').map(|row| Row { squares: row.to_owned().into(), origin }),
            );
        } else {
            rows.push(Row { squares: origin.into(), origin });
        }
        if rows.len() > MAX_SIDE {
            break;
        }
    }
    Ok(rows)
}

/// Checks a board. `place` is where errors about it as a whole point.
pub(super) fn read(
    source: &Source,
    place: &str,
    rows: &[Row],
    dialect: Dialect,
) -> Result<Entry, SourceError> {
    let board = Board::measure(source, rows, dialect)?;
    let Contents { walls, outside, players, stones, goals } = board.contents(dialect)?;
    let player = match players[..] {
        [player] => player,
        [_, second, ..] => return Err(board.error(second, "the board has a second player")),
        [] if dialect == Dialect::Xsb => {
            return Err(source.error_in(place, "the board has no player (@ or +)"));
        }
        [] => return Err(source.error_in(place, "the board has no player (P)")),
    };
    board.check_enclosed(player, &walls, &outside)?;
    let width = board.width;
    let (level, lack) = if dialect == Dialect::Pacman && stones.is_empty() {
        let lack = goals.is_empty().then_some("the maze has no dots, so it starts solved");
        (Level::Maze(maze::Level { width, walls, player, dots: goals }), lack)
    } else {
        let lack = stones
            .is_empty()
            .then_some("the board has no stones, so it starts solved; a maze has walls of %");
        let stones = stones.into_iter().map(|at| sokoban::Stone { at, weight: 0, allowed: None }).collect();
        (Level::Sokoban(sokoban::Level { width, walls, player, stones, goals }), lack)
    };
    Ok(Entry {
        warnings: lack.map(|lack| source.error_in(place, lack)).into_iter().collect(),
        ..level.into()
    })
}

struct Board<'a> {
    source: &'a Source,
    rows: &'a [Row<'a>],
    /// The blank columns on the left of every row, which are not part of the level.
    indent: usize,
    width: usize,
}

#[derive(Default)]
struct Contents {
    walls: Vec<bool>,
    /// The squares marked `%` among walls of `#`.
    outside: Vec<Point>,
    players: Vec<Point>,
    stones: Vec<Point>,
    goals: Vec<Point>,
}

impl<'a> Board<'a> {
    fn measure(source: &'a Source, rows: &'a [Row<'a>], dialect: Dialect) -> Result<Self, SourceError> {
        let blank: &[char] = if dialect == Dialect::Xsb { &[' ', '-', '_', '%'] } else { &[' ', '-', '_'] };
        let filled =
            || rows.iter().map(|row| row.squares.trim_end_matches(blank)).filter(|row| !row.is_empty());
        let indent = filled().map(|row| row.len() - row.trim_start_matches(blank).len()).min().unwrap_or(0);
        let width = filled().map(|row| row.chars().count() - indent).max().unwrap_or(1);
        let too_wide = |row: &&Row| row.squares.trim_end_matches(blank).chars().count() > indent + MAX_SIDE;
        let is_filled = |row: &Row| !row.squares.trim_end_matches(blank).is_empty();
        let (top, bottom) = (rows.iter().position(is_filled), rows.iter().rposition(is_filled));
        match rows.get(MAX_SIDE).or_else(|| rows.iter().find(too_wide)) {
            Some(row) => Err(source.error_in(row.origin, "the board is larger than the limit of 255x255")),
            None => Ok(Self {
                source,
                rows: &rows[top.unwrap_or(0)..bottom.map_or(0, |last| last + 1)],
                indent,
                width,
            }),
        }
    }

    fn error(&self, point: Point, cause: &str) -> SourceError {
        self.source.error_in(self.rows[point.y].at(self.indent + point.x), cause)
    }

    fn contents(&self, dialect: Dialect) -> Result<Contents, SourceError> {
        let mut found = Contents { walls: vec![false; self.width * self.rows.len()], ..Contents::default() };
        let is_maze =
            dialect == Dialect::Pacman && !self.rows.iter().any(|row| row.squares.contains(['b', 'B']));
        for (y, row) in self.rows.iter().enumerate() {
            for (x, symbol) in row.squares.chars().skip(self.indent).enumerate() {
                let point = Point::new(x, y);
                let (things, on_goal) = match (symbol, dialect) {
                    (' ' | '-' | '_', _) => continue,
                    ('G' | 'o', _) if is_maze => continue,
                    _ if symbol == dialect.wall() => {
                        found.walls[y * self.width + x] = true;
                        continue;
                    }
                    ('.', _) => (&mut found.goals, false),
                    ('%', _) => (&mut found.outside, false),
                    ('b', _) | ('$', Dialect::Xsb) => (&mut found.stones, false),
                    ('B', _) | ('*', Dialect::Xsb) => (&mut found.stones, true),
                    ('@' | 'p', Dialect::Xsb) | ('P', Dialect::Pacman) => (&mut found.players, false),
                    ('+' | 'P', Dialect::Xsb) => (&mut found.players, true),
                    ('\t', _) => {
                        return Err(self.error(point, "a tab inside a row has no fixed width; use spaces"));
                    }
                    _ => {
                        return Err(
                            self.error(point, &format!("{symbol:?} is not a symbol of this kind of board"))
                        );
                    }
                };
                things.push(point);
                found.goals.extend(on_goal.then_some(point));
            }
        }
        Ok(found)
    }

    /// Whether a point is on the board, and not past the end of a short row.
    fn is_drawn(&self, point: Point) -> bool {
        point.x < self.width
            && self.rows.get(point.y).is_some_and(|row| self.indent + point.x < row.squares.len())
    }

    /// Stones count as floor here, since they can be pushed out of the way.
    fn check_enclosed(&self, player: Point, walls: &[bool], outside: &[Point]) -> Result<(), SourceError> {
        let (mut closed, mut queue) = (walls.to_vec(), std::collections::VecDeque::from([player]));
        while let Some(point) = queue.pop_front() {
            if outside.binary_search(&point).is_ok() {
                return Err(self.error(point, "the player can reach this %, which is outside the walls"));
            }
            for direction in Direction::ALL {
                let next = point.step(direction).filter(|next| self.is_drawn(*next));
                let open =
                    || self.error(point, "the walls are open: the player could walk off the board here");
                let next = next.ok_or_else(open)?;
                if !std::mem::replace(&mut closed[next.y * self.width + next.x], true) {
                    queue.push_back(next);
                }
            }
        }
        Ok(())
    }
}
