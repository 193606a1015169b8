//! Boards drawn in a text file, with a reader for each way to spell them.

mod ampersand;
mod jewels;
mod pacman;
mod start_to_end;
mod xsb;

pub(super) use pacman::PACMAN;
pub(super) use xsb::XSB;

use super::legend::{Dialect, Legend};
use super::rows::uncommented;
use super::sections::{Section, sections};
use super::stones::{Stones, rule_in};
use super::{Drafts, Entry, Excerpt, board, draft, unless_empty, weights};
use crate::source::{Source, SourceError, Square};

/// The first that fits is taken.
const DIALECTS: [&Dialect; 8] = [
    &XSB,
    &PACMAN,
    &ampersand::AMPERSAND,
    &start_to_end::A_TO_B,
    &start_to_end::S_TO_E,
    &start_to_end::A_TO_B_IN_PERCENT,
    &start_to_end::S_TO_E_IN_PERCENT,
    &jewels::JEWELS,
];

/// The boards of the first dialect in which one has a player. A banner of `#` or `%` has none.
pub(super) fn drafts_with_a_player(source: &Source) -> Option<Drafts<'_>> {
    let mut dialects = DIALECTS;
    if source.symbols().square('%') == Some(Square::Wall) {
        dialects.swap(0, 1);
    }
    let mut legends = dialects.into_iter().map(|dialect| Legend::new(dialect, source.symbols()));
    drafts(source, legends.find(|legend| legend.has_a_player(source.text()))?)
}

/// Whatever looks like boards of `#` or `%`, so that errors can say what they lack.
pub(super) fn any_drafts(source: &Source) -> Option<Drafts<'_>> {
    [&XSB, &PACMAN].into_iter().find_map(|dialect| drafts(source, Legend::new(dialect, source.symbols())))
}

fn drafts<'a>(source: &'a Source, legend: Legend<'a>) -> Option<Drafts<'a>> {
    let sections = sections(source.text(), move |text| legend.find_board(text));
    let is_sok = !legend.own.has_letters() && [XSB.letters, PACMAN.letters].contains(&legend.dialect.letters);
    unless_empty(sections.map(move |section| {
        draft(Excerpt::section(section.clone(), is_sok), move || read(source, &section, legend))
    }))
}

fn read(source: &Source, section: &Section, legend: Legend) -> Result<Entry, SourceError> {
    let rows = board::rows_of(source, section.board, &legend)?;
    let mut entry = board::read(source, section.board, &rows, legend)?;
    let mut notes = section.notes();
    if legend.dialect.has_size_line {
        weights::check_size_line(source, section, &mut entry);
    } else {
        weights::find(source, section, &mut notes, &mut entry);
    }
    if let Some(&(_, place)) = notes.rules.first() {
        Stones::of(source, &mut entry, place)?.follow(&notes.rules)?;
    }
    if section.is_first
        && !section.is_last
        && let Some(line) = uncommented(section.split_above().0).find(|line| rule_in(line).is_some())
    {
        return Err(source.error_in(line, "in a collection, this note belongs below its board"));
    }
    Ok(notes.attach(entry))
}
