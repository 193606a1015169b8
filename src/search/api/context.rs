//! What a plugin is built from.

use std::sync::Arc;

use super::{Choice, DeadlockCheck, Estimate, Heuristic, Options, PruningRule, Puzzle, Run};
use crate::search::runtime::{Budget, Halt, Incumbent};

/// Which end of a plan a heuristic measures the way to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// The cost from a state to the goal.
    Goal,
    /// The cost from the start to a state. Only a [reversible](super::Plugin::reversible) heuristic is asked this.
    Start,
}

/// Builds the registered parts of one level by name.
pub(crate) trait Factory<P: Puzzle>: Send + Sync {
    fn level(&self) -> Arc<P>;
    fn build_heuristic(
        &self,
        estimate: &Estimate,
        aim: Aim,
        run: &Run,
    ) -> Result<Box<dyn Heuristic<P>>, Halt>;
    fn build_check(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn DeadlockCheck<P>>>, Halt>;
    fn build_rule(&self, choice: &Choice, run: &Run) -> Result<Option<Box<dyn PruningRule<P>>>, Halt>;
    fn to_owned(&self) -> Box<dyn Factory<P>>;
}

/// What a plugin is built from.
pub struct Context<'a, P: Puzzle> {
    pub(in crate::search) factory: &'a dyn Factory<P>,
    pub(in crate::search) run: &'a Run,
    pub(in crate::search) options: &'a Options,
    pub(in crate::search) aim: Aim,
}

impl<P: Puzzle> Context<'_, P> {
    /// The level in hand.
    pub fn puzzle(&self) -> Arc<P> {
        self.factory.level()
    }

    /// The budget, to poll in long loops and to reserve large tables from.
    pub fn budget(&self) -> &Budget {
        &self.run.budget
    }

    /// The best plan and bound so far.
    pub fn incumbent(&self) -> &Incumbent {
        &self.run.incumbent
    }

    /// The plugin's options.
    pub fn options(&self) -> &Options {
        self.options
    }

    /// What the heuristic that is being built must measure.
    pub fn aim(&self) -> Aim {
        self.aim
    }

    /// The same context with another aim.
    #[doc(hidden)]
    #[must_use]
    pub fn aimed_at(&self, aim: Aim) -> Self {
        Self { aim, ..*self }
    }

    pub(crate) fn run(&self) -> &Run {
        self.run
    }

    /// Builds another registered heuristic with the same aim, to use as a part.
    ///
    /// # Errors
    /// If it is unknown, or the budget runs out.
    pub fn heuristic(&self, estimate: &Estimate) -> Result<Box<dyn Heuristic<P>>, Halt> {
        self.factory.build_heuristic(estimate, self.aim, self.run)
    }

    /// Builds another registered deadlock check; `None` if it does not act on this level.
    ///
    /// # Errors
    /// If it is unknown, or the budget runs out.
    #[doc(hidden)]
    pub fn deadlock_check(&self, choice: &Choice) -> Result<Option<Box<dyn DeadlockCheck<P>>>, Halt> {
        self.factory.build_check(choice, self.run)
    }

    /// Builds another registered pruning rule; `None` if it does not act on this level.
    ///
    /// # Errors
    /// If it is unknown, or the budget runs out.
    #[doc(hidden)]
    pub fn pruning_rule(&self, choice: &Choice) -> Result<Option<Box<dyn PruningRule<P>>>, Halt> {
        self.factory.build_rule(choice, self.run)
    }

    /// For a part that learns only later which heuristics it needs: a function from a name and a state to the estimate,
    /// in the first count of the objective and in parts of the puzzle's unit. Each heuristic is built when it is first asked.
    pub fn lender(
        &self,
    ) -> impl Fn(&str, &P::State) -> Result<Option<crate::search::Cost>, Halt> + Send + Sync + use<P> {
        use std::collections::HashMap;
        use std::sync::{Mutex, PoisonError};

        let (factory, run, scale) =
            (self.factory.to_owned(), self.run.clone(), self.puzzle().objective().scale());
        let known = Mutex::new(HashMap::<String, Box<dyn Heuristic<P>>>::new());
        move |name, state| {
            let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
            if !known.contains_key(name) {
                known.insert(name.to_owned(), factory.build_heuristic(&name.into(), Aim::Goal, &run)?);
            }
            Ok(known.get_mut(name).and_then(|heuristic| Some(heuristic.estimate(state)? / scale)))
        }
    }
}
