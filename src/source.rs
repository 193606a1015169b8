//! Text that users hand in, and errors that point into it.
//!
//! Levels, plans and configurations all arrive as a [`Source`]: decoded once, with one kind of line
//! ending. Whatever is wrong with them is a [`SourceError`].

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

const MAX_BYTES: u64 = 64 << 20;
const TOO_LARGE: &str = "the file is larger than the limit of 64 MB";

/// How many characters an error quotes on each side of its column.
const QUOTED: usize = 60;

/// The decoded text of a file, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Built at the first error, so that a file full of bad levels is counted through only once.
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// Takes text as it was typed or pasted. Line endings become LF, and no-break spaces blanks.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            // The first form is what a second conversion to CRLF leaves.
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if !text.is_ascii() {
            // Joined files have byte-order marks in the middle.
            text =
                text.replace(['\u{a0}', '\u{2007}', '\u{202f}'], " ").replace(['\u{feff}', '\u{200b}'], "");
        }
        // DOS editors end a file with Ctrl-Z.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        unfence(&mut text);
        Self { name: name.into(), text, line_starts: OnceLock::new() }
    }

    /// Decodes UTF-8, UTF-16 with a byte-order mark, or else the encoding that XML declares, or Latin-1.
    ///
    /// # Errors
    /// There are more than 64 MB, or they are not text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, SourceError> {
        let name = name.into();
        if bytes.len() as u64 > MAX_BYTES {
            return Err(SourceError::new(&name, TOO_LARGE));
        }
        let text = match Encoding::for_bom(&bytes) {
            Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
            None => String::from_utf8(bytes).unwrap_or_else(|invalid| decode_legacy(invalid.as_bytes())),
        };
        if text.contains('\0') {
            let cause =
                "the file is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8 text";
            return Err(SourceError::new(&name, cause));
        }
        Ok(Self::new(name, text))
    }

    /// Reads and decodes a stream, such as standard input.
    ///
    /// # Errors
    /// Reading fails, or [`Source::from_bytes`] does.
    pub fn read(name: impl Into<String>, reader: impl Read) -> Result<Self, SourceError> {
        Self::read_into(name.into(), reader, Vec::new())
    }

    /// Reads and decodes a file.
    ///
    /// # Errors
    /// Reading fails, or [`Source::from_bytes`] does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, SourceError> {
        let name = path.as_ref().display().to_string();
        let file =
            File::open(path).map_err(|error| SourceError::new(&name, format!("cannot open it: {error}")))?;
        match file.metadata().map_or(0, |metadata| metadata.len()) {
            size @ ..=MAX_BYTES => Self::read_into(name, file, Vec::with_capacity(size as usize)),
            _ => Err(SourceError::new(&name, TOO_LARGE)),
        }
    }

    fn read_into(name: String, reader: impl Read, mut bytes: Vec<u8>) -> Result<Self, SourceError> {
        match reader.take(MAX_BYTES + 1).read_to_end(&mut bytes) {
            Ok(_) => Self::from_bytes(name, bytes),
            Err(error) => Err(SourceError::new(&name, format!("cannot read it: {error}"))),
        }
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error about the file as a whole.
    pub fn error(&self, cause: impl fmt::Display) -> SourceError {
        SourceError::new(&self.name, cause)
    }

    /// An error that points at this byte of [`Source::text`].
    pub(crate) fn error_at(&self, offset: usize, cause: impl fmt::Display) -> SourceError {
        let offset =
            (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset);
        let before = &self.text[starts[line - 1] as usize..offset];
        let column = before.chars().count() + 1;
        let shown = before.char_indices().rev().nth(QUOTED - 1).map_or(before, |(at, _)| &before[at..]);
        let after = self.text[offset..].chars().take(QUOTED).take_while(|&symbol| symbol != '\n');
        let quote = shown.chars().chain(after).map(visible).collect();
        let place = Place { line, column, quote, caret: shown.chars().count() };
        SourceError { place: Some(Box::new(place)), ..self.error(cause) }
    }

    /// An error that points at the start of `part`, which is a slice of [`Source::text`].
    pub(crate) fn error_in(&self, part: &str, cause: impl fmt::Display) -> SourceError {
        match part.as_ptr().addr().checked_sub(self.text.as_ptr().addr()) {
            Some(offset) if offset <= self.text.len() => self.error_at(offset, cause),
            _ => self.error(cause),
        }
    }
}

/// Decodes bytes that have no byte-order mark and are not UTF-8, or not all of them.
fn decode_legacy(bytes: &[u8]) -> String {
    let latin = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    if let Some(declared) = declared_encoding(bytes) {
        return declared.decode_without_bom_handling(bytes).0.into_owned();
    }
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|symbol| !symbol.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if sound < stray {
        return latin(bytes).into_owned();
    }
    // Latin-1 is rarely valid UTF-8 by chance, so this is UTF-8 with something pasted into it.
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), latin(chunk.invalid())]).collect()
}

/// The encoding of `<?xml version="1.0" encoding="windows-1251"?>`, unless the bytes already belie it.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let label = head.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|&named| named.is_ascii_compatible() && named != UTF_8)
}

/// Empties the two fence lines of a text that was copied as a Markdown block. The lines keep their numbers.
fn unfence(text: &mut String) {
    let inside = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    if let Some((_, lines)) = inside.and_then(|inside| inside.split_once('\n')) {
        let above = &text[..text.len() - text.trim_start().len()];
        *text = format!("{above}\n{lines}");
    }
}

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
    fn new(file: &str, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string().trim_end().replace('\n', "; ");
        Self { file: harmless(file).into_owned(), cause: harmless(&cause).into_owned(), place: None }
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

/// `text` on one line, with nothing left that a terminal would obey.
#[doc(hidden)]
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.chars().all(|symbol| visible(symbol) == symbol) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(visible).collect())
    }
}

fn visible(symbol: char) -> char {
    let reorders = matches!(symbol, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    match symbol {
        '\t' | '\n' | '\u{2028}' | '\u{2029}' => ' ',
        _ if symbol.is_control() || reorders => char::REPLACEMENT_CHARACTER,
        _ => symbol,
    }
}

/// The name that `word` was most likely meant to be, if any is close.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = names.into_iter().map(|name| (strsim::jaro_winkler(word, name), name));
    scored.filter(|&(score, _)| score > 0.7).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}
