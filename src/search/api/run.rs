//! What a strategy is, and what it is given.

use std::any::Any;
use std::sync::Arc;

use super::{Choice, Puzzle, Setup, SetupLog, Space, Stride};
use crate::search::runtime::effort::Slice;
use crate::search::runtime::{Budget, Claims, Cost, Counters, Halt, Incumbent, Meter, Salvage};

/// A priority from g, h and the strategy's weight. The lowest is expanded first.
pub(crate) type Order = Box<dyn FnMut(Cost, Cost, f64) -> f64 + Send>;

/// Whether a search has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Running,
    Done,
}

/// A strategy at work. It runs in slices, so that several can share a thread.
pub(crate) trait Search: Send {
    /// Works until `slice` is over, or a little longer. After `Done` or an error it is not called again.
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt>;

    /// How much of its usual share of time it can use now; at 0 it is passed over.
    fn demand(&self) -> f64 {
        1.0
    }
}

/// What a strategy asks of its space, where the setup leaves it open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub(crate) stride: Stride,
    pub(crate) heuristic: bool,
    pub(crate) guide: bool,
}

/// A level with its plugins, without the puzzle's type.
pub(crate) trait Model: Any + Send + Sync {
    fn puzzle(&self) -> Arc<dyn Any + Send + Sync>;
    /// The same plugins for another level of the puzzle.
    fn with_level(&self, puzzle: Arc<dyn Any + Send + Sync>) -> Arc<dyn Model>;
    fn space(&self, run: &Run, setup: &Setup, needs: Needs) -> Result<(Box<dyn Space>, Claims), Halt>;
    fn search(&self, run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt>;
    /// Whether the registered condition of this name holds.
    fn holds(&self, run: &Run, condition: &str) -> Result<bool, Halt>;
    /// `setup` without the parts and switches that only repeat a default.
    fn without_defaults(&self, setup: &Setup) -> Setup;
    /// `member` with the parts of `chosen` added to its own, as far as that costs it no proof.
    fn with_added(&self, member: Setup, chosen: &Setup) -> Setup;
    fn order(&self, run: &Run, choice: &Choice) -> Result<Order, Halt>;
}

/// Which of several copies of a search this is, each on its own thread. They can divide what seeds do not vary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Worker {
    pub(crate) place: usize,
    pub(crate) count: usize,
}

impl Worker {
    pub(crate) const ALONE: Self = Self { place: 0, count: 1 };
}

/// All that the searches of one level share.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) model: Arc<dyn Model>,
    pub(crate) budget: Budget,
    pub(crate) incumbent: Incumbent,
    pub(crate) counters: Arc<Counters>,
    /// Where the strategy in hand writes down which parts it takes.
    pub(crate) log: SetupLog,
    pub(crate) salvage: Salvage,
    pub(crate) threads: usize,
    pub(crate) worker: Worker,
    pub(crate) seed: u64,
}

impl Run {
    /// The level, for a strategy that is registered for its puzzle alone.
    pub(crate) fn puzzle<P: Puzzle>(&self) -> Arc<P> {
        self.model
            .puzzle()
            .downcast()
            .unwrap_or_else(|_| panic!("a strategy for {} met another puzzle", P::NAME))
    }

    /// The space of `setup` with its heuristic; leaps unless the setup says otherwise.
    pub(crate) fn informed_space(&self, setup: &Setup) -> Result<(Box<dyn Space>, Claims), Halt> {
        self.model.space(self, setup, Needs { stride: Stride::Leaps, heuristic: true, guide: false })
    }

    /// The space of `setup`, with a heuristic only if a bound on h or f needs one.
    pub(crate) fn blind_space(
        &self,
        setup: &Setup,
        stride: Stride,
    ) -> Result<(Box<dyn Space>, Claims), Halt> {
        self.model.space(self, setup, Needs { stride, heuristic: false, guide: false })
    }

    /// Starts the strategy that `setup` names.
    pub(crate) fn search(&self, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        self.model.search(self, setup)
    }

    /// The same run, for the strategy that `setup` names: what it finds and what it uses are credited to it.
    pub(crate) fn credited_to(&self, strategy: &'static str, setup: &Setup) -> Self {
        Self { incumbent: self.incumbent.credited_to(strategy), log: self.log.member(setup), ..self.clone() }
    }

    /// The claims of a search that uses no plugin.
    pub(crate) fn claims(&self) -> Claims {
        Claims::new(self.incumbent.clone())
    }

    pub(crate) fn meter(&self) -> Meter {
        self.counters.meter(&self.budget)
    }

    /// The same run for a member of a portfolio, which may hold only a `fraction` of the memory. The others outlive it
    /// if it makes an invalid plan.
    pub(crate) fn for_member(&self, fraction: Option<f64>) -> Self {
        let budget = fraction.map_or_else(|| self.budget.clone(), |fraction| self.budget.portion(fraction));
        Self { budget, incumbent: self.incumbent.for_member(), ..self.clone() }
    }
}
