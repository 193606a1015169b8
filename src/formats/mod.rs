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
//! Each format (`dialects`, `coordinates`, `slc`, `native`, `rush_hour`) cuts its file into drafts: levels that
//! have been found but not yet read, so that skipping one is cheap and a bad one does not stop the others.
//! They share `board`, which checks a grid of symbols, and `sections`, which reads the text around it.
//! [`Registry::levels`](crate::Registry::levels) also reads the files of other puzzles.

mod attempts;
mod board;
mod coordinates;
mod dialects;
mod enclosure;
mod entry;
mod excerpt;
mod foreign;
mod headings;
mod legend;
mod level;
mod margins;
mod native;
mod notes;
mod open_rows;
mod rows;
mod runs;
mod rush_hour;
mod sections;
mod slc;
pub(crate) mod sok_writer;
mod spelled_plans;
mod stones;
pub(crate) mod typed_plans;
mod weights;

use std::iter;
use std::sync::LazyLock;

pub use attempts::{Attempt, PlanFile};
pub use entry::{Entry, SavedPlan};
pub(crate) use excerpt::Excerpt;
#[cfg(feature = "cli")]
pub(crate) use excerpt::{Places, Verbatim};
pub use level::Level;
pub use sok_writer::{write_sok, write_sok_header};

use crate::Registry;
pub use crate::dispatch::OtherLevel;
use crate::playable::Playable;
use crate::source::{Source, SourceError};

/// A level that has been found in its file, and is not yet read.
pub(crate) struct Draft<'a> {
    read: Box<dyn FnOnce() -> Result<Entry, SourceError> + 'a>,
    excerpt: Excerpt<'a>,
}

type Drafts<'a> = Box<dyn Iterator<Item = Draft<'a>> + 'a>;

/// Finds the levels of a file, if it is in a certain format.
pub(crate) type Reader = fn(&Source) -> Option<Drafts<'_>>;

/// The [`Reader`] of a registered puzzle.
pub(crate) fn drafts_of<L: Playable>(source: &Source) -> Option<Drafts<'_>> {
    unless_empty(L::read(source)?.map(|entry| draft(Excerpt::default(), || entry)))
}

fn draft<'a>(excerpt: Excerpt<'a>, read: impl FnOnce() -> Result<Entry, SourceError> + 'a) -> Draft<'a> {
    Draft { read: Box::new(read), excerpt }
}

/// The one level that is the whole of a file.
fn only<'a>(source: &'a Source, read: impl FnOnce() -> Result<Entry, SourceError> + 'a) -> Drafts<'a> {
    Box::new(iter::once(draft(Excerpt::foreign(source.text()), read)))
}

/// An error in the place of a level, with no text of its own.
fn fault<'a>(error: SourceError) -> Draft<'a> {
    draft(Excerpt::default(), || Err(error))
}

fn no_level<'a>(error: SourceError) -> Drafts<'a> {
    Box::new(iter::once(fault(error)))
}

/// The levels of a file, in order. Those that are skipped or counted are not read.
pub struct Levels<'a> {
    source: &'a Source,
    drafts: Drafts<'a>,
    /// How many drafts have been taken.
    passed: usize,
    /// What is odd about the whole file. The first level that is read carries it.
    warning: Option<SourceError>,
}

impl<'a> Levels<'a> {
    /// The levels of the `first` reader that claims the file, or else those of the built-in formats, or else of the `last`.
    pub(crate) fn new(source: &'a Source, first: &[Reader], last: &[Reader]) -> Self {
        let claim = |readers: &[Reader]| readers.iter().find_map(|read| read(source));
        let has_level =
            |drafts: Option<Drafts<'_>>| drafts.map(|mut all| all.any(|draft| (draft.read)().is_ok()));
        // Where neither can read a level, the built-in format that knows the file has the better error.
        let is_left =
            || has_level(recognise(source)).is_none_or(|has| !has && has_level(claim(last)) == Some(true));
        let drafts = claim(first)
            .or_else(|| claim(last).filter(|_| is_left()))
            .unwrap_or_else(|| built_in_drafts(source));
        Self { source, drafts, passed: 0, warning: source.decoding_warning() }
    }

    /// Reads the level at this position in the file, counted from 1, unless the iterator has passed it.
    ///
    /// # Errors
    /// The level is bad, or the file has too few.
    pub fn get(&mut self, number: usize) -> Result<Entry, SourceError> {
        number.checked_sub(self.passed + 1).and_then(|skipped| self.nth(skipped)).unwrap_or_else(|| {
            let last = self.passed + self.drafts.by_ref().count();
            Err(self.source.error(format!("there is no level {number}: the last is level {last}")))
        })
    }

    /// As [`Iterator::nth`], with where the level stands.
    pub(crate) fn nth_with_excerpt(
        &mut self,
        skipped: usize,
    ) -> Option<(Result<Entry, SourceError>, Excerpt<'a>)> {
        let Draft { read, excerpt } = self.drafts.by_ref().inspect(|_| self.passed += 1).nth(skipped)?;
        let entry = read().map(|mut entry| {
            entry.number = self.passed;
            entry.warnings.extend(self.warning.take());
            let doubt = solved_start(&entry.level)
                .map(|cause| format!("level {} starts solved: {cause}", entry.number));
            entry.warnings.extend(doubt.map(|doubt| self.source.error(doubt)));
            entry
        });
        Some((entry, excerpt))
    }
}

impl Iterator for Levels<'_> {
    type Item = Result<Entry, SourceError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.nth_with_excerpt(skipped).map(|(entry, _)| entry)
    }

    fn count(self) -> usize {
        self.drafts.count()
    }
}

/// Reads the levels of a file in any built-in format. A file without one yields a single error.
pub fn levels(source: &Source) -> Levels<'_> {
    static BUILT_IN: LazyLock<Registry> = LazyLock::new(Registry::default);
    BUILT_IN.levels(source)
}

fn built_in_drafts(source: &Source) -> Drafts<'_> {
    let none = || {
        no_level(source.error(if source.text().trim().is_empty() {
            "the file is empty"
        } else {
            "no level found: no board of Sokoban (#), a maze (%), Rush Hour or sliding tiles, and no path on a grid; name other letters with --symbols"
        }))
    };
    match foreign::refusal(source.text()) {
        Some(cause) => no_level(source.error(cause)),
        None => recognise(source).unwrap_or_else(none),
    }
}

/// Whether a file is SOK or XSB, so that solutions can be saved in it.
#[cfg(feature = "cli")]
pub(crate) fn is_sok(mut levels: Levels<'_>) -> bool {
    let text = levels.source.text();
    !attempts::is_other_output(text) && levels.drafts.any(|draft| draft.excerpt.places(text).is_some())
}

/// Reads the level at this position in a file, counted from 1.
///
/// # Errors
/// The level is bad, or the file has too few.
pub fn level(source: &Source, number: usize) -> Result<Entry, SourceError> {
    levels(source).get(number)
}

fn recognise(source: &Source) -> Option<Drafts<'_>> {
    slc::drafts(source)
        .or_else(|| native::drafts(source))
        .or_else(|| source.symbols().red().and_then(|_| rush_hour::drafts(source)))
        .or_else(|| dialects::drafts_with_a_player(source))
        .or_else(|| rush_hour::drafts(source))
        .or_else(|| coordinates::drafts(source))
        .or_else(|| dialects::any_drafts(source))
}

/// What makes a level solved before its first move, which is more often a misreading than meant.
fn solved_start(level: &Level) -> Option<String> {
    let cause = match level {
        Level::Other(_) => "its start is a goal".to_owned(),
        Level::Sokoban(level) if level.stones().is_empty() => {
            "it has no stones; a maze has walls of %, or letters that are named with --symbols".to_owned()
        }
        Level::Sokoban(_) => {
            "every stone is on a goal; if its letters mean something else, give --symbols".to_owned()
        }
        Level::Maze(_) => "the maze has no dots".to_owned(),
        Level::RushHour(level) => {
            format!(
                "{} is at the exit; if the red car is another, give --symbols red=LABEL",
                level.cars()[0].label
            )
        }
    };
    level.replay("").is_ok().then_some(cause)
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

/// Where `part`, a slice of `text`, starts.
fn offset_of(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
