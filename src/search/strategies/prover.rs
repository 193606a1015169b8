//! A search for a proof, as a member of a portfolio: it asks for time as its prospects deserve, and when it runs
//! out of memory it hands over to a strategy that needs less. The bound stays with the incumbent.

use crate::search::api::{Guarantee, Opt, OptKind, Progress, Run, Search, Setup, Strategy};
use crate::search::runtime::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::runtime::{Cost, Halt};

/// Its demand for time while a proof looks less than a second away. More proves sooner and improves plans later.
const HIGHEST_DEMAND: f64 = 8.0;
/// Its demand where no proof is in sight. It keeps the bound creeping up.
const LOWEST_DEMAND: f64 = 0.04;
/// A bound that has not moved lately is taken to rise by this much with each doubling of the effort.
const LEAST_PACE: f64 = 0.25;

const MEMBERS: Opt = Opt::new(
    "members",
    OptKind::Members { default: &["astar", "idastar"] },
    "the strategies, each for when the one before has run out of memory",
);

struct Prover {
    run: Run,
    search: Option<Box<dyn Search>>,
    /// The last comes next.
    fallbacks: Vec<Setup>,
    spent: Effort,
    /// The effort spent when the bound was first seen at each value.
    history: Vec<(Effort, Cost)>,
}

impl Prover {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let members = run.suited(setup.strategy.options.members(&MEMBERS))?;
        let fallbacks = members.into_iter().rev().map(|member| member.within(setup)).collect();
        Ok(Box::new(Self { run: run.clone(), search: None, fallbacks, spent: 0, history: Vec::new() }))
    }

    /// How often the effort so far must be doubled for the bound to meet the best plan, at its recent pace.
    fn doublings_to_go(&self, cost: Cost) -> f64 {
        let Some(&(_, now)) = self.history.last() else { return 0.0 };
        // A quarter of the effort lies two doublings back.
        let earlier = self.history.partition_point(|&(spent, _)| spent <= self.spent / 4).saturating_sub(1);
        let pace = (now - self.history[earlier].1) as f64 / 2.0 + LEAST_PACE;
        cost.saturating_sub(now) as f64 / pace
    }
}

impl Search for Prover {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let turn = effort::Stopwatch::start();
        let progress = match &mut self.search {
            Some(search) => search.advance(slice),
            None => self.fallbacks.pop().map_or(Ok(Progress::Done), |setup| {
                self.search = Some(self.run.search(&setup)?);
                Ok(Progress::Running)
            }),
        };
        self.spent += turn.elapsed();
        let floor = self.run.incumbent.floor();
        if self.history.last().is_none_or(|&(_, known)| known < floor) {
            self.history.push((self.spent, floor));
        }
        if progress == Err(Halt::Memory) && !self.fallbacks.is_empty() {
            self.search = None;
            return Ok(Progress::Running);
        }
        progress
    }

    fn demand(&self) -> f64 {
        let Some(cost) = self.run.incumbent.cost() else { return 1.0 };
        // What a proof would take in all, and a share that falls as that grows past a second.
        let seconds =
            self.spent as f64 * self.doublings_to_go(cost).min(64.0).exp2() / (1000 * MILLISECOND) as f64;
        (HIGHEST_DEMAND / seconds.max(1.0).cbrt()).max(LOWEST_DEMAND)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "one exact search after another, as memory runs out; in a portfolio it takes time as a proof draws near";
    Strategy::new("prover", summary, Guarantee::Proves, Prover::start).with_option(&MEMBERS)
}
