//! The limits that the user sets on a search.

use std::fmt;
use std::time::Duration;

use crate::search::runtime::Gap;

/// What a search of one level may use.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The time; `None` for no deadline. A minute by default.
    pub time: Option<Duration>,
    /// Bytes for the whole process; `None` for half of what is available.
    pub memory: Option<usize>,
    /// The number of expansions; `None` for any.
    pub nodes: Option<u64>,
    /// Whether to stop at the first plan.
    pub first: bool,
    /// The number of threads; `None` for all cores.
    pub threads: Option<usize>,
    /// The seed of every random choice.
    pub seed: u64,
    /// Stop once the plan is proved this close to the optimum; `None` to go on to the proof.
    pub gap: Option<Gap>,
}

/// `compare` knows its stored runs by this text, so a limit that older versions lacked is shown only when it is set.
impl fmt::Debug for Limits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { time, memory, nodes, first, threads, seed, gap } = self;
        let mut text = formatter.debug_struct("Limits");
        text.field("time", time).field("memory", memory).field("nodes", nodes).field("first", first);
        text.field("threads", threads).field("seed", seed);
        gap.iter().fold(&mut text, |text, gap| text.field("gap", gap)).finish()
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Some(Duration::from_secs(60)),
            memory: None,
            nodes: None,
            first: false,
            threads: None,
            seed: 0,
            gap: None,
        }
    }
}
