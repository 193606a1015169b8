//! Everything that a run writes, and the exit status that it adds up to.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::saver::Saver;
use crate::cli::{Exit, terminal};
use crate::report::{Format, Record, Report, text};

/// Clones share one state, so that a signal can close the output while the main thread is stuck in a read.
#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<State>>);

struct State {
    format: Format,
    /// `None` once standard output is closed, or the run is over.
    screen: Option<Report>,
    saver: Option<Saver>,
    /// `None` until a level has ended.
    exit: Option<Exit>,
    is_searching: bool,
}

impl Output {
    pub(super) fn new(format: Format) -> Self {
        let screen = Some(Report::new(format, terminal::paint()));
        Self(Arc::new(Mutex::new(State { format, screen, saver: None, exit: None, is_searching: false })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Completes the file so far, and goes on in another.
    pub(super) fn save_to(&self, path: PathBuf) {
        let mut state = self.state();
        state.close_file();
        match Saver::start(path, state.format) {
            Ok(saver) => state.saver = Some(saver),
            Err(error) => state.fail(error),
        }
    }

    pub(super) fn record(&self, record: Record) {
        let mut state = self.state();
        // The file comes first: printing can block.
        if let Some(saver) = &state.saver {
            saver.send(record.clone());
        }
        match &record {
            Record::Search { .. } => state.is_searching = true,
            Record::Snapshot(now) => terminal::show_live_line(|| text::status(now)),
            Record::Outcome(outcome) => {
                terminal::erase_live_line();
                outcome.warnings.iter().for_each(terminal::warning);
                outcome.error.iter().for_each(|error| state.fail(error));
                (state.is_searching, state.exit) = (false, state.exit.max(Some(outcome.status.into())));
            }
            Record::Error { .. } => state.exit = Some(Exit::BadInput),
            _ => {}
        }
        let text = state.screen.as_mut().map(|report| report.add(record));
        state.print(&text.unwrap_or_default());
    }

    /// Whether nobody would see any more of the run.
    pub(super) fn is_unread(&self) -> bool {
        let state = self.state();
        state.screen.is_none() && state.saver.is_none()
    }

    pub(super) fn finish(&self) -> Exit {
        self.state().finish()
    }

    /// A search ends by itself after a signal. Loading does not, but has no plan to lose.
    pub(super) fn exit_unless_searching(&self) {
        let mut state = self.state();
        if !state.is_searching {
            if state.exit.is_none() {
                terminal::warning("interrupted before a search began");
            }
            std::process::exit(state.finish().code().into());
        }
    }
}

impl State {
    fn fail(&mut self, error: impl std::fmt::Display) {
        terminal::error(error);
        self.exit = Some(Exit::BadInput);
    }

    fn print(&mut self, text: &str) {
        if !text.is_empty() && !terminal::print(text).map_err(|error| self.fail(error)).unwrap_or(false) {
            self.screen = None;
        }
    }

    fn close_file(&mut self) {
        if let Some(Err(error)) = self.saver.take().map(Saver::finish) {
            self.fail(error);
        }
    }

    fn finish(&mut self) -> Exit {
        let ending = self.screen.take().map(|report| report.ending());
        self.print(&ending.unwrap_or_default());
        self.close_file();
        self.exit.unwrap_or(Exit::Undecided)
    }
}
