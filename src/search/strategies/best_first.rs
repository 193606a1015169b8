//! The one best-first loop. `ucs`, `greedy`, `astar` and their anytime forms are presets of it.

use std::sync::Arc;

use super::Dropped;
use crate::search::api::{
    CycleChecking, GoalTest, Order, Progress, Run, Search, Setup, Space, Stride, Successors,
};
use crate::search::runtime::effort::Slice;
use crate::search::runtime::{Claims, Cost, Halt, Incumbent, Meter};
use crate::search::storage::{Entry, Id, OpenList, Priority, Tree, hash};

/// What orders the open list.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    G,
    H,
    /// g + weight × h. Each weight serves until it can give no cheaper plan; the last, to the end.
    Weighted(Vec<f64>),
}

/// What the search does once it has a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    FirstPlan,
    /// It goes on, and drops only nodes that are known to lead to nothing cheaper.
    Proof,
    /// It goes on, and drops nodes by g + h even if h may overestimate.
    TrustEstimate,
}

pub(crate) struct Ranking {
    formula: Formula,
    stage: usize,
    custom: Option<Order>,
}

impl Ranking {
    pub(crate) fn new(formula: Formula) -> Self {
        Self { formula, stage: 0, custom: None }
    }

    fn weight(&self) -> f64 {
        if let Formula::Weighted(weights) = &self.formula { weights[self.stage] } else { 1.0 }
    }

    fn has_next_stage(&self) -> bool {
        matches!(&self.formula, Formula::Weighted(weights) if self.stage + 1 < weights.len())
    }

    #[inline]
    fn by_formula(&self, g: Cost, h: Cost) -> u64 {
        match self.formula {
            Formula::G => g,
            Formula::H => h,
            Formula::Weighted(_) => (g + h).saturating_add(((self.weight() - 1.0) * h as f64) as u64),
        }
    }

    /// Whether nodes come in the order of the least cost of a plan through them.
    fn follows_bound(&self, claims: &Claims) -> bool {
        let is_astar = matches!(self.formula, Formula::Weighted(_)) && self.weight() <= 1.0;
        self.custom.is_none() && is_astar && !self.has_next_stage() && claims.is_admissible()
    }
}

impl Priority for Ranking {
    #[inline]
    fn of(&mut self, g: Cost, h: Cost) -> u64 {
        let weight = self.weight();
        let Some(custom) = &mut self.custom else { return self.by_formula(g, h) };
        // The bits of a float, turned so that they sort as the number does.
        let bits = custom(g, h, weight).to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    }
}

pub(crate) struct BestFirst {
    name: String,
    space: Box<dyn Space>,
    claims: Claims,
    incumbent: Arc<Incumbent>,
    meter: Meter,
    ranking: Ranking,
    ending: Ending,
    goal_test: GoalTest,
    tree: Tree,
    open: OpenList,
    /// Closed nodes that were reached more cheaply. They wait for the next weight, or for the last node.
    deferred: OpenList,
    dropped: Dropped,
    /// Expansions since the open list was last scanned for a bound.
    unscanned: usize,
    state: Vec<u64>,
    successors: Successors,
    hashes: Vec<u64>,
}

impl BestFirst {
    pub(crate) fn start(
        run: &Run,
        setup: &Setup,
        formula: Formula,
        ending: Ending,
    ) -> Result<Box<dyn Search>, Halt> {
        let options = &setup.search;
        let (mut space, claims) = match formula {
            Formula::G if options.order.is_none() => run.blind_space(setup, Stride::Leaps)?,
            _ => run.informed_space(setup)?,
        };
        let custom = options.order.as_ref().map(|choice| run.model.order(run, choice)).transpose()?;
        let open_list = || OpenList::new(options.tie_break.unwrap_or_default(), run.seed, &run.budget);
        let usual_test = if ending == Ending::FirstPlan { GoalTest::Late } else { GoalTest::Early };
        let state = space.start();
        space.visit(&state);
        let estimate = space.estimate();
        let mut search = Self {
            name: setup.strategy.name.clone(),
            tree: Tree::new(
                space.bits(),
                options.cycle_checking.unwrap_or(CycleChecking::Full),
                &run.budget,
            )?,
            space,
            claims,
            incumbent: run.incumbent.clone(),
            meter: run.meter(),
            ranking: Ranking { formula, stage: 0, custom },
            ending,
            goal_test: options.goal_test.unwrap_or(usual_test),
            open: open_list(),
            deferred: open_list(),
            dropped: Dropped::new(run, setup),
            unscanned: 0,
            state,
            successors: Successors::default(),
            hashes: Vec::new(),
        };
        let root = search.tree.reach(&search.state, hash(&search.state), Tree::NO_PARENT)?;
        if let (Some((id, _)), Some(h)) = (root, estimate) {
            search.claims.frontier(search.claims.least_cost(0, h));
            search.tree.link(id, Tree::NO_PARENT, 0)?;
            search.meter.stored.add(1);
            search.open.push(Entry { id, g: 0, h }, &mut search.ranking)?;
        }
        Ok(Box::new(search))
    }

    /// Whether a node may lead to a plan that is wanted.
    #[inline]
    fn is_wanted(&mut self, g: Cost, h: Cost) -> bool {
        let (least, ceiling) = (self.claims.least_cost(g, h), self.incumbent.ceiling());
        if least >= ceiling {
            return false;
        }
        if self.ending == Ending::TrustEstimate && g + h >= ceiling {
            self.dropped.record(least, || {
                format!("`{}` dropped nodes by an estimate that may be too high", self.name)
            });
            return false;
        }
        !self.dropped.is_out_of_bounds(g, h, &self.claims)
    }

    /// Reports the bound, with `current` taken off the open list but not yet expanded.
    fn report_bound(&mut self, current: Option<Entry>) {
        let least_cost = |g, h| self.claims.least_cost(g, h);
        let waiting = [self.open.least(least_cost), self.deferred.least(least_cost)];
        if let Some(least) =
            waiting.into_iter().flatten().chain(current.map(|at| least_cost(at.g, at.h))).min()
        {
            self.claims.frontier(self.dropped.cap(least));
        }
        self.unscanned = 0;
    }

    fn announce(&mut self, goal: Id, current: Entry) -> Progress {
        self.report_bound(Some(current));
        self.incumbent.offer(self.space.plan(&self.tree.path(goal)));
        if self.ending != Ending::FirstPlan {
            return Progress::Running;
        }
        self.incumbent.note_obstacle(format!("`{}` stops at its first plan", self.name));
        Progress::Done
    }

    /// Takes the next weight, if there is one, and opens the deferred nodes again.
    fn next_stage(&mut self) -> Result<(), Halt> {
        if self.ranking.has_next_stage() {
            self.ranking.stage += 1;
            self.open.reorder(&mut self.ranking);
        }
        while let Some(entry) = self.deferred.pop() {
            self.open.push(entry, &mut self.ranking)?;
        }
        Ok(())
    }

    /// The next node to expand, already visited; `None` when this turn yields none.
    #[inline]
    fn examine(&mut self, entry: Entry) -> Result<Option<Entry>, Halt> {
        let Entry { id, g, h } = entry;
        if g != self.tree.g(id) || !self.is_wanted(g, h) {
            return Ok(None);
        }
        if self.ranking.has_next_stage() && self.ranking.by_formula(g, h) >= self.incumbent.ceiling() {
            self.open.push(entry, &mut self.ranking)?;
            return self.next_stage().map(|()| None);
        }
        if g + h > self.incumbent.floor() && self.ranking.follows_bound(&self.claims) {
            self.claims.frontier(self.dropped.cap(g + h));
        }
        self.tree.states.read(id, &mut self.state);
        self.space.visit(&self.state);
        match self.space.refine() {
            Some(refined) if refined <= h => Ok(Some(entry)),
            Some(h) => self.open.push(Entry { id, g, h }, &mut self.ranking).map(|()| None),
            None => Ok(None),
        }
    }

    #[inline]
    fn expand(&mut self, parent: Entry) -> Result<Progress, Halt> {
        self.meter.expand()?;
        self.unscanned += 1;
        self.tree.close(parent.id);
        self.space.expand(&mut self.successors)?;
        let count = self.successors.len();
        self.meter.generated.add(count);
        self.hashes.clear();
        self.hashes.extend((0..count).map(|index| hash(self.successors.state(index))));
        self.hashes.iter().for_each(|&hash| self.tree.states.prefetch_slot(hash));
        if let Some(next) = self.open.peek() {
            self.tree.states.prefetch_row(next.id);
        }
        self.hashes.iter().for_each(|&hash| self.tree.states.prefetch_match(hash));
        for index in 0..count {
            let reached = self.tree.reach(self.successors.state(index), self.hashes[index], parent.id)?;
            let Some((id, is_new)) = reached else { continue };
            let g = parent.g + self.successors.cost(index);
            if !is_new && g >= self.tree.g(id) {
                continue;
            }
            self.meter.stored.add(usize::from(is_new));
            let Some(h) = self.space.estimate_successor(index) else { continue };
            let was_closed = self.tree.is_closed(id);
            self.tree.link(id, parent.id, g)?;
            if !self.is_wanted(g, h) {
                continue;
            }
            if self.goal_test == GoalTest::Early && self.successors.is_goal(index) {
                if self.announce(id, parent) == Progress::Done {
                    return Ok(Progress::Done);
                }
                continue;
            }
            // In a greedy search, or before the last weight, reopening repeats much work for little.
            let defers =
                was_closed && (self.ranking.has_next_stage() || matches!(self.ranking.formula, Formula::H));
            if defers { &mut self.deferred } else { &mut self.open }
                .push(Entry { id, g, h }, &mut self.ranking)?;
        }
        Ok(Progress::Running)
    }
}

impl Search for BestFirst {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(entry) = self.open.pop() else {
                // A search that has no plan yet has seen every state: cheaper paths to them are no help.
                let is_hopeless = self.incumbent.cost().is_none() && self.dropped.least().is_none();
                if self.deferred.peek().is_none() || is_hopeless {
                    self.claims.exhausted(self.dropped.least());
                    return Ok(Progress::Done);
                }
                self.next_stage()?;
                continue;
            };
            let Some(entry) = self.examine(entry)? else { continue };
            let progress =
                if self.space.is_goal() { self.announce(entry.id, entry) } else { self.expand(entry)? };
            if progress == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        if self.unscanned * 4 >= self.open.groups() + self.deferred.groups() {
            self.report_bound(None);
        }
        Ok(Progress::Running)
    }
}
