//! SLC: a collection in XML, read as a stream.

use std::iter;
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::board::{self, Row};
use super::dialects::XSB;
use super::legend::Legend;
use super::{Draft, Drafts, Entry, Excerpt, draft, fault, no_level, unless_empty};
use crate::source::{Source, SourceError};

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let text = source.text().trim_start();
    if !(text.starts_with("<?xml") || text.starts_with('<') && text.contains("<SokobanLevels")) {
        return None;
    }
    let mut stream = Some(Stream {
        source,
        text,
        reader: Reader::from_str(text),
        depth: 0,
        author: None,
        header: Arc::default(),
    });
    let drafts = iter::from_fn(move || {
        // Nothing after a fault in the XML itself can be trusted.
        stream.as_mut()?.next_level().unwrap_or_else(|error| {
            stream = None;
            Some(fault(error))
        })
    });
    unless_empty(drafts).or_else(|| Some(no_level(source.error("no level found: the XML has no Level"))))
}

struct Stream<'a> {
    source: &'a Source,
    text: &'a str,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// The collection's, for levels that name none.
    author: Option<String>,
    header: Arc<str>,
}

impl<'a> Stream<'a> {
    fn next_level(&mut self) -> Result<Option<Draft<'a>>, SourceError> {
        let mut header = Vec::new();
        loop {
            let (place, event) = self.next_event()?;
            match event {
                Event::Eof => return Ok(None),
                Event::Start(tag) if is(&tag, "LevelCollection") => {
                    self.author = self.attribute(place, &tag, "Copyright")?;
                    header.extend(self.author.iter().map(|author| format!("Copyright: {author}")));
                }
                Event::Start(tag) if header_key(&tag).is_some() => {
                    let key = header_key(&tag).unwrap_or_default();
                    let text = self.row()?.squares;
                    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
                    header.extend(lines.map(|line| format!("{key}{line}")));
                }
                Event::Start(tag) if is(&tag, "Level") => {
                    let title = self.attribute(place, &tag, "Id")?;
                    let author = self.attribute(place, &tag, "Copyright")?.or_else(|| self.author.clone());
                    if !header.is_empty() {
                        self.header = header.join("\n").into();
                    }
                    let (source, header, rows) = (self.source, self.header.clone(), self.rows()?);
                    let squares = rows.iter().map(|row| row.squares.clone()).collect();
                    let excerpt = Excerpt::rows(header.clone(), title.clone(), squares);
                    return Ok(Some(draft(excerpt, move || {
                        let notes = author.iter().map(|author| format!("Author: {author}")).collect();
                        let legend = Legend::new(&XSB, source.symbols());
                        Ok(Entry { title, notes, header, ..board::read(source, place, &rows, legend)? })
                    })));
                }
                Event::Empty(tag) if is(&tag, "Level") => {
                    let error = self.source.error_in(place, "the level has no rows");
                    return Ok(Some(fault(error)));
                }
                _ => {}
            }
        }
    }

    /// The `L` elements up to the end of the level.
    fn rows(&mut self) -> Result<Vec<Row<'a>>, SourceError> {
        let (mut rows, depth) = (Vec::new(), self.depth);
        while self.depth >= depth {
            let row = match self.next_event()? {
                (_, Event::Start(tag)) if is(&tag, "L") => self.row()?,
                (origin, Event::Empty(tag)) if is(&tag, "L") => Row { squares: "".into(), origin },
                _ => continue,
            };
            rows.extend(Some(row).filter(|_| rows.len() <= board::MAX_SIDE));
        }
        Ok(rows)
    }

    fn row(&mut self) -> Result<Row<'a>, SourceError> {
        let (mut squares, origin, depth) = (String::new(), self.rest(), self.depth);
        while self.depth >= depth {
            match self.next_event()? {
                (_, Event::Text(text)) => squares += &String::from_utf8_lossy(&text),
                (_, Event::CData(text)) => squares += &String::from_utf8_lossy(&text),
                (place, Event::GeneralRef(name)) => {
                    let reference = format!("&{};", String::from_utf8_lossy(&name));
                    let symbol = unescape(&reference).map_err(|error| self.bad(place, error))?;
                    squares += &symbol.replace('\u{a0}', " ");
                }
                _ => {}
            }
        }
        squares.truncate(squares.trim_end().len());
        Ok(Row { squares: squares.into(), origin })
    }

    /// The next event, and the text from where it starts.
    fn next_event(&mut self) -> Result<(&'a str, Event<'a>), SourceError> {
        let place = self.rest();
        let event = self.reader.read_event().map_err(|error| self.bad(place, error))?;
        match &event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth -= 1,
            Event::Eof if self.depth > 0 => return Err(self.bad(place, "the file is cut short")),
            Event::DocType(declarations) if declarations.windows(8).any(|word| word == b"<!ENTITY") => {
                return Err(self
                    .source
                    .error_in(place, "the XML declares entities, and the limit on those is 0"));
            }
            _ => {}
        }
        Ok((place, event))
    }

    fn rest(&self) -> &'a str {
        self.text.get(self.reader.buffer_position() as usize..).unwrap_or(self.text)
    }

    fn attribute(&self, place: &str, tag: &BytesStart, name: &str) -> Result<Option<String>, SourceError> {
        let attribute = tag.try_get_attribute(name).map_err(|error| self.bad(place, error))?;
        let Some(attribute) = attribute else { return Ok(None) };
        let written = String::from_utf8_lossy(&attribute.value);
        let value = unescape(&written).map_err(|error| self.bad(place, error))?;
        Ok(Some(value.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|value| !value.is_empty()))
    }

    fn bad(&self, place: &str, cause: impl std::fmt::Display) -> SourceError {
        self.source.error_in(place, format!("bad XML: {cause}"))
    }
}

/// What SOK puts before each line of an element that describes the collection.
fn header_key(tag: &BytesStart) -> Option<&'static str> {
    let keys = [("Title", "Collection: "), ("Description", ""), ("Email", "Email: "), ("Url", "Url: ")];
    keys.into_iter().find(|(name, _)| is(tag, name)).map(|(_, key)| key)
}

fn is(tag: &BytesStart, name: &str) -> bool {
    tag.local_name().as_ref() == name.as_bytes()
}
