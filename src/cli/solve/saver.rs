//! Keeps a file current, on a thread of its own so that a slow disk holds up nothing.
//!
//! Each version is written beside the file and renamed over it, so the file is whole at every moment.
//! Plans that come faster than they can be written are folded into the next version. Levels that are
//! solved ahead of their turn are in it too.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::turns::InOrder;
use crate::cli::files::{self, complaint, draft, is_stream};
use crate::cli::terminal;
use crate::report::paint::Paint;
use crate::report::{Format, Record, Report};

/// After writing a version the thread rests this many times as long, to leave the cores to the search.
const REST: u32 = 20;
/// But no plan waits longer than this.
const LONGEST_REST: Duration = Duration::from_millis(250);

enum Message {
    Record { turn: usize, record: Record },
    EndBefore { turn: usize },
}

pub(super) struct Saver {
    turns: Range<usize>,
    messages: Sender<Message>,
    thread: JoinHandle<io::Result<()>>,
}

impl Saver {
    pub(super) fn start(path: PathBuf, format: Format, first_turn: usize) -> io::Result<Self> {
        let (messages, inbox) = channel();
        let (report, order) = (Report::new(format, Paint::Plain), InOrder::starting_at(first_turn));
        let document =
            Document { path, report, order, saved: None, unsaved: String::new(), has_failed: false };
        let thread = thread::Builder::new().spawn(move || document.follow(&inbox))?;
        Ok(Self { turns: first_turn..usize::MAX, messages, thread })
    }

    pub(super) fn takes(&self, turn: usize) -> bool {
        self.turns.contains(&turn)
    }

    pub(super) fn send(&self, turn: usize, record: Record) {
        // If the thread is gone, `finish` says so.
        _ = self.messages.send(Message::Record { turn, record });
    }

    /// Takes no later turns, and completes the file once the earlier ones are over.
    pub(super) fn end_before(&mut self, turn: usize) {
        self.turns.end = self.turns.end.min(turn);
        _ = self.messages.send(Message::EndBefore { turn: self.turns.end });
    }

    pub(super) fn is_complete(&self) -> bool {
        self.thread.is_finished()
    }

    /// Waits for the last version.
    pub(super) fn finish(self) -> io::Result<()> {
        drop(self.messages);
        self.thread.join().unwrap_or_else(|_| Err(io::Error::other("the output file was left unfinished")))
    }
}

struct Document {
    path: PathBuf,
    report: Report,
    order: InOrder,
    /// The last version, and how many of its bytes are final. They are copied from it, not kept in memory.
    saved: Option<(File, u64)>,
    /// The final text that follows those.
    unsaved: String,
    has_failed: bool,
}

impl Document {
    fn follow(mut self, inbox: &Receiver<Message>) -> io::Result<()> {
        // A device or a pipe cannot be replaced, so it gets the last version only.
        let is_stream = is_stream(&self.path);
        let (mut rested, mut is_stale, mut has_news) = (Instant::now(), false, false);
        let mut end = usize::MAX;
        while self.order.current() < end {
            let patience =
                if is_stale { rested.saturating_duration_since(Instant::now()) } else { Duration::MAX };
            match inbox.recv_timeout(patience) {
                Ok(Message::EndBefore { turn }) => end = turn,
                Ok(Message::Record { turn, record }) => {
                    let is_news = self.add(turn, record);
                    (is_stale, has_news) = (is_stale || is_news && !is_stream, has_news || is_news);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if is_stale && Instant::now() >= rested {
                let began = Instant::now();
                self.save_on_the_way();
                (rested, is_stale) = (Instant::now() + (began.elapsed() * REST).min(LONGEST_REST), false);
            }
        }
        // With nothing to report, an older file is left as it is.
        let written = match (has_news, is_stream) {
            (false, _) => Ok(()),
            (true, false) => self.replace(),
            (true, true) => files::write(&self.path, &(self.unsaved.clone() + &self.ending())),
        };
        written.map_err(|error| io::Error::new(error.kind(), complaint(&self.path, &error)))
    }

    /// Tells whether `record` is worth a new version.
    fn add(&mut self, turn: usize, record: Record) -> bool {
        let mut is_news = matches!(record, Record::Solution(_) | Record::Outcome(_));
        for record in self.order.add(turn, record) {
            let is_error = matches!(record, Record::Error { .. });
            let text = self.report.add(record);
            self.unsaved += &text;
            is_news |= is_error && !text.is_empty();
        }
        is_news
    }

    fn ending(&self) -> String {
        self.report.ending(self.order.waiting())
    }

    /// A failure is said at once, while the user can still mend it, but only the last try counts.
    fn save_on_the_way(&mut self) {
        if let Err(error) = self.replace()
            && !std::mem::replace(&mut self.has_failed, true)
        {
            terminal::warning(format!("{}; the search goes on", complaint(&self.path, &error)));
        }
    }

    fn replace(&mut self) -> io::Result<()> {
        let (mut draft, path) = draft(&self.path)?;
        let mut length = self.unsaved.len() as u64;
        if let Some((file, settled)) = &mut self.saved {
            file.rewind()?;
            length += io::copy(&mut file.take(*settled), draft.as_file_mut())?;
        }
        draft.write_all(self.unsaved.as_bytes())?;
        draft.write_all(self.ending().as_bytes())?;
        self.saved = Some((draft.persist(&path)?, length));
        self.unsaved.clear();
        Ok(())
    }
}
