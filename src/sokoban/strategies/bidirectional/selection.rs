//! Which role each configured part gets.

use crate::search::{Assembly, Choice, Estimate, Kind, Run, Setup, Stride};
use crate::sokoban::model::Sokoban;

/// The default parts, which run inline on bitsets.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(super) struct Inlined {
    pub(super) potentials: bool,
    pub(super) dead_squares: bool,
    pub(super) freeze: bool,
    pub(super) dead_subsets: bool,
}

/// A `max` is taken apart, and each of its heuristics does the most that it can.
pub(super) struct Selection {
    pub(super) inlined: Inlined,
    /// Consistent, and able to aim at the start too: they give both estimates.
    pub(super) reversible: Vec<Estimate>,
    /// Consistent: they give the estimate to the goals.
    pub(super) consistent: Vec<Estimate>,
    /// Merely admissible: they prune the forward side.
    pub(super) admissible: Vec<Estimate>,
    /// For the forward side.
    pub(super) checks: Vec<Choice>,
    /// Whether mirror images can be one position, for which they need one estimate.
    pub(super) is_symmetric: bool,
}

fn terms_of_max(estimate: &Estimate) -> Vec<&Estimate> {
    match estimate {
        Estimate::Max(parts) => parts.iter().flat_map(terms_of_max).collect(),
        other => vec![other],
    }
}

impl Selection {
    pub(super) fn new(run: &Run, setup: &Setup) -> Self {
        let assembly = Assembly::<Sokoban>::of(run);
        let deadlocks = assembly.complete(setup, Stride::Leaps).deadlocks;
        let mut checks = deadlocks.clone().unwrap_or_default();
        let mut take = |name| {
            checks.extract_if(.., |check| assembly.is_inlined(Kind::Deadlock, check, name)).count() > 0
        };
        let inlined = Inlined {
            potentials: false,
            dead_squares: take("dead-squares"),
            freeze: take("freeze"),
            dead_subsets: take("dead-subsets"),
        };
        let mut selection = Self {
            inlined,
            reversible: Vec::new(),
            consistent: Vec::new(),
            admissible: Vec::new(),
            checks,
            is_symmetric: true,
        };
        let terms = setup.heuristic.iter().flat_map(terms_of_max);
        let accepted: Vec<Estimate> = terms.filter(|term| selection.accept(run, term)).cloned().collect();
        selection.inlined.potentials |= accepted.is_empty();
        if selection.admissible.len() == accepted.len() && !accepted.is_empty() {
            run.incumbent.remark(
                "a heuristic that is not consistent only prunes `bidirectional`; to steer it too, take the `max` with `potentials`",
            );
        }
        let heuristic = Estimate::max_of(accepted).or_else(|| Some("potentials".into()));
        assembly.log(run, &Setup { heuristic, deadlocks, ..Setup::default() }, Stride::Leaps);
        selection
    }

    /// Gives a heuristic its role, if it can have any.
    fn accept(&mut self, run: &Run, estimate: &Estimate) -> bool {
        let assembly = Assembly::<Sokoban>::of(run);
        if matches!(estimate, Estimate::Plugin(choice) if assembly.is_inlined(Kind::Heuristic, choice, "potentials"))
        {
            self.inlined.potentials = true;
        } else if assembly.is_consistent(estimate) {
            self.is_symmetric &= assembly.all_plugins(estimate, |about, _| about.is_symmetric);
            let is_reversible = assembly.all_plugins(estimate, |about, _| about.is_reversible);
            if is_reversible { &mut self.reversible } else { &mut self.consistent }.push(estimate.clone());
        } else if assembly.is_admissible(estimate) {
            self.admissible.push(estimate.clone());
        } else {
            let name = estimate.formula(&|choice| choice.name.clone());
            run.incumbent.warn(&format!("`bidirectional` ignores `{name}`, which may overestimate"));
            return false;
        }
        true
    }
}
