//! Bidirectional search: one side runs forward from the start, the other backward from the goals, until they meet.
//!
//! With a consistent heuristic this is BAE* (Sadhukhan, 2013; Alcázar and others, 2020). A node's priority is twice its g,
//! plus the estimate of the way ahead, less that of the way behind. No plan that has not been found costs less than the
//! mean of the two sides' lowest priorities. Any other admissible heuristic only prunes, and both sides go by g.

use anystar::search::effort::{self, Slice};
use anystar::search::storage::{Entry, Id, OpenList, Tree};
use anystar::search::{
    Claims, Cost, CycleChecking, Guarantee, Halt, Needs, Progress, Run, Search, Setup, Space, Strategy,
    Successors, TieBreak,
};

const FORWARD: usize = 0;
const BACKWARD: usize = 1;

/// The price on the effort clock of looking a state up on both sides, and estimating it both ways.
const REACH_EFFORT: usize = 150;

struct Side {
    tree: Tree,
    /// An entry's h is its priority less its g. That is never negative, since the way behind is estimated at g or less.
    open: OpenList,
    /// How many nodes wait. The side with fewer goes next.
    waiting: usize,
}

fn priority(g: Cost, h: Cost) -> Cost {
    g + h
}

struct Bidirectional {
    run: Run,
    space: Box<dyn Space>,
    claims: Claims,
    sides: [Side; 2],
    /// The goals that have yet to enter the backward side.
    goals: Vec<Vec<u64>>,
    state: Vec<u64>,
    neighbours: Successors,
}

impl Bidirectional {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        // The two sides could keep different plans under a pruning rule.
        let mut setup = setup.clone();
        setup.pruning = Some(Vec::new());
        let (space, claims) = run.space(&setup, Needs::BOTH_WAYS)?;
        let Some(goals) = space.goal_states() else {
            run.incumbent
                .warn("`bidirectional` runs `astar` here: it cannot list the states that end a plan");
            setup.strategy = "astar".into();
            return run.search(&setup);
        };
        let side = || -> Result<Side, Halt> {
            let tree = Tree::for_space(run, &*space, CycleChecking::Full)?;
            Ok(Side { tree, open: OpenList::for_space(run, &*space, TieBreak::LowH), waiting: 0 })
        };
        let (sides, state) = ([side()?, side()?], space.start());
        let mut search =
            Self { run: run.clone(), space, claims, sides, goals, state, neighbours: Successors::default() };
        search.reach(FORWARD, Tree::NO_PARENT, 0, None)?;
        Ok(Box::new(search))
    }

    /// The estimates of the way ahead of the visited state, and of the way behind it.
    fn estimates(&mut self, side: usize) -> Option<(Cost, Cost)> {
        let (to_goal, from_start) = self.space.estimate().zip(self.space.estimate_from_start())?;
        Some(if side == FORWARD { (to_goal, from_start) } else { (from_start, to_goal) })
    }

    /// Records a path to `self.state` on one side. Unless it is a root, it is the neighbour of this `index`.
    fn reach(&mut self, side: usize, parent: Id, g: Cost, index: Option<usize>) -> Result<(), Halt> {
        self.run.budget.check()?;
        effort::spend(REACH_EFFORT);
        let Some(id) = self.sides[side].tree.relax(parent, &self.state, g)? else { return Ok(()) };
        let other = &self.sides[1 - side].tree;
        if let Some(met) = other.states().find(&self.state)
            && g + other.g(met) < self.run.incumbent.ceiling()
        {
            self.offer(if side == FORWARD { [id, met] } else { [met, id] });
        }
        self.space.visit(&self.state);
        let Some((ahead, behind)) = self.estimates(side) else { return Ok(()) };
        if self.claims.least_cost(g, ahead) >= self.run.incumbent.ceiling() {
            return Ok(());
        }
        let h = if self.claims.is_consistent() { (g + ahead).saturating_sub(behind) } else { g };
        if let Some(index) = index {
            self.space.trace_kept(index, ahead, priority(g, h) as f64);
        }
        self.sides[side].waiting += 1;
        self.sides[side].open.push(Entry { id, g, h }, &mut priority)
    }

    /// Offers the plan through a state that both sides have reached.
    fn offer(&self, [forward, backward]: [Id; 2]) {
        let mut path = self.sides[FORWARD].tree.path(forward);
        path.extend(self.sides[BACKWARD].tree.path(backward).into_iter().rev().skip(1));
        self.run.incumbent.offer(self.space.plan(&path));
    }

    fn expand(&mut self, side: usize, node: Entry) -> Result<(), Halt> {
        self.sides[side].tree.states().read(node.id, &mut self.state);
        self.space.visit(&self.state);
        if self.space.is_traced() {
            let h = self.estimates(side).map_or(0, |(ahead, _)| ahead);
            self.space.trace_expansion(node.g, h, priority(node.g, node.h) as f64);
        }
        if side == FORWARD {
            self.space.expand(&mut self.neighbours)?;
        } else {
            self.space.expand_backward(&mut self.neighbours)?;
        }
        self.sides.iter().for_each(|side| side.tree.prefetch(&self.neighbours));
        for index in 0..self.neighbours.len() {
            self.state.copy_from_slice(self.neighbours.state(index));
            self.reach(side, node.id, node.g + self.neighbours.cost(index), Some(index))?;
        }
        Ok(())
    }
}

impl Search for Bidirectional {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if let Some(goal) = self.goals.pop() {
                self.state = goal;
                self.reach(BACKWARD, Tree::NO_PARENT, 0, None)?;
                continue;
            }
            let [Some(forward), Some(backward)] = self.sides.each_ref().map(|side| side.open.peek()) else {
                self.claims.exhausted(None);
                return Ok(Progress::Done);
            };
            let bound = (priority(forward.g, forward.h) + priority(backward.g, backward.h)).div_ceil(2);
            if bound > self.run.incumbent.floor() {
                self.claims.frontier(bound);
            }
            let side =
                if self.sides[FORWARD].waiting <= self.sides[BACKWARD].waiting { FORWARD } else { BACKWARD };
            let node = [forward, backward][side];
            self.sides[side].open.pop();
            self.sides[side].waiting -= 1;
            if node.g == self.sides[side].tree.g(node.id) {
                self.expand(side, node)?;
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "from the start and from the goals at once, on a puzzle that can name its predecessors";
    Strategy::new("bidirectional", summary, Guarantee::Proves, Bidirectional::start)
}
