//! Rush Hour, with a reader for each form: `squares` (one string, or rows), `framed`, `rh`, `jams` and `csv`.
//!
//! Each of them places cars in a `lot`, which does the checking and picks the `red` car.

mod axes;
mod csv;
mod framed;
mod fuel;
mod jams;
mod lot;
mod red;
mod rh;
mod squares;
mod writer;

pub(super) use csv::{column, fields};
pub(super) use writer::{board, red_note};

use super::{Drafts, offset_of, without_point};
use crate::source::{Source, SourceError};
use lot::Lot;

const MAX_SIZE: usize = 16;
const TOO_LARGE: &str = "the board is larger than the limit of 16x16 for Rush Hour";

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    rh::drafts(source)
        .or_else(|| csv::drafts(source))
        .or_else(|| jams::drafts(source))
        .or_else(|| squares::drafts(source))
}

/// Whether a line could be a board in one string, the size above one, a car, or the header of CSV.
pub(super) fn could_start_a_level(line: &str) -> bool {
    let words = || line.split([' ', ',', 'x']).filter(|word| !word.is_empty());
    squares::find_board(line).is_some()
        || words().take(2).filter(|word| is_count(word)).count() == 2
        || csv::is_header(line)
}

/// Whether a line that looks like a list of cars stands below a drawn board, and so is a note on that.
fn is_a_note(source: &Source, line: &str) -> bool {
    squares::find_board(&source.text()[..offset_of(line, source.text())]).is_some()
}

/// A small whole number, such as a column or a length.
fn number(source: &Source, word: &str, what: &str) -> Result<usize, SourceError> {
    match without_point(word).parse::<u16>() {
        Ok(number) => Ok(number.into()),
        Err(_) if is_count(word) => Err(source.error_in(word, TOO_LARGE)),
        Err(_) => Err(source.error_in(word, format!("the {what} `{word:.30}` is not a whole number"))),
    }
}

fn is_count(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_horizontal(source: &Source, word: &str) -> Result<bool, SourceError> {
    match word {
        "h" | "H" => Ok(true),
        "v" | "V" => Ok(false),
        _ => Err(source.error_in(word, format!("the orientation `{word:.30}` is neither H nor V"))),
    }
}
