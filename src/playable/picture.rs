//! A level in a terminal's colours.

use anstyle::{AnsiColor, Style};

use crate::grid::Point;

pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const FAINT: Style = Style::new().dimmed();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();

const PALETTE: [AnsiColor; 8] = [
    AnsiColor::Cyan,
    AnsiColor::Magenta,
    AnsiColor::Blue,
    AnsiColor::Red,
    AnsiColor::BrightCyan,
    AnsiColor::BrightMagenta,
    AnsiColor::BrightBlue,
    AnsiColor::BrightRed,
];

pub(crate) fn colour(index: usize) -> Style {
    PALETTE[index % PALETTE.len()].on_default().bold()
}

/// A level as rows of coloured squares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// The text and the style of each square. All the texts should be equally wide.
    pub rows: Vec<Vec<(String, Style)>>,
    /// The square that stays in sight where the picture is larger than the terminal.
    pub focus: Point,
}

impl Picture {
    /// One square for each character, in the style that its place and its symbol give it.
    pub fn of_text(rows: &[String], style: impl Fn(Point, char) -> Style) -> Self {
        let row = |(y, row): (usize, &String)| {
            row.chars()
                .enumerate()
                .map(|(x, symbol)| (symbol.into(), style(Point::new(x, y), symbol)))
                .collect()
        };
        Self { rows: rows.iter().enumerate().map(row).collect(), focus: Point::new(0, 0) }
    }

    /// A rectangle of squares. With two or three characters each, they look square in a terminal.
    pub fn of_squares(
        width: usize,
        height: usize,
        focus: Point,
        square: impl Fn(Point) -> (String, Style),
    ) -> Self {
        let row = |y| (0..width).map(|x| square(Point::new(x, y))).collect();
        Self { rows: (0..height).map(row).collect(), focus }
    }
}
