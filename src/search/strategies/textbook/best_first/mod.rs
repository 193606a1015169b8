//! The one best-first loop. `ucs`, `greedy`, `astar` and their anytime forms are presets of it.

mod guide;
mod pending;
mod ranking;

use anystar::search::effort::{Slice, Stopwatch};
use anystar::search::storage::{Entry, Id, Novelty, OpenList, Siblings, Tree};
use anystar::search::{
    Bounds, Claims, Cost, CycleChecking, GoalTest, Halt, Needs, Progress, Run, Search, Setup, Space, Stride,
    Successors,
};

pub(super) use ranking::Formula;
use ranking::Ranking;

use super::Dropped;
use guide::GuideList;
use pending::{Arrival, Child, Pending};

/// So many entries can be scanned for a bound after the search has been told to stop, in well under a millisecond.
const LONGEST_LAST_SCAN: usize = 1 << 16;

/// What the search does once it has a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    FirstPlan,
    /// It goes on, and drops only nodes that are known to lead to nothing cheaper.
    Proof,
    /// It goes on, and drops nodes by g + h even if h may overestimate.
    TrustEstimate,
}

pub(super) struct BestFirst {
    name: String,
    space: Box<dyn Space>,
    claims: Claims,
    run: Run,
    ranking: Ranking,
    ending: Ending,
    goal_test: GoalTest,
    tree: Tree,
    open: OpenList,
    /// Closed nodes that were reached more cheaply. They wait for the next weight, or for the last node.
    deferred: OpenList,
    guide: Option<GuideList>,
    pending: Pending,
    novelty: Option<Novelty>,
    siblings: Option<Siblings>,
    /// Whether a node waits among the deferred if the player could walk to a sibling. Any plan goes on alike from both.
    defers_siblings: bool,
    /// Whether the guide has found a plan, which a search for one plan may yet have to improve on.
    has_guided_plan: bool,
    /// Whether it skips the moves that a node's parent makes needless.
    goes_onward: bool,
    dropped: Dropped,
    /// Expansions since the open list was last scanned for a bound.
    unscanned: usize,
    state: Vec<u64>,
    successors: Successors,
}

impl BestFirst {
    pub(super) fn start(
        run: &Run,
        setup: &Setup,
        formula: Formula,
        ending: Ending,
    ) -> Result<Box<dyn Search>, Halt> {
        let options = &setup.search;
        let is_blind = matches!(formula, Formula::G) && options.order.is_none();
        let needs = if is_blind { Needs::blind(Stride::Leaps) } else { Needs::INFORMED };
        let (mut space, claims) = run.space(setup, needs.with_guide())?;
        let ranking = Ranking::new(formula, run.order(setup)?).for_space(&*space);
        let tie_break = options.tie_break.unwrap_or_default();
        let [open, deferred] = [(); 2].map(|()| OpenList::for_space(run, &*space, tie_break));
        let cycle_checking = options.cycle_checking.unwrap_or(CycleChecking::Full);
        let siblings = match cycle_checking {
            CycleChecking::Full => Siblings::for_space(&*space, &run.budget)?,
            _ => None,
        };
        let usual_test = if ending == Ending::FirstPlan { GoalTest::Late } else { GoalTest::Early };
        let state = space.start();
        space.visit(&state);
        let estimate = space.estimate();
        let mut search = Self {
            name: setup.strategy.name.clone(),
            tree: Tree::for_space(run, &*space, cycle_checking)?,
            siblings,
            defers_siblings: ranking.is_greedy() && options.bound == Bounds::default(),
            guide: setup.guide.is_some().then(|| GuideList::new(run, tie_break)),
            has_guided_plan: false,
            goes_onward: cycle_checking == CycleChecking::Full && space.has_moves_onward(),
            pending: Pending::new(space.batch_size()),
            novelty: Novelty::for_tie_break(tie_break, &run.budget),
            space,
            claims,
            run: run.clone(),
            ranking,
            ending,
            goal_test: options.goal_test.unwrap_or(usual_test),
            open,
            deferred,
            dropped: Dropped::new(run, setup),
            unscanned: 0,
            state,
            successors: Successors::default(),
        };
        if let Some(h) = estimate {
            search.claims.frontier(search.claims.least_cost(0, h));
            search.tree.relax(Tree::NO_PARENT, &search.state, 0)?;
            search.open.push(Entry { id: Tree::ROOT, g: 0, h }, &mut search.ranking)?;
        }
        Ok(Box::new(search))
    }

    /// Whether a node may lead to a plan that is wanted.
    #[inline]
    fn is_wanted(&mut self, g: Cost, h: Cost) -> bool {
        let (least, ceiling) = (self.claims.least_cost(g, h), self.run.incumbent.ceiling());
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
        let waiting = [self.open.least(least_cost), self.deferred.least(least_cost), self.pending.least];
        if let Some(least) =
            waiting.into_iter().flatten().chain(current.map(|at| least_cost(at.g, at.h))).min()
        {
            self.claims.frontier(self.dropped.cap(least));
        }
        self.unscanned = 0;
    }

    /// A short search may reach its limit of nodes within its first slice. A long one has a recent bound, and no time to scan.
    #[cold]
    fn report_last_bound(&mut self, current: Entry) {
        if self.run.budget.is_out_of_nodes()
            && self.open.groups() + self.deferred.groups() <= LONGEST_LAST_SCAN
        {
            self.report_bound(Some(current));
        }
    }

    /// Offers the plan to `goal`, which was found at the node `current`.
    fn announce(&mut self, goal: Id, current: Entry, is_guided: bool) -> Progress {
        self.report_bound(Some(current));
        self.run.incumbent.offer(self.space.plan(&self.tree.path(goal)));
        // The guide's plan may be dearer than the strategy promises.
        self.has_guided_plan |= is_guided;
        if self.ending != Ending::FirstPlan || is_guided && !self.ranking.is_greedy() {
            return Progress::Running;
        }
        self.stop_at_first_plan()
    }

    fn stop_at_first_plan(&self) -> Progress {
        self.run.incumbent.note_obstacle(format!("`{}` stops at its first plan", self.name));
        Progress::Done
    }

    /// Takes the next weight, if there is one, and opens the deferred nodes again.
    fn next_stage(&mut self) -> Result<(), Halt> {
        if self.ranking.next_stage() {
            self.open.reorder(&mut self.ranking);
        }
        self.defers_siblings = false;
        while let Some(entry) = self.deferred.pop() {
            self.open.push(entry, &mut self.ranking)?;
        }
        Ok(())
    }

    /// The next node to expand, already visited; `None` when this turn yields none.
    #[inline]
    fn examine(&mut self, entry: Entry) -> Result<Option<Entry>, Halt> {
        let Entry { id, g, h } = entry;
        if g != self.tree.g(id) || self.tree.is_closed(id) || !self.is_wanted(g, h) {
            return Ok(None);
        }
        if self.ranking.has_next_stage() && self.ranking.by_formula(g, h) >= self.run.incumbent.ceiling() {
            self.open.push(entry, &mut self.ranking)?;
            return self.next_stage().map(|()| None);
        }
        if self.pending.is_empty() && self.ranking.is_by_f() && self.ranking.rises_in_steps() {
            self.claims.lowest_f(self.dropped.cap(g + h));
        }
        self.tree.states().read(id, &mut self.state);
        self.siblings.iter_mut().for_each(|siblings| siblings.prefetch(&self.state));
        self.space.visit(&self.state);
        match self.space.refine() {
            Some(refined) if refined <= h => Ok(Some(entry)),
            Some(h) => self.open.push(Entry { id, g, h }, &mut self.ranking).map(|()| None),
            None => Ok(None),
        }
    }

    /// The same for a node that the guide has chosen.
    fn examine_guided(&mut self, id: Id, h: Cost) -> Option<Entry> {
        let g = self.tree.g(id);
        if self.tree.is_closed(id) || self.claims.least_cost(g, h) >= self.run.incumbent.ceiling() {
            return None;
        }
        self.tree.states().read(id, &mut self.state);
        self.space.visit(&self.state);
        self.space.refine().map(|_| Entry { id, g, h })
    }

    /// Finds the moves of the visited node and closes it, unless its siblings make that needless for now.
    #[inline]
    fn find_moves(&mut self, entry: Entry, is_guided: bool) -> Result<bool, Halt> {
        let Some(table) = &mut self.siblings else {
            self.tree.close(entry.id);
            match Some(self.tree.parent(entry.id)).filter(|&id| id != Tree::NO_PARENT && self.goes_onward) {
                Some(parent) => {
                    self.tree.states().read(parent, &mut self.state);
                    self.space.find_moves_onward(&self.state);
                }
                None => _ = self.space.find_moves(&[]),
            }
            return Ok(true);
        };
        let siblings = table.of(&self.state, entry.g)?;
        if (is_guided || self.defers_siblings) && self.space.reaches_sibling(siblings) {
            if !is_guided {
                self.deferred.push(entry, &mut self.ranking)?;
            }
            return Ok(false);
        }
        self.tree.close(entry.id);
        let is_dominated = !self.space.find_moves(siblings) && !siblings.is_empty();
        if !is_dominated {
            table.add(entry.g)?;
        }
        Ok(!is_dominated)
    }

    #[inline]
    fn expand(&mut self, parent: Entry, is_guided: bool) -> Result<Progress, Halt> {
        if self.space.is_goal() {
            // A node that still waits for its estimate may have to come before this one.
            if !is_guided && !self.pending.is_empty() {
                self.open.push(parent, &mut self.ranking)?;
                return self.estimate_pending();
            }
            self.tree.close(parent.id);
            return Ok(self.announce(parent.id, parent, is_guided));
        }
        if !self.find_moves(parent, is_guided)? {
            return Ok(Progress::Running);
        }
        self.unscanned += 1;
        if let Some(guide) = &mut self.guide {
            guide.has_turn = !is_guided;
        }
        self.ranking.trace(&mut *self.space, None, parent);
        self.space.make_moves(&mut self.successors).inspect_err(|_| self.report_last_bound(parent))?;
        for index in self.tree.sift(&self.successors, parent.g) {
            let reached = self.tree.reach(self.successors.state(index), parent.id)?;
            let Some((id, is_new)) = reached else { continue };
            let g = parent.g + self.successors.cost(index);
            if !is_new && g >= self.tree.g(id) {
                continue;
            }
            let known = if self.tree.is_closed(id) { Arrival::Closed } else { Arrival::Open };
            let (arrival, is_goal) =
                (if is_new { Arrival::New } else { known }, self.successors.is_goal(index));
            let child = Child { id, g, parent, arrival, is_goal, is_guided };
            if self.pending.gathers() {
                self.tree.link(id, parent.id, g)?;
                self.space.gather(index);
                self.pending.add(child, self.claims.least_cost(parent.g, parent.h));
            } else if let Some(h) = self.space.estimate_successor(index) {
                self.tree.link(id, parent.id, g)?;
                if self.file(index, child, h)? == Progress::Done {
                    return Ok(Progress::Done);
                }
            }
        }
        if self.pending.is_full() { self.estimate_pending() } else { Ok(Progress::Running) }
    }

    /// Puts the successor of this index into the open lists, or announces its plan.
    #[inline]
    fn file(&mut self, index: usize, child: Child, h: Cost) -> Result<Progress, Halt> {
        let Child { id, g, arrival, .. } = child;
        if !self.is_wanted(g, h) {
            return Ok(Progress::Running);
        } else if self.goal_test == GoalTest::Early && child.is_goal {
            return Ok(self.announce(id, child.parent, child.is_guided));
        }
        if let Some(guide) = self.guide.as_mut().filter(|_| arrival == Arrival::New) {
            guide.push(&mut *self.space, index, id, h)?;
        }
        let is_novel = self.novelty.as_mut().is_none_or(|novelty| novelty.record(&mut *self.space, index, h));
        // In a greedy search, or before the last weight, reopening repeats much work for little.
        let defers =
            arrival == Arrival::Closed && (self.ranking.has_next_stage() || self.ranking.is_greedy());
        self.ranking.trace(&mut *self.space, Some(index), Entry { id, g, h });
        let list = if defers { &mut self.deferred } else { &mut self.open };
        list.push_by_novelty(Entry { id, g, h }, is_novel, &mut self.ranking).map(|()| Progress::Running)
    }

    /// A child that has been reached more cheaply in the meantime is filed twice, and the dearer entry is stale.
    fn estimate_pending(&mut self) -> Result<Progress, Halt> {
        self.space.estimate_batch();
        for index in 0..self.pending.children.len() {
            if let Some(h) = self.space.estimate_successor(index)
                && self.file(index, self.pending.children[index], h)? == Progress::Done
            {
                return Ok(Progress::Done);
            }
        }
        self.pending.children.clear();
        self.pending.least = None;
        Ok(Progress::Running)
    }

    /// A [`step`](Self::step) once there is a plan, when the guide has only a part of the time.
    fn step_with_rationed_guide(&mut self) -> Result<Progress, Halt> {
        let (stopwatch, is_guided) = (Stopwatch::start(), self.guide.as_ref().is_some_and(GuideList::is_due));
        self.space.allow_macros(is_guided);
        let progress = self.step();
        self.guide.iter_mut().for_each(|guide| guide.charge(stopwatch.elapsed(), is_guided));
        progress
    }

    /// Looks at one node of either list.
    #[inline]
    fn step(&mut self) -> Result<Progress, Halt> {
        if let Some((id, h)) = self.guide.as_mut().and_then(GuideList::pop) {
            return self
                .examine_guided(id, h)
                .map_or(Ok(Progress::Running), |entry| self.expand(entry, true));
        }
        if self.ranking.is_outdated_by(self.run.incumbent.ceiling()) {
            self.open.reorder(&mut self.ranking);
        }
        let Some(entry) = self.open.pop() else {
            if !self.pending.is_empty() {
                return self.estimate_pending();
            }
            // A search that has no plan yet has seen every state: cheaper paths to them are no help. That need
            // not hold where a node's moves depend on its path.
            let is_hopeless =
                self.run.incumbent.cost().is_none() && self.dropped.least().is_none() && !self.goes_onward;
            if self.deferred.peek().is_none() || is_hopeless {
                self.claims.exhausted(self.dropped.least());
                return Ok(Progress::Done);
            }
            return self.next_stage().map(|()| Progress::Running);
        };
        if let Some(next) = self.open.peek() {
            self.tree.prefetch_node(next.id);
        }
        if self.has_guided_plan
            && self.pending.is_empty()
            && self.ending == Ending::FirstPlan
            && self.ranking.by_formula(entry.g, entry.h) >= self.run.incumbent.ceiling()
        {
            self.report_bound(Some(entry));
            return Ok(self.stop_at_first_plan());
        }
        self.examine(entry)?.map_or(Ok(Progress::Running), |entry| self.expand(entry, false))
    }
}

impl Search for BestFirst {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let is_rationed = self.guide.is_some() && self.run.incumbent.cost().is_some();
            let progress = if is_rationed { self.step_with_rationed_guide()? } else { self.step()? };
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
