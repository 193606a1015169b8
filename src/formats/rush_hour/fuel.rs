//! Fuel after a board in one string: `B4` lets car B slide four squares in all. It is not modelled.

use super::is_count;
use crate::formats::{Entry, Level};
use crate::rush_hour::RushHour;
use crate::search::Objective;
use crate::source::{Source, SourceError};

/// What a car has where the line gives it none, which stands for no limit.
const FULL_TANK: u64 = 100;

/// The label and the amount in a word such as `B4`.
pub(super) fn split(word: &str) -> Option<(&str, u64)> {
    let (label, amount) = word.split_at_checked(1)?;
    (label.starts_with(char::is_alphabetic) && is_count(amount))
        .then(|| (label, amount.parse().unwrap_or(u64::MAX)))
}

/// Refuses a board on which a car could run out of fuel, since a plan for it might be illegal.
pub(super) fn check<'a>(
    source: &Source,
    entry: &Entry,
    words: impl Iterator<Item = &'a str>,
) -> Result<(), SourceError> {
    let Level::RushHour(level) = &entry.level else { return Ok(()) };
    let puzzle = std::cell::LazyCell::new(|| RushHour::new(level.clone(), Objective::Moves));
    for word in words {
        let Some((label, amount)) = split(word).filter(|&(_, amount)| amount < FULL_TANK) else { continue };
        let car = level.cars().iter().position(|car| car.label == label);
        if car.is_some_and(|car| puzzle.board.tracks[car].has_room()) {
            let cause = format!(
                "fuel is not modelled, and car {label} could use up its {amount}; remove `{word}` to solve the board without it"
            );
            return Err(source.error_in(word, cause));
        }
    }
    Ok(())
}
