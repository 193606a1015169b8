//! A Python function as the priority of a node.

use std::sync::Arc;

use anystar::Registry;
use anystar::playable::Playable;
use anystar::search::{Cost, Plugin, Puzzle, effort};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::for_each_puzzle;
use crate::function::{Supervisor, number};
use crate::problem::Problem;

/// The price of a call, in nanoseconds on the effort clock.
const CALL_PRICE: usize = 1000;

pub(crate) struct Formula {
    pub(crate) name: &'static str,
    pub(crate) function: Py<PyAny>,
    /// Whether it has a fourth parameter, for the cost of the best plan.
    pub(crate) takes_best: bool,
    pub(crate) supervisor: Supervisor,
}

impl Formula {
    fn priority(&self, py: Python<'_>, [g, h, weight, best]: [f64; 4]) -> PyResult<f64> {
        let (name, function) = (self.name, self.function.bind(py));
        let value = if self.takes_best {
            function.call1((g, h, weight, best))
        } else {
            function.call1((g, h, weight))
        };
        let priority = number(name, &value?)?;
        if priority.is_nan() {
            return Err(PyValueError::new_err(format!("`{name}` returned NaN, and not a number")));
        }
        Ok(priority)
    }
}

fn add<L: Playable>(registry: &mut Registry, formula: Arc<Formula>) {
    registry.add(Plugin::<L::Puzzle>::order(formula.name, "a function of yours", move |context| {
        let (formula, incumbent) = (formula.clone(), context.incumbent().clone());
        let calls = formula.supervisor.calls(format!("the order `{}`", formula.name), context.budget());
        let scale = (context.puzzle().objective().scale() * context.puzzle().unit()) as f64;
        Ok(Box::new(move |g: Cost, h: Cost, weight: f64| {
            effort::spend(CALL_PRICE);
            let best = incumbent.cost().map_or(f64::INFINITY, |best| best as f64 / scale);
            let arguments = [g as f64 / scale, h as f64 / scale, weight, best];
            calls.make(|py| formula.priority(py, arguments)).unwrap_or(0.0)
        }))
    }));
}

/// Adds a formula to the orders of every puzzle.
pub(crate) fn register(registry: &mut Registry, formula: &Arc<Formula>, takes_problems: bool) {
    for_each_puzzle!(add(registry, formula.clone()));
    if takes_problems {
        add::<Problem>(registry, formula.clone());
    }
}
