//! Sokoban as five lines of numbers: the size, the walls, the stones, the goals and the player.
//!
//! Each square is a row and a column, and each list starts with its length.

use super::board::{self, MAX_SIDE, Row};
use super::dialects::XSB;
use super::legend::Legend;
use super::notes::content;
use super::rows::is_remark;
use super::stones::words;
use super::{Drafts, Entry, counted, only};
use crate::grid::Point;
use crate::source::{Source, SourceError, Symbols};

/// The count and the squares of the fewest walls that enclose a player.
const FEWEST_WALL_NUMBERS: usize = 9;

/// A square, and where it is written.
type Listed<'a> = (Point, &'a str);

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let is_data = |line: &&str| !line.is_empty() && !is_remark(line) && !line.starts_with('#');
    let lines: Vec<_> = source.text().lines().map(content).filter(is_data).take(6).collect();
    let are_numbers = |line: &&str| words(line).all(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
    let is_listed = words(lines.first()?).count() == 2 && words(lines.get(1)?).count() >= FEWEST_WALL_NUMBERS;
    (is_listed && lines[..2].iter().all(are_numbers) && lines.get(2).is_some_and(are_numbers))
        .then(|| only(source, move || read(source, &lines)))
}

fn read(source: &Source, lines: &[&str]) -> Result<Entry, SourceError> {
    let &[size, walls, stones, goals, player] = lines else {
        let cause = "a level in coordinates has five lines: the size, the walls, the stones, the goals and the player";
        return Err(source.error_in(lines[lines.len() - 1], cause));
    };
    let mut warnings = Vec::new();
    let mut list = |line, noun| {
        let squares = squares(source, line, words(line).skip(1))?;
        if words(line).next().and_then(|count| count.parse().ok()) != Some(squares.len()) {
            let cause = format!(
                "the count is wrong: the line lists {}, and is read so",
                counted(squares.len(), noun)
            );
            warnings.push(source.error_in(line, cause));
        }
        Ok::<_, SourceError>(squares)
    };
    let lists = [
        list(walls, "wall")?,
        list(goals, "goal")?,
        list(stones, "stone")?,
        squares(source, player, words(player))?,
    ];
    if lists[3].len() != 1 {
        return Err(source.error_in(player, "the player is one row and one column"));
    }
    let grid = draw(source, &lists)?;
    let (height, width) = (grid.len(), grid[0].len());
    let sides = squares(source, size, words(size))?[0].0;
    // Files differ in which side they give first.
    if height.max(width) > sides.x.max(sides.y) || height.min(width) > sides.x.min(sides.y) {
        let cause = format!(
            "the lists need {} and {}, and are read so",
            counted(height, "row"),
            counted(width, "column")
        );
        warnings.push(source.error_in(size, cause));
    }
    let rows: Vec<_> =
        grid.iter().map(|row| Row { squares: String::from_iter(row).into(), origin: walls }).collect();
    let mut entry = board::read(source, size, &rows, Legend::new(&XSB, &Symbols::default()))?;
    entry.warnings.extend(warnings);
    Ok(entry)
}

fn squares<'a>(
    source: &Source,
    line: &str,
    mut numbers: impl Iterator<Item = &'a str>,
) -> Result<Vec<Listed<'a>>, SourceError> {
    let number =
        |word: &str| match word.parse() {
            Ok(number @ ..=MAX_SIDE) => Ok(number),
            _ => Err(source
                .error_in(word, format!("`{word:.30}` is no row or column within the limit of 255x255"))),
        };
    let mut squares = Vec::new();
    while let Some(row) = numbers.next() {
        let lack = || source.error_in(line, "the numbers do not pair up into rows and columns");
        squares.push((Point::new(number(numbers.next().ok_or_else(lack)?)?, number(row)?), row));
    }
    Ok(squares)
}

/// The walls, goals, stones and player as rows of XSB, whether they count from 0 or from 1.
fn draw(source: &Source, lists: &[Vec<Listed>; 4]) -> Result<Vec<Vec<char>>, SourceError> {
    let points = || lists.iter().flatten().map(|&(point, _)| point);
    let corner = |pick: fn(usize, usize) -> usize| {
        points().fold(lists[3][0].0, |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
    };
    let (first, last) = (corner(usize::min), corner(usize::max));
    let mut grid = vec![vec![' '; last.x - first.x + 1]; last.y - first.y + 1];
    for (list, symbol) in lists.iter().zip(['#', '.', '$', '@']) {
        for &(Point { x, y }, place) in list {
            let square = &mut grid[y - first.y][x - first.x];
            *square = match (*square, symbol) {
                (' ', _) | ('#', '#') => symbol,
                ('.', '$') => '*',
                ('.', '@') => '+',
                _ => return Err(source.error_in(place, format!("row {y}, column {x} is already taken"))),
            };
        }
    }
    Ok(grid)
}
