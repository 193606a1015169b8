//! After a proof that there is no plan, a short look for the cause.

use crate::search::effort::{Effort, MILLISECOND};
use crate::search::{Diagnosis, Halt, Puzzle, Run};
use crate::{Outcome, Registry, Status};

/// The search for the cause may take as much effort as the proof did, within these limits. More finds a smaller set of
/// pieces at fault on a large level, and makes the user wait longer for a verdict that is already known.
const LEAST_EFFORT: Effort = 30 * MILLISECOND;
const MOST_EFFORT: Effort = 1000 * MILLISECOND;

/// The look for the cause, to be made on a fresh run. `None` if there is a plan, or the puzzle cannot explain.
pub(super) fn wanted<P: Puzzle>(
    registry: &Registry,
    outcome: &Outcome,
) -> Option<impl FnOnce(&Run) -> Result<Option<Diagnosis>, Halt> + Send + use<P>> {
    let diagnose = registry.diagnosis::<P>().filter(|_| outcome.status == Status::Unsolvable)?;
    let effort = outcome.statistics.effort.clamp(LEAST_EFFORT, MOST_EFFORT);
    Some(move |run: &Run| diagnose(run, effort))
}

impl Outcome {
    /// Puts the cause, if one was found, in the place of the proof's own note.
    pub(super) fn explain(&mut self, diagnosis: Option<&Diagnosis>) {
        if let (Some(diagnosis), Some(note)) = (diagnosis, self.notes.first_mut()) {
            note.clone_from(&diagnosis.reason);
            self.at_fault.clone_from(&diagnosis.at_fault);
        }
    }
}
