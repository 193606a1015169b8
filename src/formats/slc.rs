//! SLC: a collection in XML.

use roxmltree::{Document, Node, ParsingOptions};

use super::board::{self, Row};
use super::rows::Dialect;
use super::{Drafts, Entry, draft, only, unless_empty};
use crate::source::{Source, SourceError};

/// The XML parser recurses, and a collection needs only four levels of elements.
const MAX_DEPTH: usize = 64;

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let text = source.text().trim_start();
    if !(text.starts_with("<?xml") || text.starts_with('<') && text.contains("<SokobanLevels")) {
        return None;
    }
    let drafts = match parse(source, text) {
        Ok(levels) => unless_empty(levels.into_iter().map(move |level| draft(move || level.read(source)))),
        Err(error) => Some(only(|| Err(error))),
    };
    drafts
        .or_else(|| Some(only(|| Err(source.error("no level found: the XML has no LevelCollection/Level")))))
}

/// What a `Level` element holds.
struct Element<'a> {
    place: &'a str,
    id: Option<String>,
    author: Option<String>,
    rows: Vec<Row<'a>>,
}

impl Element<'_> {
    fn read(self, source: &Source) -> Result<Entry, SourceError> {
        let entry = board::read(source, self.place, &self.rows, Dialect::Xsb)?;
        let notes = self.author.map(|author| format!("Author: {author}")).into_iter().collect();
        Ok(Entry { title: self.id, notes, ..entry })
    }
}

fn parse<'a>(source: &Source, text: &'a str) -> Result<Vec<Element<'a>>, SourceError> {
    check_limits(source, text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let at = error.pos();
        let line = text.split('\n').nth(at.row as usize - 1).unwrap_or(text);
        let place = line.char_indices().nth(at.col as usize - 1).map_or(line, |(column, _)| &line[column..]);
        // Errors about the end of the document carry no position.
        let place = if (at.row, at.col) == (1, 1) { &text[text.trim_end().len()..] } else { place };
        source.error_in(place, format!("bad XML: {}", error.to_string().replace(&format!(" at {at}"), "")))
    })?;
    let attribute = |node: Node, name| {
        let value = node.attribute(name)?.split_whitespace().collect::<Vec<_>>().join(" ");
        (!value.is_empty()).then_some(value)
    };
    let row = |node: Node| {
        let parts = || node.children().filter(Node::is_text);
        let origin = &text[parts().next().unwrap_or(node).range()];
        let squares = parts().filter_map(|part| part.text()).collect::<String>().replace('\u{a0}', " ");
        Row { squares: squares.trim_end().to_owned().into(), origin }
    };
    let element = |level: Node| Element {
        place: &text[level.range()],
        id: attribute(level, "Id"),
        author: level.ancestors().find_map(|node| attribute(node, "Copyright")),
        rows: level.children().filter(|node| node.has_tag_name("L")).map(row).collect(),
    };
    Ok(document.descendants().filter(|node| node.has_tag_name("Level")).map(element).collect())
}

fn check_limits(source: &Source, text: &str) -> Result<(), SourceError> {
    if let Some(at) = text.find("<!ENTITY") {
        return Err(source.error_in(&text[at..], "the XML declares an entity, and the limit on those is 0"));
    }
    let mut depth = 0_usize;
    for (at, _) in text.match_indices('<') {
        let tag = text[at + 1..].split(['<', '>']).next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!']) && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(source.error_in(&text[at..], format!("the XML nests past the limit of {MAX_DEPTH}")));
        }
    }
    Ok(())
}
