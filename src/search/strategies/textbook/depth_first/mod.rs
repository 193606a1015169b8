//! Depth-first search. `dfs`, `ids`, `idastar` and `dfbnb` are [`Policy`]s for it.
//!
//! A pass walks from the start, as far as the policy lets it. The walk in `remembering` stores states, to recognise the
//! repeated ones. The one in `in_place` stores none and skips only the move back, which is several times faster for each node.

mod in_place;
mod remembering;

pub(super) use anystar::search::PathNode as Node;
use anystar::search::effort::Slice;
use anystar::search::{
    Bounds, Claims, Cost, CycleChecking, GoalTest, Halt, Incumbent, Needs, Progress, Run, Search, Setup,
    Space, Stride, Walk,
};

use super::Dropped;
use in_place::InPlace;
use remembering::Remembering;

/// What a policy reports to.
pub(super) struct Evidence {
    pub(super) claims: Claims,
    pub(super) dropped: Dropped,
    pub(super) incumbent: Incumbent,
}

impl Evidence {
    /// Whether a node keeps within the bounds of the setup. If not, it is recorded as dropped.
    #[inline]
    fn is_in_bounds(&mut self, node: Node, policy: &impl Policy) -> bool {
        let is_out = self.dropped.is_out_of_bounds(node.g, node.h, &self.claims);
        if is_out {
            self.dropped.record(policy.least_cost(node, &self.claims), || "a bound dropped nodes".to_owned());
        }
        !is_out
    }
}

/// What tells the depth-first strategies apart.
pub(super) trait Policy: Send + 'static {
    /// How early a node is. A state is entered again only if this is less than before.
    fn distance(&self, g: Cost, depth: usize) -> Cost;

    /// The least cost of a plan that is lost with `node`, given that its path need not be the cheapest.
    fn least_cost(&self, node: Node, claims: &Claims) -> Cost;

    /// Whether each pass ends even if it goes in circles, so that it can do without a table where cycles are few.
    const ENDS_ON_CYCLES: bool = false;

    /// Whether it makes one pass, in which a state is entered again when it is reached more cheaply. Every cheaper plan then
    /// passes a node that waits, so those give a bound.
    const HAS_ONE_PASS_BY_COST: bool = false;

    /// Siblings are tried from the lowest up.
    fn priority(&self, _node: Node) -> f64 {
        0.0
    }

    /// Whether this pass visits `node`.
    fn admits(&mut self, _node: Node, _evidence: &Evidence) -> bool {
        true
    }

    /// Whether this pass goes on below `node`.
    fn descends(&mut self, _node: Node) -> bool {
        true
    }

    /// Takes the walk's [shortcut](Walk::expand_within), if it admits nodes by their g + h alone.
    fn hurry(&mut self, _walk: &mut dyn Walk, _slice: Slice, _evidence: &Evidence) {}

    /// Whether the search goes on after a plan.
    fn after_plan(&mut self, evidence: &Evidence) -> Progress;

    /// Reports what a whole pass has proved, and whether another follows.
    fn after_pass(&mut self, evidence: &mut Evidence) -> Progress;
}

/// The space of a walk that needs no estimates, unless the setup orders nodes by them.
pub(super) fn uninformed_space(run: &Run, setup: &Setup) -> Result<(Box<dyn Space>, Claims), Halt> {
    let mut setup = setup.clone();
    setup.search.successors.get_or_insert(Stride::Steps);
    match setup.search.order {
        Some(_) => run.space(&setup, Needs::INFORMED),
        None => run.space(&setup, Needs::blind(Stride::Steps)),
    }
}

/// Starts the walk that suits the setup.
pub(super) fn start<P: Policy>(
    run: &Run,
    setup: &Setup,
    (space, claims): (Box<dyn Space>, Claims),
    policy: P,
) -> Result<Box<dyn Search>, Halt> {
    let evidence = Evidence { claims, dropped: Dropped::new(run, setup), incumbent: run.incumbent.clone() };
    let options = &setup.search;
    // A walk in place tries the moves in the puzzle's order.
    let is_plain =
        options.order.is_none() && options.tie_break.is_none() && options.goal_test != Some(GoalTest::Early);
    // A bound may leave no plan, and only a table could tell that.
    let needs_no_table = P::ENDS_ON_CYCLES && space.has_few_cycles() && options.bound == Bounds::default();
    let usual = if needs_no_table && is_plain { CycleChecking::Parent } else { CycleChecking::Full };
    match options.cycle_checking.unwrap_or(usual) {
        CycleChecking::Parent if is_plain && !P::HAS_ONE_PASS_BY_COST => {
            Ok(Box::new(InPlace::new(space.into_walk(), evidence, policy)))
        }
        cycle_checking => Remembering::start(run, setup, space, cycle_checking, evidence, policy),
    }
}
