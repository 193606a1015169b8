//! Keeps a file current, on a thread of its own so that a slow disk holds up nothing.
//!
//! Each version is written beside the file and renamed over it, so the file is whole at every moment.
//! Plans that come faster than they can be written are folded into the next version.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::cli::files::{self, complaint, draft, is_stream};
use crate::cli::terminal;
use crate::report::paint::Paint;
use crate::report::{Format, Record, Report};

/// After writing a version the thread rests this many times as long, to leave the cores to the search.
const REST: u32 = 20;
/// But no plan waits longer than this.
const LONGEST_REST: Duration = Duration::from_millis(250);

pub(super) struct Saver {
    records: Sender<Record>,
    thread: JoinHandle<io::Result<()>>,
}

impl Saver {
    pub(super) fn start(path: PathBuf, format: Format) -> io::Result<Self> {
        let (records, inbox) = channel();
        let report = Report::new(format, Paint::Plain);
        let document = Document { path, report, saved: None, unsaved: String::new(), has_failed: false };
        Ok(Self { records, thread: thread::Builder::new().spawn(move || document.follow(&inbox))? })
    }

    pub(super) fn send(&self, record: Record) {
        // If the thread is gone, `finish` says so.
        _ = self.records.send(record);
    }

    /// Waits for the last version.
    pub(super) fn finish(self) -> io::Result<()> {
        drop(self.records);
        self.thread.join().unwrap_or_else(|_| Err(io::Error::other("the output file was left unfinished")))
    }
}

struct Document {
    path: PathBuf,
    report: Report,
    /// The last version, and how many of its bytes are final. They are copied from it, not kept in memory.
    saved: Option<(File, u64)>,
    /// The final text that follows those.
    unsaved: String,
    has_failed: bool,
}

impl Document {
    fn follow(mut self, inbox: &Receiver<Record>) -> io::Result<()> {
        // A device or a pipe cannot be replaced, so it gets the last version only.
        let is_stream = is_stream(&self.path);
        let (mut rested, mut is_stale, mut has_news) = (Instant::now(), false, false);
        loop {
            let patience =
                if is_stale { rested.saturating_duration_since(Instant::now()) } else { Duration::MAX };
            match inbox.recv_timeout(patience) {
                Ok(record) => {
                    let is_news = self.add(record);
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
            (true, true) => files::write(&self.path, &(self.unsaved.clone() + &self.report.ending())),
        };
        written.map_err(|error| io::Error::new(error.kind(), complaint(&self.path, &error)))
    }

    /// Tells whether `record` is worth a new version.
    fn add(&mut self, record: Record) -> bool {
        let is_news = matches!(record, Record::Solution(_) | Record::Outcome(_));
        let is_error = matches!(record, Record::Error { .. });
        let text = self.report.add(record);
        self.unsaved += &text;
        is_news || is_error && !text.is_empty()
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
        draft.write_all(self.report.ending().as_bytes())?;
        self.saved = Some((draft.persist(&path)?, length));
        self.unsaved.clear();
        Ok(())
    }
}
