//! A Python function as a heuristic of a problem. It gets the problem's own states.

use std::sync::Arc;

use anystar::search::{Context, Cost, Halt, Heuristic, Plugin, effort};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::builder::{Builder, call};
use super::graph::Id;
use super::puzzle::Explorer;
use crate::function::{Calls, Function, not_negative, number};
use crate::heuristic::{CALL_PRICE, Declaration};
use crate::interpreter;

struct Adapter {
    explorer: Arc<Explorer>,
    declaration: Declaration,
    function: Py<PyAny>,
    takes_batches: bool,
    calls: Calls,
}

impl Adapter {
    fn ask<T>(&self, work: impl FnOnce(&Bound<'_, PyAny>, &Builder<'_, '_>) -> PyResult<T>) -> Option<T> {
        effort::spend(CALL_PRICE);
        interpreter::hold();
        let Explorer { graph, problem, .. } = &*self.explorer;
        self.calls.make(|py| work(self.function.bind(py), &Builder::new(py, problem, graph)?))
    }

    fn checked(&self, value: &Bound<'_, PyAny>) -> PyResult<f64> {
        not_negative(self.declaration.name, number(self.declaration.name, value)?)
    }

    /// Once the search is over or the function has failed, the values are 0.
    fn values(&self, ids: &[Id]) -> Vec<f64> {
        let values = self.ask(|function, builder| {
            let states = ids.iter().map(|&id| Ok(&builder.node(id)?.state)).collect::<PyResult<Vec<_>>>()?;
            let values = function.call1((states,))?.try_iter()?.map(|value| self.checked(&value?));
            let values: Vec<_> = values.collect::<PyResult<_>>()?;
            if values.len() != ids.len() {
                let (name, given, asked) = (self.declaration.name, values.len(), ids.len());
                return Err(PyValueError::new_err(format!(
                    "`{name}` returned {given} numbers for {asked} states"
                )));
            }
            Ok(values)
        });
        values.unwrap_or_else(|| vec![0.0; ids.len()])
    }
}

impl Heuristic<Explorer> for Adapter {
    fn estimate(&mut self, &id: &Id) -> Option<Cost> {
        let value = if self.takes_batches {
            self.values(&[id])[0]
        } else {
            self.ask(|function, builder| {
                self.checked(&call(function, [builder.node(id)?.state.bind(function.py())])?)
            })
            .unwrap_or(0.0)
        };
        self.declaration.estimate(&*self.explorer, value)
    }

    fn batch_size(&self) -> usize {
        self.declaration.batch_size
    }

    fn estimate_all(&mut self, ids: &[Id], estimates: &mut Vec<Option<Cost>>) {
        if !self.takes_batches {
            return estimates.extend(ids.iter().map(|id| self.estimate(id)));
        }
        for batch in ids.chunks(self.declaration.batch_size) {
            estimates.extend(
                self.values(batch).into_iter().map(|value| self.declaration.estimate(&*self.explorer, value)),
            );
        }
    }
}

pub(crate) fn plugin(declaration: Declaration, function: Arc<Function>) -> Plugin<Explorer> {
    declaration.plugin(move |context: &Context<'_, Explorer>| {
        let (explorer, budget) = (context.puzzle(), context.budget());
        let Function { bind, supervisor, takes_batches, .. } = &*function;
        let bound =
            supervisor.guard(&function.who(), |py| bind.call1(py, (&explorer.problem.rules.problem,)));
        let bound = bound.inspect_err(|message| budget.fail(message)).map_err(Halt::Failed)?;
        let calls = supervisor.calls(function.who(), budget);
        Ok(Adapter { explorer, declaration, function: bound, takes_batches: *takes_batches, calls })
    })
}
