//! Watching a search node by node.

use std::sync::Arc;

use super::Puzzle;

/// A node that is being expanded, as [`Solver::observe`](crate::Solver::observe) shows it.
#[non_exhaustive]
pub struct Expansion<'a, P: Puzzle> {
    /// The level.
    pub puzzle: &'a P,
    /// The node's state.
    pub state: &'a P::State,
}

pub(crate) type Observer<P> = Arc<dyn Fn(Expansion<'_, P>) + Send + Sync>;

/// Gives the fields of a state, for a trace.
pub(crate) type Describe<P> = Arc<dyn Fn(&P, &<P as Puzzle>::State) -> serde_json::Value + Send + Sync>;
