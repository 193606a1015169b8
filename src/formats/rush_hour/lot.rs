//! Cars and walls to a checked level.

use std::collections::BTreeMap;

use super::{MAX_SIZE, TOO_LARGE, red};
use crate::formats::{Entry, Level};
use crate::grid::{Direction, Point};
use crate::rush_hour::{self, Car};
use crate::source::{Source, SourceError};

const MIN_SIZE: usize = 3;

/// A board that is being filled. Every `place` is the slice of the source that an error points at.
pub(super) struct Lot<'a> {
    source: &'a Source,
    place: &'a str,
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) walls: Vec<Point>,
    cars: Vec<(Car, &'a str)>,
    warnings: Vec<SourceError>,
}

impl<'a> Lot<'a> {
    pub(super) fn new(
        source: &'a Source,
        place: &'a str,
        width: usize,
        height: usize,
    ) -> Result<Self, SourceError> {
        if width.max(height) > MAX_SIZE {
            return Err(source.error_in(place, TOO_LARGE));
        }
        Ok(Self { source, place, width, height, walls: Vec::new(), cars: Vec::new(), warnings: Vec::new() })
    }

    pub(super) fn cars(&self) -> impl Iterator<Item = &Car> + Clone {
        self.cars.iter().map(|(car, _)| car)
    }

    pub(super) fn car(&self, label: &str) -> Option<&Car> {
        self.cars().find(|car| car.label == label)
    }

    pub(super) fn warn(&mut self, place: &str, cause: impl std::fmt::Display) {
        self.warnings.push(self.source.error_in(place, cause));
    }

    pub(super) fn park(&mut self, car: Car, place: &'a str) -> Result<(), SourceError> {
        let (label, width, height) = (&car.label, self.width, self.height);
        let overlaps = |other: &&Car| other.squares().any(|square| car.squares().any(|own| own == square));
        let cause = if car.length < 2 {
            format!("car {label} must cover two squares or more")
        } else if car.squares().any(|square| square.x >= width || square.y >= height) {
            format!("car {label} sticks out of the {width}x{height} board")
        } else if self.car(label).is_some() {
            format!("there is already a car {label}")
        } else if let Some(other) = self.cars().find(overlaps) {
            format!("car {label} overlaps car {}", other.label)
        } else {
            self.cars.push((car, place));
            return Ok(());
        };
        Err(self.source.error_in(place, cause))
    }

    /// Parks the cars that these labelled squares make up. They are in reading order.
    pub(super) fn park_drawn(&mut self, squares: &[(Point, &'a str)]) -> Result<(), SourceError> {
        let mut bodies = BTreeMap::<&str, Vec<(Point, &str)>>::new();
        for &(point, label) in squares {
            bodies.entry(label).or_default().push((point, label));
        }
        let mut bodies = Vec::from_iter(bodies);
        bodies.sort_by_key(|(_, body)| body[0].0);
        for (label, body) in bodies {
            let at = body[0].0;
            let horizontal = body.get(1).is_some_and(|(second, _)| second.y == at.y);
            let car = Car { label: label.to_owned(), at, length: body.len(), horizontal };
            if let Some(((_, stray), _)) =
                body.iter().zip(car.squares()).find(|((drawn, _), straight)| drawn != straight)
            {
                let fills_a_row = body.iter().filter(|(point, _)| point.y == 0).count() == self.width;
                let hint =
                    if fills_a_row { "; if it is a wall, name the letters with --symbols" } else { "" };
                return Err(self
                    .source
                    .error_in(stray, format!("car {label} is bent, or in several pieces{hint}")));
            }
            self.park(car, label)?;
        }
        Ok(())
    }

    /// The level with its exit on the right. The red car is the `named` one, or else the likeliest.
    pub(super) fn finish(mut self, named: Option<&str>) -> Result<Entry, SourceError> {
        if let Some(label) = self.source.symbols().red().or(named) {
            return self.finish_with(label, Direction::Right);
        }
        let cars: Vec<_> = self.cars().cloned().collect();
        let (label, doubt) = red::guess(&cars, &self.walls, self.height).ok_or_else(|| {
            let cause =
                "the board has no red car: X, a lone r, or else A; name another with --symbols red=LABEL";
            self.source.error_in(self.place, cause)
        })?;
        if let Some(doubt) = doubt {
            self.warn(self.place, doubt);
        }
        self.finish_with(label, Direction::Right)
    }

    pub(super) fn finish_with(mut self, label: &str, exit: Direction) -> Result<Entry, SourceError> {
        let Some((red, place)) = self.cars.iter().find(|(car, _)| car.label == label) else {
            return Err(self.source.error_in(self.place, format!("the board has no red car {label:.30}")));
        };
        if exit == Direction::Right && !red.horizontal {
            let cause = format!(
                "the red car {label} is vertical, but the exit is on the right; name another with --symbols red=LABEL"
            );
            return Err(self.source.error_in(place, cause));
        }
        if self.width.max(self.height) < MIN_SIZE {
            return Err(self.source.error_in(self.place, "the board is smaller than the limit of 3x3"));
        }
        let red = red.at;
        self.cars.sort_by_key(|(car, _)| (car.at != red, car.at));
        let Self { width, height, walls, cars, warnings, .. } = self;
        let level = rush_hour::Level {
            width,
            height,
            exit,
            walls,
            cars: cars.into_iter().map(|(car, _)| car).collect(),
        };
        Ok(Entry { warnings, ..Level::RushHour(level).into() })
    }
}
