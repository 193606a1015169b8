//! Turns the news of a level's job into records for the output.

use std::sync::Arc;

use super::after::Opening;
use super::output::Turn;
use super::trace::TraceFile;
use crate::formats::Entry;
use crate::report::Record;
use crate::report::sok::Saved;
use crate::{Cancel, Event, News};

pub(super) struct Recorder {
    pub(super) turn: Turn,
    pub(super) file: String,
    pub(super) entry: Arc<Entry>,
    /// It is taken when the first search begins.
    pub(super) saved: Option<Saved>,
    pub(super) opening: Option<Opening>,
    pub(super) trace: Option<TraceFile>,
    pub(super) cancel: Cancel,
}

impl Recorder {
    pub(super) fn record(&mut self, news: News<'_>) {
        let Self { turn, file, entry, saved, opening, trace, cancel } = self;
        let record = match news {
            News::Started(setup) => {
                if let Some(saved) = saved.take() {
                    turn.record(Record::Level { file: file.clone(), entry: entry.clone(), saved });
                }
                if let Some(trace) = &trace {
                    trace.begin_search(file, entry.number, &setup.strategy.name);
                }
                Record::Search { strategy: setup.strategy.name.clone() }
            }
            News::Event(Event::Solution(solution)) => Record::Solution(solution.clone()),
            News::Event(Event::Snapshot(snapshot)) => Record::Snapshot(snapshot.clone()),
            News::Event(Event::Bound(rise)) => Record::Bound(*rise),
            News::Ended(outcome) => Record::Outcome(outcome),
            News::Skipped => Record::Unsearched { entry: entry.clone(), is_solved: false },
        };
        turn.record(opening.iter().fold(record, |record, opening| opening.prepend(record)));
        if turn.is_unread() {
            cancel.cancel();
        }
    }
}
