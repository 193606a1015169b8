//! Breadth-first search: the plan with the fewest successors, whatever they cost.
//!
//! Nodes get their ids in the order in which they are found, so the tree is its own queue.

use anystar::search::effort::Slice;
use anystar::search::storage::{Id, Tree};
use anystar::search::{
    Claims, Cost, CycleChecking, GoalTest, Guarantee, Halt, Incumbent, Needs, Progress, Run, Search, Setup,
    Space, Strategy, Stride, Successors,
};

use super::Dropped;

struct BreadthFirst {
    space: Box<dyn Space>,
    claims: Claims,
    incumbent: Incumbent,
    goal_test: GoalTest,
    tree: Tree,
    dropped: Dropped,
    next: Id,
    depth: Cost,
    /// The first node that lies deeper than `depth`.
    layer_end: Id,
    state: Vec<u64>,
    successors: Successors,
}

impl BreadthFirst {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (mut space, claims) = run.space(setup, Needs::blind(Stride::Steps))?;
        let cycle_checking = setup.search.cycle_checking.unwrap_or(CycleChecking::Full);
        let (mut tree, state) = (Tree::for_space(run, &*space, cycle_checking)?, space.start());
        space.trace_plain_priorities();
        space.visit(&state);
        if space.estimate().is_some() {
            tree.relax(Tree::NO_PARENT, &state, 0)?;
        }
        Ok(Box::new(Self {
            space,
            claims,
            incumbent: run.incumbent.clone(),
            goal_test: setup.search.goal_test.unwrap_or(GoalTest::Early),
            tree,
            dropped: Dropped::new(run, setup),
            next: 0,
            depth: 0,
            layer_end: 1,
            state,
            successors: Successors::default(),
        }))
    }

    /// The least cost of a plan that is at least `depth` deep.
    fn least_cost(&self, depth: Cost) -> Cost {
        depth.saturating_mul(self.space.least_move_cost())
    }

    fn announce(&self, goal: Id, depth: Cost) -> Progress {
        self.claims.frontier(self.dropped.cap(self.least_cost(depth)));
        self.incumbent.offer(self.space.plan(&self.tree.path(goal)));
        self.incumbent.note_obstacle("`bfs` finds the shortest plan, which need not be the cheapest");
        Progress::Done
    }

    fn expand(&mut self, parent: Id) -> Result<Progress, Halt> {
        self.space.trace_expansion(self.tree.g(parent), 0, self.depth as f64);
        self.space.expand(&mut self.successors)?;
        self.tree.prefetch(&self.successors);
        for index in 0..self.successors.len() {
            let g = self.tree.g(parent) + self.successors.cost(index);
            let Some(h) = self.space.estimate_successor(index) else { continue };
            if self.dropped.is_out_of_bounds(g, h, &self.claims) {
                // The node's g need not be its cheapest, so only its depth says what was lost.
                self.dropped.record(self.least_cost(self.depth + 1), || "a bound dropped nodes".to_owned());
                continue;
            }
            let state = self.successors.state(index);
            let Some((id, true)) = self.tree.reach(state, parent)? else { continue };
            self.tree.link(id, parent, g)?;
            self.space.trace_kept(index, h, (self.depth + 1) as f64);
            if self.goal_test == GoalTest::Early && self.successors.is_goal(index) {
                return Ok(self.announce(id, self.depth + 1));
            }
        }
        Ok(Progress::Running)
    }
}

impl Search for BreadthFirst {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let id = self.next;
            if id as usize == self.tree.states().len() {
                self.claims.exhausted(self.dropped.least());
                return Ok(Progress::Done);
            }
            if id == self.layer_end {
                (self.depth, self.layer_end) = (self.depth + 1, self.tree.states().len() as Id);
                self.claims.frontier(self.dropped.cap(self.least_cost(self.depth)));
            }
            self.next += 1;
            self.tree.states().read(id, &mut self.state);
            self.space.visit(&self.state);
            if self.space.is_goal() {
                return Ok(self.announce(id, self.depth));
            }
            if self.space.refine().is_some() && self.expand(id)? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "breadth-first search: the plan with the fewest moves";
    Strategy::new("bfs", summary, Guarantee::FindsPlan, BreadthFirst::start)
}
