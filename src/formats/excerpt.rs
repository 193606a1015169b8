//! Where a level stands in its file, for adding a solution to it and for copying one that cannot be read.
#![cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line edits files"))]

use std::borrow::Cow;
use std::sync::Arc;

use super::notes::content;
use super::offset_of;
use super::sections::Section;
use super::sok_writer::{as_comment, title_line};

/// The text of one level.
#[derive(Default)]
pub(crate) struct Excerpt<'a>(Kind<'a>);

#[derive(Default)]
enum Kind<'a> {
    #[default]
    Nothing,
    /// A board between titles, notes and saved plans. It is SOK if its letters are those that we write.
    Section { section: Section<'a>, is_sok: bool },
    /// The rows of a board, from a format that has other means for the rest.
    Rows { header: Arc<str>, title: Option<String>, rows: Vec<Cow<'a, str>> },
    /// Text that would change how a SOK file is read.
    Foreign(&'a str),
}

/// Offsets in the text of a SOK file. Each is at the start of a line, or at the end of the text.
#[derive(Clone, Copy)]
pub(crate) struct Places {
    /// Where the level's heading starts.
    pub(crate) start: usize,
    /// Where a new solution goes: above the saved ones, unless the first has no title to tell it from ours.
    pub(crate) solution: usize,
    /// Where its last line ends.
    pub(crate) end: usize,
}

/// A level as it stood, to be copied into a SOK file.
pub(crate) struct Verbatim {
    /// That of its collection.
    pub(crate) header: Arc<str>,
    /// With no blank line at either end.
    pub(crate) text: String,
}

impl<'a> Excerpt<'a> {
    pub(super) fn section(section: Section<'a>, is_sok: bool) -> Self {
        Self(Kind::Section { section, is_sok })
    }

    pub(super) fn rows(header: Arc<str>, title: Option<String>, rows: Vec<Cow<'a, str>>) -> Self {
        Self(Kind::Rows { header, title, rows })
    }

    pub(super) fn foreign(text: &'a str) -> Self {
        Self(Kind::Foreign(text))
    }

    /// Its places in `text`, the whole of its file. `None` if that is not SOK.
    pub(crate) fn places(&self, text: &str) -> Option<Places> {
        let Kind::Section { section, is_sok: true } = &self.0 else { return None };
        let (above, below) = section.own_text();
        let (board_end, own_end) = (offset_of(below, text), offset_of(below, text) + below.len());
        let after_text_before = |limit: usize| {
            let mut lines = text[board_end..limit].split_inclusive('\n');
            lines
                .rfind(|line| !content(line).is_empty())
                .map_or(board_end, |line| offset_of(line, text) + line.len())
        };
        let first_plan = section.notes().first_plan_title.map(|title| offset_of(title, text));
        Some(Places {
            start: offset_of(above, text),
            solution: after_text_before(first_plan.unwrap_or(own_end)),
            end: after_text_before(own_end),
        })
    }

    /// Its text, with nothing left that a terminal would obey. `text` is the whole of its file.
    pub(crate) fn verbatim(&self, text: &str) -> Option<Verbatim> {
        let (header, copy) = match &self.0 {
            Kind::Nothing => return None,
            Kind::Section { section, .. } => {
                let (above, below) = section.own_text();
                let own = &text[offset_of(above, text)..offset_of(below, text) + below.len()];
                (section.header.clone(), own.to_owned())
            }
            Kind::Rows { header, title, rows } => {
                let title = title.as_deref().map(|title| title_line(title) + "\n\n").unwrap_or_default();
                (header.clone(), title + &rows.join("\n"))
            }
            Kind::Foreign(text) => (Arc::default(), as_comment(text.lines()).join("\n")),
        };
        // A tab may be what is wrong with the level, so it stays.
        let harmless =
            |line: &str| line.split('\t').map(crate::source::harmless).collect::<Vec<_>>().join("\t");
        let lines = copy.trim_end().lines().skip_while(|line| line.trim().is_empty());
        Some(Verbatim { header, text: lines.map(harmless).collect::<Vec<_>>().join("\n") })
    }
}
