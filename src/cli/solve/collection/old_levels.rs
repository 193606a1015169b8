//! The levels that the file of `-o` holds already, and which level of the inputs each of them is.

use std::collections::{HashMap, HashSet};

use crate::cli::inputs::{Chosen, Selection};
use crate::formats::{self, Entry, Places, sok_writer};
use crate::report::sok::title;
use crate::source::Source;

pub(super) struct OldLevel {
    pub(super) entry: Entry,
    pub(super) places: Places,
}

/// Those that can be read.
pub(super) fn read(old: &Source) -> Vec<OldLevel> {
    let level = |chosen: Chosen| {
        Some(OldLevel { entry: chosen.entry.ok()?, places: chosen.excerpt?.places(old.text())? })
    };
    Selection::default().chosen(formats::levels(old)).filter_map(level).collect()
}

/// What makes two levels the same: the board, weights and restrictions, as they are written.
fn identity(entry: &Entry) -> String {
    sok_writer::board_and_notes(&entry.level.clone().into())
}

/// Pairs levels of the inputs with old ones. Titles decide only where a collection has the same level twice.
#[derive(Clone)]
pub(super) struct Matcher<'a> {
    /// By identity, the old levels that are not yet taken.
    unmatched: HashMap<String, Vec<&'a OldLevel>>,
    /// The positions of those that some input has under the same title.
    namesakes: HashSet<usize>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new<'s>(old_levels: &'a [OldLevel], inputs: impl Iterator<Item = &'s Source>) -> Self {
        let mut unmatched = HashMap::<_, Vec<_>>::new();
        for level in old_levels {
            unmatched.entry(identity(&level.entry)).or_default().push(level);
        }
        let mut namesakes = HashSet::new();
        for entry in inputs.filter(|_| !old_levels.is_empty()).flat_map(formats::levels).flatten() {
            let mut same = unmatched.get(&identity(&entry)).into_iter().flatten().map(|old| &old.entry);
            namesakes.extend(same.find(|old| title(old) == title(&entry)).map(|old| old.number));
        }
        Self { unmatched, namesakes }
    }

    /// The old level that `entry` is.
    pub(super) fn find(&self, entry: &Entry) -> Option<&'a OldLevel> {
        let same = self.unmatched.get(&identity(entry))?;
        let namesake = same.iter().find(|old| title(&old.entry) == title(entry));
        namesake.or_else(|| same.iter().find(|old| !self.namesakes.contains(&old.entry.number))).copied()
    }

    /// The same, but no other level will be given it.
    pub(super) fn take(&mut self, entry: &Entry) -> Option<&'a OldLevel> {
        let found = self.find(entry)?;
        let same = self.unmatched.get_mut(&identity(entry))?;
        Some(same.remove(same.iter().position(|old| old.entry.number == found.entry.number)?))
    }
}
