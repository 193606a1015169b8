//! Text to levels and plans.
//!
//! [`levels`] recognises a file's format from its content and reads it one level at a time:
//!
//! ```
//! use anystar::{formats, source::Source};
//!
//! let source = Source::new("hall.txt", "4\n######\n#@$ .#\n######\n");
//! let entry = formats::level(&source, 1)?;
//! let plan = entry.level.read_plan("2r")?;
//! assert_eq!(plan, "RR");
//! assert_eq!(entry.level.replay(&plan)?.weight, 8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each format (`xsb`, `slc`, `native`, `rush_hour`) cuts its file into drafts: levels that have been
//! found but not yet read, so that skipping one is cheap and a bad one does not stop the others.
//! They share `board`, which checks a grid of symbols, and `notes`, which reads the text around it.

mod attempts;
mod board;
mod entry;
mod level;
mod native;
mod notes;
mod rows;
mod runs;
mod rush_hour;
mod slc;
mod sok_writer;
mod stones;
mod weights;
mod xsb;

use std::iter;

pub use attempts::{Attempt, PlanFile};
pub use entry::{Entry, SavedPlan};
pub use level::Level;
pub use sok_writer::write_sok;

use crate::source::{Source, SourceError};
use rows::Dialect;

/// A level that has been found in its file, and is read when it is called.
type Draft<'a> = Box<dyn FnOnce() -> Result<Entry, SourceError> + 'a>;
type Drafts<'a> = Box<dyn Iterator<Item = Draft<'a>> + 'a>;

fn draft<'a>(read: impl FnOnce() -> Result<Entry, SourceError> + 'a) -> Draft<'a> {
    Box::new(read)
}

fn only<'a>(read: impl FnOnce() -> Result<Entry, SourceError> + 'a) -> Drafts<'a> {
    Box::new(iter::once(draft(read)))
}

/// The levels of a file, in order. Those that are skipped or counted are not read.
pub struct Levels<'a> {
    drafts: iter::Enumerate<Drafts<'a>>,
    /// What is odd about the whole file. The first level that is read carries it.
    warning: Option<SourceError>,
}

impl Iterator for Levels<'_> {
    type Item = Result<Entry, SourceError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let (index, read) = self.drafts.nth(skipped)?;
        Some(read().map(|mut entry| {
            entry.number = index + 1;
            entry.warnings.extend(self.warning.take());
            entry
        }))
    }

    fn count(self) -> usize {
        self.drafts.count()
    }
}

/// Reads the levels of a file in any format. A file without one yields a single error.
pub fn levels(source: &Source) -> Levels<'_> {
    let none = || {
        only(|| match source.text().trim() {
            "" => Err(source.error("the file is empty")),
            _ => Err(source.error("no level found: no board of Sokoban (#), a maze (%) or Rush Hour")),
        })
    };
    Levels { drafts: recognise(source).unwrap_or_else(none).enumerate(), warning: source.decoding_warning() }
}

/// Reads the level at this position in a file, counted from 1.
///
/// # Errors
/// The level is bad, or the file has too few.
pub fn level(source: &Source, number: usize) -> Result<Entry, SourceError> {
    number.checked_sub(1).and_then(|index| levels(source).nth(index)).unwrap_or_else(|| {
        let last = levels(source).count();
        Err(source.error(format!("there is no level {number}: the last is level {last}")))
    })
}

fn recognise(source: &Source) -> Option<Drafts<'_>> {
    // A banner of `#` or `%` can pass for a board, so boards with a player are looked for first.
    let dialects = [Dialect::Xsb, Dialect::Pacman];
    slc::drafts(source)
        .or_else(|| native::drafts(source))
        .or_else(|| {
            let dialect = dialects.into_iter().find(|dialect| dialect.has_a_player(source.text()))?;
            xsb::drafts(source, dialect)
        })
        .or_else(|| rush_hour::drafts(source))
        .or_else(|| dialects.into_iter().find_map(|dialect| xsb::drafts(source, dialect)))
}

/// `Some` of the drafts, unless there are none.
fn unless_empty<'a>(drafts: impl Iterator<Item = Draft<'a>> + 'a) -> Option<Drafts<'a>> {
    let mut drafts = drafts.peekable();
    drafts.peek()?;
    Some(Box::new(drafts))
}

/// A whole number without the `.0` that spreadsheets add. `1.000` stays, since it may mean a thousand.
fn without_point(number: &str) -> &str {
    number.strip_suffix(".0").or_else(|| number.strip_suffix(".00")).unwrap_or(number)
}

/// `1 stone`, `2 stones`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
