//! What the system says about memory. Where it says nothing, the budget's own count is all there is.

use std::fs::read_to_string;

/// The limit where the system does not tell what is available.
const FALLBACK: usize = 2 << 30;

/// A line such as `VmRSS:  1234 kB`, in bytes.
fn kilobytes(file: &str, key: &str) -> Option<usize> {
    let text = read_to_string(file).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    value.split_whitespace().next()?.parse::<usize>().ok()?.checked_mul(1024)
}

/// The bytes that the process holds now.
pub(crate) fn resident() -> Option<usize> {
    kilobytes("/proc/self/status", "VmRSS:")
}

/// The most bytes that the process has held.
pub(crate) fn peak() -> Option<usize> {
    kilobytes("/proc/self/status", "VmHWM:")
}

/// The limit for the whole process: the one asked for, or half of what is available.
pub(crate) fn limit(asked: Option<usize>) -> usize {
    asked.unwrap_or_else(|| kilobytes("/proc/meminfo", "MemAvailable:").map_or(FALLBACK, |bytes| bytes / 2))
}

/// What `limit` leaves for the search's tables, beside the program, its stacks and its scratch space.
pub(crate) fn for_tables(limit: usize) -> usize {
    limit.saturating_sub(resident().unwrap_or(0) + limit / 50 + (1 << 20))
}
