//! Bytes to text, with one kind of line ending and one kind of blank.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

pub(super) fn text_of(bytes: Vec<u8>) -> String {
    match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|invalid| decode_legacy(invalid.as_bytes())),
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
