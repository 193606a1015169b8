//! The events of a run as one document, in any of the formats.
//!
//! A [`Report`] is fed the [`Record`]s of a run, and answers each with text to append. At any moment
//! its [`ending`](Report::ending) makes the text so far a whole document with the best plan in it.

use std::sync::Arc;

use super::paint::Paint;
use super::sok::{self, LevelText, Saved};
use super::{Message, Subject, ares, figures, text};
use crate::formats::{Entry, Verbatim};
use crate::search::{RaisedBound, Solution};
use crate::source::SourceError;
use crate::{Outcome, Snapshot, Status};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object for each event
    Jsonl,
    /// The level with its best plan, for Sokoban programs
    Sok,
    /// Three lines for each strategy, as the "Ares's adventure" assignment asks
    Ares,
    /// The same as a JSON array
    AresJson,
}

impl Format {
    pub(crate) const fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::Ares => "txt",
            Self::Jsonl => "jsonl",
            Self::Sok => "sok",
            Self::AresJson => "json",
        }
    }
}

/// What happens in a run. It owns its data, so that another thread can write it.
#[derive(Clone)]
pub(crate) enum Record {
    Level {
        file: String,
        entry: Arc<Entry>,
        saved: Saved,
    },
    Search {
        strategy: String,
    },
    Snapshot(Snapshot),
    Solution(Solution),
    Bound(RaisedBound),
    Outcome(Box<Outcome>),
    /// A level that is passed over, because it `is_solved` already or because the run cannot get to it.
    Unsearched {
        entry: Arc<Entry>,
        is_solved: bool,
    },
    Unreadable(Arc<Verbatim>),
    LevelEnd,
    Warning(String),
    Error {
        file: String,
        level: Option<usize>,
        error: SourceError,
    },
}

#[derive(Clone, Default)]
pub(crate) struct Report {
    format: Format,
    paint: Paint,
    level: Option<(String, Arc<Entry>)>,
    strategy: String,
    snapshot: Option<Snapshot>,
    /// The best plan of the search that is running.
    running: Option<Solution>,
    /// The best plan of the level's finished searches.
    finished: Option<Solution>,
    has_outcomes: bool,
    /// The solutions that the level had before.
    saved: Saved,
    sok: sok::Writer,
}

impl Report {
    pub(crate) fn new(format: Format, paint: Paint) -> Self {
        Self { format, paint, ..Self::default() }
    }

    /// The text that `record` adds.
    pub(crate) fn add(&mut self, record: Record) -> String {
        let text = if self.format == Format::Sok { self.render_sok(&record) } else { self.render(&record) };
        match record {
            Record::Level { file, entry, saved } => (self.level, self.saved) = (Some((file, entry)), saved),
            Record::Search { strategy } => (self.strategy, self.snapshot) = (strategy, None),
            Record::Snapshot(snapshot) => self.snapshot = Some(snapshot),
            Record::Solution(solution) => self.running = Some(solution),
            Record::Outcome(_) => {
                (self.finished, self.running, self.has_outcomes) = (self.best().cloned(), None, true);
            }
            Record::LevelEnd => (self.level, self.finished) = (None, None),
            Record::Bound(_)
            | Record::Unsearched { .. }
            | Record::Unreadable(_)
            | Record::Warning(_)
            | Record::Error { .. } => {}
        }
        text.unwrap_or_default()
    }

    /// What the format has no place for: why a level is unsolvable, or that a saved solution is better than ours.
    pub(crate) fn unsaid(&self, record: &Record) -> Option<String> {
        let Subject { file, entry, .. } = self.subject()?;
        let has_notes = matches!(self.format, Format::Text | Format::Jsonl);
        let remark = match record {
            Record::Outcome(outcome) if outcome.status == Status::Unsolvable && !has_notes => {
                (!outcome.notes.is_empty()).then(|| outcome.notes.join("; "))?
            }
            Record::LevelEnd if matches!(self.format, Format::Text | Format::Sok) => {
                let found = self.best()?.tally;
                let [saved, found] = [self.saved.better_than(found)?, found].map(figures::tally);
                format!(
                    "a saved solution ({saved}) is better than this run's ({found}); --in-place starts from it"
                )
            }
            _ => return None,
        };
        Some(format!("{file}, level {}: {remark}", entry.number))
    }

    fn subject(&self) -> Option<Subject<'_>> {
        self.level.as_ref().map(|(file, entry)| Subject::new(file, entry, &self.strategy))
    }

    fn best(&self) -> Option<&Solution> {
        self.finished.iter().chain(&self.running).min_by_key(|solution| solution.search_cost)
    }

    fn render_sok(&mut self, record: &Record) -> Option<String> {
        let (entry, solution) = match record {
            Record::Unreadable(level) => return Some(self.sok.copy(level)),
            Record::Unsearched { entry, .. } => (entry, None),
            Record::LevelEnd => (&self.level.as_ref()?.1, self.best().map(|best| self.saved.text_of(best))),
            _ => return None,
        };
        let LevelText { above, below } = self.sok.level(entry);
        Some([above, solution.unwrap_or_default(), below].concat())
    }

    fn render(&self, record: &Record) -> Option<String> {
        let (paint, is_first) = (self.paint, !self.has_outcomes);
        Some(match (self.format, record) {
            (Format::Text, Record::Level { file, entry, .. }) => text::level(file, entry, is_first, paint),
            (Format::Text, Record::Search { strategy }) => text::search(strategy, paint),
            (Format::Text, Record::Solution(plan)) => text::solution(plan, self.running.is_none(), paint),
            (Format::Text, Record::Outcome(outcome)) => text::outcome(self.subject()?.entry, outcome, paint),
            (Format::Jsonl, Record::Solution(solution)) => {
                Message::solution(self.subject()?, solution).line()
            }
            (Format::Jsonl, Record::Bound(rise)) => Message::bound(self.subject()?, rise).line(),
            (Format::Jsonl, Record::Outcome(outcome)) => Message::result(self.subject()?, outcome).line(),
            (Format::Jsonl, Record::Error { file, level, error }) => {
                Message::error(file, *level, &error.headline()).line()
            }
            (Format::Ares, Record::Outcome(outcome)) => ares::Run::ended(&self.strategy, outcome).lines(),
            (Format::AresJson, Record::Outcome(outcome)) => {
                ares::Run::ended(&self.strategy, outcome).element(is_first)
            }
            _ => return None,
        })
    }

    /// What must follow the text so far, should nothing more happen. `later` has the records so far of each
    /// level that is being solved ahead of its turn.
    pub(crate) fn ending<'a>(&self, later: impl Iterator<Item = &'a [Record]>) -> String {
        let mut report = self.clone();
        let mut text = report.cut_short();
        for records in later {
            text.extend(records.iter().map(|record| report.add(record.clone())));
            text += &report.cut_short();
        }
        match self.format {
            Format::AresJson if report.has_outcomes => text + "\n]\n",
            Format::AresJson => text + "[]\n",
            _ => text,
        }
    }

    /// Ends the level, if one is open, with its best plan so far.
    fn cut_short(&mut self) -> String {
        let text = self.running.as_ref().map(|best| {
            let run = ares::Run::going(&self.strategy, best, self.snapshot.as_ref());
            match self.format {
                Format::Text => text::unfinished(best),
                Format::Ares => run.lines(),
                Format::AresJson => run.element(!self.has_outcomes),
                Format::Jsonl | Format::Sok => String::new(),
            }
        });
        let text = text.unwrap_or_default() + &self.add(Record::LevelEnd);
        self.has_outcomes |= self.running.take().is_some();
        text
    }
}
