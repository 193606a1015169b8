//! How the two numbers of a car in CSV are counted: rows from the top, or y from the bottom.

use super::Lot;
use crate::grid::Point;
use crate::rush_hour::Car;
use crate::source::{Source, SourceError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axes {
    /// A column, and a row from the top, give a car's top left square.
    FromTheTop,
    /// The first number is x. The second is y, from the bottom to a car's lowest square.
    FromTheBottom,
}

/// The cars of a file, with their numbers as written.
pub(super) struct Table<'a> {
    pub(super) source: &'a Source,
    pub(super) header: &'a str,
    /// Each with its line. Its place is its column and row as the header names them, counted from 0.
    pub(super) cars: Vec<(Car, &'a str)>,
    /// The size that the file's name gives.
    pub(super) size: Option<usize>,
    /// Whether the column that is named `row` comes first.
    pub(super) is_row_first: bool,
}

impl<'a> Table<'a> {
    /// Parks the cars as the header says. If only the other reading makes sense of them, it is taken with a warning.
    pub(super) fn park(&self, said: Axes) -> Result<Lot<'a>, SourceError> {
        let other = if said == Axes::FromTheTop { Axes::FromTheBottom } else { Axes::FromTheTop };
        // A car in the wrong place must stay an error, so the red car has a say too.
        let [is_usual, is_other_usual] = [said, other].map(|axes| self.has_red_in_the_usual_row(axes));
        match (self.lot(said), self.lot(other)) {
            (Ok(mut lot), Ok(_)) if is_other_usual && !is_usual => {
                let doubt = format!("the numbers are read as {}, but may be {}", said.name(), other.name());
                lot.warn(self.header, format!("{doubt}; {}", other.advice()));
                Ok(lot)
            }
            (Err(_), Ok(mut lot)) if is_other_usual || !is_usual => {
                let reason = format!("as {} the cars do not fit", said.name());
                lot.warn(self.header, format!("the numbers are read as {}, since {reason}", other.name()));
                Ok(lot)
            }
            (lot, _) => lot,
        }
    }

    /// The side of the smallest board that the cars fit on.
    pub(super) fn extent(&self, axes: Axes) -> usize {
        let ends = self.cars.iter().filter_map(|(car, _)| self.turned(car, axes).squares().last());
        ends.map(|end| end.x.max(end.y) + 1).max().unwrap_or(0)
    }

    /// The car with x and y in their right order, but y still counted as in the file.
    fn turned(&self, car: &Car, axes: Axes) -> Car {
        let is_swapped = axes == Axes::FromTheBottom && self.is_row_first;
        Car { at: if is_swapped { Point::new(car.at.y, car.at.x) } else { car.at }, ..car.clone() }
    }

    /// The car with its top left square counted from the top. One that sticks out at the top is put below the board.
    fn placed(&self, car: &Car, axes: Axes, size: usize) -> Car {
        let mut car = self.turned(car, axes);
        if axes == Axes::FromTheBottom {
            let height = if car.horizontal { 1 } else { car.length };
            car.at.y = size.checked_sub(car.at.y + height).unwrap_or(size);
        }
        car
    }

    fn side(&self, axes: Axes) -> usize {
        self.size.unwrap_or_else(|| self.extent(axes))
    }

    fn lot(&self, axes: Axes) -> Result<Lot<'a>, SourceError> {
        let size = self.side(axes);
        let mut lot = Lot::new(self.source, self.header, size, size)?;
        for (car, line) in &self.cars {
            lot.park(self.placed(car, axes, size), line)?;
        }
        Ok(lot)
    }

    /// The exit of nearly every published board is in the middle row, or just above the middle.
    fn has_red_in_the_usual_row(&self, axes: Axes) -> bool {
        let (size, red) = (self.side(axes), self.source.symbols().red().unwrap_or("X"));
        let mut reds = self.cars.iter().filter(|(car, _)| car.label == red);
        reds.any(|(car, _)| self.placed(car, axes, size).at.y == size.saturating_sub(1) / 2)
    }
}

impl Axes {
    fn name(self) -> &'static str {
        match self {
            Self::FromTheTop => "columns and rows from the top",
            Self::FromTheBottom => "x and then y from the bottom",
        }
    }

    /// How a file asks for this reading.
    fn advice(self) -> &'static str {
        match self {
            Self::FromTheTop => "for that, call the columns `col` and `row`",
            Self::FromTheBottom => "for that, call the columns `x` and `y`",
        }
    }
}
