//! The depth-first walk that stores no states. It makes and takes back its moves on one, and skips the move back.

use anystar::search::effort::Slice;
use anystar::search::{Halt, Progress, Search, Walk};

use super::{Evidence, Policy};

pub(super) struct InPlace<P> {
    walk: Box<dyn Walk>,
    evidence: Evidence,
    policy: P,
}

impl<P: Policy> InPlace<P> {
    pub(super) fn new(walk: Box<dyn Walk>, evidence: Evidence, policy: P) -> Self {
        let mut search = Self { walk, evidence, policy };
        search.begin_pass();
        search
    }

    fn begin_pass(&mut self) {
        let Some(start) = self.walk.restart() else { return };
        self.evidence.claims.frontier(self.evidence.claims.least_cost(0, start.h));
        if !self.evidence.is_in_bounds(start, &self.policy) {
            self.walk.next();
        }
    }

    /// Looks at one node, or ends the pass.
    #[inline]
    fn step(&mut self) -> Result<Progress, Halt> {
        let Self { walk, evidence, policy } = self;
        let Some((node, is_goal)) = walk.next() else {
            let progress = policy.after_pass(evidence);
            if progress == Progress::Running {
                self.begin_pass();
            }
            return Ok(progress);
        };
        if !policy.admits(node, evidence) {
            return Ok(Progress::Running);
        }
        if is_goal {
            evidence.incumbent.offer(walk.plan());
            return Ok(policy.after_plan(evidence));
        }
        if policy.descends(node) {
            walk.expand(&mut |child| evidence.is_in_bounds(child, policy) && policy.admits(child, evidence))?;
        }
        Ok(Progress::Running)
    }
}

impl<P: Policy> Search for InPlace<P> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if self.step()? == Progress::Done {
                return Ok(Progress::Done);
            }
            self.policy.hurry(&mut *self.walk, slice, &self.evidence);
        }
        Ok(Progress::Running)
    }
}
