//! Building blocks for Rush Hour heuristics. The built-in ones, in the folder `heuristics/`, use nothing else.
//!
//! The cars are numbered, and [`RED`] is the one that has to get out. Each car slides along its [`Track`], and a position
//! gives its [offset](super::Position::offset) there. A [`CarGrid`] tells which car stands on a square.
//!
//! This heuristic counts the red car's slide, and one move for each car in its way:
//!
//! ```
//! use anystar::rush_hour::toolkit::{CarGrid, RED};
//! use anystar::rush_hour::{Position, RushHour};
//! use anystar::search::{Admissible, Cost, Plugin};
//!
//! let plugin = Plugin::<RushHour>::heuristic("in-the-way", "the cars in the way", Admissible::Always, |context| {
//!     let (puzzle, mut grid) = (context.puzzle(), CarGrid::default());
//!     Ok(move |position: &Position| {
//!         grid.fill(&puzzle, position);
//!         let (track, offset, exit) = (puzzle.tracks()[RED], position.offset(RED), puzzle.exit_offset());
//!         let way = offset.min(exit)..offset.max(exit) + track.length();
//!         let mut cars: Vec<usize> = way.filter_map(|cell| grid.car_on(track, cell)).collect();
//!         cars.retain(|&car| car != RED);
//!         cars.dedup();
//!         Some(puzzle.slide_cost(offset.abs_diff(exit)) + cars.len() as Cost)
//!     })
//! });
//! anystar::Registry::default().add(plugin);
//! ```

mod car_grid;

pub use crate::rush_hour::model::{RED, Track};
pub use car_grid::CarGrid;
