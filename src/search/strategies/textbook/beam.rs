//! Beam search: layer by layer, keeping only the best nodes of each. Every pass is wider than the last.
//!
//! A cheaper plan must go through a node that a pass left out, so each pass proves a bound, and one that
//! leaves nothing out settles the level.

use anystar::search::effort::{self, Slice};
use anystar::search::storage::{Id, List, Store, Tree};
use anystar::search::{
    Claims, Cost, CycleChecking, GoalTest, Guarantee, Halt, Needs, Opt, OptKind, Progress, Run, Search,
    Setup, Space, Strategy, Successors, TieBreak,
};

use super::Dropped;
use super::preference::{Preference, Rank};

const WIDTH: Opt = Opt::new(
    "width",
    OptKind::Integer { default: 8, min: 1, max: 1_000_000_000 },
    "the nodes kept in each layer of the first pass",
);
const WIDENING: Opt = Opt::new(
    "widening",
    OptKind::Number { default: 2.0, min: 1.0, max: 1e6 },
    "the factor on the width after each pass; 1 makes a single pass",
);
const WEIGHT: Opt = Opt::new(
    "weight",
    OptKind::Number { default: 1.0, min: 0.0, max: 1e6 },
    "the factor on h in the rank g + weight * h",
);

/// A pass is given up after so many layers, plus its width, without a new lowest estimate.
const PATIENCE: usize = 256;

/// The prices on the effort clock of ranking a successor, of choosing a layer, and of each candidate for it.
const CHILD_EFFORT: usize = 40;
const LAYER_EFFORT: usize = 300;
const CANDIDATE_EFFORT: usize = 30;

#[derive(Clone, Copy)]
struct Candidate {
    rank: Rank,
    g: Cost,
    h: Cost,
    parent: Id,
    /// Its place in the pool.
    state: Id,
}

#[derive(Clone, Copy)]
struct Child {
    parent: Id,
    g: Cost,
    is_goal: bool,
}

/// One sweep from the start. Only the nodes that were kept stay in its tree.
struct Pass {
    tree: Tree,
    layer: List<Id>,
    candidates: List<Candidate>,
    pool: Store,
    /// The least cost of a plan through a node that was left out.
    least_left_out: Option<Cost>,
    lowest_h: Cost,
    idle_layers: usize,
}

impl Pass {
    fn new(space: &dyn Space, cycle_checking: CycleChecking, run: &Run) -> Result<Self, Halt> {
        Ok(Self {
            tree: Tree::for_space(run, space, cycle_checking)?,
            layer: List::new(&run.budget),
            candidates: List::new(&run.budget),
            pool: Store::new(space.bits(), 0, &run.budget)?,
            least_left_out: None,
            lowest_h: Cost::MAX,
            idle_layers: 0,
        })
    }

    /// Whether the state is kept or proposed already, at `g` or less.
    #[inline]
    fn knows(&self, state: &[u64], g: Cost) -> bool {
        self.pool.find(state).is_some_and(|id| self.candidates[id as usize].g <= g)
            || self.tree.states().find(state).is_some_and(|id| self.tree.g(id) <= g)
    }
}

struct Beam {
    run: Run,
    space: Box<dyn Space>,
    claims: Claims,
    dropped: Dropped,
    preference: Preference,
    goal_test: GoalTest,
    cycle_checking: CycleChecking,
    width: usize,
    widening: f64,
    weight: f64,
    pass: Pass,
    state: Vec<u64>,
    successors: Successors,
    /// The successors that wait for a heuristic that takes batches, and their packed states.
    pending: Vec<Child>,
    pending_states: Vec<u64>,
    batch_size: usize,
}

impl Beam {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let ((space, claims), options) = (run.space(setup, Needs::INFORMED)?, &setup.strategy.options);
        let cycle_checking = setup.search.cycle_checking.unwrap_or(CycleChecking::Full);
        let mut beam = Self {
            run: run.clone(),
            claims,
            dropped: Dropped::new(run, setup),
            preference: Preference::new(run, setup, TieBreak::LowH)?,
            goal_test: setup.search.goal_test.unwrap_or(GoalTest::Early),
            cycle_checking,
            width: options.integer(&WIDTH) as usize,
            widening: options.number(&WIDENING),
            weight: options.number(&WEIGHT),
            pass: Pass::new(&*space, cycle_checking, run)?,
            state: space.start(),
            successors: Successors::default(),
            pending: Vec::new(),
            pending_states: Vec::new(),
            batch_size: space.batch_size(),
            space,
        };
        beam.propose_start()?;
        Ok(Box::new(beam))
    }

    fn propose_start(&mut self) -> Result<(), Halt> {
        self.state = self.space.start();
        self.space.visit(&self.state);
        let Some(h) = self.space.estimate() else { return Ok(()) };
        self.claims.frontier(self.claims.least_cost(0, h));
        if self.is_wanted(0, h) { self.propose(Tree::NO_PARENT, 0, h) } else { Ok(()) }
    }

    #[inline]
    fn is_wanted(&mut self, g: Cost, h: Cost) -> bool {
        self.claims.least_cost(g, h) < self.run.incumbent.ceiling()
            && !self.dropped.is_out_of_bounds(g, h, &self.claims)
    }

    /// Makes `self.state` a candidate for the next layer.
    #[inline]
    fn propose(&mut self, parent: Id, g: Cost, h: Cost) -> Result<(), Halt> {
        let Pass { pool, candidates, .. } = &mut self.pass;
        let state = match self.cycle_checking {
            CycleChecking::Full => pool.intern(&self.state)?.0,
            _ => pool.append(&self.state)?,
        };
        let rank = self.preference.rank(g as f64 + self.weight * h as f64, g, h);
        let candidate = Candidate { rank, g, h, parent, state };
        match candidates.get_mut(state as usize) {
            Some(dearer) => *dearer = candidate,
            None => candidates.push(candidate)?,
        }
        Ok(())
    }

    fn expand(&mut self, parent: Id) -> Result<(), Halt> {
        self.pass.tree.states().read(parent, &mut self.state);
        self.space.visit(&self.state);
        let parent_g = self.pass.tree.g(parent);
        if !self.space.refine().is_some_and(|h| self.is_wanted(parent_g, h)) {
            return Ok(());
        } else if self.space.is_goal() {
            self.run.incumbent.offer(self.space.plan(&self.pass.tree.path(parent)));
            return Ok(());
        }
        self.space.expand(&mut self.successors)?;
        effort::spend(self.successors.len() * CHILD_EFFORT);
        for index in 0..self.successors.len() {
            let g = parent_g + self.successors.cost(index);
            self.state.copy_from_slice(self.successors.state(index));
            if self.pass.knows(&self.state, g) {
                continue;
            }
            let child = Child { parent, g, is_goal: self.successors.is_goal(index) };
            if self.batch_size > 1 {
                self.space.gather(index);
                self.pending.push(child);
                self.pending_states.extend_from_slice(&self.state);
            } else {
                self.consider(index, child)?;
            }
        }
        Ok(())
    }

    /// The successor of this index, which is in `self.state`.
    #[inline]
    fn consider(&mut self, index: usize, Child { parent, g, is_goal }: Child) -> Result<(), Halt> {
        match self.space.estimate_successor(index).filter(|&h| self.is_wanted(g, h)) {
            Some(_) if self.goal_test == GoalTest::Early && is_goal => {
                let mut path = self.pass.tree.path(parent);
                path.push(self.state.clone());
                self.run.incumbent.offer(self.space.plan(&path));
            }
            Some(h) => {
                self.preference.observe(&mut *self.space, index, h);
                self.space.trace_kept(index, h, g as f64 + self.weight * h as f64);
                self.propose(parent, g, h)?;
            }
            None => {}
        }
        Ok(())
    }

    fn estimate_pending(&mut self) -> Result<(), Halt> {
        self.space.estimate_batch();
        let (children, states) =
            (std::mem::take(&mut self.pending), std::mem::take(&mut self.pending_states));
        for (index, (child, state)) in children.into_iter().zip(states.chunks(self.state.len())).enumerate() {
            if !self.pass.knows(state, child.g) {
                self.state.copy_from_slice(state);
                self.consider(index, child)?;
            }
        }
        Ok(())
    }

    /// Makes the best candidates the layer.
    fn select(&mut self) -> Result<(), Halt> {
        let pass = &mut self.pass;
        effort::spend(LAYER_EFFORT + CANDIDATE_EFFORT * pass.candidates.len());
        let lowest_h = pass.candidates.iter().map(|candidate| candidate.h).min().unwrap_or(0);
        pass.idle_layers = if lowest_h < pass.lowest_h { 0 } else { pass.idle_layers + 1 };
        pass.lowest_h = pass.lowest_h.min(lowest_h);
        let gives_up = self.widening > 1.0 && pass.idle_layers > PATIENCE.saturating_add(self.width);
        let width = if gives_up { 0 } else { self.width.min(pass.candidates.len()) };
        if width < pass.candidates.len() {
            pass.candidates.select_nth_unstable_by(width, |a, b| a.rank.compare(&b.rank));
        }
        let (kept, left_out) = pass.candidates.split_at(width);
        let least_costs = left_out.iter().map(|candidate| self.claims.least_cost(candidate.g, candidate.h));
        pass.least_left_out = least_costs.chain(pass.least_left_out).min();
        for &Candidate { g, parent, state, .. } in kept {
            self.run.budget.check()?;
            pass.pool.read(state, &mut self.state);
            if let Some((id, _)) = pass.tree.reach(&self.state, parent)? {
                pass.tree.link(id, parent, g)?;
                pass.layer.push(id)?;
            }
        }
        pass.candidates.truncate(0);
        pass.pool = Store::new(self.space.bits(), 0, &self.run.budget)?;
        Ok(())
    }

    fn finish_pass(&mut self) -> Result<Progress, Halt> {
        let Some(least) = self.pass.least_left_out.filter(|&least| least < self.run.incumbent.ceiling())
        else {
            self.claims.exhausted(self.dropped.least());
            return Ok(Progress::Done);
        };
        self.claims.frontier(self.dropped.cap(least));
        if self.widening <= 1.0 {
            self.run.incumbent.note_obstacle(format!("a beam of width {} left nodes out", self.width));
            return Ok(Progress::Done);
        }
        self.width = (self.width as f64 * self.widening).ceil() as usize;
        self.pass = Pass::new(&*self.space, self.cycle_checking, &self.run)?;
        self.propose_start().map(|()| Progress::Running)
    }
}

impl Search for Beam {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if self.pending.len() >= self.batch_size || self.pass.layer.is_empty() && !self.pending.is_empty()
            {
                self.estimate_pending()?;
            } else if let Some(id) = self.pass.layer.pop() {
                self.expand(id)?;
            } else if !self.pass.candidates.is_empty() {
                self.select()?;
            } else if self.finish_pass()? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "keeps the best nodes of each layer, in passes that grow wider";
    Strategy::new("beam", summary, Guarantee::Proves, Beam::start)
        .with_option(&WIDTH)
        .with_option(&WIDENING)
        .with_option(&WEIGHT)
}
