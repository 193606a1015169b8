//! The file of `--trace`: a line for each search that begins, and one for each of its nodes.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::json;

use crate::search::TraceSink;

/// A reader that follows the file sees a node this soon, once another has come.
const FLUSH_EVERY: Duration = Duration::from_millis(100);

struct Writer {
    path: PathBuf,
    file: BufWriter<File>,
    flushed: Instant,
}

impl Writer {
    fn fault(&self, error: &io::Error) -> String {
        format!("cannot write the trace {}: {error}", self.path.display())
    }

    fn flush(&mut self) -> Result<(), String> {
        self.flushed = Instant::now();
        self.file.flush().map_err(|error| self.fault(&error))
    }

    /// A line is handed over whole, so that the file never ends in the middle of one.
    fn write(&mut self, event: &impl Serialize) -> Result<(), String> {
        let line = serde_json::to_string(event).map_err(|error| error.to_string())? + "\n";
        self.file.write_all(line.as_bytes()).map_err(|error| self.fault(&error))?;
        if self.flushed.elapsed() > FLUSH_EVERY { self.flush() } else { Ok(()) }
    }
}

#[derive(Clone)]
pub(super) struct TraceFile(Arc<Mutex<Writer>>);

impl TraceFile {
    pub(super) fn create(path: &Path) -> Result<Self, String> {
        let file = File::create(path)
            .map_err(|error| format!("cannot create the trace {}: {error}", path.display()))?;
        Ok(Self(Arc::new(Mutex::new(Writer {
            path: path.to_owned(),
            file: BufWriter::new(file),
            flushed: Instant::now(),
        }))))
    }

    fn with_writer<T>(&self, work: impl FnOnce(&mut Writer) -> T) -> T {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn sink(&self) -> TraceSink {
        let file = self.clone();
        TraceSink::new(move |event| file.with_writer(|writer| writer.write(event)))
    }

    /// If this cannot be written, neither can the first node, which then ends the search.
    pub(super) fn begin_search(&self, file: &str, level: usize, strategy: &str) {
        let event = json!({ "event": "search", "file": file, "level": level, "strategy": strategy });
        _ = self.with_writer(|writer| writer.write(&event));
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        self.with_writer(Writer::flush)
    }
}
