//! Which car is the red one.

use crate::formats::rows::value_of;
use crate::grid::Point;
use crate::rush_hour::Car;

/// Labels are drawn on the board, and must stay short.
pub(super) const LONGEST_LABEL: usize = 3;

/// A board with fewer cars has not come to `P` by running through the alphabet.
const LETTERS_TO_P: usize = 16;

/// The label in a note such as `red: Q`.
pub(super) fn named_in(line: &str) -> Option<&str> {
    value_of(line, "red").filter(|label| {
        (1..=LONGEST_LABEL).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

/// The label that custom gives the red car, and the other reading if there is a likely one.
pub(super) fn guess(cars: &[Car], walls: &[Point], height: usize) -> Option<(&'static str, Option<String>)> {
    let car = |label: &str| cars.iter().find(|car| car.label == label);
    let in_lower_case = cars.iter().filter(|car| car.label.contains(char::is_lowercase));
    let other = |taken: &str, other: &str| {
        Some(format!("{taken} is taken for the red car; if it is {other}, give --symbols red={other}"))
    };
    if in_lower_case.map(|car| car.label.as_str()).eq(["r"]) {
        return Some(("r", car("X").and_then(|_| other("r", "X"))));
    } else if car("X").is_some() {
        return Some(("X", None));
    } else if car("A").is_none() {
        return car("r").map(|_| ("r", None));
    }
    // The exit of nearly every published board is in the middle of its side.
    let is_in_the_middle = |at: Point| ((height - 1) / 2..=height / 2).contains(&at.y);
    let is_usual = is_in_the_middle(car("A")?.at);
    let doubt = match walls {
        &[left, right]
            if right == Point::new(left.x + 1, left.y) && (!is_usual || is_in_the_middle(left)) =>
        {
            other("A", "x")
        }
        _ if car("P").is_some() && cars.len() < LETTERS_TO_P => other("A", "P"),
        _ if is_usual => None,
        _ => cars
            .iter()
            .find(|car| car.horizontal && is_in_the_middle(car.at))
            .and_then(|car| other("A", &car.label)),
    };
    Some(("A", doubt))
}
