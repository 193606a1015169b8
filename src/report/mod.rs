//! Events to text, a file for each format.

pub(crate) mod jsonl;

use crate::formats::Entry;

/// The search that an event belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) file: &'a str,
    pub(crate) entry: &'a Entry,
    pub(crate) strategy: &'a str,
}
