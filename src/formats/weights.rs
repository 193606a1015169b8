//! The Ares form: a line of weights above a file's only board.

use super::notes::{Notes, Section, content};
use super::rows::{ends_comment, is_remark};
use super::stones::{Key, words};
use super::{Entry, Level};
use crate::source::Source;

/// Moves a line of weights from the title or notes of a board to its rules.
pub(super) fn find<'a>(source: &Source, section: &Section<'a>, notes: &mut Notes<'a>, entry: &mut Entry) {
    let Level::Sokoban(level) = &entry.level else { return };
    let stones = level.stones().len();
    if notes.rules.iter().any(|&(key, _)| key == Key::Weights) {
        return;
    }
    let above = section.above.lines().rev().map(content).take_while(|line| !ends_comment(line));
    let mut above = above.filter(|line| !line.is_empty() && !is_remark(line)).peekable();
    let nearest = above.peek().copied().unwrap_or_default();
    let weights = above.find(|line| words(line).next().is_some() && words(line).all(is_number));
    match weights.filter(|line| section.is_alone() && (stones == 1 || words(line).count() > 1)) {
        Some(line) => {
            notes.rules.push((Key::Weights, line));
            let is_the_line = |text: &str| std::ptr::eq(text, line);
            notes.lines.retain(|text| !is_the_line(text));
            if notes.title.is_some_and(is_the_line) {
                notes.title = notes.lines.first().copied().filter(|first| first.as_ptr() < line.as_ptr());
                notes.lines.drain(..usize::from(notes.title.is_some()));
            }
        }
        None if stones > 1 && words(nearest).count() == stones => {
            let cause = match words(nearest).filter(|word| !is_number(word)).count() {
                0 => {
                    "this is read as a title: in a collection, weights go in a `weights:` note below the board"
                }
                1 if words(nearest).all(|word| word.contains(|symbol: char| symbol.is_ascii_digit())) => {
                    "this is read as a title and not as weights, since it is not all numbers"
                }
                _ => return,
            };
            entry.warnings.push(source.error_in(nearest, cause));
        }
        None => {}
    }
}

/// Whether a word is meant as a number, even one that no weight can be.
fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches('\u{2212}');
    digits.ends_with(|symbol: char| symbol.is_ascii_digit()) && digits.parse::<f64>().is_ok()
}
