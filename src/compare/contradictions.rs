//! Claims that cannot both be true: what one run proved, against a plan that another found.

use super::{Cell, Comparison, Run};
use crate::source::harmless;

/// What `prover` claims that the plan of `finder` refutes, and what refutes it.
fn clash(prover: &Run, finder: &Run) -> Option<(String, String)> {
    let objective = &prover.end.objective;
    if prover.status() == "unsolvable" {
        return finder.best.cost.map(|_| ("that there is no plan".to_owned(), "one".to_owned()));
    }
    let (bound, cost) = (prover.end.lower_bound?, finder.cost_in(objective)?);
    if cost < bound {
        return Some((format!("that no plan has {objective} below {bound}"), format!("one with {cost}")));
    }
    let (claimed, found) = (prover.second_in(objective)?, finder.second_in(objective)?);
    (prover.status() == "optimal" && cost == bound && found < claimed)
        .then(|| (format!("that {objective} {bound}/{claimed} is optimal"), format!("{cost}/{found}")))
}

impl Comparison {
    /// Whether the run exists, and another's plan refutes its claim.
    pub(crate) fn is_refuted(&self, cell: Cell) -> bool {
        let refutes = |prover| self.runs_on(cell.level).any(|(_, finder)| clash(prover, finder).is_some());
        self.runs.get(&cell).is_some_and(refutes)
    }

    /// Each run whose claim is refuted, with a sentence that says by what.
    pub(crate) fn contradictions(&self) -> Vec<(Cell, String)> {
        let refuted = |(&cell, prover): (&Cell, &Run)| {
            let mut others = self.runs_on(cell.level);
            let (other, (claim, plan)) =
                others.find_map(|(other, finder)| Some((other, clash(prover, finder)?)))?;
            let finder = harmless(&self.grid.configurations[other.configuration].name);
            Some((
                cell,
                format!(
                    "{} claims {}, but {finder} found {plan}",
                    self.grid.describe(cell),
                    harmless(&claim)
                ),
            ))
        };
        self.runs.iter().filter_map(refuted).collect()
    }
}
