//! A square for each configuration on each level, coloured by how far it is from the best there.

use std::fmt::Write;

use plotters::style::RGBColor;

use super::chart::{Drawing, Key, LETTER_WIDTH, hex, shortened, text};
use super::plots::{Group, WIDE};

/// The most that a value may be as a multiple of the least, for each colour. They are from Viridis, which keeps
/// its order in grey and for colour-blind readers.
const CLASSES: [(f64, RGBColor); 7] = [
    (1.0, RGBColor(253, 231, 37)),
    (1.02, RGBColor(144, 215, 67)),
    (1.1, RGBColor(53, 183, 121)),
    (1.5, RGBColor(33, 145, 140)),
    (3.0, RGBColor(49, 104, 142)),
    (10.0, RGBColor(68, 57, 131)),
    (f64::INFINITY, RGBColor(90, 10, 100)),
];
/// A value that differs from the least only by the rounding of a mean is the least.
const ROUNDING: f64 = 1e-9;
/// The side of a square with its gap, in pixels. It is the height of a line of labels.
const SIDE: usize = 15;
/// The most letters in the names of the rows, and in those of the columns, which stand upright.
const LONGEST_ROW_NAME: usize = 44;
const LONGEST_COLUMN_NAME: usize = 20;
const GAP: usize = 6;

pub(super) fn legend() -> Vec<Key> {
    let key = |(index, &(most, colour)): (usize, &(f64, RGBColor))| {
        let label = match index {
            0 => "the least".to_owned(),
            _ if most.is_infinite() => format!("over {}×", CLASSES[index - 1].0),
            _ => format!("up to {most}×"),
        };
        Key { colour, label }
    };
    CLASSES.iter().enumerate().map(key).collect()
}

/// The room for the longest of some names, in pixels.
fn room<'a>(names: impl Iterator<Item = &'a str>, most: usize) -> usize {
    names.map(|name| name.chars().count().min(most)).max().unwrap_or(0) * LETTER_WIDTH + GAP
}

/// A row for each of the `names`, and a column for each group. Columns that do not fit go on in a block below.
pub(super) fn draw(names: &[&str], groups: &[Group]) -> Drawing {
    let left = room(names.iter().copied(), LONGEST_ROW_NAME);
    let blocks = groups.len().div_ceil((WIDE.0 as usize - left) / SIDE);
    Drawing::stacked(groups.chunks(groups.len().div_ceil(blocks)).map(|groups| block(names, groups, left)))
}

fn block(names: &[&str], groups: &[Group], left: usize) -> Drawing {
    let top = room(groups.iter().map(|group| &*group.name), LONGEST_COLUMN_NAME) + GAP;
    let mut elements = r#"<g font-family="sans-serif" font-size="12" fill="currentColor">"#.to_owned();
    for (row, name) in names.iter().enumerate() {
        let (x, baseline) = (left - GAP, top + (row + 1) * SIDE - SIDE / 4);
        let name = text(&shortened(name, LONGEST_ROW_NAME));
        _ = write!(elements, r#"<text x="{x}" y="{baseline}" text-anchor="end">{name}</text>"#);
    }
    // One path for each colour is far smaller than an element for each square.
    let mut paths = CLASSES.map(|_| String::new());
    for (column, group) in groups.iter().enumerate() {
        let x = left + column * SIDE;
        let (baseline, y) = (x + SIDE - SIDE / 4, top - GAP);
        let name = text(&shortened(&group.name, LONGEST_COLUMN_NAME));
        _ = write!(elements, r#"<text transform="translate({baseline} {y}) rotate(-90)">{name}</text>"#);
        let least = group.values.iter().flatten().map(|value| value.mean).fold(f64::INFINITY, f64::min);
        for (row, value) in group.values.iter().enumerate() {
            let Some(value) = value else { continue };
            let class = CLASSES.iter().position(|&(most, _)| value.mean <= least * (most + ROUNDING));
            let (y, side) = (top + row * SIDE, SIDE - 1);
            _ = write!(paths[class.unwrap_or(CLASSES.len() - 1)], "M{x} {y}h{side}v{side}h-{side}z");
        }
    }
    elements += "</g>";
    for (path, (_, colour)) in paths.iter().zip(CLASSES).filter(|(path, _)| !path.is_empty()) {
        _ = write!(elements, r#"<path fill="{}" d="{path}"/>"#, hex(colour));
    }
    Drawing { width: WIDE.0 as usize, height: top + names.len() * SIDE + GAP, elements }
}
