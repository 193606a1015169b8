//! A search, node by node.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::Serialize;

use super::{Amount, Budget};

/// A node that is expanded or generated. It serialises to one line of `--trace`.
///
/// A puzzle's own strategies, such as `fess`, have nodes of other kinds. Their expansions have only an id and a strategy.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceEvent {
    /// `expand` or `generate`.
    pub event: &'static str,
    /// Each node has its own, from 0. A node is expanded under the id with which it was generated.
    pub id: u64,
    /// The id of the node that it is a successor of.
    pub parent: Option<u64>,
    /// The cost of the path to it.
    pub g: Option<Amount>,
    /// Its estimate, if one was made.
    pub h: Option<Amount>,
    /// What the strategy orders it by.
    pub priority: Option<f64>,
    /// The fields of its state, as scripts know them.
    pub state: serde_json::Value,
    /// What became of a generated node: `open`, `reopened`, `duplicate`, or the name of the check or bound that removed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fate: Option<String>,
    /// The strategy whose node it is, which in a portfolio is a member.
    pub strategy: &'static str,
}

type Write = dyn Fn(&TraceEvent) -> Result<(), String> + Send + Sync;

/// Takes the events of a trace, on the threads of the search. An error ends the search, which keeps its best plan.
#[derive(Clone)]
pub struct TraceSink {
    write: Arc<Write>,
    /// Whether it also gets a `skip` for each node that leaves the open list without being expanded. The page needs those to
    /// show that list.
    pub(crate) takes_skips: bool,
}

impl TraceSink {
    /// One that calls `write` for each event.
    pub fn new(write: impl Fn(&TraceEvent) -> Result<(), String> + Send + Sync + 'static) -> Self {
        Self { write: Arc::new(write), takes_skips: false }
    }
}

impl fmt::Debug for TraceSink {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("TraceSink")
    }
}

/// The trace of one level, as one strategy writes to it.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    sink: TraceSink,
    next_id: Arc<AtomicU64>,
    budget: Budget,
    pub(crate) strategy: &'static str,
}

impl Trace {
    pub(crate) fn new(sink: TraceSink, budget: Budget) -> Self {
        Self { sink, next_id: Arc::default(), budget, strategy: "" }
    }

    pub(crate) fn takes_skips(&self) -> bool {
        self.sink.takes_skips
    }

    pub(crate) fn new_id(&self) -> u64 {
        self.next_id.fetch_add(1, Relaxed)
    }

    /// An event that has nothing but its id.
    pub(crate) fn bare(&self, event: &'static str, id: u64) -> TraceEvent {
        let (state, strategy) = (serde_json::Value::Null, self.strategy);
        TraceEvent { event, id, parent: None, g: None, h: None, priority: None, state, fate: None, strategy }
    }

    pub(crate) fn write(&self, event: &TraceEvent) {
        if let Err(message) = (self.sink.write)(event) {
            self.budget.fail(message);
        }
    }

    #[cold]
    pub(crate) fn write_bare_expansion(&self) {
        self.write(&self.bare("expand", self.new_id()));
    }
}
