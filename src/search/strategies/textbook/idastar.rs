//! IDA*: depth-first passes under a rising threshold on g + h.
//!
//! With many distinct costs, the textbook's threshold lets in a few nodes a pass. This one rises until
//! the next pass should be `growth` times as large. It may then overshoot the optimum, so a pass that
//! finds a plan goes on to its end, under the plan's cost.

use anystar::search::effort::Slice;
use anystar::search::{Claims, Cost, Guarantee, Needs, Opt, OptKind, Progress, Strategy, Walk};

use super::depth_first::{self, Evidence, Node, Policy};

const GROWTH: Opt = Opt::new(
    "growth",
    OptKind::Number { default: 2.0, min: 1.0, max: 1e6 },
    "how many times larger each pass should be; 1 gives the textbook's thresholds",
);

/// Excesses over the threshold that agree in so many leading bits are counted together. More sets the next threshold more
/// finely, and takes a larger table.
const LEADING_BITS: u32 = 5;

/// The place of an excess in a table that grows with its logarithm.
#[inline]
fn class_of(excess: Cost) -> usize {
    let blur = (excess | 1).ilog2().saturating_sub(LEADING_BITS - 1);
    ((blur as usize) << (LEADING_BITS - 1)) + (excess >> blur) as usize
}

#[derive(Default)]
struct Thresholds {
    growth: f64,
    threshold: Cost,
    last_rise: Cost,
    expanded: u64,
    expanded_before: u64,
    /// The nodes beyond the threshold, by the [`class_of`] their excess: their number and least g + h.
    beyond: Vec<(u64, Cost)>,
    /// The least cost of a plan through any of them.
    least_beyond: Option<Cost>,
}

impl Thresholds {
    /// Notes so many nodes beyond the threshold, with their g + h and the least cost of a plan through them.
    #[inline]
    fn turn_away(&mut self, f: Cost, least: Cost, count: u64) {
        let class = class_of(f - self.threshold);
        if class >= self.beyond.len() {
            self.beyond.resize(class + 1, (0, Cost::MAX));
        }
        self.beyond[class] = (self.beyond[class].0 + count, self.beyond[class].1.min(f));
        self.least_beyond = Some(self.least_beyond.map_or(least, |known| known.min(least)));
    }

    fn next_threshold(&self) -> Cost {
        let mut wanted = (self.expanded as f64 * (self.growth - 1.0)) as u64;
        let mut threshold = self.threshold;
        for &(count, f) in self.beyond.iter().filter(|&&(count, _)| count > 0) {
            (threshold, wanted) = (f, wanted.saturating_sub(count));
            if wanted == 0 {
                return threshold;
            }
        }
        // The rim is too thin to tell, as in a corridor: stride out until the passes grow.
        let is_creeping = (self.expanded as f64) < self.expanded_before as f64 * self.growth.sqrt();
        let stride = self.last_rise.saturating_mul(1 + Cost::from(is_creeping));
        threshold.max(self.threshold.saturating_add(stride))
    }
}

impl Policy for Thresholds {
    const ENDS_ON_CYCLES: bool = true;

    fn distance(&self, g: Cost, _depth: usize) -> Cost {
        g
    }

    fn least_cost(&self, node: Node, claims: &Claims) -> Cost {
        claims.least_cost(node.g, node.h)
    }

    fn priority(&self, node: Node) -> f64 {
        (node.g + node.h) as f64
    }

    #[inline]
    fn admits(&mut self, node: Node, evidence: &Evidence) -> bool {
        let (f, least) = (node.g + node.h, self.least_cost(node, &evidence.claims));
        if least >= evidence.incumbent.ceiling() {
            return false;
        }
        if f > self.threshold {
            self.turn_away(f, least, 1);
        }
        f <= self.threshold
    }

    fn descends(&mut self, _node: Node) -> bool {
        self.expanded += 1;
        true
    }

    fn hurry(&mut self, walk: &mut dyn Walk, slice: Slice, evidence: &Evidence) {
        let ceiling = evidence.incumbent.ceiling();
        if evidence.claims.is_admissible() && !evidence.dropped.has_bounds() && ceiling > 0 {
            let expanded = walk.expand_within(self.threshold.min(ceiling - 1), slice, &mut |f, count| {
                if count > 0 && f < ceiling {
                    self.turn_away(f, f, count);
                }
            });
            self.expanded += expanded;
        }
    }

    fn after_plan(&mut self, evidence: &Evidence) -> Progress {
        if evidence.claims.is_admissible() { Progress::Running } else { Progress::Done }
    }

    fn after_pass(&mut self, evidence: &mut Evidence) -> Progress {
        let Some(least) = self.least_beyond.take() else {
            evidence.claims.exhausted(evidence.dropped.least());
            return Progress::Done;
        };
        evidence.claims.frontier(evidence.dropped.cap(least));
        if least >= evidence.incumbent.ceiling() {
            return Progress::Done;
        }
        let next = self.next_threshold();
        self.last_rise = if self.expanded == 0 { 0 } else { next - self.threshold };
        // What other searches have proved needs no pass.
        self.threshold = next.max(evidence.incumbent.floor());
        self.expanded_before = std::mem::take(&mut self.expanded);
        self.beyond.clear();
        Progress::Running
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "IDA*: depth-first passes under a rising threshold on g + h, in whatever memory there is";
    Strategy::new("idastar", summary, Guarantee::Proves, |run, setup| {
        let policy = Thresholds { growth: setup.strategy.options.number(&GROWTH), ..Thresholds::default() };
        depth_first::start(run, setup, run.space(setup, Needs::INFORMED)?, policy)
    })
    .with_option(&GROWTH)
}
