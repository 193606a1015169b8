//! `--format sok -o FILE`: the collection is what the file holds already, with the chosen levels that it lacks.
//!
//! The old text is kept as it is, and only added to. Where that cannot be done, the file is written afresh with the
//! solutions of the chosen levels, and the old one is kept under another name.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use super::old_levels::{self, Matcher, OldLevel};
use super::{Collection, Gap, Layout, Slot, Spelling, Stamp};
use crate::cli::inputs::{Chosen, Selection};
use crate::cli::terminal;
use crate::formats::{self, Entry, SavedPlan, sok_writer};
use crate::report::sok::{self, Writer};
use crate::source::{Source, SourceError};

const MIXED: &str = "these levels cannot all be read back from one SOK file, which holds one puzzle only; \
                     give -o a folder, for a file for each input";

type Input = Result<Source, SourceError>;

/// Lays out the file of `-o` for these inputs.
///
/// # Errors
/// The run is to resume, and the file is there but is not SOK, or would not read back with these levels.
pub(in crate::cli::solve) fn lay_out(
    path: &Path,
    inputs: &[Input],
    selection: &Selection,
    is_resumed: bool,
) -> Result<Layout, SourceError> {
    let stamp = Stamp::of(fs::metadata(path));
    let (old, mut loss) = match read_old(path) {
        Ok(old) => {
            let doubt = old.decoding_warning().map(|_| "is not UTF-8, so its code page is a guess");
            (old, doubt)
        }
        Err(error) if is_resumed => return Err(error),
        Err(_) => (Source::new("", ""), Some("is not a SOK file")),
    };
    let old_levels = old_levels::read(&old);
    let matcher = Matcher::new(&old_levels, inputs.iter().flatten());
    let header = old_levels.first().map(|level| level.entry.header.clone()).unwrap_or_default();
    let writer = if old.text().is_empty() { Writer::default() } else { Writer::under(header) };
    let mut merged = Merger::new(old.text(), matcher.clone(), writer).merge(inputs, selection);
    if !old.text().is_empty() && merged.text != old.text() && !merged.reads_back(&old_levels) {
        merged = Merger::new("", matcher, Writer::default()).merge(inputs, selection);
        loss = Some("would not read the same with these levels added");
    }
    if merged.added_levels > 1 && !merged.reads_back(&[]) {
        let mixed = Source::new(path.to_string_lossy(), "").error(MIXED);
        if is_resumed && !old.text().is_empty() {
            return Err(mixed);
        }
        terminal::warning(mixed);
    }
    // Copies of levels that cannot be read may be all that a file has, and then it does not look like SOK.
    let is_same = merged.text == old.text()
        || loss.is_some() && fs::read_to_string(path).is_ok_and(|text| text == merged.text);
    let collection = Collection {
        is_unsaved: !is_same,
        bytes: merged.text.into_bytes(),
        spelling: Spelling::OURS,
        is_in_place: false,
        stamp,
        loss,
        levels: BTreeMap::new(),
    };
    Ok(Layout { collection, slots: merged.slots })
}

/// The SOK file at `path`, which is empty if there is none.
fn read_old(path: &Path) -> Input {
    let old = if path.exists() { Source::open(path)? } else { Source::new("", "") };
    if old.text().trim().is_empty() {
        Ok(Source::new("", ""))
    } else if formats::is_sok(formats::levels(&old)) {
        Ok(old)
    } else {
        Err(old.error("--resume looks for solutions in this file, but it is not a SOK file"))
    }
}

/// Text to put into the old file.
struct Insertion {
    offset: usize,
    /// Whether it is a whole level. That goes after the plans of the level before, should both have one offset.
    is_level: bool,
    text: String,
    /// The level whose gap lies in the text.
    slot: Option<NewSlot>,
}

struct NewSlot {
    key: (usize, usize),
    /// In the text of its insertion.
    offset: usize,
    held: Vec<SavedPlan>,
}

struct Merger<'a> {
    /// The text that is added to. It is empty if the old levels only lend their plans.
    old_text: &'a str,
    matcher: Matcher<'a>,
    writer: Writer,
    insertions: Vec<Insertion>,
    /// New levels that go above the next one that the old file has, so that the input's order is kept.
    unplaced: Vec<Insertion>,
    added_levels: usize,
}

struct Merged {
    text: String,
    slots: HashMap<(usize, usize), Slot>,
    /// How many readable levels are new in it.
    added_levels: usize,
}

impl<'a> Merger<'a> {
    fn new(old_text: &'a str, matcher: Matcher<'a>, writer: Writer) -> Self {
        Self { old_text, matcher, writer, insertions: Vec::new(), unplaced: Vec::new(), added_levels: 0 }
    }

    fn merge(mut self, inputs: &[Input], selection: &Selection) -> Merged {
        // The levels that are not chosen only tell where the others go.
        let looked_at = if self.old_text.is_empty() { selection.clone() } else { Selection::default() };
        for (input, source) in inputs.iter().enumerate() {
            let Ok(source) = source else { continue };
            for Chosen { number, entry, excerpt } in looked_at.chosen(formats::levels(source)) {
                match (entry, selection.contains(number)) {
                    (Ok(entry), true) => self.add(input, entry),
                    (Ok(entry), false) => {
                        if let Some(old) = self.matcher.find(&entry) {
                            self.place_at(old.places.start);
                        }
                    }
                    (Err(_), true) => {
                        let copy = excerpt.and_then(|excerpt| excerpt.verbatim(source.text()));
                        if let Some(copy) = copy.filter(|copy| !self.old_text.contains(&copy.text)) {
                            let text = self.writer.copy(&copy);
                            self.unplaced.push(Insertion { offset: 0, is_level: true, text, slot: None });
                        }
                    }
                    (Err(_), false) => {}
                }
            }
        }
        self.place_at(self.old_text.len());
        self.join()
    }

    fn add(&mut self, input: usize, mut entry: Entry) {
        let (key, old) = ((input, entry.number), self.matcher.take(&entry));
        let held = old.map(|old| old.entry.plans.clone()).unwrap_or_default();
        super::put_first(&held, &mut entry);
        if let Some(OldLevel { places, .. }) = old.filter(|_| !self.old_text.is_empty()) {
            self.place_at(places.start);
            let lacking: String = entry.plans[held.len()..].iter().map(sok_writer::saved_plan).collect();
            let slot = Some(NewSlot { key, offset: 0, held });
            self.insertions.push(Insertion {
                offset: places.solution,
                is_level: false,
                text: String::new(),
                slot,
            });
            if !lacking.is_empty() {
                let text = Gap::at(self.old_text, places.end).padded(&lacking);
                self.insertions.push(Insertion { offset: places.end, is_level: false, text, slot: None });
            }
        } else {
            let sok::LevelText { above, below } = self.writer.level(&entry);
            let slot = Some(NewSlot { key, offset: above.len(), held });
            self.unplaced.push(Insertion { offset: 0, is_level: true, text: above + &below, slot });
            self.added_levels += 1;
        }
    }

    fn place_at(&mut self, offset: usize) {
        self.insertions.extend(self.unplaced.drain(..).map(|level| Insertion { offset, ..level }));
    }

    fn join(mut self) -> Merged {
        self.insertions.sort_by_key(|insertion| (insertion.offset, insertion.is_level));
        let (mut text, mut copied, mut slots) = (String::new(), 0, Vec::new());
        for insertion in self.insertions {
            text += &self.old_text[copied..insertion.offset];
            copied = insertion.offset;
            while insertion.is_level && !text.is_empty() && !text.ends_with("\n\n") {
                text.push('\n');
            }
            slots.extend(insertion.slot.map(|slot| NewSlot { offset: text.len() + slot.offset, ..slot }));
            text += &insertion.text;
        }
        text += &self.old_text[copied..];
        let slot = |NewSlot { key, offset, held }| (key, Slot { gap: Gap::at(&text, offset), held });
        Merged { slots: slots.into_iter().map(slot).collect(), text, added_levels: self.added_levels }
    }
}

impl Merged {
    /// Whether the new levels are read, and the old ones as before. A file holds one puzzle only, for instance, and
    /// a line of weights is a title once a second board follows.
    fn reads_back(&self, old_levels: &[OldLevel]) -> bool {
        let (source, mut count) = (Source::new("", self.text.as_str()), 0);
        let mut missing = old_levels.iter().map(|old| &old.entry).peekable();
        for new in formats::levels(&source).flatten() {
            count += 1;
            missing.next_if(|old| {
                (&old.level, &old.title, &old.notes) == (&new.level, &new.title, &new.notes)
                    && new.plans.starts_with(&old.plans)
            });
        }
        missing.next().is_none() && count >= old_levels.len() + self.added_levels
    }
}
