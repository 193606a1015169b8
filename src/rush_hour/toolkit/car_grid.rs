//! From squares to cars.

use crate::rush_hour::model::{COLUMNS, Position, RushHour, Track};

const NO_CAR: u8 = u8::MAX;

/// Which car stands on each square. The default is an empty board.
#[derive(Clone, Debug)]
pub struct CarGrid {
    /// By line and offset, so each square is here twice: in its row and in its column.
    cars: [[u8; COLUMNS as usize]; 2 * COLUMNS as usize],
}

impl Default for CarGrid {
    #[inline]
    fn default() -> Self {
        Self { cars: [[NO_CAR; _]; _] }
    }
}

impl CarGrid {
    /// Shows the cars of this position from now on.
    #[inline]
    pub fn fill(&mut self, puzzle: &RushHour, position: &Position) {
        *self = Self::default();
        for (car, track) in puzzle.tracks().iter().enumerate() {
            let offset = position.offset(car);
            for cell in offset..offset + track.length {
                self.cars[usize::from(track.line)][usize::from(cell)] = car as u8;
                self.cars[usize::from(track.line_across(cell))][usize::from(track.lane())] = car as u8;
            }
        }
    }

    /// The number of the car on the square at this `offset` of a track, be it the track's own car or another.
    #[inline]
    pub fn car_on(&self, track: Track, offset: u8) -> Option<usize> {
        let car = *self.cars[usize::from(track.line)].get(usize::from(offset))?;
        (car != NO_CAR).then_some(car.into())
    }
}
