//! A dive that persists: one backward search that goes on leading away from the goals, and one that leads back to the start.
//!
//! The *descent* must get a stone off each goal that is empty at the start. Each time that it does so better than before, it
//! hands the position to the *ascent*. It keeps a part of the steps, since the ascent may need a looser position yet.

use super::feature_search::FeatureSearch;
use super::member_search::{Hub, MemberSearch, Visit};
use super::transpositions::TranspositionTable;
use super::workspace::Workspace;
use crate::search::Halt;
use crate::search::storage::Id;

/// Once the ascent has begun, one step in so many still descends.
const STEPS_A_DESCENT: u32 = 4;

pub(super) struct Dive<const N: usize> {
    descent: FeatureSearch<N>,
    /// It has no roots but those from the descent.
    ascent: FeatureSearch<N>,
    /// The last best position of the descent that was looked at.
    last_best: Option<Id>,
    steps: u32,
}

impl<const N: usize> Dive<N> {
    pub(super) fn new(descent: FeatureSearch<N>, ascent: FeatureSearch<N>) -> Self {
        Self { descent, ascent, last_best: None, steps: 0 }
    }

    fn descend(&mut self, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        let visit = self.descent.step(workspace)?;
        if let Some(best) = self.descent.best()
            && self.last_best.replace(best.id) != Some(best.id)
            && !best.cells().meets(workspace.level.empty_at_start)
        {
            self.ascent.add_root(best, workspace);
        }
        Ok(visit)
    }
}

impl<const N: usize> MemberSearch<N> for Dive<N> {
    fn step(&mut self, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(STEPS_A_DESCENT) {
            match self.descend(workspace)? {
                Visit::Exhausted => self.ascent.step(workspace),
                visit => Ok(visit),
            }
        } else {
            match self.ascent.step(workspace)? {
                Visit::Exhausted => self.descend(workspace),
                visit => Ok(visit),
            }
        }
    }

    fn best(&self) -> Option<&Hub> {
        self.ascent.best().or(self.descent.best())
    }

    fn take_progress(&mut self) -> bool {
        self.descent.take_progress() | self.ascent.take_progress()
    }

    fn unmark(&self, transpositions: &mut TranspositionTable) {
        self.descent.unmark(transpositions);
        self.ascent.unmark(transpositions);
    }
}
