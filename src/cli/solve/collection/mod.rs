//! A SOK file that gains solutions while a run goes on.
//!
//! The file is laid out before the first search, with every level and all that it held before: by `merge` for `-o`,
//! and by `in_place`. From then on solutions are only put into its gaps, so no version of it lacks anything, however
//! the run ends. `gains` sums up what `--in-place` has won.

mod gains;
pub(super) mod in_place;
pub(super) mod merge;
mod old_levels;
mod spelling;

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::SystemTime;

use crate::cli::files;
use crate::formats::{Entry, SavedPlan};
use crate::report::Record;
use crate::report::sok::Saved;
use crate::search::Solution;
use gains::Gain;
use spelling::Spelling;

/// A collection, and where the levels of the run are in it.
pub(super) struct Layout {
    pub(super) collection: Collection,
    /// By the position of an input among those of the collection, and of a level in that.
    pub(super) slots: HashMap<(usize, usize), Slot>,
}

pub(super) struct Slot {
    pub(super) gap: Gap,
    /// The plans that the file of `-o` held for the level.
    pub(super) held: Vec<SavedPlan>,
}

/// Where a level's new solution goes.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// In the bytes of the file without any new solution.
    offset: usize,
    /// The file's last line ends here, with no line break.
    lacks_line_break: bool,
    /// Text follows at once, and must be kept apart from the moves.
    lacks_empty_line: bool,
}

impl Gap {
    fn at(text: &str, offset: usize) -> Self {
        Self {
            offset,
            lacks_line_break: !text[..offset].ends_with('\n'),
            lacks_empty_line: text[offset..].lines().next().is_some_and(|line| !line.trim().is_empty()),
        }
    }

    fn padded(self, plans: &str) -> String {
        let line_break = |is_wanted| if is_wanted { "\n" } else { "" };
        [line_break(self.lacks_line_break), plans, line_break(self.lacks_empty_line)].concat()
    }
}

/// Tells one version of a file from another. `None` is no file.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp(Option<(u64, Option<SystemTime>)>);

impl Stamp {
    fn of(metadata: io::Result<Metadata>) -> Self {
        Self(metadata.ok().map(|metadata| (metadata.len(), metadata.modified().ok())))
    }
}

pub(super) struct Collection {
    /// The file without any new solution.
    bytes: Vec<u8>,
    spelling: Spelling,
    /// Only a plan that is better than the saved ones is added.
    is_in_place: bool,
    /// Whether there are levels or plans that the file on the disk lacks.
    is_unsaved: bool,
    /// The version that was last read or written.
    stamp: Stamp,
    /// Why that version must be copied before it is replaced.
    loss: Option<&'static str>,
    /// By turn.
    levels: BTreeMap<usize, Addition>,
}

/// What the run adds to one level.
struct Addition {
    gap: Gap,
    number: usize,
    saved: Saved,
    best: Option<Solution>,
    /// The bytes for the gap.
    text: Vec<u8>,
}

impl Collection {
    /// Says where the solutions of a turn go.
    pub(super) fn reserve(&mut self, turn: usize, gap: Gap) {
        self.levels
            .insert(turn, Addition { gap, number: 0, saved: Saved::default(), best: None, text: Vec::new() });
    }

    /// Tells whether `record` is worth a new version.
    pub(super) fn add(&mut self, turn: usize, record: Record) -> bool {
        match (record, self.levels.get_mut(&turn)) {
            (Record::Level { entry, saved, .. }, Some(level)) => {
                (level.number, level.saved) = (entry.number, saved);
                false
            }
            (Record::Solution(solution), Some(level)) => {
                let cost = |solution: &Solution| solution.tally.search_cost(level.saved.objective);
                let is_best = level.best.as_ref().is_none_or(|best| cost(&solution) < cost(best));
                if !is_best || self.is_in_place && !level.saved.is_bettered_by(solution.tally) {
                    return false;
                }
                let text = Some(level.saved.text_of(&solution)).filter(|text| !text.is_empty());
                let text =
                    text.map(|text| self.spelling.encode(&level.gap.padded(&text))).unwrap_or_default();
                self.is_unsaved |= text != level.text;
                (level.text, level.best) = (text, Some(solution));
                self.is_unsaved
            }
            (Record::Outcome(_) | Record::Unsearched { .. } | Record::Unreadable(_), _) => self.is_unsaved,
            _ => false,
        }
    }

    /// Writes a new version. Gives a warning if the last one had to be kept under another name.
    pub(super) fn replace(&mut self, path: &Path) -> io::Result<Option<String>> {
        if !self.is_unsaved {
            return Ok(None);
        }
        let (mut draft, real_path) = files::draft(path)?;
        let mut additions: Vec<_> = self.levels.values().filter(|level| !level.text.is_empty()).collect();
        additions.sort_by_key(|level| level.gap.offset);
        let (mut writer, mut written) = (BufWriter::new(draft.as_file_mut()), 0);
        for Addition { gap, text, .. } in additions {
            writer.write_all(&self.bytes[written..gap.offset])?;
            writer.write_all(text)?;
            written = gap.offset;
        }
        writer.write_all(&self.bytes[written..])?;
        // This may be the only copy of years of solutions, so it must be on the disk before the old one goes.
        writer.into_inner()?.sync_data()?;

        let now = Stamp::of(fs::metadata(path));
        let changed = (now != self.stamp).then_some("was changed by another program meanwhile");
        let loss = changed.or(self.loss).filter(|_| now.0.is_some());
        let warning = loss.map(|reason| files::keep_copy(path, reason)).transpose()?;
        self.stamp = Stamp::of(draft.persist(real_path)?.metadata());
        (self.loss, self.is_unsaved) = (None, false);
        Ok(warning)
    }

    /// The lines that sum up a pass of `--in-place`.
    pub(super) fn summary(&self, path: &Path) -> Vec<String> {
        let searched = self.levels.values().filter(|level| level.number > 0);
        let gains = searched.map(|Addition { number, saved, best, .. }| Gain {
            number: *number,
            objective: saved.objective,
            before: saved.best,
            after: best.as_ref().map(|best| best.tally),
        });
        if self.is_in_place { gains::summary(path, &gains.collect::<Vec<_>>()) } else { Vec::new() }
    }
}

/// Puts the plans that the file of `-o` holds for a level before its own, of which those that are the same go.
pub(super) fn put_first(held: &[SavedPlan], entry: &mut Entry) {
    let moves = |plan: &SavedPlan| plan.moves.split_whitespace().collect::<String>();
    let held_moves: Vec<_> = held.iter().map(moves).collect();
    entry.plans.retain(|plan| !held_moves.contains(&moves(plan)));
    entry.plans.splice(..0, held.iter().cloned());
}
