//! What a strategy is given.

use std::any::Any;
use std::sync::Arc;

use super::{Choice, Puzzle, Search, Setup, SetupLog, Space, Stride};
use crate::search::runtime::{Budget, Claims, Cores, Cost, Counters, Halt, Incumbent, Meter, Salvage, Trace};

/// A priority from g, h and the strategy's weight. The lowest is expanded first.
pub type Order = Box<dyn FnMut(Cost, Cost, f64) -> f64 + Send>;

/// What a strategy asks of its [`Space`], where the setup leaves it open.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Needs {
    pub(crate) stride: Stride,
    pub(crate) heuristic: bool,
    pub(crate) guide: bool,
    pub(crate) way_back: bool,
}

impl Needs {
    /// The heuristic, and leaps for successors.
    pub const INFORMED: Self = Self { stride: Stride::Leaps, heuristic: true, guide: false, way_back: false };

    /// Successors of this stride, and a heuristic only if a bound on h or f needs one.
    pub const fn blind(stride: Stride) -> Self {
        Self { stride, heuristic: false, guide: false, way_back: false }
    }

    /// The user's `guide` too, if there is one.
    pub const fn with_guide(self) -> Self {
        Self { guide: true, ..self }
    }

    /// Single steps, and [estimates from the start](Space::estimate_from_start) too, for a search that also runs backwards.
    pub const BOTH_WAYS: Self = Self { stride: Stride::Steps, heuristic: true, guide: false, way_back: true };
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

/// All that the searches of one level share. A strategy keeps a clone.
#[derive(Clone)]
pub struct Run {
    pub(crate) model: Arc<dyn Model>,
    /// The limits: poll it in long loops, and reserve large tables from it.
    pub budget: Budget,
    /// The best plan and bound so far. Plans are offered to it.
    pub incumbent: Incumbent,
    pub(crate) counters: Arc<Counters>,
    /// Where the strategy in hand writes down which parts it takes.
    pub(crate) log: SetupLog,
    pub(crate) salvage: Salvage,
    pub(crate) trace: Option<Trace>,
    /// How many threads this strategy may use.
    pub threads: usize,
    pub(crate) worker: Worker,
    pub(crate) cores: Cores,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Run {
    /// The level, for a strategy that is registered for its puzzle alone.
    ///
    /// # Panics
    /// If it is a level of another puzzle.
    pub fn puzzle<P: Puzzle>(&self) -> Arc<P> {
        self.model
            .puzzle()
            .downcast()
            .unwrap_or_else(|_| panic!("a strategy for {} met another puzzle", P::NAME))
    }

    /// The level with the parts that `setup` names, and the claims that those allow.
    ///
    /// # Errors
    /// A part is unknown or fails, or a limit is reached while it builds its tables.
    pub fn space(&self, setup: &Setup, needs: Needs) -> Result<(Box<dyn Space>, Claims), Halt> {
        self.model.space(self, setup, needs)
    }

    /// The user's formula for a node's priority, if `search.order` names one.
    ///
    /// # Errors
    /// As for [`space`](Self::space).
    pub fn order(&self, setup: &Setup) -> Result<Option<Order>, Halt> {
        setup.search.order.as_ref().map(|choice| self.model.order(self, choice)).transpose()
    }

    /// Starts the strategy that `setup` names, to hand the level over to it or to take turns with it.
    ///
    /// # Errors
    /// As for [`space`](Self::space).
    pub fn search(&self, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        self.model.search(self, setup)
    }

    /// The same run, for the strategy that `setup` names: what it finds and what it uses are credited to it.
    pub(crate) fn credited_to(&self, strategy: &'static str, setup: &Setup) -> Self {
        let mut trace = self.trace.clone();
        if let Some(trace) = &mut trace {
            trace.strategy = strategy;
        }
        Self {
            incumbent: self.incumbent.credited_to(strategy),
            trace,
            log: self.log.member(setup),
            ..self.clone()
        }
    }

    /// The claims of a search that uses no [`Space`].
    pub fn claims(&self) -> Claims {
        Claims::new(self.incumbent.clone())
    }

    /// The node counters of a search that uses no [`Space`].
    pub fn meter(&self) -> Meter {
        self.counters.meter(&self.budget, self.trace.clone())
    }

    /// The same run for a member of a portfolio, which may hold only a `fraction` of the memory. The others outlive it
    /// if it makes an invalid plan.
    pub(crate) fn for_member(&self, fraction: Option<f64>) -> Self {
        let budget = fraction.map_or_else(|| self.budget.clone(), |fraction| self.budget.portion(fraction));
        Self { budget, incumbent: self.incumbent.for_member(), ..self.clone() }
    }
}
