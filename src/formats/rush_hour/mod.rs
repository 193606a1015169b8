//! Rush Hour in its four forms: `squares` (one string, or rows), `rh`, `jams` and `csv`.
//!
//! Each of them places cars in a [`Lot`], which does the checking.

mod csv;
mod jams;
mod rh;
mod squares;

use super::{Drafts, Entry, Level, without_point};
use crate::grid::Point;
use crate::rush_hour::{self, Car};
use crate::source::{Source, SourceError};

const MIN_SIZE: usize = 3;
const MAX_SIZE: usize = 16;
const TOO_LARGE: &str = "the board is larger than the limit of 16x16 for Rush Hour";

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    rh::drafts(source)
        .or_else(|| csv::drafts(source))
        .or_else(|| jams::drafts(source))
        .or_else(|| squares::drafts(source))
}

/// Whether a line that looks like a list of cars stands below a drawn board, and so is a note on that.
fn is_a_note(source: &Source, line: &str) -> bool {
    squares::find_board(&source.text()[..offset_of(line, source.text())]).is_some()
}

/// Where `part`, a slice of `text`, starts.
fn offset_of(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// A board that is being filled. Every `place` is the slice of the source that an error points at.
struct Lot<'a> {
    source: &'a Source,
    place: &'a str,
    size: usize,
    walls: Vec<Point>,
    cars: Vec<(Car, &'a str)>,
}

impl<'a> Lot<'a> {
    fn new(source: &'a Source, place: &'a str, size: usize) -> Result<Self, SourceError> {
        if size > MAX_SIZE {
            return Err(source.error_in(place, TOO_LARGE));
        }
        Ok(Self { source, place, size, walls: Vec::new(), cars: Vec::new() })
    }

    fn park(&mut self, car: Car, place: &'a str) -> Result<(), SourceError> {
        let (label, size) = (&car.label, self.size);
        let overlaps = |other: &&Car| other.squares().any(|square| car.squares().any(|own| own == square));
        let mut parked = self.cars.iter().map(|(other, _)| other);
        let cause = if car.length < 2 {
            format!("car {label} must cover two squares or more")
        } else if car.squares().any(|square| square.x.max(square.y) >= size) {
            format!("car {label} sticks out of the {size}x{size} board")
        } else if parked.clone().any(|other| other.label == *label) {
            format!("there is already a car {label}")
        } else if let Some(other) = parked.find(overlaps) {
            format!("car {label} overlaps car {}", other.label)
        } else {
            self.cars.push((car, place));
            return Ok(());
        };
        Err(self.source.error_in(place, cause))
    }

    fn finish(mut self) -> Result<Entry, SourceError> {
        let labelled = |label: &str| self.cars.iter().find(|(car, _)| car.label == label);
        let Some((red, place)) = labelled("X").or_else(|| labelled("A")) else {
            return Err(self.source.error_in(self.place, "the board has no red car: X, or else A"));
        };
        if !red.horizontal {
            let cause = format!("the red car {} is vertical, but the exit is on the right", red.label);
            return Err(self.source.error_in(place, cause));
        }
        if self.size < MIN_SIZE {
            return Err(self.source.error_in(self.place, "the board is smaller than the limit of 3x3"));
        }
        let red = red.at;
        self.cars.sort_by_key(|(car, _)| (car.at != red, car.at));
        let cars = self.cars.into_iter().map(|(car, _)| car).collect();
        Ok(Level::RushHour(rush_hour::Level { size: self.size, walls: self.walls, cars }).into())
    }
}

/// A small whole number, such as a column or a length.
fn number(source: &Source, word: &str, what: &str) -> Result<usize, SourceError> {
    match without_point(word).parse::<u16>() {
        Ok(number) => Ok(number.into()),
        Err(_) if is_count(word) => Err(source.error_in(word, TOO_LARGE)),
        Err(_) => Err(source.error_in(word, format!("the {what} `{word:.30}` is not a whole number"))),
    }
}

fn is_count(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_horizontal(source: &Source, word: &str) -> Result<bool, SourceError> {
    match word {
        "h" | "H" => Ok(true),
        "v" | "V" => Ok(false),
        _ => Err(source.error_in(word, format!("the orientation `{word:.30}` is neither H nor V"))),
    }
}
