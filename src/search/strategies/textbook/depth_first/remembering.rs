//! The depth-first walk that stores states: those of its path, and under full cycle checking all that memory holds.
//!
//! Under full cycle checking it skips a state
//! that it has reached at a lesser distance, or has expanded at the same one. Some best plan survives
//! that: each of its states is expanded at its least distance, until the policy turns one away.

use anystar::search::effort::{self, Slice};
use anystar::search::storage::{List, PathStack, Visits};
use anystar::search::{
    CycleChecking, GoalTest, Halt, Progress, Run, Search, Setup, Space, Successors, TieBreak,
};

use super::super::preference::{Preference, Rank};
use super::{Evidence, Node, Policy};

/// The price on the effort clock of ranking a successor.
const CHILD_EFFORT: usize = 30;
/// The waiting nodes are scanned for a bound once there has been a step for so many of them.
const NODES_A_STEP: usize = 16;

pub(super) struct Remembering<P> {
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
    /// The steps since they were last scanned for a bound.
    unscanned: usize,
    state: Vec<u64>,
    successors: Successors,
    children: Vec<(Rank, Node, usize)>,
}

impl<P: Policy> Remembering<P> {
    pub(super) fn start(
        run: &Run,
        setup: &Setup,
        space: Box<dyn Space>,
        cycle_checking: CycleChecking,
        evidence: Evidence,
        policy: P,
    ) -> Result<Box<dyn Search>, Halt> {
        let (state, budget) = (space.start(), &run.budget);
        let visits = (cycle_checking == CycleChecking::Full).then(|| Visits::new(run, state.len()));
        let mut search = Self {
            policy,
            space,
            evidence,
            preference: Preference::new(run, setup, TieBreak::LowH)?,
            goal_test: setup.search.goal_test.unwrap_or(GoalTest::Late),
            // The table may forget, and then only the path keeps the walk from going in circles.
            checks_path: cycle_checking != CycleChecking::None,
            visits: visits.transpose()?,
            path: PathStack::new(state.len(), budget),
            waiting: List::new(budget),
            waiting_states: List::new(budget),
            unscanned: 0,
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
        if self.evidence.is_in_bounds(root, &self.policy) {
            self.waiting.push(root)?;
            self.waiting_states.extend(&start)?;
        }
        Ok(())
    }

    fn report_bound(&mut self) {
        let Evidence { claims, dropped, .. } = &self.evidence;
        if let Some(least) = self.waiting.iter().map(|&node| self.policy.least_cost(node, claims)).min() {
            claims.frontier(dropped.cap(least));
        }
        self.unscanned = 0;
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
        self.space.trace_expansion(parent.g, parent.h, self.policy.priority(parent));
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
        for &(rank, child, index) in self.children.iter().rev() {
            self.space.trace_kept(index, child.h, rank.priority);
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
        let child = child.filter(|&child| {
            self.evidence.is_in_bounds(child, &self.policy) && self.policy.admits(child, &self.evidence)
        });
        // Noted now, it keeps the subtree of an elder sibling from entering it by a longer way.
        if let (Some(_), Some(visits)) = (child, &mut self.visits) {
            visits.note(self.successors.state(index), distance, false)?;
        }
        Ok(child)
    }
}

impl<P: Policy> Search for Remembering<P> {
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
            self.unscanned += 1;
        }
        if P::HAS_ONE_PASS_BY_COST && self.unscanned * NODES_A_STEP >= self.waiting.len() {
            self.report_bound();
        }
        Ok(Progress::Running)
    }
}
