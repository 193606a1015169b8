//! Boards for a terminal.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::paint::{BAD, Paint};
use crate::formats::Level;
use crate::grid::Point;
use crate::playable::Picture;

/// The rows of a picture, or of the part around its focus that fits in so many `columns` and `rows`.
pub(crate) fn draw(picture: &Picture, paint: Paint, columns: usize, rows: usize) -> Vec<String> {
    let square_width =
        picture.rows.iter().flatten().next().map_or(1, |(text, _)| text.chars().count().max(1));
    let width = picture.rows.iter().map(Vec::len).max().unwrap_or(0);
    let across = window(width, columns / square_width, picture.focus.x);
    let row = |y: usize| {
        let shown = picture.rows[y].iter().take(across.end).skip(across.start);
        shown.map(|(text, style)| paint.apply(*style, text)).collect()
    };
    window(picture.rows.len(), rows, picture.focus.y).map(row).collect()
}

/// At most `room` of `length` places, around `focus`.
fn window(length: usize, room: usize, focus: usize) -> Range<usize> {
    let start = focus.saturating_sub(room / 2).min(length.saturating_sub(room));
    start..length.min(start + room)
}

/// The level with a mark on each of these squares, and below it what the marks mean.
pub(super) fn draw_at_fault(level: &Level, played: &str, squares: &[Point], paint: Paint) -> Vec<String> {
    let (squares, mut marks) = (squares.iter().collect::<HashSet<_>>(), BTreeSet::new());
    let mut marked = |point, symbol| {
        if !squares.contains(&point) {
            return String::from(symbol);
        }
        let (mark, noun) = level.dispatch().fault_mark(symbol);
        marks.insert(format!("{mark} is a {noun}"));
        paint.apply(BAD, mark)
    };
    let row = |(y, row): (usize, &String)| {
        row.chars().enumerate().map(|(x, symbol)| marked(Point::new(x, y), symbol)).collect()
    };
    let mut rows: Vec<String> = level.draw(played, usize::MAX).iter().enumerate().map(row).collect();
    rows.push(Vec::from_iter(marks).join(", "));
    rows
}
