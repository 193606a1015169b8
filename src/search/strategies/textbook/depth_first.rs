//! The one depth-first walk, on a stack of its own. `dfs`, `ids` and `idastar` are [`Policy`]s for it.
//!
//! A pass walks from the start, as far as the policy lets it. Under full cycle checking it skips a state
//! that it has reached at a lesser distance, or has expanded at the same one. Some best plan survives
//! that: each of its states is expanded at its least distance, until the policy turns one away.

use anystar::search::effort::{self, Slice};
use anystar::search::storage::{List, PathStack, Visits};
use anystar::search::{
    Claims, Cost, CycleChecking, GoalTest, Halt, Incumbent, Needs, Progress, Run, Search, Setup, Space,
    Stride, Successors, TieBreak,
};

use super::Dropped;
use super::preference::{Preference, Rank};

/// The price on the effort clock of ranking a successor.
const CHILD_EFFORT: usize = 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) g: Cost,
    pub(super) h: Cost,
    pub(super) depth: usize,
}

/// What a policy reports to.
pub(super) struct Evidence {
    pub(super) claims: Claims,
    pub(super) dropped: Dropped,
    pub(super) incumbent: Incumbent,
}

/// What tells the depth-first strategies apart.
pub(super) trait Policy: Send + 'static {
    /// How early a node is. A state is entered again only if this is less than before.
    fn distance(&self, g: Cost, depth: usize) -> Cost;

    /// The least cost of a plan that is lost with `node`, given that its path need not be the cheapest.
    fn least_cost(&self, node: Node, claims: &Claims) -> Cost;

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

pub(super) struct DepthFirst<P> {
    policy: P,
    space: Box<dyn Space>,
    evidence: Evidence,
    preference: Preference,
    goal_test: GoalTest,
    checks_path: bool,
    visits: Option<Visits>,
    path: PathStack,
    /// The nodes that wait beside the path, and their states.
    waiting: List<Node>,
    waiting_states: List<u64>,
    state: Vec<u64>,
    successors: Successors,
    children: Vec<(Rank, Node, usize)>,
}

impl<P: Policy> DepthFirst<P> {
    pub(super) fn start(
        run: &Run,
        setup: &Setup,
        (space, claims): (Box<dyn Space>, Claims),
        policy: P,
    ) -> Result<Box<dyn Search>, Halt> {
        let (state, budget) = (space.start(), &run.budget);
        let cycle_checking = setup.search.cycle_checking.unwrap_or(CycleChecking::Full);
        let visits = (cycle_checking == CycleChecking::Full).then(|| Visits::new(run, state.len()));
        let mut search = Self {
            policy,
            space,
            evidence: Evidence {
                claims,
                dropped: Dropped::new(run, setup),
                incumbent: run.incumbent.clone(),
            },
            preference: Preference::new(run, setup, TieBreak::LowH)?,
            goal_test: setup.search.goal_test.unwrap_or(GoalTest::Late),
            // The table may forget, and then only the path keeps the walk from going in circles.
            checks_path: cycle_checking != CycleChecking::None,
            visits: visits.transpose()?,
            path: PathStack::new(state.len(), budget),
            waiting: List::new(budget),
            waiting_states: List::new(budget),
            state,
            successors: Successors::default(),
            children: Vec::new(),
        };
        search.begin_pass()?;
        Ok(Box::new(search))
    }

    fn begin_pass(&mut self) -> Result<(), Halt> {
        self.visits.iter_mut().for_each(Visits::next_pass);
        let start = self.space.start();
        self.space.visit(&start);
        let Some(h) = self.space.estimate() else { return Ok(()) };
        self.evidence.claims.frontier(self.evidence.claims.least_cost(0, h));
        let root = Node { g: 0, h, depth: 0 };
        if self.is_in_bounds(root) {
            self.waiting.push(root)?;
            self.waiting_states.extend(&start)?;
        }
        Ok(())
    }

    #[inline]
    fn is_in_bounds(&mut self, node: Node) -> bool {
        let Evidence { claims, dropped, .. } = &mut self.evidence;
        let is_out = dropped.is_out_of_bounds(node.g, node.h, claims);
        if is_out {
            dropped.record(self.policy.least_cost(node, claims), || "a bound dropped nodes".to_owned());
        }
        !is_out
    }

    fn announce(&mut self, plan: String) -> Progress {
        self.evidence.incumbent.offer(plan);
        self.policy.after_plan(&self.evidence)
    }

    /// Visits the node that has just left the stack.
    fn enter(&mut self, mut node: Node) -> Result<Progress, Halt> {
        let top = self.waiting_states.len() - self.state.len();
        self.state.copy_from_slice(&self.waiting_states[top..]);
        self.waiting_states.truncate(top);
        self.path.truncate(node.depth);
        let distance = self.policy.distance(node.g, node.depth);
        if let Some(visits) = &mut self.visits {
            if visits.covers(&self.state, distance) {
                return Ok(Progress::Running);
            }
            visits.note(&self.state, distance, true)?;
        }
        self.space.visit(&self.state);
        let Some(refined) = self.space.refine() else { return Ok(Progress::Running) };
        node.h = node.h.max(refined);
        if !self.policy.admits(node, &self.evidence) {
            Ok(Progress::Running)
        } else if self.space.is_goal() {
            Ok(self.announce(self.path.plan(&self.state, &*self.space)?))
        } else if self.policy.descends(node) {
            self.path.push(&self.state)?;
            self.expand(node)
        } else {
            Ok(Progress::Running)
        }
    }

    fn expand(&mut self, parent: Node) -> Result<Progress, Halt> {
        self.space.expand(&mut self.successors)?;
        let count = self.successors.len();
        effort::spend(count * CHILD_EFFORT);
        if let Some(visits) = &self.visits {
            (0..count).for_each(|index| visits.prefetch(self.successors.state(index)));
        }
        self.children.clear();
        for index in 0..count {
            let Some(child) = self.child(parent, index)? else { continue };
            if self.goal_test == GoalTest::Late || !self.successors.is_goal(index) {
                self.preference.observe(&mut *self.space, index, child.h);
                let rank = self.preference.rank(self.policy.priority(child), child.g, child.h);
                self.children.push((rank, child, index));
            } else if self.announce(self.path.plan(self.successors.state(index), &*self.space)?)
                == Progress::Done
            {
                return Ok(Progress::Done);
            }
        }
        self.children.sort_by(|a, b| a.0.compare(&b.0));
        for &(_, child, index) in self.children.iter().rev() {
            self.waiting.push(child)?;
            self.waiting_states.extend(self.successors.state(index))?;
        }
        Ok(Progress::Running)
    }

    /// The node for a successor, if this pass is to visit it.
    #[inline]
    fn child(&mut self, parent: Node, index: usize) -> Result<Option<Node>, Halt> {
        let (g, depth) = (parent.g + self.successors.cost(index), parent.depth + 1);
        let state = self.successors.state(index);
        let distance = self.policy.distance(g, depth);
        if self.visits.as_ref().is_some_and(|visits| visits.covers(state, distance))
            || (self.checks_path && self.path.contains(state))
        {
            return Ok(None);
        }
        let child = self.space.estimate_successor(index).map(|h| Node { g, h, depth });
        let child =
            child.filter(|&child| self.is_in_bounds(child) && self.policy.admits(child, &self.evidence));
        // Noted now, it keeps the subtree of an elder sibling from entering it by a longer way.
        if let (Some(_), Some(visits)) = (child, &mut self.visits) {
            visits.note(self.successors.state(index), distance, false)?;
        }
        Ok(child)
    }
}

impl<P: Policy> Search for DepthFirst<P> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if let Some(node) = self.waiting.pop() {
                if self.enter(node)? == Progress::Done {
                    return Ok(Progress::Done);
                }
            } else if self.policy.after_pass(&mut self.evidence) == Progress::Done {
                return Ok(Progress::Done);
            } else {
                self.begin_pass()?;
            }
        }
        Ok(Progress::Running)
    }
}
