//! Writes to standard output and standard error, on a thread of its own: a pager may block either for any time.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, iter};

use super::progress::{Progress, Total};
use super::turns::InOrder;
use crate::cli::{Exit, terminal};
use crate::report::{Format, Record, Report};

/// In a long collection, what comes within this time is printed together. Waking the thread for each record would take
/// longer than an easy level does.
const GATHERING: Duration = Duration::from_millis(1);
const UNGATHERED_LEVELS: usize = 16;

pub(super) enum Message {
    Record { turn: usize, record: Record },
    Expect(Total),
    Warning(&'static str),
    Error(String),
}

pub(super) struct Screen {
    messages: Sender<Message>,
    shared: Arc<Shared>,
    thread: JoinHandle<Option<Exit>>,
}

#[derive(Default)]
struct Shared {
    turns_printed: AtomicUsize,
    is_closed: AtomicBool,
}

impl Screen {
    pub(super) fn start(format: Format, wants_summary: bool) -> io::Result<Self> {
        let (messages, inbox) = channel();
        let shared = Arc::<Shared>::default();
        let printer = Printer {
            report: Report::new(format, terminal::paint()),
            order: InOrder::starting_at(0),
            progress: Progress::new(),
            shared: shared.clone(),
            exit: None,
            warned: HashSet::new(),
        };
        let thread = thread::Builder::new().spawn(move || printer.follow(&inbox, wants_summary))?;
        Ok(Self { messages, shared, thread })
    }

    pub(super) fn send(&self, message: Message) {
        // If the thread is gone, `finish` says so.
        _ = self.messages.send(message);
    }

    pub(super) fn turns_printed(&self) -> usize {
        self.shared.turns_printed.load(Relaxed)
    }

    /// Whether standard output takes no more.
    pub(super) fn is_closed(&self) -> bool {
        self.shared.is_closed.load(Relaxed)
    }

    /// Waits until all is printed. Gives an exit status if printing failed.
    pub(super) fn finish(self) -> Option<Exit> {
        drop(self.messages);
        self.thread.join().unwrap_or(Some(Exit::BadInput))
    }
}

struct Printer {
    report: Report,
    order: InOrder,
    progress: Progress,
    shared: Arc<Shared>,
    exit: Option<Exit>,
    warned: HashSet<String>,
}

impl Printer {
    fn follow(mut self, inbox: &Receiver<Message>, wants_summary: bool) -> Option<Exit> {
        while let Ok(message) = inbox.recv() {
            for message in iter::once(message).chain(inbox.try_iter()) {
                self.handle(message);
            }
            terminal::show_live_line(|| self.progress.line());
            if self.order.current() > UNGATHERED_LEVELS {
                thread::sleep(GATHERING);
            }
        }
        terminal::erase_live_line();
        self.print(&self.report.ending(self.order.waiting()));
        if wants_summary && !self.shared.is_closed.load(Relaxed) {
            self.progress.summary().into_iter().for_each(terminal::note);
        }
        self.exit
    }

    fn handle(&mut self, message: Message) {
        match message {
            Message::Record { turn, record } => {
                self.progress.add(turn, &record);
                for record in self.order.add(turn, record) {
                    complain_of(&record, &mut self.warned);
                    self.report.unsaid(&record).into_iter().for_each(terminal::note);
                    let text = self.report.add(record);
                    self.print(&text);
                }
                self.shared.turns_printed.store(self.order.current(), Relaxed);
            }
            Message::Expect(total) => self.progress.expect(total),
            Message::Warning(text) => terminal::warning(text),
            Message::Error(text) => terminal::error(text),
        }
    }

    fn print(&mut self, text: &str) {
        if text.is_empty() || self.shared.is_closed.load(Relaxed) {
            return;
        }
        let is_open = terminal::print(text).unwrap_or_else(|error| {
            terminal::error(error);
            self.exit = Some(Exit::BadInput);
            false
        });
        self.shared.is_closed.store(!is_open, Relaxed);
    }
}

/// A configuration would get the same warning on every level, so each is given once.
fn complain_of(record: &Record, warned: &mut HashSet<String>) {
    match record {
        Record::Warning(text) => terminal::warning(text),
        Record::Error { error, .. } => terminal::error(error),
        Record::Outcome(outcome) => {
            outcome
                .warnings
                .iter()
                .filter(|&warning| warned.insert(warning.clone()))
                .for_each(terminal::warning);
            outcome.error.iter().for_each(terminal::error);
        }
        _ => {}
    }
}
