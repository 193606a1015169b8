//! A file of `-o` that gets what standard output gets. Levels that are solved ahead of their turn are in it too.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use super::turns::InOrder;
use crate::cli::files;
use crate::formats;
use crate::report::paint::Paint;
use crate::report::{Format, Record, Report};
use crate::source::Source;

pub(super) struct Transcript {
    report: Report,
    order: InOrder,
    /// The last version, and how many of its bytes are final. They are copied from it, not kept in memory.
    saved: Option<(File, u64)>,
    /// The final text that follows those.
    unsaved: String,
}

impl Transcript {
    pub(super) fn new(format: Format, first_turn: usize) -> Self {
        let (report, order) = (Report::new(format, Paint::Plain), InOrder::starting_at(first_turn));
        Self { report, order, saved: None, unsaved: String::new() }
    }

    /// Tells whether `record` is worth a new version.
    pub(super) fn add(&mut self, turn: usize, record: Record) -> bool {
        let mut is_news = matches!(record, Record::Solution(_) | Record::Outcome(_));
        for record in self.order.add(turn, record) {
            let is_whole =
                matches!(record, Record::Error { .. } | Record::Unsearched { .. } | Record::Unreadable(_));
            let text = self.report.add(record);
            self.unsaved += &text;
            is_news |= is_whole && !text.is_empty();
        }
        is_news
    }

    /// Writes a new version. Gives a warning if the older file had to be kept under another name.
    pub(super) fn replace(&mut self, path: &Path) -> io::Result<Option<String>> {
        let ending = self.report.ending(self.order.waiting());
        if files::is_stream(path) {
            return files::write(path, &(self.unsaved.clone() + &ending)).map(|()| None);
        }
        let (mut draft, real_path) = files::draft(path)?;
        let mut length = self.unsaved.len() as u64;
        if let Some((file, settled)) = &mut self.saved {
            file.rewind()?;
            length += io::copy(&mut file.take(*settled), draft.as_file_mut())?;
        }
        draft.write_all(self.unsaved.as_bytes())?;
        draft.write_all(ending.as_bytes())?;
        let is_loss = self.saved.is_none() && holds_saved_plans(path);
        let reason = "holds saved plans, which only --format sok adds to";
        let warning = is_loss.then(|| files::keep_copy(path, reason)).transpose()?;
        self.saved = Some((draft.persist(real_path)?, length));
        self.unsaved.clear();
        Ok(warning)
    }
}

fn holds_saved_plans(path: &Path) -> bool {
    Source::open(path).is_ok_and(|old| {
        formats::is_sok(formats::levels(&old))
            && formats::levels(&old).flatten().any(|entry| !entry.plans.is_empty())
    })
}
