//! The nodes of a search, kept for the page that steps through them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};

use crate::Cancel;
use crate::search::{TraceEvent, TraceSink};

/// The most nodes that are kept, and the most numbers in all their states. More show a longer search, and take a phone
/// longer to read. `docs/watching.md` states both.
const MOST_NODES: usize = 50_000;
const MOST_NUMBERS: usize = 2_000_000;

#[derive(Default)]
struct Log {
    unsent: Vec<TraceEvent>,
    count: usize,
    /// The first strategy whose nodes have states. In a portfolio, those of the other members are left out.
    strategy: Option<&'static str>,
    is_full: bool,
}

impl Log {
    fn add(&mut self, event: &TraceEvent, limit: usize) {
        let is_expansion = event.event == "expand";
        // The last expansion keeps its successors, unless those alone are past the limit.
        self.is_full |= self.count >= if is_expansion { limit } else { 2 * limit };
        if self.is_full {
            return;
        }
        self.count += usize::from(event.event == "generate" || is_expansion && event.parent.is_none());
        if event.g.is_some() && *self.strategy.get_or_insert(event.strategy) == event.strategy {
            self.unsent.push(event.clone());
        }
    }
}

#[derive(Clone)]
pub(super) struct NodeLog {
    log: Arc<Mutex<Log>>,
    pub(super) limit: usize,
}

impl NodeLog {
    /// For a level whose states have so many `numbers` each.
    pub(super) fn new(numbers: usize) -> Self {
        Self { log: Arc::default(), limit: MOST_NODES.min(MOST_NUMBERS / numbers.max(1)) }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It cancels the search once the log is full.
    pub(super) fn sink(&self, cancel: Cancel) -> TraceSink {
        let nodes = self.clone();
        let mut sink = TraceSink::new(move |event| {
            let mut log = nodes.log();
            log.add(event, nodes.limit);
            if log.is_full {
                cancel.cancel();
            }
            Ok(())
        });
        sink.takes_skips = true;
        sink
    }

    /// The event with the nodes that have come since the last call.
    pub(super) fn news(&self) -> Value {
        let mut log = self.log();
        let (nodes, is_full) = (std::mem::take(&mut log.unsent), log.is_full);
        drop(log);
        json!({ "event": "nodes", "nodes": nodes, "is_full": is_full })
    }
}
