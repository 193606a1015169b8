//! Times, sizes and counts as people write them.

use std::time::Duration;

pub(super) const MAX_THREADS: usize = 1024;
const MEGABYTE: f64 = (1 << 20) as f64;

/// A number that is not negative, and its unit in lower case.
fn split(text: &str) -> Option<(f64, String)> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = text.trim()[number.len()..].to_lowercase();
    Some((number.trim().parse().ok().filter(|number| (0.0..1e15).contains(number))?, unit))
}

/// `500ms`, `1.5s`, `2m`, `1h`, bare seconds, or `none`.
pub(crate) fn time(text: &str) -> Result<Option<Duration>, String> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    let seconds = split(text).and_then(|(number, unit)| match unit.as_str() {
        "ms" => Some(number / 1000.0),
        "" | "s" | "sec" => Some(number),
        "m" | "min" => Some(number * 60.0),
        "h" => Some(number * 3600.0),
        _ => None,
    });
    match seconds {
        Some(0.0) => Err("the time must be more than 0; `none` sets no deadline".to_owned()),
        Some(seconds) => Ok(Some(Duration::from_secs_f64(seconds))),
        None => Err("expected a time such as 500ms, 1.5s, 2m or 1h, bare seconds, or `none`".to_owned()),
    }
}

/// `512MB`, `2GB` or bare megabytes, in bytes. The units are powers of 1024.
pub(crate) fn memory(text: &str) -> Result<usize, String> {
    let megabytes = split(text).and_then(|(number, unit)| match unit.as_str() {
        "k" | "kb" | "kib" => Some(number / 1024.0),
        "" | "m" | "mb" | "mib" => Some(number),
        "g" | "gb" | "gib" => Some(number * 1024.0),
        "t" | "tb" | "tib" => Some(number * MEGABYTE),
        _ => None,
    });
    match megabytes {
        Some(..1.0) => Err("the memory must be at least 1MB".to_owned()),
        Some(megabytes) => Ok((megabytes * MEGABYTE) as usize),
        None => Err("expected a size such as 512MB or 2GB, or bare megabytes".to_owned()),
    }
}

pub(crate) fn threads(text: &str) -> Result<usize, String> {
    let count = text.trim().parse().ok().filter(|count| (1..=MAX_THREADS).contains(count));
    count.ok_or_else(|| format!("expected a number of threads from 1 to {MAX_THREADS}"))
}

pub(crate) fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / MEGABYTE
}
