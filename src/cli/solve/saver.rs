//! Keeps a file current, on a thread of its own so that a slow disk holds up nothing.
//!
//! Each version is written beside the file and renamed over it, so the file is whole at every moment.
//! Plans that come faster than they can be written are folded into the next version.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::collection::{Collection, Gap};
use super::transcript::Transcript;
use crate::cli::files::{complaint, is_stream};
use crate::cli::terminal;
use crate::report::Record;

/// After writing a version the thread rests this many times as long, to leave the cores to the search.
const REST: u32 = 20;
/// But no plan waits longer than this.
const LONGEST_REST: Duration = Duration::from_millis(250);

enum Message {
    Record { turn: usize, record: Record },
    Reserve { turn: usize, gap: Gap },
    EndAfter { turns: usize },
}

/// What a file holds.
pub(super) enum Document {
    Transcript(Box<Transcript>),
    Collection(Collection),
}

pub(super) struct Saver {
    turns: Range<usize>,
    messages: Sender<Message>,
    thread: JoinHandle<io::Result<Vec<String>>>,
}

impl Saver {
    pub(super) fn start(path: PathBuf, document: Document, first_turn: usize) -> io::Result<Self> {
        let (messages, inbox) = channel();
        let thread = thread::Builder::new().spawn(move || document.follow(&path, &inbox))?;
        Ok(Self { turns: first_turn..usize::MAX, messages, thread })
    }

    pub(super) fn takes(&self, turn: usize) -> bool {
        self.turns.contains(&turn)
    }

    pub(super) fn send(&self, turn: usize, record: Record) {
        // If the thread is gone, `finish` says so.
        _ = self.messages.send(Message::Record { turn, record });
    }

    /// Says where in a collection the solutions of a turn go.
    pub(super) fn reserve(&self, turn: usize, gap: Gap) {
        _ = self.messages.send(Message::Reserve { turn, gap });
    }

    /// Takes no later turns, and completes the file once the earlier ones are over.
    pub(super) fn end_before(&mut self, turn: usize) {
        self.turns.end = self.turns.end.min(turn);
        _ = self.messages.send(Message::EndAfter { turns: self.turns.len() });
    }

    pub(super) fn is_complete(&self) -> bool {
        self.thread.is_finished()
    }

    /// Waits for the last version. Gives the lines that sum up what the file has gained, if that is to be said.
    pub(super) fn finish(self) -> io::Result<Vec<String>> {
        drop(self.messages);
        self.thread.join().unwrap_or_else(|_| Err(io::Error::other("the output file was left unfinished")))
    }
}

impl Document {
    fn follow(mut self, path: &Path, inbox: &Receiver<Message>) -> io::Result<Vec<String>> {
        // A device or a pipe cannot be replaced, so it gets the last version only.
        let is_stream = is_stream(path);
        let (mut rested, mut is_stale) = (Instant::now(), false);
        let (mut has_news, mut has_failed) = (false, false);
        let (mut turns_ended, mut all_turns) = (0, usize::MAX);
        while turns_ended < all_turns {
            let patience =
                if is_stale { rested.saturating_duration_since(Instant::now()) } else { Duration::MAX };
            match inbox.recv_timeout(patience) {
                Ok(Message::EndAfter { turns }) => all_turns = turns,
                Ok(Message::Reserve { turn, gap }) => {
                    if let Self::Collection(collection) = &mut self {
                        collection.reserve(turn, gap);
                    }
                }
                Ok(Message::Record { turn, record }) => {
                    turns_ended += usize::from(matches!(record, Record::LevelEnd));
                    let is_news = self.add(turn, record);
                    (is_stale, has_news) = (is_stale || is_news && !is_stream, has_news || is_news);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if is_stale && Instant::now() >= rested {
                let began = Instant::now();
                // A failure is said at once, while the user can still mend it, but only the last try counts.
                if let Err(error) = self.replace(path)
                    && !std::mem::replace(&mut has_failed, true)
                {
                    terminal::warning(format!("{}; the search goes on", complaint(path, &error)));
                }
                (rested, is_stale) = (Instant::now() + (began.elapsed() * REST).min(LONGEST_REST), false);
            }
        }
        // With nothing to report, an older file is left as it is.
        if has_news {
            self.replace(path).map_err(|error| io::Error::new(error.kind(), complaint(path, &error)))?;
        }
        Ok(match self {
            Self::Transcript(_) => Vec::new(),
            Self::Collection(collection) => collection.summary(path),
        })
    }

    /// Tells whether `record` is worth a new version.
    fn add(&mut self, turn: usize, record: Record) -> bool {
        match self {
            Self::Transcript(transcript) => transcript.add(turn, record),
            Self::Collection(collection) => collection.add(turn, record),
        }
    }

    fn replace(&mut self, path: &Path) -> io::Result<()> {
        let warning = match self {
            Self::Transcript(transcript) => transcript.replace(path)?,
            Self::Collection(collection) => collection.replace(path)?,
        };
        warning.into_iter().for_each(terminal::warning);
        Ok(())
    }
}
