//! What a search tells its caller, on the way and at the end.

use std::time::Duration;

use crate::grid::Point;
use crate::search::{
    Announcement, Cost, Objective, RaisedBound, Run, Solution, Standing, Statistics, Stop, UsedSetup,
};

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A plan cheaper than all before it.
    Solution(&'a Solution),
    /// How things stand, about ten times a second.
    Snapshot(&'a Snapshot),
    /// A higher lower bound. Rises that come thick and fast are folded into one.
    Bound(&'a RaisedBound),
}

impl<'a> Event<'a> {
    pub(super) fn of(news: &'a Announcement) -> Self {
        match news {
            Announcement::Plan(solution) => Self::Solution(solution),
            Announcement::Bound(rise) => Self::Bound(rise),
        }
    }
}

/// How a running search stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The time since the search began.
    pub elapsed: Duration,
    /// The cost of the best plan.
    pub cost: Option<Cost>,
    /// What no plan costs less than.
    pub lower_bound: Option<Cost>,
    /// The counts so far.
    pub statistics: Statistics,
    /// The bytes that the process holds now, where the system tells.
    pub memory: Option<usize>,
    /// The [unit](crate::search::Puzzle::unit) of `cost` and `lower_bound`.
    pub unit: Cost,
}

impl Snapshot {
    pub(super) fn new(run: &Run, elapsed: Duration, memory: Option<usize>) -> Self {
        let scale = run.incumbent.objective().scale();
        let [lower_bound, cost] =
            [run.incumbent.lower_bound(), run.incumbent.cost()].map(|it| Some(it? / scale));
        Self {
            elapsed,
            cost,
            lower_bound,
            statistics: run.counters.read(),
            memory,
            unit: run.incumbent.unit(),
        }
    }
}

/// What is known about a level when its search has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a plan, and none is cheaper.
    Optimal,
    /// There is a plan.
    Solved,
    /// There is no plan.
    Unsolvable,
    /// Neither a plan nor a proof was found.
    Unknown,
}

impl Status {
    /// Its name in the output.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Solved => "solved",
            Self::Unsolvable => "unsolvable",
            Self::Unknown => "unknown",
        }
    }
}

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub status: Status,
    /// Why the search ended.
    pub stopped: Stop,
    /// The best plan.
    pub best: Option<Solution>,
    /// What no plan costs less than.
    pub lower_bound: Option<Cost>,
    /// The strategy whose bound that is, which in a portfolio is a member.
    pub proved_by: Option<&'static str>,
    /// What the costs count.
    pub objective: Objective,
    /// The [unit](crate::search::Puzzle::unit) of the costs and bounds. It is 1 unless they are fractions.
    pub unit: Cost,
    /// Sentences on the verdict: why there is no plan, what a proof takes on trust, or what forbade one.
    pub notes: Vec<String>,
    /// Choices that had no effect, and failures of single members of a portfolio, which the others outlived.
    pub warnings: Vec<String>,
    /// The parts and switches that were chosen and had no effect, by name.
    pub ignored: Vec<String>,
    /// On a level with no plan, the squares that the first note is about.
    pub at_fault: Vec<Point>,
    /// The moves that were played before the search, after which those squares are meant.
    #[cfg(feature = "cli")]
    pub(crate) opening: String,
    /// What ran. Its strategy has no name if the level was settled before any search.
    pub(crate) setup: UsedSetup,
    /// What went wrong, if the search stopped with [`Stop::Error`]: an unknown name, or a broken plugin.
    pub error: Option<String>,
    /// The counts.
    pub statistics: Statistics,
    /// The time that the search took.
    pub elapsed: Duration,
    /// The most bytes that the process held during the search, where the system tells.
    pub peak_memory: Option<usize>,
}

impl Outcome {
    pub(super) fn new(standing: Standing, run: &Run, elapsed: Duration, peak_memory: Option<usize>) -> Self {
        let objective = run.incumbent.objective();
        let status = match (&standing.best, &standing.unsolvable) {
            (Some(_), _) if standing.is_optimal() => Status::Optimal,
            (Some(_), _) => Status::Solved,
            (None, Some(_)) => Status::Unsolvable,
            (None, None) => Status::Unknown,
        };
        let is_proved = matches!(status, Status::Optimal | Status::Unsolvable);
        let stopped = run.budget.reason().filter(|_| !is_proved).unwrap_or(Stop::Finished);
        let error = run.budget.failure().filter(|_| stopped == Stop::Error);
        let obstacles = standing.obstacles.into_iter().filter(|_| !is_proved);
        let lower_bound = standing
            .lower_bound
            .filter(|_| status != Status::Unsolvable)
            .map(|bound| bound / objective.scale());
        let notes = standing.unsolvable.into_iter().chain(standing.assumptions).chain(obstacles);
        Self {
            status,
            stopped,
            best: standing.best,
            lower_bound,
            proved_by: lower_bound.and(standing.proved_by),
            objective,
            unit: run.incumbent.unit(),
            notes: notes.chain(standing.remarks).collect(),
            warnings: standing
                .warnings
                .into_iter()
                .filter(|warning| Some(warning) != error.as_ref())
                .collect(),
            ignored: Vec::new(),
            at_fault: Vec::new(),
            #[cfg(feature = "cli")]
            opening: String::new(),
            setup: run.log.members().pop().unwrap_or_default(),
            error,
            statistics: run.counters.read(),
            elapsed,
            peak_memory,
        }
    }
}
