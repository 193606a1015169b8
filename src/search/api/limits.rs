//! The limits that the user sets on a search.

use std::time::Duration;

/// What a search of one level may use.
#[derive(Clone, Debug, PartialEq, Eq)]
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
        }
    }
}
