//! Events to text, a file for each format.
//!
//! A [`Report`] is fed the [`Record`]s of a run, and answers each with text to append. At any moment
//! its [`ending`](Report::ending) makes the text so far a whole document with the best plan in it.

mod ares;
pub(crate) mod board;
pub(crate) mod catalogue;
pub(crate) mod figures;
pub(crate) mod jsonl;
pub(crate) mod page;
pub(crate) mod paint;
pub(crate) mod scene;
pub(crate) mod setup;
pub(crate) mod text;

use std::sync::Arc;

use crate::formats::{Entry, write_sok, write_sok_header};
use crate::search::Solution;
use crate::source::SourceError;
use crate::{Outcome, Snapshot, Status};
use paint::Paint;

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

/// One search: a strategy on a level.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) file: &'a str,
    pub(crate) entry: &'a Entry,
    pub(crate) strategy: &'a str,
}

/// What happens in a run. It owns its data, so that another thread can write it.
#[derive(Clone)]
pub(crate) enum Record {
    Level { file: String, entry: Arc<Entry> },
    Search { strategy: String },
    Snapshot(Snapshot),
    Solution(Solution),
    Outcome(Box<Outcome>),
    LevelEnd,
    Warning(String),
    Error { file: String, level: Option<usize>, error: SourceError },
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
    /// The header of the collection that the last level came from.
    header: Option<Arc<str>>,
}

impl Report {
    pub(crate) fn new(format: Format, paint: Paint) -> Self {
        Self { format, paint, ..Self::default() }
    }

    /// The text that `record` adds.
    pub(crate) fn add(&mut self, record: Record) -> String {
        let text = self.render(&record).unwrap_or_default();
        match record {
            Record::Level { file, entry } => self.level = Some((file, entry)),
            Record::Search { strategy } => (self.strategy, self.snapshot) = (strategy, None),
            Record::Snapshot(snapshot) => self.snapshot = Some(snapshot),
            Record::Solution(solution) => self.running = Some(solution),
            Record::Outcome(_) => {
                (self.finished, self.running, self.has_outcomes) = (self.best().cloned(), None, true);
            }
            Record::LevelEnd => {
                self.header = self.level.take().map(|(_, entry)| entry.header.clone()).or(self.header.take());
                self.finished = None;
            }
            Record::Warning(_) | Record::Error { .. } => {}
        }
        text
    }

    /// Why a level is unsolvable, where the format has no place for that.
    pub(crate) fn unsaid(&self, record: &Record) -> Option<String> {
        let (Record::Outcome(outcome), Subject { file, entry, .. }) = (record, self.subject()?) else {
            return None;
        };
        let has_notes = matches!(self.format, Format::Text | Format::Jsonl);
        (outcome.status == Status::Unsolvable && !has_notes && !outcome.notes.is_empty())
            .then(|| format!("{file}, level {}: {}", entry.number, outcome.notes.join("; ")))
    }

    fn subject(&self) -> Option<Subject<'_>> {
        self.level.as_ref().map(|(file, entry)| Subject { file, entry, strategy: &self.strategy })
    }

    fn best(&self) -> Option<&Solution> {
        self.finished.iter().chain(&self.running).min_by_key(|solution| solution.search_cost)
    }

    fn sok(&self) -> Option<String> {
        let (entry, plan) = (self.subject()?.entry, self.best().map(|best| best.plan.as_str()));
        Some(match &self.header {
            None => write_sok_header(entry) + &write_sok(entry, plan),
            Some(header) if *header == entry.header => write_sok(entry, plan),
            // A file has one header, so that of a further collection goes among the notes of its first level.
            Some(_) => {
                let mut entry = entry.clone();
                entry.notes.extend(entry.header.lines().filter(|line| !line.is_empty()).map(str::to_owned));
                write_sok(&entry, plan)
            }
        })
    }

    fn render(&self, record: &Record) -> Option<String> {
        let (paint, is_first) = (self.paint, !self.has_outcomes);
        Some(match (self.format, record) {
            (Format::Text, Record::Level { file, entry }) => text::level(file, entry, is_first, paint),
            (Format::Text, Record::Search { strategy }) => text::search(strategy, paint),
            (Format::Text, Record::Solution(plan)) => text::solution(plan, self.running.is_none(), paint),
            (Format::Text, Record::Outcome(outcome)) => text::outcome(self.subject()?.entry, outcome, paint),
            (Format::Jsonl, Record::Solution(solution)) => jsonl::solution(self.subject()?, solution),
            (Format::Jsonl, Record::Outcome(outcome)) => jsonl::result(self.subject()?, outcome),
            (Format::Jsonl, Record::Error { file, level, error }) => {
                jsonl::error(file, *level, &error.headline())
            }
            (Format::Sok, Record::LevelEnd) => self.sok()?,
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
