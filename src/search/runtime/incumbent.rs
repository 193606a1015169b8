//! One incumbent: the best plan and the best bound, over all strategies and threads.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::news::Folding;
use super::{
    Announcement, Budget, Cost, Counters, Gap, Objective, PlanError, RaisedBound, Solution, Stop, Tally,
};

/// Tells the time since the search began.
pub(crate) type Clock = Arc<dyn Fn() -> Duration + Send + Sync>;

/// All that is known about a level.
#[derive(Clone, Debug, Default)]
pub(crate) struct Standing {
    pub(crate) best: Option<Solution>,
    /// On the scale of the search.
    pub(crate) lower_bound: Option<Cost>,
    /// The strategy whose bound that is.
    pub(crate) proved_by: Option<&'static str>,
    /// Why there is no plan, once that is proved.
    pub(crate) unsolvable: Option<String>,
    /// What stands in the way of a proof.
    pub(crate) obstacles: Vec<String>,
    /// What the proof takes on trust.
    pub(crate) assumptions: Vec<String>,
    /// What else the user should know about the search.
    pub(crate) remarks: Vec<String>,
    /// Warnings: choices that were ignored, and failures of parts that the rest of the search outlived.
    pub(crate) warnings: Vec<String>,
    folding: Folding,
    is_sealed: bool,
}

impl Standing {
    pub(crate) fn is_optimal(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.lower_bound == Some(best.search_cost))
    }
}

/// The plain rules of a level, which every plan must pass.
pub(crate) trait PlainRules: Send + Sync {
    fn objective(&self) -> Objective;
    fn unit(&self) -> Cost;
    fn replay(&self, plan: &str) -> Result<Tally, PlanError>;
}

/// The best plan and the best bound of a level, which all its searches share. Clones are handles on the same one.
///
/// Under a pair of objectives, costs here are on the [`scale`](Objective::scale) of the search.
#[derive(Clone)]
pub struct Incumbent {
    shared: Arc<Shared>,
    strategy: &'static str,
    /// Whether an invalid plan has come through it or a clone of it.
    is_discredited: Arc<AtomicBool>,
    /// Whether the search goes on after that, as a portfolio does without one member.
    is_member: bool,
}

struct Shared {
    /// The best cost, and the bound, again: inner loops read them without the lock.
    ceiling: AtomicU64,
    floor: AtomicU64,
    standing: Mutex<Standing>,
    rules: Arc<dyn PlainRules>,
    budget: Budget,
    watchers: Watchers,
}

/// Who hears of plans and bounds, and when those end the search. By default nobody does, and only a proof ends it.
pub(crate) struct Watchers {
    pub(crate) announce: Box<dyn Fn(Announcement) + Send + Sync>,
    pub(crate) clock: Clock,
    pub(crate) counters: Arc<Counters>,
    pub(crate) stop_at_first: bool,
    pub(crate) stop_at_gap: Option<Gap>,
}

impl Default for Watchers {
    fn default() -> Self {
        Self {
            announce: Box::new(drop),
            clock: Arc::new(|| Duration::ZERO),
            counters: Arc::default(),
            stop_at_first: false,
            stop_at_gap: None,
        }
    }
}

impl Incumbent {
    pub(crate) fn new(rules: Arc<dyn PlainRules>, budget: Budget, watchers: Watchers) -> Self {
        let shared = Shared {
            ceiling: AtomicU64::new(Cost::MAX),
            floor: AtomicU64::new(0),
            standing: Mutex::default(),
            rules,
            budget,
            watchers,
        };
        Self { shared: Arc::new(shared), strategy: "given", is_discredited: Arc::default(), is_member: false }
    }

    /// The same incumbent, for another strategy.
    pub(crate) fn credited_to(&self, strategy: &'static str) -> Self {
        Self { strategy, ..self.clone() }
    }

    /// The same incumbent, for a member of a portfolio.
    pub(crate) fn for_member(&self) -> Self {
        Self { is_discredited: Arc::default(), is_member: true, ..self.clone() }
    }

    /// Whether its strategy has offered an invalid plan. It may then take for solved what is not, or have passed over
    /// the true plans, so its evidence no longer counts.
    pub(crate) fn is_discredited(&self) -> bool {
        self.is_discredited.load(Relaxed)
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.shared.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What a plan must cost less than to be of interest: the cost of the best, or [`Cost::MAX`] while there is none.
    #[inline]
    pub fn ceiling(&self) -> Cost {
        self.shared.ceiling.load(Relaxed)
    }

    /// The cost of the best plan.
    pub fn cost(&self) -> Option<Cost> {
        Some(self.ceiling()).filter(|&cost| cost != Cost::MAX)
    }

    /// What no plan costs less than.
    #[inline]
    pub fn floor(&self) -> Cost {
        self.shared.floor.load(Relaxed)
    }

    /// What the costs count.
    pub fn objective(&self) -> Objective {
        self.shared.rules.objective()
    }

    /// Whether the user asked for one plan only.
    pub fn stops_at_first(&self) -> bool {
        self.shared.watchers.stop_at_first
    }

    /// The puzzle's [unit](crate::search::Puzzle::unit).
    pub fn unit(&self) -> Cost {
        self.shared.rules.unit()
    }

    pub(crate) fn lower_bound(&self) -> Option<Cost> {
        self.lock().lower_bound
    }

    pub(crate) fn standing(&self) -> Standing {
        self.lock().clone()
    }

    /// The best plan.
    pub fn best(&self) -> Option<Solution> {
        self.lock().best.clone()
    }

    /// Replays a plan by the plain rules, and keeps and announces it if it is the cheapest yet. Says whether it was.
    ///
    /// A plan that fails its replay ends the search with an error, or in a portfolio ends that member with a warning.
    pub fn offer(&self, plan: String) -> bool {
        let tally = match self.shared.rules.replay(&plan) {
            Ok(tally) => tally,
            Err(error) => {
                self.reject(&error);
                return false;
            }
        };
        let objective = self.objective();
        let cost = tally.search_cost(objective);
        let mut standing = self.lock();
        if standing.is_sealed || cost >= self.ceiling() {
            return false;
        }
        if standing.lower_bound.is_some_and(|bound| bound > cost) {
            // Only a false declaration gets here. The bound is void, and so is any that follows.
            standing.lower_bound = None;
            standing.folding = Folding::default();
            let [cost, bound] = [cost, self.floor()].map(|parts| super::Amount::new(parts, self.unit()));
            self.shared.budget.fail(format!(
                "a plan costs {cost}, below the bound {bound}: a part does not keep its declared guarantee"
            ));
            standing.is_sealed = true;
        } else if cost == 0 {
            standing.lower_bound = Some(0);
            standing.proved_by = Some(self.strategy);
        }
        self.shared.ceiling.store(cost, Relaxed);
        let solution = Solution {
            plan,
            cost: tally.cost(objective),
            search_cost: cost,
            tally,
            lower_bound: standing.lower_bound.map(|bound| bound / objective.scale()),
            elapsed: (self.shared.watchers.clock)(),
            found_by: self.strategy,
            expanded: self.shared.watchers.counters.expanded(),
            unit: self.unit(),
        };
        self.announce_bound(standing.folding.flush());
        (self.shared.watchers.announce)(Announcement::Plan(solution.clone()));
        standing.best = Some(solution);
        self.stop_if_close_enough(&standing);
        if self.stops_at_first() {
            self.shared.budget.stop(Stop::First);
        }
        true
    }

    fn stop_if_close_enough(&self, standing: &Standing) {
        let (Some(best), Some(bound)) = (&standing.best, standing.lower_bound) else { return };
        let is_covered = |gap: Gap| gap.covers(best.cost, bound / self.objective().scale());
        if standing.is_optimal() {
            self.shared.budget.stop(Stop::Finished);
        } else if self.shared.watchers.stop_at_gap.is_some_and(is_covered) {
            self.shared.budget.stop(Stop::Gap);
        }
    }

    fn announce_bound(&self, rise: Option<RaisedBound>) {
        rise.into_iter().map(Announcement::Bound).for_each(&self.shared.watchers.announce);
    }

    /// Announces a rise of the bound that was folded long ago, and that no other has followed.
    pub(crate) fn announce_overdue_bound(&self) {
        let mut standing = self.lock();
        self.announce_bound(standing.folding.overdue(self.shared.watchers.counters.expanded()));
    }

    /// Announces the latest rise of the bound, if that was folded.
    pub(crate) fn flush_bound(&self) {
        let mut standing = self.lock();
        self.announce_bound(standing.folding.flush());
    }

    fn reject(&self, error: &PlanError) {
        let is_first = !self.is_discredited.swap(true, Relaxed);
        if !self.is_member {
            self.shared.budget.fail(format!("the search made a plan that fails its replay: {error}"));
        } else if is_first {
            self.warn(&format!(
                "the member `{}` was stopped, because its plan fails the replay: {error}",
                self.strategy
            ));
        }
    }

    /// Records that no plan cheaper than the best costs less than `bound`. Only the claims call this.
    pub(super) fn raise_bound(&self, bound: Cost, assumptions: &[String]) {
        let mut standing = self.lock();
        let bound = bound.min(self.ceiling());
        if standing.is_sealed || self.is_discredited() || Some(bound) <= standing.lower_bound {
            return;
        }
        standing.lower_bound = Some(bound);
        standing.proved_by = Some(self.strategy);
        self.shared.floor.store(bound, Relaxed);
        add_new(&mut standing.assumptions, assumptions);
        let rise = RaisedBound {
            lower_bound: bound / self.objective().scale(),
            elapsed: (self.shared.watchers.clock)(),
            expanded: self.shared.watchers.counters.expanded(),
            unit: self.unit(),
        };
        self.announce_bound(standing.folding.overdue(rise.expanded));
        self.announce_bound(standing.folding.admit(rise));
        self.stop_if_close_enough(&standing);
    }

    /// Records that the level has no plan. Only the claims call this.
    pub(super) fn declare_unsolvable(&self, reason: &str, assumptions: &[String]) {
        let mut standing = self.lock();
        if !standing.is_sealed && !self.is_discredited() && standing.best.is_none() {
            standing.unsolvable = Some(reason.to_owned());
            add_new(&mut standing.assumptions, assumptions);
            self.shared.budget.stop(Stop::Finished);
        }
    }

    /// Tells the user what stands in the way of a proof, should none come.
    pub fn note_obstacle(&self, obstacle: impl Into<String>) {
        add_new(&mut self.lock().obstacles, &[obstacle.into()]);
    }

    pub(crate) fn remark(&self, remark: impl Into<String>) {
        add_new(&mut self.lock().remarks, &[remark.into()]);
    }

    /// Tells the user of a choice that was ignored, or of a failure that the search outlived.
    pub fn warn(&self, message: &str) {
        add_new(&mut self.lock().warnings, &[message.to_owned()]);
    }

    /// The final standing: a thread that is slow to stop can change nothing after this.
    pub(crate) fn seal(&self) -> Standing {
        let mut standing = self.lock();
        standing.is_sealed = true;
        self.announce_bound(standing.folding.flush());
        standing.clone()
    }
}

fn add_new(notes: &mut Vec<String>, more: &[String]) {
    for note in more {
        if !notes.contains(note) {
            notes.push(note.clone());
        }
    }
}
