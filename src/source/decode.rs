//! Bytes to text, with one kind of line ending and one kind of blank.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The no-break space of Latin-1, which boards from web pages are full of.
const NO_BREAK_SPACE: u8 = 0xa0;

/// How many lines a guess at a code page is made from. More would only cost time.
const SAMPLED_LINES: usize = 1000;

/// A text encoding, parsed from its WHATWG label, such as `windows-1251` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(&'static Encoding);

impl FromStr for CodePage {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let known = Encoding::for_label_no_replacement(label.as_bytes());
        known
            .map(Self)
            .ok_or("expected a WHATWG label, such as utf-8, latin1, windows-1251, shift_jis or gbk")
    }
}

pub(super) struct Decoded {
    pub(super) text: String,
    /// Why some of the text may be garbled.
    pub(super) doubt: Option<String>,
}

/// A byte-order mark outranks the `named` code page, and that outranks a guess.
pub(super) fn decode(bytes: Vec<u8>, named: Option<CodePage>) -> Decoded {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    match marked.or(named.map(|page| page.0)) {
        Some(encoding) => decode_as(&bytes, encoding),
        None => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, doubt: None },
            Err(invalid) => decode_legacy(invalid.as_bytes()),
        },
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    let doubt = is_damaged.then(|| format!("some bytes are not {}, and are replaced", encoding.name()));
    Decoded { text: text.into_owned(), doubt }
}

/// Decodes bytes that have no byte-order mark and are not UTF-8, or not all of them.
fn decode_legacy(bytes: &[u8]) -> Decoded {
    if let Some(declared) = declared_encoding(bytes) {
        return decode_as(bytes, declared);
    }
    let latin = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let doubt = |reading: &str| {
        format!("the file is not UTF-8, and is read as {reading}; if that garbles it, give --encoding")
    };
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|symbol| !symbol.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if sound >= stray {
        // Other code pages are rarely valid UTF-8 by chance, so this is UTF-8 with something pasted into it.
        let parts = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), latin(chunk.invalid())]);
        return Decoded { text: parts.collect(), doubt: Some(doubt("that with some Latin-1 in it")) };
    }
    // Rows with no-break spaces would mislead the guess, and a wrong guess must not spoil a board.
    let has_letters = |line: &&[u8]| line.iter().any(|&byte| !byte.is_ascii() && byte != NO_BREAK_SPACE);
    let lines = || bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut is_guess = false;
    for line in lines().filter(has_letters).take(SAMPLED_LINES) {
        is_guess |= detector.feed(line, false);
    }
    detector.feed(b"\n", true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let decode_line =
        |line| if has_letters(&line) { guess.decode_without_bom_handling(line).0 } else { latin(line) };
    Decoded { text: lines().map(decode_line).collect(), doubt: is_guess.then(|| doubt(guess.name())) }
}

/// Says what a file that is not text is.
pub(super) fn describe_binary(head: &[u8]) -> String {
    match infer::get(head).filter(|kind| kind.matcher_type() != infer::MatcherType::Text) {
        Some(kind) if kind.matcher_type() == infer::MatcherType::Archive && !infer::archive::is_pdf(head) => {
            format!("the file is an archive ({}); unpack it first", kind.extension())
        }
        Some(kind) => format!("the file is not text, but {}", kind.extension().to_uppercase()),
        None => "the file is binary, UTF-32, or UTF-16 with no byte-order mark; \
                 save it as UTF-8 text, or give --encoding"
            .to_owned(),
    }
}

/// The encoding of `<?xml version="1.0" encoding="windows-1251"?>`, unless the bytes already belie it.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let label = head.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|&named| named.is_ascii_compatible() && named != UTF_8)
}

/// Undoes what editors, mail and web pages do to a text.
pub(super) fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        // The first form is what a second conversion to CRLF leaves.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        // Joined files have byte-order marks in the middle.
        text = text.replace(['\u{a0}', '\u{2007}', '\u{202f}'], " ").replace(['\u{feff}', '\u{200b}'], "");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    unfence(&mut text);
    text
}

/// Empties the two fence lines of a text that was copied as a Markdown block. The lines keep their numbers.
fn unfence(text: &mut String) {
    let inside = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    if let Some((_, lines)) = inside.and_then(|inside| inside.split_once('\n')) {
        let above = &text[..text.len() - text.trim_start().len()];
        *text = format!("{above}\n{lines}");
    }
}
