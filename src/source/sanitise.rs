//! Users' text, made safe for a terminal.

use std::borrow::Cow;

/// `text` on one line, with nothing left that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.chars().all(|symbol| visible(symbol) == symbol) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(visible).collect())
    }
}

/// The symbol itself, or a stand-in for one that a terminal would obey.
pub(super) fn visible(symbol: char) -> char {
    let reorders = matches!(symbol, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    match symbol {
        '\t' | '\n' | '\u{2028}' | '\u{2029}' => ' ',
        _ if symbol.is_control() || reorders => char::REPLACEMENT_CHARACTER,
        _ => symbol,
    }
}
