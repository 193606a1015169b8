//! After a proof that there is no plan, a short look for the cause.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::search::effort::{Effort, MILLISECOND};
use crate::search::{Puzzle, Run, Search};
use crate::{Outcome, Solver};

/// The search for the cause may take as much effort as the proof did, within these limits. More finds a smaller set of
/// pieces at fault on a large level, and makes the user wait longer for a verdict that is already known.
const LEAST_EFFORT: Effort = 30 * MILLISECOND;
const MOST_EFFORT: Effort = 1000 * MILLISECOND;

impl Solver {
    /// Puts the cause in the place of the proof's own note, if the puzzle finds one within the limits.
    pub(super) fn diagnose<P: Puzzle>(&mut self, began: Instant, puzzle: Arc<P>, outcome: &mut Outcome) {
        let Some(diagnose) = self.registry.diagnosis::<P>() else { return };
        let effort = outcome.statistics.effort.clamp(LEAST_EFFORT, MOST_EFFORT);
        let found = Arc::new(OnceLock::new());
        let slot = found.clone();
        let job = move |run: &Run, _: &mut Option<Box<dyn Search>>| {
            _ = slot.set(diagnose(run, effort)?);
            Ok(())
        };
        self.supervise(began, puzzle, job, |_| ());
        if let (Some(Some(diagnosis)), Some(note)) = (found.get(), outcome.notes.first_mut()) {
            note.clone_from(&diagnosis.reason);
            outcome.at_fault.clone_from(&diagnosis.at_fault);
        }
    }
}
