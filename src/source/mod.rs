//! Text that users hand in, and errors that point into it.
//!
//! Levels, plans and configurations all arrive as a [`Source`]: decoded once, with one kind of line
//! ending. Whatever is wrong with them is a [`SourceError`].

mod companions;
mod decode;
mod error;
mod sanitise;
mod suggest;
mod symbols;

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

pub use decode::CodePage;
pub use error::SourceError;
pub use sanitise::harmless;
pub(crate) use suggest::nearest;
pub(crate) use symbols::Square;
pub use symbols::Symbols;

const MAX_BYTES: u64 = 64 << 20;
const TOO_LARGE: &str = "the file is larger than the limit of 64 MB";

/// How many of its first bytes tell what kind of binary file it is.
const SIGNATURE_BYTES: usize = 8192;

/// The decoded text of a file, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    symbols: Symbols,
    settings: BTreeMap<String, String>,
    companions: companions::Companions,
    /// Why some of the text may be garbled.
    doubt: Option<String>,
    /// Built at the first error, so that a file full of bad levels is counted through only once.
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// Takes text as it was typed or pasted. Line endings become LF, and no-break spaces blanks.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: decode::normalise(text.into()),
            symbols: Symbols::default(),
            settings: BTreeMap::new(),
            companions: companions::Companions::default(),
            doubt: None,
            line_starts: OnceLock::new(),
        }
    }

    /// Decodes UTF-8, UTF-16 with a byte-order mark, or else the encoding that XML declares, or the likeliest one.
    ///
    /// # Errors
    /// There are more than 64 MB, or they are not text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, SourceError> {
        Self::decode(name, bytes, None)
    }

    /// As [`Source::from_bytes`], but a code page that is given is taken wherever there is no byte-order mark.
    ///
    /// # Errors
    /// There are more than 64 MB, or they are not text.
    pub fn decode(
        name: impl Into<String>,
        bytes: Vec<u8>,
        code_page: Option<CodePage>,
    ) -> Result<Self, SourceError> {
        let name = name.into();
        if bytes.len() as u64 > MAX_BYTES {
            return Err(SourceError::new(&name, TOO_LARGE));
        }
        let head = bytes[..bytes.len().min(SIGNATURE_BYTES)].to_vec();
        let decode::Decoded { text, doubt } = decode::decode(bytes, code_page);
        if text.contains('\0') {
            return Err(SourceError::new(&name, decode::describe_binary(&head)));
        }
        Ok(Self { doubt, ..Self::new(name, text) })
    }

    /// Reads and decodes a stream, such as standard input.
    ///
    /// # Errors
    /// Reading fails, or [`Source::from_bytes`] does.
    pub fn read(name: impl Into<String>, reader: impl Read) -> Result<Self, SourceError> {
        Self::read_as(&name.into(), reader, None)
    }

    pub(crate) fn read_as(
        name: &str,
        reader: impl Read,
        code_page: Option<CodePage>,
    ) -> Result<Self, SourceError> {
        Self::decode(name, read_into(name, reader, Vec::new())?, code_page)
    }

    /// Reads and decodes a file.
    ///
    /// # Errors
    /// Reading fails, or [`Source::from_bytes`] does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, SourceError> {
        Self::open_as(path.as_ref(), None)
    }

    /// As [`Source::open`], but a code page that is given is taken wherever there is no byte-order mark.
    ///
    /// # Errors
    /// Reading fails, or [`Source::decode`] does.
    pub fn open_as(path: &Path, code_page: Option<CodePage>) -> Result<Self, SourceError> {
        let source = Self::decode(path.display().to_string(), read_file(path)?, code_page)?;
        Ok(source.in_folder(path.parent().unwrap_or(Path::new(""))))
    }

    /// Says that its boards are drawn in these letters.
    #[must_use]
    pub fn with_symbols(self, symbols: Symbols) -> Self {
        Self { symbols, ..self }
    }

    /// The letters of its boards, where they are not the usual ones.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// Tells its reader what the file leaves open, or overrides the file. The keys are those of the flags: `goal` for
    /// sliding tiles, and `neighbours` for grids.
    #[must_use]
    pub fn with_settings(mut self, settings: impl IntoIterator<Item = (String, String)>) -> Self {
        self.settings.extend(settings);
        self
    }

    /// What the user has told its reader.
    pub fn settings(&self) -> &BTreeMap<String, String> {
        &self.settings
    }

    /// A warning at the first letter that may be garbled, if the code page was guessed or does not fit.
    pub(crate) fn decoding_warning(&self) -> Option<SourceError> {
        let doubt = self.doubt.as_ref()?;
        let replaced = self.text.find(char::REPLACEMENT_CHARACTER);
        let first = replaced.or_else(|| self.text.find(|symbol: char| !symbol.is_ascii()))?;
        Some(self.error_at(first, doubt))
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
        self.error(cause).at(line, before, &self.text[offset..])
    }

    /// An error that points at the start of `part`, which is a slice of [`Source::text`].
    pub fn error_in(&self, part: &str, cause: impl fmt::Display) -> SourceError {
        match part.as_ptr().addr().checked_sub(self.text.as_ptr().addr()) {
            Some(offset) if offset <= self.text.len() => self.error_at(offset, cause),
            _ => self.error(cause),
        }
    }
}

/// The bytes of a file, unless it says that it has more than the limit.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, SourceError> {
    let name = path.display().to_string();
    let file =
        File::open(path).map_err(|error| SourceError::new(&name, format!("cannot open it: {error}")))?;
    match file.metadata().map_or(0, |metadata| metadata.len()) {
        size @ ..=MAX_BYTES => read_into(&name, file, Vec::with_capacity(size as usize)),
        _ => Err(SourceError::new(&name, TOO_LARGE)),
    }
}

/// Reads no further than just past the limit.
fn read_into(name: &str, reader: impl Read, mut bytes: Vec<u8>) -> Result<Vec<u8>, SourceError> {
    match reader.take(MAX_BYTES + 1).read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(SourceError::new(name, format!("cannot read it: {error}"))),
    }
}
