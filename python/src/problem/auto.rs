//! `auto` for a problem. The usual one rations the user's heuristic in favour of the puzzle's own, and a problem has no other.

use anystar::search::effort::Slice;
use anystar::search::{Bounds, Guarantee, Halt, Progress, Run, Search, Setup, Strategy};

struct Auto {
    run: Run,
    search: Box<dyn Search>,
    /// What follows if the user's heuristic gives no proof.
    prover: Option<Setup>,
}

impl Auto {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let mut informed = setup.clone();
        informed.strategy = "anytime-astar".into();
        // Within bounds there may be no proof to find.
        let prover =
            (setup.search.bound == Bounds::default()).then(|| Setup::new("astar").with_heuristic("zero"));
        Ok(Box::new(Self { run: run.clone(), search: run.search(&informed)?, prover }))
    }
}

impl Search for Auto {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let progress = self.search.advance(slice)?;
        let Some(prover) = self.prover.take_if(|_| progress == Progress::Done) else { return Ok(progress) };
        // A proof has ended the budget.
        self.run.budget.check()?;
        self.search = self.run.search(&prover)?;
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "`anytime-astar` with your parts, and then `astar` without them if there is no proof yet";
    Strategy::new("auto", summary, Guarantee::Proves, Auto::start).reading(&["guide", "search"])
}
