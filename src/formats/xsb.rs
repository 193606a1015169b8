//! Boards drawn in a text file: XSB, SOK, Ares, CS440 and Berkeley Pacman.

use super::notes::{Section, sections};
use super::rows::{Dialect, uncommented};
use super::stones::{Stones, rule_in};
use super::{Drafts, Entry, board, draft, unless_empty, weights};
use crate::source::{Source, SourceError};

pub(super) fn drafts(source: &Source, dialect: Dialect) -> Option<Drafts<'_>> {
    let sections = sections(source.text(), move |text| dialect.find_board(text));
    unless_empty(sections.map(move |section| draft(move || read(source, &section, dialect))))
}

fn read(source: &Source, section: &Section, dialect: Dialect) -> Result<Entry, SourceError> {
    let rows = board::rows_of(source, section.board, dialect)?;
    let mut entry = board::read(source, section.board, &rows, dialect)?;
    let mut notes = section.notes();
    weights::find(source, section, &mut notes, &mut entry);
    if let Some(&(_, place)) = notes.rules.first() {
        Stones::of(source, &mut entry, place)?.follow(&notes.rules)?;
    }
    if section.is_first
        && !section.is_last
        && let Some(line) = uncommented(section.above).find(|line| rule_in(line).is_some())
    {
        return Err(source.error_in(line, "in a collection, this note belongs below its board"));
    }
    Ok(notes.attach(entry))
}
