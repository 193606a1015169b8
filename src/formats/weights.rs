//! The Ares form: a line of weights above a file's only board.

use std::ops::RangeInclusive;

use super::notes::{END_OF_HEADER, Notes, content};
use super::rows::{ends_comment, is_remark};
use super::sections::Section;
use super::stones::{Key, words};
use super::{Entry, Level, counted, without_point};
use crate::sokoban;
use crate::source::Source;

/// Numbers that are likelier a date than a weight.
const YEARS: RangeInclusive<usize> = 1980..=2100;

/// Moves a line of weights from the title or notes of a board to its rules.
pub(super) fn find<'a>(source: &Source, section: &Section<'a>, notes: &mut Notes<'a>, entry: &mut Entry) {
    let Level::Sokoban(level) = &entry.level else { return };
    if notes.rules.iter().any(|&(key, _)| key == Key::Weights) {
        return;
    }
    let stones = level.stones().len();
    let above = section
        .above
        .lines()
        .rev()
        .map(content)
        .take_while(|line| !ends_comment(line) && *line != END_OF_HEADER);
    let title = notes.title;
    let above = above.filter(|line| !line.is_empty() && !is_remark(line) && Some(*line) != title);
    let count = |line: &str| words(before_comment(line)).count();
    let lists = above.clone().filter(|line| count(line) > 0 && words(before_comment(line)).all(is_number));
    let (sizes, others): (Vec<_>, Vec<_>) =
        lists.take(2).partition(|line| is_size(before_comment(line), level));
    // Two numbers above two stones may well be their weights, and of two sizes the second can only be that.
    let could_weigh =
        |line: &&&str| sizes.len() > 1 && count(line) == stones || [count(line), stones] == [2, 2];
    let weights = others.first().or_else(|| sizes.iter().find(could_weigh)).copied();
    let mut warn = |line, cause| entry.warnings.push(source.error_in(line, cause));
    match weights.filter(|line| section.is_alone() && (stones == 1 || count(line) > 1)) {
        Some(line) => {
            let list = before_comment(line);
            let is_apart = section.above.lines().next_back().is_some_and(|last| content(last).is_empty());
            if let Some(doubt) = other_reading(list, level, is_apart) {
                warn(line, doubt);
            }
            notes.rules.push((Key::Weights, list));
            notes.remove(line);
            notes.lines.extend(Some(line[list.len()..].trim()).filter(|comment| !comment.is_empty()));
        }
        None if section.is_alone()
            && sizes.first().is_some_and(|size| (1..=count(size)).contains(&stones)) =>
        {
            warn(
                sizes[0],
                "this is read as the size of the board, and not as weights; start the line with `weights:` for those",
            );
        }
        None => {
            let nearest = above.clone().next().filter(|line| !sizes.contains(line)).unwrap_or_default();
            if let Some(doubt) = why_not_weights(nearest, stones) {
                warn(nearest, doubt);
            }
        }
    }
}

/// A list without the remark that may follow it.
fn before_comment(line: &str) -> &str {
    let letter = line.find(char::is_alphabetic);
    let early = &line[..letter.unwrap_or(line.len())];
    // A `;` may also separate weights.
    let semicolon = letter.and_then(|_| early.rfind(';'));
    let starts = ["#", "//", " %", " (", " -- "].into_iter().filter_map(|mark| early.find(mark));
    line[..starts.min().or(semicolon).unwrap_or(line.len())].trim_end()
}

/// Whether a list begins with the rows and columns of the board, in either order.
fn is_size(list: &str, level: &sokoban::Level) -> bool {
    let numbers: Vec<_> = words(list).take(2).map(|word| without_point(word).parse().unwrap_or(0)).collect();
    numbers == [level.width(), level.height()] || numbers == [level.height(), level.width()]
}

/// Warns if the line of width, height and count above a board is not true of it.
pub(super) fn check_size_line(source: &Source, section: &Section, entry: &mut Entry) {
    let Level::Sokoban(level) = &entry.level else { return };
    let line = section.above.lines().map(content).rfind(|line| !line.is_empty() && !is_remark(line));
    let Some(list) = line.map(before_comment).filter(|list| words(list).all(is_number)) else { return };
    let stones = level.stones().len();
    let is_count_right = words(list).skip(2).all(|count| without_point(count).parse() == Ok(stones));
    if words(list).count() > 1 && !(is_size(list, level) && is_count_right) {
        let cause = format!(
            "this is read as the board's size and count of stones, but it is {}x{} with {}; \
             start the line with `weights:` for those",
            level.width(),
            level.height(),
            counted(stones, "stone")
        );
        entry.warnings.push(source.error_in(list, cause));
    }
}

/// What else a list that is taken for weights could well be.
fn other_reading(list: &str, level: &sokoban::Level, is_apart: bool) -> Option<&'static str> {
    let lone = list.parse::<usize>().ok();
    if is_size(list, level) || lone == Some(level.height()) && level.stones().len() == 1 {
        Some(
            "this is read as weights, but may be the size of the board; start the line with `weights:` or `;` to settle it",
        )
    } else if lone.is_some_and(|number| is_apart || YEARS.contains(&number)) {
        Some(
            "this is read as a weight, but may be a title; start the line with `weights:` or `Title:` to settle it",
        )
    } else {
        None
    }
}

/// Why a line that could be meant as weights is not taken so.
fn why_not_weights(line: &str, stones: usize) -> Option<&'static str> {
    let has_digit = |word: &&str| word.contains(|symbol: char| symbol.is_ascii_digit());
    if stones < 2 || words(line).filter(has_digit).count() != stones {
        return None;
    }
    match (words(line).filter(|word| is_number(word)).count(), words(line).count()) {
        (numbers, all) if numbers == all => {
            Some("this is read as a title: in a collection, weights go in a `weights:` note below the board")
        }
        (numbers, all) if numbers == stones && !line.contains(':') || numbers + 1 == all && all == stones => {
            Some("this is read as a title and not as weights, since it is not all numbers")
        }
        _ => None,
    }
}

/// Whether a word is meant as a number, even one that no weight can be.
fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches('\u{2212}');
    digits.ends_with(|symbol: char| symbol.is_ascii_digit()) && digits.parse::<f64>().is_ok()
}
