//! A search of another level of the same puzzle, such as a simpler one, on behalf of the main search.
//!
//! It has the same plugins and spends the same budget, but its plans and bounds are its own: what they
//! mean for the main level is for the caller to say.

use std::sync::Arc;

use crate::search::api::{Progress, Puzzle, Run, Search, Setup, SetupLog, Worker};
use crate::search::runtime::effort::Slice;
use crate::search::runtime::{Budget, Halt, Incumbent, Watchers};

/// A search of another level of the same puzzle, with the same plugins and budget, but with plans and bounds of its own.
pub struct Subsearch {
    /// Its best plan and its bound.
    pub incumbent: Incumbent,
    /// Takes the verdict of the incumbent, which must not end the main search.
    verdict: Budget,
    search: Box<dyn Search>,
}

impl Subsearch {
    /// Starts the strategy that `setup` names on `puzzle`, on behalf of `run`.
    ///
    /// # Errors
    /// As for [`Run::search`].
    pub fn start<P: Puzzle>(run: &Run, puzzle: P, setup: &Setup) -> Result<Self, Halt> {
        let (puzzle, verdict) = (Arc::new(puzzle), Budget::new(0, None));
        let incumbent = Incumbent::new(puzzle.clone(), verdict.clone(), Watchers::default());
        // No other thread has this level, so there is nobody to divide the work with.
        let (model, worker) = (run.model.with_level(puzzle), Worker::ALONE);
        let own =
            Run { model, incumbent: incumbent.clone(), worker, log: SetupLog::default(), ..run.clone() };
        Ok(Self { search: own.search(setup)?, incumbent, verdict })
    }
}

impl Search for Subsearch {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let progress = self.search.advance(slice)?;
        match self.verdict.failure() {
            Some(message) => Err(Halt::Failed(message)),
            None => Ok(if self.verdict.reason().is_some() { Progress::Done } else { progress }),
        }
    }
}
