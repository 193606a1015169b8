//! Plans for the built-in puzzles as people type them.

use super::{runs, spelled_plans};
use crate::grid::Direction;
use crate::rush_hour::{self, split_move};
use crate::search::PlanError;
use crate::sokoban;

/// The most moves that a plan may expand to.
const MAX_MOVES: usize = 64_000_000;

pub(crate) fn read_letters(text: &str) -> Result<String, PlanError> {
    let spelled = spelled_plans::letters(text).transpose()?;
    let text = spelled.as_deref().unwrap_or(text);
    let packed: String = text.chars().filter(|&symbol| !symbol.is_whitespace() && symbol != ',').collect();
    let mut letters = String::new();
    match runs::expand(&packed, MAX_MOVES, &mut letters) {
        Ok(()) => Ok(letters),
        Err(fault) => Err(PlanError::Illegal {
            number: letters.len() + 1,
            reason: format!("cannot be read: {}", fault.describe(&format!("{MAX_MOVES} moves"))),
        }),
    }
}

/// A plan in both cases already says which moves push, and is held to that.
pub(crate) fn mark_pushes(level: &sokoban::Level, plan: String) -> Result<String, PlanError> {
    if plan.contains(['L', 'U', 'R', 'D']) && plan.contains(['l', 'u', 'r', 'd']) {
        return Ok(plan);
    }
    let mut position = level.start();
    let mark = |letter: char| {
        let pushes = Direction::from_letter(letter).and_then(|way| position.stone_ahead(way)).is_some();
        let letter = if pushes { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() };
        position.play(letter).map(|()| letter)
    };
    plan.chars().map(mark).collect()
}

pub(crate) fn read_slides(level: &rush_hour::Level, text: &str) -> Result<String, PlanError> {
    let spelled = spelled_plans::slides(text).transpose()?;
    let text = spelled.as_deref().unwrap_or(text);
    let words = text.split(|symbol: char| symbol.is_whitespace() || ",.".contains(symbol));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let (mut position, mut plan) = (level.start(), Vec::new());
    while let Some(word) = words.next() {
        let mut word = respell(level, word).unwrap_or_else(|| word.to_owned());
        if let (None, Some((label, way, distance))) = (words.peek(), split_move(&word))
            && (label, way) == (&level.cars()[0].label, level.exit())
        {
            match distance.min(position.distance_to_exit()) {
                0 => break,
                to_the_edge => word = format!("{label}{}{to_the_edge}", way.letter().to_ascii_uppercase()),
            }
        }
        position.play(&word)?;
        plan.push(word);
    }
    Ok(plan.join(" "))
}

/// The canonical spelling of a move such as `cl3`, or `C-3` with a sign for its direction.
fn respell(level: &rush_hour::Level, word: &str) -> Option<String> {
    let named = word.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    let distance: usize = word[named.len()..].parse().ok()?;
    let mut label = named.chars();
    let (way, label) = (label.next_back()?, label.as_str());
    let exact = level.cars().iter().find(|car| car.label == label);
    let car = exact.or_else(|| level.cars().iter().find(|car| car.label.eq_ignore_ascii_case(label)))?;
    let way = match (way, car.horizontal) {
        ('-', true) => 'L',
        ('+', true) => 'R',
        ('-', false) => 'U',
        ('+', false) => 'D',
        _ => way.to_ascii_uppercase(),
    };
    Some(format!("{}{way}{distance}", car.label))
}
