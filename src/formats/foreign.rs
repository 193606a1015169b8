//! Kinds of text file that hold levels, but are not read.

/// Why a text is not read, if it is of such a kind.
pub(super) fn refusal(text: &str) -> Option<&'static str> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'));
    let first: String = lines.next()?.chars().filter(|symbol| !symbol.is_whitespace()).take(20).collect();
    let first = first.to_ascii_lowercase();
    if first == "(define" || first.starts_with("(define(") {
        Some("the file is PDDL, which is not read; give the board as XSB")
    } else if first.starts_with("{\\rtf") {
        Some("the file is RTF; save it as plain text")
    } else {
        None
    }
}
