//! Everything that a run writes, and the exit status that it adds up to.
//!
//! Nothing is written on the caller's thread, which watches a search's deadline and must never wait for a reader.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::collection::{Collection, Gap};
use super::progress::Total;
use super::saver::{Document, Saver};
use super::screen::{Message, Screen};
use super::transcript::Transcript;
use crate::cli::{Exit, terminal};
use crate::report::{Format, Record};

/// How many levels each job may be ahead of what is printed. More keeps the other jobs busy for longer beside
/// one slow level, and holds more results in memory.
const LEVELS_AHEAD: usize = 256;
/// How many files may still wait for a slow disk, each with a thread, when their levels are over.
const FILES_BEHIND: usize = 8;

/// Clones share one state, so that a signal can close the output while the main thread is stuck in a read.
#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<State>>);

struct State {
    format: Format,
    /// `None` once the run is over.
    screen: Option<Screen>,
    /// The files that are not complete, in the order of their turns.
    savers: Vec<Saver>,
    next_turn: usize,
    /// `None` until a level has ended.
    exit: Option<Exit>,
    running_searches: usize,
    /// Whether the main thread is reading an input that may never end, such as a pipe.
    is_waiting: bool,
    /// What the files of `--in-place` have gained, to be said at the very end.
    gains: Vec<String>,
}

/// One level's place in the output. Later levels are printed once it is dropped.
pub(super) struct Turn {
    output: Output,
    number: usize,
}

impl Output {
    pub(super) fn new(format: Format, wants_summary: bool) -> io::Result<Self> {
        let screen = Some(Screen::start(format, wants_summary)?);
        let state = State {
            format,
            screen,
            savers: Vec::new(),
            next_turn: 0,
            exit: None,
            running_searches: 0,
            is_waiting: false,
            gains: Vec::new(),
        };
        Ok(Self(Arc::new(Mutex::new(state))))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the file so far after the turns that it has, and gives later ones to another. Unless that is a
    /// `collection`, it gets what is printed.
    pub(super) fn save_to(&self, path: PathBuf, collection: Option<Collection>) {
        let mut state = self.state();
        let turn = state.next_turn;
        if let Some(saver) = state.savers.last_mut() {
            saver.end_before(turn);
        }
        let transcript = || Document::Transcript(Box::new(Transcript::new(state.format, turn)));
        match Saver::start(path, collection.map_or_else(transcript, Document::Collection), turn) {
            Ok(saver) => state.savers.push(saver),
            Err(error) => state.fail(&error),
        }
    }

    pub(super) fn expect(&self, total: Total) {
        self.state().show(Message::Expect(total));
    }

    pub(super) fn next_turn(&self) -> Turn {
        let mut state = self.state();
        state.next_turn += 1;
        Turn { output: self.clone(), number: state.next_turn - 1 }
    }

    /// Whether so much is still unprinted that no further level should begin.
    pub(super) fn is_printing_behind(&self, jobs: usize) -> bool {
        let state = self.state();
        state
            .screen
            .as_ref()
            .is_some_and(|screen| state.next_turn - screen.turns_printed() > jobs * LEVELS_AHEAD)
    }

    /// The same for files that are not complete.
    pub(super) fn is_saving_behind(&self, jobs: usize) -> bool {
        let mut state = self.state();
        state.close_files(Saver::is_complete);
        state.savers.len() > jobs + FILES_BEHIND
    }

    /// Runs `read`, which may block for ever.
    pub(super) fn while_waiting<T>(&self, read: impl FnOnce() -> T) -> T {
        self.state().is_waiting = true;
        let input = read();
        self.state().is_waiting = false;
        input
    }

    /// Whether nobody would see any more of the run.
    pub(super) fn is_unread(&self) -> bool {
        let state = self.state();
        state.screen.as_ref().is_none_or(Screen::is_closed) && state.savers.is_empty()
    }

    pub(super) fn finish(&self) -> Exit {
        self.state().finish()
    }

    /// A search ends by itself after a signal, and so does writing the levels that it did not reach. Loading does
    /// not, but has no plan to lose.
    pub(super) fn exit_unless_searching(&self) {
        let mut state = self.state();
        let is_copying = state.format == Format::Sok && state.next_turn > 0 && !state.is_waiting;
        if state.running_searches == 0 && !is_copying {
            if state.exit.is_none() {
                state.show(Message::Warning("interrupted before a search began"));
            }
            std::process::exit(state.finish().code().into());
        }
    }
}

impl Turn {
    pub(super) fn record(&self, record: Record) {
        let mut state = self.output.state();
        match &record {
            Record::Search { .. } => state.running_searches += 1,
            Record::Outcome(outcome) => {
                let exit = if outcome.error.is_some() { Exit::BadInput } else { outcome.status.into() };
                state.running_searches -= 1;
                state.exit = state.exit.max(Some(exit));
            }
            Record::Unsearched { is_solved: true, .. } => state.exit = state.exit.max(Some(Exit::Success)),
            Record::Error { .. } => state.exit = Some(Exit::BadInput),
            _ => {}
        }
        if let Some(saver) = state.savers.iter().find(|saver| saver.takes(self.number)) {
            saver.send(self.number, record.clone());
        }
        state.show(Message::Record { turn: self.number, record });
    }

    /// Says where in the collection that is being written the level's solutions go.
    pub(super) fn reserve(&self, gap: Gap) {
        if let Some(saver) = self.output.state().savers.iter().find(|saver| saver.takes(self.number)) {
            saver.reserve(self.number, gap);
        }
    }

    pub(super) fn is_unread(&self) -> bool {
        self.output.is_unread()
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        self.record(Record::LevelEnd);
    }
}

impl State {
    fn show(&self, message: Message) {
        if let Some(screen) = &self.screen {
            screen.send(message);
        }
    }

    fn fail(&mut self, error: &io::Error) {
        self.show(Message::Error(error.to_string()));
        self.exit = Some(Exit::BadInput);
    }

    fn close_files(&mut self, is_chosen: fn(&Saver) -> bool) {
        let closed = self.savers.extract_if(.., |saver| is_chosen(saver)).map(Saver::finish);
        for ending in closed.collect::<Vec<_>>() {
            match ending {
                Ok(gains) => self.gains.extend(gains),
                Err(error) => self.fail(&error),
            }
        }
    }

    fn finish(&mut self) -> Exit {
        // The files come first: printing can block.
        self.close_files(|_| true);
        self.exit = self.exit.max(self.screen.take().and_then(Screen::finish));
        self.gains.drain(..).for_each(terminal::note);
        self.exit.unwrap_or(Exit::Undecided)
    }
}
