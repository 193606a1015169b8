//! The counts of the checks and the rule that Sokoban's own strategies run inline, under the plugins' names.

use crate::search::{PartCounter, Run};
use crate::sokoban::bitboard::Origin;

pub(crate) struct InlineCounts {
    /// A call is an expansion, which refuses all its pushes onto dead squares at once.
    pub(crate) dead_squares: PartCounter,
    pub(crate) freeze: PartCounter,
    pub(crate) dead_subsets: PartCounter,
    pub(crate) patterns: PartCounter,
    pub(crate) frozen_matching: PartCounter,
    pub(crate) corral: PartCounter,
    pub(crate) pi_corral: PartCounter,
}

impl InlineCounts {
    pub(crate) fn new(run: &Run) -> Self {
        let counter = |name| run.counters.inlined(name);
        Self {
            dead_squares: counter("dead-squares"),
            freeze: counter("freeze"),
            dead_subsets: counter("dead-subsets"),
            patterns: counter("patterns"),
            frozen_matching: counter("frozen-matching"),
            corral: counter("corral"),
            pi_corral: counter("pi-corral"),
        }
    }

    /// Counts a look-up among patterns of both origins, and says whether it found one.
    #[inline]
    pub(crate) fn pattern_verdict(&mut self, found: Option<Origin>) -> bool {
        self.dead_subsets.verdict(found == Some(Origin::Subset))
            | self.patterns.verdict(found == Some(Origin::Corral))
    }
}
