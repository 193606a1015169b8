//! A board in the drawn form that reads back as the same level.

use super::{framed, red};
use crate::grid::Direction;
use crate::rush_hour::{EXIT_MARK, Level};

pub(in crate::formats) fn board(level: &Level) -> Vec<String> {
    let mut rows = level.draw("", 0);
    if is_framed(level) {
        if level.exit() == Direction::Right {
            rows[level.cars()[0].at.y].push(EXIT_MARK);
        }
        rows.splice(
            ..0,
            [format!("{} {}", level.height(), level.width()), (level.cars().len() - 1).to_string()],
        );
    }
    rows
}

/// The note that names the red car, where the board alone leaves a doubt.
pub(in crate::formats) fn red_note(level: &Level) -> Option<String> {
    let label = level.cars()[0].label.as_str();
    let is_evident = if is_framed(level) {
        label == framed::RED
    } else {
        red::guess(level.cars(), level.walls(), level.height()) == Some((label, None))
    };
    (!is_evident).then(|| format!("red: {label}"))
}

fn is_framed(level: &Level) -> bool {
    let labels = || level.cars().iter().map(|car| car.label.as_str());
    let fits_plain_rows = level.width() == level.height()
        && level.exit() == Direction::Right
        && labels().all(|label| !["o", "x"].contains(&label) && label.starts_with(char::is_alphabetic));
    let fits_a_frame =
        level.walls().is_empty() && labels().all(|label| label.len() == 1 && !label.contains(EXIT_MARK));
    fits_a_frame && (!fits_plain_rows || level.cars()[0].label == framed::RED)
}
