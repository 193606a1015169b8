//! How the goals are to be packed: the squares to deliver stones to, and the pushes to give those stones in between.

use std::sync::Arc;

use super::relaxed_state::RelaxedState;
use super::tables::ClearingTables;
use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::{Bits, Cell};

pub(super) enum Step<const N: usize> {
    /// Deliveries in any order, until the delivered stones stand on these cells.
    Fill(Bits<N>),
    Push {
        from: Cell,
        direction: Direction,
    },
}

pub(super) struct PackingPlan<const N: usize> {
    pub(super) steps: Vec<Step<N>>,
    step_of_target: Vec<u16>,
    /// Towards its targets.
    pub(super) reduced_costs: Arc<ReducedCosts>,
    /// That of a plan which follows it, and wastes no push on the way to the targets.
    pub(super) excess: Cost,
}

impl<const N: usize> PackingPlan<N> {
    /// Each stone goes straight to its goal.
    pub(super) fn direct(tables: &ClearingTables<N>) -> Self {
        let reduced_costs = tables.reduced_costs.clone();
        let layout = reduced_costs.ending.iter().copied().collect();
        let (steps, step_of_target) = (vec![Step::Fill(layout)], vec![0; reduced_costs.targets.len()]);
        Self { steps, step_of_target, reduced_costs, excess: 0 }
    }

    /// The `layouts` of a backward search in reverse: where a stone vanished, one is delivered. `None` if there are none.
    pub(super) fn reversing(
        layouts: &[Bits<N>],
        tables: &ClearingTables<N>,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let (mut steps, mut targets, mut pushes) = (Vec::new(), Vec::new(), 0);
        let (mut before, mut step_of_target) = (Bits::EMPTY, Vec::new());
        for &layout in layouts.iter().rev() {
            if let Some(from) = (before - layout).first() {
                let leads_there =
                    |&direction: &Direction| (layout - before).contains(tables.terrain.step(from, direction));
                steps.extend(
                    Direction::ALL
                        .into_iter()
                        .find(leads_there)
                        .map(|direction| Step::Push { from, direction }),
                );
                pushes += 1;
            } else if layout != before {
                targets.extend(layout - before);
                step_of_target.resize(targets.len(), steps.len() as u16);
                steps.push(Step::Fill(layout));
            }
            before = layout;
        }
        let start = tables.puzzle.start_position();
        Ok(ReducedCosts::towards(&tables.puzzle, &targets, budget)?.map(|reduced_costs| Self {
            steps,
            step_of_target,
            excess: reduced_costs
                .pushes_of_any_parity(start.cells(), start.player, pushes)
                .saturating_sub(tables.pushes_without_excess()),
            reduced_costs: Arc::new(reduced_costs),
        }))
    }

    pub(super) fn targets(&self) -> &[Cell] {
        &self.reduced_costs.targets
    }

    pub(super) fn has_pushes(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Push { .. }))
    }

    /// The delivered stones that it will not move again.
    pub(super) fn settled(&self, state: &RelaxedState<N>) -> Bits<N> {
        self.steps[usize::from(state.step)..].iter().fold(state.filled, |settled, step| match step {
            Step::Push { from, .. } => settled.without(*from),
            Step::Fill(_) => settled,
        })
    }

    /// Whether the target of this number has had its stone.
    pub(super) fn has_reached(&self, state: &RelaxedState<N>, target: usize) -> bool {
        let step = self.step_of_target[target];
        step < state.step || step == state.step && state.filled.contains(self.targets()[target])
    }
}
