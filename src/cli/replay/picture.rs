//! A level as coloured squares, two or three columns wide so that they look square.

use std::ops::Range;

use anstyle::Style;

use super::playback::Playback;
use crate::formats::Level;
use crate::grid::{Direction, Point};
use crate::report::board::colour;
use crate::report::paint::{BAD, DOUBTFUL, FAINT, GOOD, Paint, STRONG};
use crate::{maze, rush_hour, sokoban};

type Square = (String, Style);

/// The rows of the board, or of the part around the player that fits in `columns` and `rows`.
pub(super) fn picture(playback: &Playback, paint: Paint, columns: usize, rows: usize) -> Vec<String> {
    let view = |size: (usize, usize), square_width: usize, focus: Point, square: &dyn Fn(Point) -> Square| {
        let across = window(size.0, columns / square_width, focus.x);
        let row = |y| {
            across
                .clone()
                .map(|x| square(Point::new(x, y)))
                .map(|(text, style)| paint.apply(style, text))
                .collect()
        };
        window(size.1, rows, focus.y).map(row).collect()
    };
    match playback.level() {
        Level::Sokoban(level) => {
            let restricted = playback.restrictions();
            let square = |at| of_sokoban(level, at, restricted.get(&at).copied());
            view((level.width(), level.height()), 2, level.player(), &square)
        }
        Level::Maze(level) => {
            view((level.width(), level.height()), 2, level.player(), &|at| of_maze(level, at))
        }
        Level::RushHour(level) => {
            view((level.width() + 2, level.height() + 2), 3, level.cars()[0].at, &|at| {
                of_rush_hour(level, at)
            })
        }
    }
}

/// At most `room` of `length` places, around `focus`.
fn window(length: usize, room: usize, focus: usize) -> Range<usize> {
    let start = focus.saturating_sub(room / 2).min(length.saturating_sub(room));
    start..length.min(start + room)
}

fn wall(width: usize) -> Square {
    ("█".repeat(width), FAINT)
}

fn of_sokoban(level: &sokoban::Level, at: Point, restricted: Option<Style>) -> Square {
    if level.is_wall(at) {
        wall(2)
    } else if at == level.player() {
        ("()".into(), STRONG)
    } else if let Ok(stone) = level.stones().binary_search_by_key(&at, |stone| stone.at) {
        let stone = &level.stones()[stone];
        let is_home = level.is_home(stone, at);
        let face = match stone.weight {
            weight @ 1..100 => format!("{weight:2}"),
            _ => if is_home { "**" } else { "[]" }.to_owned(),
        };
        let style =
            restricted.filter(|_| stone.allowed.is_some()).unwrap_or(if is_home { GOOD } else { DOUBTFUL });
        (face, style.invert())
    } else if level.goals().binary_search(&at).is_ok() {
        ("::".into(), restricted.unwrap_or(GOOD))
    } else {
        ("  ".into(), Style::new())
    }
}

fn of_maze(level: &maze::Level, at: Point) -> Square {
    match at {
        _ if level.is_wall(at) => wall(2),
        _ if at == level.player() => ("()".into(), STRONG),
        _ if level.dots().binary_search(&at).is_ok() => ("• ".into(), DOUBTFUL),
        _ => ("  ".into(), Style::new()),
    }
}

/// `framed` counts the rim around the board.
fn of_rush_hour(level: &rush_hour::Level, framed: Point) -> Square {
    let red = level.cars()[0].at;
    let (x, y, arrow) = match level.exit() {
        Direction::Left => (0, red.y + 1, " < "),
        Direction::Up => (red.x + 1, 0, " ^ "),
        Direction::Right => (level.width() + 1, red.y + 1, " > "),
        Direction::Down => (red.x + 1, level.height() + 1, " v "),
    };
    if framed == Point::new(x, y) {
        return (arrow.into(), BAD);
    }
    let at = Point::new(framed.x.wrapping_sub(1), framed.y.wrapping_sub(1));
    match level.cars().iter().enumerate().find(|(_, car)| car.squares().any(|square| square == at)) {
        // The palette's fourth colour is red, which is kept for the red car.
        Some((index, car)) => {
            (format!("{:^3}", car.label), if index == 0 { BAD } else { colour(index % 3) }.invert())
        }
        None if level.is_wall(at) => wall(3),
        None => (" · ".into(), FAINT),
    }
}
