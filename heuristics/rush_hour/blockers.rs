//! The red car's way to the exit, and the shortest slide of each car that stands on it.

use super::exit_distance::to_exit;
use anystar::rush_hour::toolkit::RED;
use anystar::rush_hour::{Position, RushHour};
use anystar::search::{Admissible, Cost, Plugin};

/// `None` if a car can never leave the red car's line.
fn with_blockers(puzzle: &RushHour, position: &Position) -> Option<Cost> {
    let tracks = puzzle.tracks();
    let (red, at, exit) = (tracks[RED], position.offset(RED), puzzle.exit_offset());
    let way = at.min(exit)..at.max(exit) + red.length();
    let blocks = |&car: &usize| {
        let (track, offset) = (tracks[car], position.offset(car));
        track.crosses(red)
            && way.contains(&track.lane())
            && (offset..offset + track.length()).contains(&red.lane())
    };
    let slides = (0..tracks.len()).filter(blocks).map(|car| {
        let ways_off = tracks[car].ways_off(position.offset(car), red.lane());
        ways_off.into_iter().flatten().min().map(|cells| puzzle.slide_cost(cells))
    });
    Some(to_exit(puzzle, position) + slides.sum::<Option<Cost>>()?)
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary = "the red car's way to the exit, plus a slide for each car that stands on it";
    Plugin::<RushHour>::heuristic("blockers", summary, Admissible::Always, |context| {
        let puzzle = context.puzzle();
        Ok(move |position: &Position| with_blockers(&puzzle, position))
    })
}
