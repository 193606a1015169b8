//! The facts of a level, and the measures that heuristics call most.

use anystar::grid::Point;
use anystar::playable::{self, Field, Measure};
use anystar::search::Cost;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};

use crate::numbers::Number;
use crate::state::{Source, State, StateMaker, name_of};

pub(crate) type Pair = (usize, usize);

pub(crate) fn pairs(points: &[Point]) -> Vec<Pair> {
    points.iter().map(|point| (point.x, point.y)).collect()
}

/// A pair of any kind. It may lie off the board.
fn point(pair: &Bound<'_, PyAny>) -> PyResult<(i32, i32)> {
    pair.extract().or_else(|_| pair.extract().map(|[x, y]: [i32; 2]| (x, y)))
}

/// The least `measure` to a point, or to any of several.
fn nearest(to: &Bound<'_, PyAny>, mut measure: impl FnMut((i32, i32)) -> Option<Cost>) -> PyResult<Number> {
    let mut least = None;
    let mut visit = |target: &Bound<'_, PyAny>| -> PyResult<bool> {
        let is_number =
            target.is_instance_of::<PyInt>() || !target.is_instance_of::<PyTuple>() && target.len().is_err();
        least = least.into_iter().chain(measure(point(if is_number { to } else { target })?)).min();
        Ok(is_number)
    };
    for target in to.try_iter()? {
        if visit(&target?)? {
            break;
        }
    }
    Ok(Number::whole(least))
}

/// The distance through walls from a point to another, or to the nearest of several; `math.inf` if there are none.
#[pyfunction]
#[pyo3(signature = (start, to, /))]
pub(crate) fn manhattan(start: &Bound<'_, PyAny>, to: &Bound<'_, PyAny>) -> PyResult<Number> {
    let (x, y) = point(start)?;
    nearest(to, |target| Some(Cost::from(x.abs_diff(target.0)) + Cost::from(y.abs_diff(target.1))))
}

/// The least total that gives each row of costs a column of its own. Each cost is rounded down.
/// `math.inf` bars a pair, and says that there is no way.
#[pyfunction]
#[pyo3(signature = (costs, /))]
pub(crate) fn matching(costs: Vec<Vec<f64>>) -> PyResult<Number> {
    playable::matching(&costs).map(Number::whole).map_err(PyValueError::new_err)
}

fn kind_of(field: Field) -> &'static str {
    match field {
        Field::Number(_) => "number",
        Field::Point(_) => "point",
        Field::Stones | Field::Cars => "points",
        _ => "numbers",
    }
}

#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct View(pub(crate) playable::View);

impl View {
    fn measure(&self, measure: Measure, start: &Bound<'_, PyAny>, to: &Bound<'_, PyAny>) -> PyResult<Number> {
        let square = |(x, y): (i32, i32)| Some(Point::new(x.try_into().ok()?, y.try_into().ok()?));
        let start = square(point(start)?);
        nearest(to, |target| self.0.distance(measure, start?, square(target)?))
    }
}

#[pymethods]
impl View {
    /// The puzzle, the objective, the width, the height and the cost of a walk.
    #[getter]
    fn basics(&self) -> (&'static str, &'static str, usize, usize, Cost) {
        (self.0.puzzle, self.0.objective, self.0.floor.width(), self.0.floor.height(), self.0.walk_cost)
    }

    #[getter]
    fn floor(&self) -> Vec<Pair> {
        self.0.floor.squares().map(|point| (point.x, point.y)).collect()
    }

    #[getter]
    fn goals(&self) -> Vec<Pair> {
        pairs(&self.0.goals)
    }

    #[getter]
    fn goal_sets(&self) -> Vec<Vec<Pair>> {
        self.0.goal_sets.iter().map(|goals| pairs(goals)).collect()
    }

    /// For each stone: the cost of a push, and the number of its set of goals.
    #[getter]
    fn stones(&self) -> Vec<(Cost, usize)> {
        self.0.stones.iter().map(|stone| (stone.push_cost, stone.goal_set)).collect()
    }

    /// For each car: its label, its length, and whether it is horizontal.
    #[getter]
    fn cars(&self) -> Vec<(&str, usize, bool)> {
        self.0.cars.iter().map(|car| (car.label.as_str(), car.length, car.horizontal)).collect()
    }

    #[getter]
    fn exit(&self) -> Option<Pair> {
        self.0.exit.map(|exit| (exit.x, exit.y))
    }

    #[getter]
    fn start(&self) -> Vec<i32> {
        self.0.start.clone()
    }

    /// The parts of a row: the name of each, its kind, and how many numbers it takes.
    #[getter]
    fn fields(&self) -> Vec<(&'static str, &'static str, usize)> {
        self.0.fields.iter().map(|&field| (name_of(field), kind_of(field), self.0.length_of(field))).collect()
    }

    /// Further facts of the level: the name of each, its kind, and its numbers.
    #[getter]
    fn constants(&self) -> Vec<(&'static str, &'static str, Vec<i32>)> {
        self.0
            .constants
            .iter()
            .map(|(field, numbers)| (name_of(*field), kind_of(*field), numbers.clone()))
            .collect()
    }

    fn distance(&self, start: &Bound<'_, PyAny>, to: &Bound<'_, PyAny>) -> PyResult<Number> {
        self.measure(Measure::Steps, start, to)
    }

    fn push_distance(&self, start: &Bound<'_, PyAny>, to: &Bound<'_, PyAny>) -> PyResult<Number> {
        self.measure(Measure::Pushes, start, to)
    }

    /// The state of a row, on the `level` that was made from this view.
    fn state(view: Py<Self>, py: Python<'_>, level: Py<PyAny>, row: Vec<i32>) -> PyResult<State> {
        StateMaker::new(view, level, Source::Data).make(py, &row)
    }
}
