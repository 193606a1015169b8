//! Anytime explicit estimation search (Thayer, Benton and Helmert, 2012).
//!
//! It is [`ees`](super::ees) with a factor that sets itself: that by which the best plan exceeds the lowest f. So it always
//! works on the nearest node that it expects to give a better plan. Before there is a plan, it goes by d̂ alone.

use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Progress, Run, Search, Setup, Strategy};

use super::corrected::GUIDE_ESTIMATES;
use super::ees::Orders;
use super::graph::Graph;

struct Aees {
    graph: Graph,
    orders: Orders,
}

impl Aees {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let graph = Graph::with_distances(run, setup)?;
        Ok(Box::new(Self { orders: Orders::new(&graph, setup), graph }))
    }
}

impl Search for Aees {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(best_f) = self.orders.best_f(&mut self.graph)? else {
                return Ok(self.graph.exhausted());
            };
            let best = self.graph.run.incumbent.cost().map_or(f64::INFINITY, |best| best as f64);
            let factor = (best / best_f.f().max(1) as f64).max(1.0);
            self.orders.expand(&mut self.graph, best_f, factor, best.next_down())?;
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "anytime `ees`: the nearest node that it expects to give a better plan";
    Strategy::new("aees", summary, Guarantee::Proves, Aees::start).with_option(&GUIDE_ESTIMATES)
}
