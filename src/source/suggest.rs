//! Suggestions for a misspelt name.

/// The Jaro-Winkler similarity that a suggestion needs. A lower one catches worse typos, and offers more nonsense.
const LEAST_SIMILARITY: f64 = 0.7;

/// The name that `word` was most likely meant to be, if any is close.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = names.into_iter().map(|name| (strsim::jaro_winkler(word, name), name));
    scored
        .filter(|&(score, _)| score > LEAST_SIMILARITY)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}
