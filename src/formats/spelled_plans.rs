//! Plans as other courses write them: directions as words, and the slides of Rush Hour as CSV.

use super::rush_hour::{column, fields};
use super::without_point;
use crate::grid::Direction;
use crate::search::PlanError;

const WORDS: [(&str, Direction); 8] = [
    ("left", Direction::Left),
    ("up", Direction::Up),
    ("right", Direction::Right),
    ("down", Direction::Down),
    ("west", Direction::Left),
    ("north", Direction::Up),
    ("east", Direction::Right),
    ("south", Direction::Down),
];

/// What stands between the items of a list, in prose or in a programming language.
const PUNCTUATION: &str = ",;|[](){}'\"‘’“”->→";

/// Whether a text has a plan in one of these forms, and nothing else.
pub(super) fn is_spelled(text: &str) -> bool {
    items(text).all(|item| direction(item).is_some()) && items(text).next().is_some()
        || csv_header(text).is_some_and(|(lines, _)| lines == 1)
}

/// The letters of a plan such as `['Up', 'Left']` or `north west`. `None` if it is not a list of directions.
pub(super) fn letters(text: &str) -> Option<Result<String, PlanError>> {
    let is_list = text.contains(['\'', '"']) || text.trim_start().starts_with('[') && text.contains(',');
    // Plans of letters can be very long, and this rules them out at once.
    let has_other_letters =
        text.contains(|symbol: char| symbol.is_alphabetic() && Direction::from_letter(symbol).is_none());
    let has_words = has_other_letters && items(text).any(|item| direction(item).is_some());
    let letter = |(index, item): (usize, &str)| match (direction(item), item.parse()) {
        (Some(direction), _) => Ok(direction.letter()),
        (None, Ok(letter)) if Direction::from_letter(letter).is_some() => {
            Ok(if has_words { letter.to_ascii_lowercase() } else { letter })
        }
        _ => Err(illegal(index, item, "is not a direction: left, up, right or down")),
    };
    if has_words {
        return Some(items(text).enumerate().map(letter).collect());
    }
    is_list.then(|| Ok(items(text).collect()))
}

/// The slides of a plan in CSV, or of one such as `A down 2`, as `A+2` or `AD2`. `None` if it is neither.
pub(super) fn slides(text: &str) -> Option<Result<String, PlanError>> {
    let slides = csv_slides(text).or_else(|| worded_slides(text))?;
    Some(slides.map(|slides| slides.join(" ")))
}

/// The items of a list, without a label such as `Path:` and without numbers such as `1.`.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let is_label = |item: &str| {
        let is_number = |number: &str| number.bytes().all(|byte| byte.is_ascii_digit());
        item.ends_with(':') && direction(item).is_none() || item.strip_suffix('.').is_some_and(is_number)
    };
    text.split(|symbol: char| symbol.is_whitespace() || PUNCTUATION.contains(symbol))
        .filter(move |item| !item.is_empty() && !is_label(item))
}

/// The direction that a word names, also as a constant such as `Directions.WEST`.
fn direction(item: &str) -> Option<Direction> {
    let word = item.trim_end_matches(['.', ':']).rsplit(['.', ':']).next()?;
    WORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, direction)| direction)
}

fn illegal(index: usize, item: &str, reason: &str) -> PlanError {
    PlanError::Illegal {
        number: index + 1,
        reason: format!("({:.20}) {reason}", item.escape_debug().to_string()),
    }
}

fn csv_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter(|line| !line.starts_with('#') && fields(line).any(|field| !field.is_empty()))
}

/// How many lines the header ends after, and the columns of the car and the move.
fn csv_header(text: &str) -> Option<(usize, [usize; 2])> {
    let mut lines = csv_lines(text).take(20).enumerate();
    lines.find_map(|(index, line)| Some((index + 1, [column(line, "car")?, column(line, "move")?])))
}

fn csv_slides(text: &str) -> Option<Result<Vec<String>, PlanError>> {
    let slide = |line: &str, [car, distance]: [usize; 2]| {
        let car =
            fields(line).nth(car).filter(|car| !car.is_empty() && car.chars().all(char::is_alphabetic))?;
        let distance = without_point(fields(line).nth(distance)?).replace('\u{2212}', "-");
        distance
            .parse::<i32>()
            .ok()
            .filter(|&distance| distance != 0)
            .map(|distance| format!("{car}{distance:+}"))
    };
    let (skipped, columns) = csv_header(text).or_else(|| {
        let first = csv_lines(text).next()?;
        (fields(first).count() == 2 && slide(first, [0, 1]).is_some()).then_some((0, [0, 1]))
    })?;
    let read = |(index, line)| {
        slide(line, columns)
            .ok_or_else(|| illegal(index, line, "is not a car and a whole number other than 0"))
    };
    Some(csv_lines(text).skip(skipped).enumerate().map(read).collect())
}

fn worded_slides(text: &str) -> Option<Result<Vec<String>, PlanError>> {
    items(text).nth(1).and_then(direction)?;
    let (mut items, mut slides) = (items(text).peekable(), Vec::new());
    while let Some(car) = items.next() {
        let Some(direction) = items.next().and_then(direction) else {
            return Some(Err(illegal(
                slides.len(),
                car,
                "is not followed by a direction: left, up, right or down",
            )));
        };
        let distance = items.next_if(|item| item.parse::<u32>().is_ok()).unwrap_or("1");
        slides.push(format!("{car}{}{distance}", direction.letter().to_ascii_uppercase()));
    }
    Some(Ok(slides))
}
