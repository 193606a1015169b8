//! Rows of symbols to a checked Sokoban level or maze.

use std::borrow::Cow;

use super::enclosure::{self, Hole};
use super::legend::Legend;
use super::rows::split_margin;
use super::{Entry, Level, margins, runs};
use crate::grid::{Direction, Point};
use crate::source::{Source, SourceError, Square};
use crate::{maze, sokoban};

pub(crate) const MAX_SIDE: usize = 255;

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
    legend: &Legend,
) -> Result<Vec<Row<'a>>, SourceError> {
    let first = lines.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let (mut rows, margin) = (Vec::new(), split_margin(first).0);
    for line in lines.lines() {
        // Where there need be no outer wall, the blanks at the end of a row may be floor.
        let has_floor_at_the_end = legend.may_be_open() && !split_margin(line).1.contains('\t');
        let (own_margin, origin) = split_margin(if has_floor_at_the_end { line } else { line.trim_end() });
        if own_margin != margin && !line.trim().is_empty() {
            let cause = "the rows are not all indented by the same tabs or `>`, so their columns are unclear";
            return Err(source.error_in(line, cause));
        }
        if origin.contains(|symbol| legend.is_packing(symbol)) {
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
pub(super) fn read(source: &Source, place: &str, rows: &[Row], legend: Legend) -> Result<Entry, SourceError> {
    let mut board = Board::measure(source, place, rows, legend)?;
    board.read_squares()?;
    match (legend.own.has_letters(), board.stones.is_empty() && !legend.own.names(Square::Stone)) {
        (false, _) => (legend.dialect.read)(board),
        (true, true) => Ok(board.maze()),
        (true, false) => board.sokoban(),
    }
}

/// What is drawn, before a dialect makes a level of it. Points are in reading order.
pub(super) struct Board<'a> {
    source: &'a Source,
    place: &'a str,
    rows: &'a [Row<'a>],
    legend: Legend<'a>,
    /// The blank columns on the left of every row, which are not part of the level.
    indent: usize,
    /// The sides on which blanks were left out.
    blank_sides: Vec<Direction>,
    width: usize,
    /// By square. `None` past the end of a short row.
    squares: Vec<Option<Square>>,
    player: Point,
    pub(super) stones: Vec<Point>,
    pub(super) goals: Vec<Point>,
    warnings: Vec<SourceError>,
}

impl<'a> Board<'a> {
    fn measure(
        source: &'a Source,
        place: &'a str,
        rows: &'a [Row<'a>],
        legend: Legend<'a>,
    ) -> Result<Self, SourceError> {
        let is_blank = |symbol| legend.is_blank(symbol);
        let end = |row: &Row| row.squares.trim_end_matches(is_blank).chars().count();
        let indent =
            rows.iter().filter_map(|row| row.squares.find(|symbol| !is_blank(symbol))).min().unwrap_or(0);
        if let Some(row) = rows.get(MAX_SIDE).or_else(|| rows.iter().find(|row| end(row) > indent + MAX_SIDE))
        {
            return Err(source.error_in(row.origin, "the board is larger than the limit of 255x255"));
        }
        let width = rows.iter().map(|row| end(row) - indent.min(end(row))).max().unwrap_or(0).max(1);
        // A full row of blanks above or below a board with no outer wall is floor.
        let is_full = |row: &Row| legend.may_be_open() && row.squares.len() >= indent + width;
        let is_filled = |row: &Row| end(row) > 0 || is_full(row) && row.squares.trim().is_empty();
        let top = rows.iter().position(is_filled).unwrap_or(0);
        let bottom = rows.iter().rposition(is_filled).map_or(0, |last| last + 1);
        let is_padded = |row: &Row| end(row) == 0 || row.squares.chars().count() > indent + width;
        let has_blanks = [indent > 0, top > 0, rows.iter().all(is_padded), bottom < rows.len()];
        let sides = Direction::ALL.into_iter().zip(has_blanks);
        let blank_sides = sides.filter_map(|(side, has_blanks)| has_blanks.then_some(side)).collect();
        let rows = &rows[top..bottom];
        Ok(Self {
            source,
            place,
            rows,
            legend,
            indent,
            blank_sides,
            width,
            squares: vec![None; width * rows.len()],
            player: Point::new(0, 0),
            stones: Vec::new(),
            goals: Vec::new(),
            warnings: Vec::new(),
        })
    }

    fn symbols(&self) -> impl Iterator<Item = (Point, char)> + use<'a> {
        let (indent, width) = (self.indent, self.width);
        self.rows.iter().enumerate().flat_map(move |(y, row)| {
            row.squares
                .trim_end_matches(' ')
                .chars()
                .skip(indent)
                .take(width)
                .enumerate()
                .map(move |(x, symbol)| (Point::new(x, y), symbol))
        })
    }

    fn read_squares(&mut self) -> Result<(), SourceError> {
        let mut players = Vec::new();
        for (point, symbol) in self.symbols() {
            let square = self.legend.square(symbol).ok_or_else(|| self.stray(point, symbol))?;
            self.squares[point.y * self.width + point.x] = Some(square);
            match square {
                Square::Stone | Square::StoneOnGoal => self.stones.push(point),
                Square::Player | Square::PlayerOnGoal => players.push(point),
                _ => {}
            }
            if matches!(square, Square::Goal | Square::StoneOnGoal | Square::PlayerOnGoal) {
                self.goals.push(point);
            }
        }
        // `!` stands for the player only on a board that has no other.
        if let Some(mark) =
            self.find(['!']).filter(|_| players.len() > 1 && self.legend.own.square('!').is_none())
        {
            return Err(self.stray(mark, '!'));
        }
        self.player = match players[..] {
            [player] => player,
            [_, second, ..] => return Err(self.error(second, "the board has a second player")),
            [] => {
                let cause =
                    "the board has no player; if it has a letter of its own, name that with --symbols";
                return Err(self.source.error_in(self.place, cause));
            }
        };
        self.check_spacing()
    }

    fn stray(&self, point: Point, symbol: char) -> SourceError {
        match symbol {
            '\t' => self.error(point, "a tab inside a row has no fixed width; use spaces"),
            _ if symbol.is_control() => {
                self.error(point, &format!("{symbol:?} is not a symbol of this kind of board"))
            }
            _ => self.error(
                point,
                &format!(
                    "{symbol:?} is not a symbol of this kind of board; name a file's own with --symbols"
                ),
            ),
        }
    }

    /// Refuses `# # #`, whose gaps would otherwise be read as floor. A maze with no outer wall may really be so.
    fn check_spacing(&mut self) -> Result<(), SourceError> {
        let is_spaced =
            self.width > 3 && self.symbols().all(|(point, symbol)| point.x % 2 == 0 || symbol == ' ');
        if !is_spaced {
            return Ok(());
        }
        let is_a_wall = |row: &[Option<Square>]| {
            row.iter().step_by(2).all(|square| !matches!(square, None | Some(Square::Floor)))
        };
        let is_walled =
            [0, self.rows.len() - 1].iter().all(|y| is_a_wall(&self.squares[y * self.width..][..self.width]));
        let (place, cause) = (Point::new(1, 0), "the board has a blank between every two squares");
        if is_walled || !self.legend.may_be_open() {
            return Err(self.error(place, &format!("{cause}; take those out")));
        }
        self.warn(place, &format!("{cause}, and they are read as floor; if they are not, take them out"));
        Ok(())
    }

    pub(super) fn error(&self, point: Point, cause: &str) -> SourceError {
        self.source.error_in(self.rows[point.y].at(self.indent + point.x), cause)
    }

    pub(super) fn warn(&mut self, point: Point, cause: &str) {
        self.warnings.push(self.error(point, cause));
    }

    /// The first square that is drawn with one of these letters.
    pub(super) fn find<const N: usize>(&self, letters: [char; N]) -> Option<Point> {
        self.symbols().find(|(_, symbol)| letters.contains(symbol)).map(|(point, _)| point)
    }

    pub(super) fn has_inner_blanks(&self) -> bool {
        self.rows.iter().any(|row| row.squares.trim().contains(' '))
    }

    pub(super) fn check_enclosed(&self) -> Result<(), SourceError> {
        let (point, cause) = match enclosure::hole(&self.squares, self.width, self.player) {
            None => return Ok(()),
            Some(Hole::Outside(point)) => {
                return Err(self.error(point, "the player can reach this %, which is outside the walls"));
            }
            Some(Hole::Gap(point)) => (point, "the player could walk off the board"),
            Some(Hole::ShortRow(point)) => {
                (point, "a row ends too soon, and the player could walk off the board")
            }
        };
        let row = &self.rows[point.y];
        let place = if row.origin.starts_with(&*row.squares) {
            "here".to_owned()
        } else {
            format!("in row {}, column {}", point.y + 1, point.x + 1)
        };
        Err(self.error(point, &format!("the walls are open: {cause} {place}")))
    }

    fn walls(&self) -> Vec<bool> {
        self.squares.iter().map(|&square| square == Some(Square::Wall)).collect()
    }

    pub(super) fn sokoban(self) -> Result<Entry, SourceError> {
        let is_ghost = |&(_, symbol): &(Point, char)| self.legend.square(symbol) == Some(Square::Ghost);
        if let Some((point, ghost)) = self.symbols().find(is_ghost) {
            return Err(self.stray(point, ghost));
        }
        self.check_enclosed()?;
        let stones = self.stones.iter().map(|&at| sokoban::Stone { at, weight: 0, allowed: None }).collect();
        let level = sokoban::Level {
            width: self.width,
            walls: self.walls(),
            player: self.player,
            stones,
            goals: self.goals,
        };
        Ok(Entry { warnings: self.warnings, ..Level::Sokoban(level).into() })
    }

    /// The maze, in which the edge of the drawing is a wall.
    pub(super) fn maze(mut self) -> Entry {
        let (walls, player) = (self.walls(), self.player);
        let dots = self.goals.iter().copied().filter(|&dot| dot != player).collect();
        let level = maze::Level { width: self.width, walls, player, dots };
        // Where floor has a letter, blanks beside the maze can only be margins.
        let is_floor_letter = |symbol| symbol != ' ' && self.legend.square(symbol) == Some(Square::Floor);
        let has_floor_letters = self.symbols().any(|(_, symbol)| is_floor_letter(symbol));
        let is_doubtful = |row: &Row| {
            row.squares.trim().is_empty()
                && (has_floor_letters || row.squares.len() < self.indent + self.width)
        };
        if let Some(y) = self.rows.iter().position(is_doubtful) {
            let doubt = "this line is read as a row of floor; if the maze ends here, part it from the rest with a title";
            self.warn(Point::new(0, y), doubt);
        }
        let (level, doubt) = margins::settle(level, if has_floor_letters { &[] } else { &self.blank_sides });
        self.warnings.extend(doubt.map(|doubt| self.source.error_in(self.place, doubt)));
        Entry { warnings: self.warnings, ..Level::Maze(level).into() }
    }
}
