//! Errors and warnings that point into a file.

use std::fmt;

use super::sanitise::{harmless, visible};

/// How many characters an error quotes on each side of its column.
const QUOTED: usize = 60;

/// What is wrong with a file, and where. Warnings take the same form.
///
/// It prints as `file:line:column: cause`, then the line with a caret, and is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceError {
    file: String,
    cause: String,
    place: Option<Box<Place>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    quote: String,
    caret: usize,
}

impl SourceError {
    pub(super) fn new(file: &str, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string().trim_end().replace('\n', "; ");
        Self { file: harmless(file).into_owned(), cause: harmless(&cause).into_owned(), place: None }
    }

    /// Points it at a place in a line, given the line's text `before` the place and the file's text `after` it.
    pub(super) fn at(self, line: usize, before: &str, after: &str) -> Self {
        let column = before.chars().count() + 1;
        let shown = before.char_indices().rev().nth(QUOTED - 1).map_or(before, |(at, _)| &before[at..]);
        let after = after.chars().take(QUOTED).take_while(|&symbol| symbol != '\n');
        let quote = shown.chars().chain(after).map(visible).collect();
        let place = Place { line, column, quote, caret: shown.chars().count() };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The place and the cause on one line, without the quoted text.
    pub fn headline(&self) -> String {
        match &self.place {
            Some(place) => format!("{}:{}:{}: {}", self.file, place.line, place.column, self.cause),
            None => format!("{}: {}", self.file, self.cause),
        }
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.headline())?;
        let Some(Place { line, quote, caret, .. }) = self.place.as_deref() else { return Ok(()) };
        let margin = line.to_string().len();
        write!(formatter, "\n {line} | {quote}\n {:margin$} | {:caret$}^", "", "")
    }
}

impl std::error::Error for SourceError {}
