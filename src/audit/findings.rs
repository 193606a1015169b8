//! What is counted for each part, and how it is put into words.

use crate::report::figures;
use crate::search::{Cost, Estimate, Halt, Keeps, Kind, Objective, Value};

/// A state that shows a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The moves that lead to it from the start.
    pub path: String,
    /// A plan from there.
    pub plan: String,
    /// The cost of that plan.
    pub cost: Cost,
    /// The [unit](crate::search::Puzzle::unit) of that cost.
    pub unit: Cost,
    /// Whether no plan is cheaper.
    pub is_exact: bool,
    /// What the part made of it.
    pub remark: String,
}

/// What a heuristic is examined for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quality {
    /// No estimate is above the true cost.
    Admissible,
    /// No move lowers the estimate by more than the move costs.
    Consistent,
}

/// One statement about one part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The kind and the name of the part, such as `heuristic manhattan`.
    pub part: String,
    /// What was found, in words.
    pub statement: String,
    /// Whether the part can cost a search its answer.
    pub is_violation: bool,
    /// For each kind of fault, the state that lies nearest to the goal.
    pub examples: Vec<Example>,
    /// The quality that it is about, and whether the heuristic has it.
    pub(super) verdict: Option<(Quality, bool)>,
}

impl Finding {
    fn remark(part: &str, statement: String) -> Self {
        Self { part: part.to_owned(), statement, is_violation: false, examples: Vec::new(), verdict: None }
    }

    fn violation(part: &str, statement: String, faults: impl IntoIterator<Item = Faults>) -> Self {
        let examples = faults.into_iter().filter_map(|faults| faults.smallest).collect();
        Self { is_violation: true, examples, ..Self::remark(part, statement) }
    }

    pub(super) fn idle(kind: Kind, name: &str) -> Self {
        Self::remark(&format!("{} {name}", kind.name()), "does not act on this level".to_owned())
    }
}

/// The faults of one kind, and the one that lies nearest to the goal.
#[derive(Default)]
pub(super) struct Faults {
    count: u64,
    smallest: Option<Example>,
}

impl Faults {
    pub(super) fn note(
        &mut self,
        cost: Cost,
        example: impl FnOnce() -> Result<Example, Halt>,
    ) -> Result<(), Halt> {
        if self.smallest.as_ref().is_none_or(|smallest| cost < smallest.cost) {
            self.smallest = Some(example()?);
        }
        self.count += 1;
        Ok(())
    }
}

fn share(part: u64, whole: u64) -> String {
    format!("{} of {}", figures::count(part), figures::count(whole))
}

fn percent(part: f64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part / whole.max(1) as f64)
}

fn name_of(estimate: &Estimate) -> String {
    estimate.formula(&|choice| match choice.options.0.get("path") {
        Some(Value::Text(path)) => path.clone(),
        _ => choice.name.clone(),
    })
}

#[derive(Default)]
pub(super) struct HeuristicRecord {
    part: String,
    pub(super) states: u64,
    pub(super) moves: u64,
    pub(super) at_goals: Faults,
    pub(super) too_high: Faults,
    /// Of estimates that are repaired from the parent's.
    pub(super) too_high_after: Faults,
    pub(super) falls: Faults,
    /// Over the states with a finite estimate and an exact cost above 0: how many, the sum of their
    /// ratios, and how many are hit exactly.
    measured: u64,
    ratios: f64,
    hits: u64,
}

impl HeuristicRecord {
    pub(super) fn new(estimate: &Estimate) -> Self {
        Self { part: format!("heuristic {}", name_of(estimate)), ..Self::default() }
    }

    pub(super) fn measure(&mut self, estimate: Option<Cost>, cost: Cost, is_exact: bool) {
        self.states += 1;
        if let Some(estimate) = estimate.filter(|&estimate| is_exact && cost > 0 && estimate != Cost::MAX) {
            self.measured += 1;
            self.ratios += estimate as f64 / cost as f64;
            self.hits += u64::from(estimate == cost);
        }
    }

    pub(super) fn findings(self) -> Vec<Finding> {
        let (part, too_high) = (&self.part, self.at_goals.count + self.too_high.count);
        let mut admissibility = if too_high > 0 {
            let statement = format!("NOT ADMISSIBLE: too high in {} states", share(too_high, self.states));
            Finding::violation(part, statement, [self.at_goals, self.too_high])
        } else if self.too_high_after.count > 0 {
            let statement = format!(
                "NOT ADMISSIBLE: too high after {} moves",
                share(self.too_high_after.count, self.moves)
            );
            Finding::violation(part, statement, [self.too_high_after])
        } else {
            Finding::remark(
                part,
                format!("admissible here: too high in none of {} states", figures::count(self.states)),
            )
        };
        admissibility.verdict = Some((Quality::Admissible, !admissibility.is_violation));
        let verdict = Some((Quality::Consistent, self.falls.count == 0));
        let mut consistency = match self.falls.count {
            0 => Finding::remark(
                part,
                format!("consistent here: falls too fast over none of {} moves", figures::count(self.moves)),
            ),
            count => {
                let statement = format!(
                    "inconsistent: falls too fast over {} moves, so A* may reopen nodes",
                    share(count, self.moves)
                );
                let shown = Some(self.falls).filter(|_| !admissibility.is_violation);
                Finding { is_violation: false, ..Finding::violation(part, statement, shown) }
            }
        };
        consistency.verdict = verdict;
        let (average, hits) = (percent(self.ratios, self.measured), percent(self.hits as f64, self.measured));
        let closeness = Finding::remark(
            part,
            format!("on average {average} of the true cost, and exact in {hits} of the states"),
        );
        [admissibility, consistency].into_iter().chain((self.measured > 0).then_some(closeness)).collect()
    }
}

#[derive(Default)]
pub(super) struct CheckRecord {
    part: String,
    pub(super) states: u64,
    pub(super) rejected: Faults,
    pub(super) rejected_after: Faults,
    /// Moves from a solvable state to a dead one, and those of them that the check noticed.
    pub(super) fatal_moves: u64,
    pub(super) caught: u64,
}

impl CheckRecord {
    pub(super) fn new(name: &str) -> Self {
        Self { part: format!("deadlock check {name}"), ..Self::default() }
    }

    pub(super) fn finding(self) -> Finding {
        let (part, states) = (&self.part, self.states);
        match (self.rejected.count, self.rejected_after.count, self.fatal_moves) {
            (0, 0, 0) => Finding::remark(part, "sound here".to_owned()),
            (0, 0, fatal) => Finding::remark(
                part,
                format!("sound here, and catches {} of the fatal moves", percent(self.caught as f64, fatal)),
            ),
            (0, moves, _) => Finding::violation(
                part,
                format!("UNSOUND: rejects {} moves to solvable states", figures::count(moves)),
                [self.rejected_after],
            ),
            (count, ..) => Finding::violation(
                part,
                format!("UNSOUND: rejects {} solvable states", share(count, states)),
                [self.rejected],
            ),
        }
    }
}

#[derive(Default)]
pub(super) struct RuleRecord {
    part: String,
    must_keep_a_plan: bool,
    must_keep_cheapest: bool,
    pub(super) states: u64,
    pub(super) moves: u64,
    pub(super) removed: u64,
    /// States that are left with no plan, and with dearer ones only.
    pub(super) lost: Faults,
    pub(super) dearer: Faults,
}

impl RuleRecord {
    pub(super) fn new(rules: &[(&str, Keeps)], objective: Objective) -> Self {
        let names = rules.iter().map(|rule| rule.0).collect::<Vec<_>>().join(" + ");
        Self {
            part: format!("pruning rule{} {names}", if rules.len() > 1 { "s" } else { "" }),
            must_keep_a_plan: rules.iter().all(|rule| rule.1 != Keeps::Nothing),
            must_keep_cheapest: rules.iter().all(|rule| rule.1.optimal_plan(objective)),
            ..Self::default()
        }
    }

    pub(super) fn finding(self) -> Finding {
        let (part, states) = (&self.part, self.states);
        let (faults, what, is_promised) = match self.lost.count {
            0 => (self.dearer, "the cheapest plan", self.must_keep_cheapest),
            _ => (self.lost, "every plan", self.must_keep_a_plan),
        };
        let (removes, count) = (
            format!("removes {} of the moves", percent(self.removed as f64, self.moves)),
            share(faults.count, states),
        );
        match faults.count {
            _ if states == 0 => Finding::remark(part, "not examined: that takes exact costs".to_owned()),
            0 => Finding::remark(part, format!("keeps a cheapest plan here, and {removes}")),
            _ if is_promised => {
                Finding::violation(part, format!("UNSOUND: loses {what} in {count} states"), [faults])
            }
            _ => Finding::remark(
                part,
                format!("{removes}, and loses {what} in {count} states, as it declares that it may"),
            ),
        }
    }
}
