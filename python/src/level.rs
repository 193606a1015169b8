//! Levels, as the readers of the command line give them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use anystar::formats::{self, Level, PlanFile};
use anystar::grid::{Direction, Point};
use anystar::report::{Replay, Take};
use anystar::search::{Objective, Tally};
use anystar::source::{Source, SourceError, harmless};
use anystar::{Registry, grid_map};
use pyo3::prelude::*;

use crate::bad_input;
use crate::numbers::Number;
use crate::problem::Problem;
use crate::view::{Pair, View, pairs};

/// A level with what its file says of it.
#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct Entry {
    #[pyo3(get)]
    pub(crate) file: String,
    pub(crate) inner: Arc<formats::Entry>,
}

/// For each level of a file: the level, or what is wrong with it.
type Readings = Vec<(Option<Entry>, Option<String>)>;

/// What the user tells a reader, such as the `goal` of sliding tiles.
type Settings = BTreeMap<String, String>;

fn read(
    source: Result<Source, SourceError>,
    symbols: Option<&str>,
    settings: Settings,
) -> PyResult<Readings> {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(Registry::default);
    let symbols = symbols.map(str::parse).transpose().map_err(bad_input)?.unwrap_or_default();
    let source = source.map_err(bad_input)?.with_symbols(symbols).with_settings(settings);
    let reading = |entry: Result<_, SourceError>| match entry {
        Ok(entry) => (Some(Entry { file: source.name().to_owned(), inner: Arc::new(entry) }), None),
        Err(error) => (None, Some(error.to_string())),
    };
    Ok(REGISTRY.levels(&source).map(reading).collect())
}

#[pyfunction]
pub(crate) fn load(
    py: Python<'_>,
    path: PathBuf,
    symbols: Option<&str>,
    encoding: Option<&str>,
    settings: Settings,
) -> PyResult<Readings> {
    let code_page = encoding.map(str::parse).transpose().map_err(bad_input)?;
    py.detach(|| read(Source::open_as(&path, code_page), symbols, settings))
}

#[pyfunction]
pub(crate) fn parse(
    py: Python<'_>,
    name: &str,
    text: &str,
    symbols: Option<&str>,
    settings: Settings,
) -> PyResult<Readings> {
    py.detach(|| read(Source::from_bytes(name, text.into()), symbols, settings))
}

#[pyfunction]
pub(crate) fn maze(rows: Vec<String>) -> PyResult<Entry> {
    let level =
        anystar::maze::Level::from_rows(&rows).map_err(|cause| bad_input(format!("arrays: {cause}")))?;
    Ok(Entry { file: "arrays".to_owned(), inner: Arc::new(Level::Maze(level).into()) })
}

fn objective(name: &str) -> PyResult<Objective> {
    let found = Objective::ALL.iter().find(|objective| objective.name() == name);
    found.copied().ok_or_else(|| bad_input(format!("unknown objective `{}`", harmless(name))))
}

impl Entry {
    fn problem(&self) -> PyResult<&Problem> {
        self.inner.level.downcast_ref().ok_or_else(|| bad_input("the level is no problem"))
    }

    /// The canonical form of the cheapest plan for the level in a text of any output format.
    pub(crate) fn best_plan(&self, text: Option<&str>, objective: Objective) -> PyResult<Option<String>> {
        if self.inner.level.downcast_ref::<Problem>().is_some() {
            return Ok(text.map(str::to_owned));
        }
        let read = |text| PlanFile::new(Source::new("the plan", text))?.best_plan(&self.inner, objective);
        text.map(read).transpose().map_err(bad_input)
    }
}

/// The canonical form of a plan, its cost, moves, pushes, steps and weight.
type Replayed = (String, Number, u64, Option<u64>, Option<u64>, u64);

type Lot = (usize, usize, bool, Vec<Pair>, Vec<Vec<Pair>>);

#[pymethods]
impl Entry {
    #[getter]
    fn number(&self) -> usize {
        self.inner.number
    }

    #[getter]
    fn title(&self) -> Option<&str> {
        self.inner.title.as_deref()
    }

    #[getter]
    fn puzzle(&self) -> &'static str {
        self.inner.level.puzzle_name()
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.inner.warnings.iter().map(ToString::to_string).collect()
    }

    /// The name and the moves of each plan that is saved with it.
    #[getter]
    fn plans(&self) -> Vec<(&str, &str)> {
        self.inner.plans.iter().map(|plan| (plan.name.as_str(), plan.moves.as_str())).collect()
    }

    /// For each stone in reading order: its weight, and the goals that it is restricted to.
    #[getter]
    fn stones(&self) -> Vec<(u64, Option<Vec<usize>>)> {
        let Level::Sokoban(level) = &self.inner.level else { return Vec::new() };
        level
            .stones()
            .iter()
            .map(|stone| (stone.weight, stone.allowed.as_deref().map(<[_]>::to_vec)))
            .collect()
    }

    /// Of Rush Hour: the width, the height, whether the exit is on the right, the walls, and the squares of each car.
    #[getter]
    fn lot(&self) -> Lot {
        let Level::RushHour(level) = &self.inner.level else { return Lot::default() };
        let cars = level.cars().iter().map(|car| pairs(&car.squares().collect::<Vec<_>>())).collect();
        (level.width(), level.height(), level.exit() == Direction::Right, pairs(level.walls()), cars)
    }

    /// Of a grid: the cost of each square in reading order, with 0 for a wall, and whether any is water.
    fn terrain(&self) -> (Vec<u64>, bool) {
        let Some(level) = self.inner.level.downcast_ref::<grid_map::Level>() else {
            return Default::default();
        };
        let map = level.map();
        let squares = || (0..map.height()).flat_map(|y| (0..map.width()).map(move |x| Point::new(x, y)));
        let is_water = |at| map.symbol(at) == 'W' && map.cost(at).is_some();
        (squares().map(|at| map.cost(at).unwrap_or(0)).collect(), squares().any(is_water))
    }

    /// In Sokoban and mazes the rows have the full width.
    fn board(&self) -> Vec<String> {
        let width = match &self.inner.level {
            Level::Sokoban(level) => level.width(),
            Level::Maze(level) => level.width(),
            _ => 0,
        };
        self.inner.level.draw("", 0).into_iter().map(|row| format!("{row:width$}")).collect()
    }

    fn view(&self, objective_name: &str) -> PyResult<View> {
        Ok(View(self.inner.level.view(objective(objective_name)?)))
    }

    /// The text that reads back as the same level.
    fn text(&self) -> String {
        self.inner.level.file_text().unwrap_or_else(|| formats::write_sok(&self.inner, None))
    }

    /// Of a problem: the actions of a plan that a search has offered, the states after them, and their costs.
    fn steps(&self, py: Python<'_>, plan: &str) -> PyResult<Option<Py<PyAny>>> {
        Ok(self.problem()?.steps(py, plan))
    }

    /// Of a problem that keeps its states: the state of a row.
    fn state<'py>(&self, py: Python<'py>, row: i32) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.problem()?.state(py, row))
    }

    fn is_same(&self, other: &Self) -> bool {
        self.inner.level == other.inner.level
    }

    /// The same level, as if it stood elsewhere.
    fn placed(&self, file: String, number: usize, title: Option<String>) -> Self {
        let mut entry = formats::Entry::clone(&self.inner);
        (entry.number, entry.title) = (number, title);
        Self { file, inner: Arc::new(entry) }
    }

    fn after(&self, moves: &str) -> PyResult<Self> {
        let mut entry = formats::Entry::from(self.inner.level.after(moves).map_err(bad_input)?);
        (entry.number, entry.title) = (self.inner.number, self.inner.title.clone());
        Ok(Self { file: self.file.clone(), inner: Arc::new(entry) })
    }

    fn replay(&self, py: Python<'_>, plan: &str, objective_name: &str) -> PyResult<Replayed> {
        let (level, objective) = (&self.inner.level, objective(objective_name)?);
        let replayed = py.detach(|| level.read_plan(plan).and_then(|plan| Ok((level.replay(&plan)?, plan))));
        let (tally @ Tally { moves, pushes, steps, weight, .. }, plan) = replayed.map_err(bad_input)?;
        Ok((plan, Number::reported(tally.amount(objective)), moves, pushes, steps, weight))
    }

    fn page(
        &self,
        title: &str,
        objective_name: &str,
        plan: Option<String>,
        verdict: String,
    ) -> PyResult<String> {
        let (title, level) = (harmless(title).into_owned(), self.inner.level.clone());
        let mut take = Take::default();
        (take.name, take.plan, take.verdict) = ("Plan".to_owned(), plan, verdict);
        Ok(Replay::new(title, level, objective(objective_name)?, vec![take]).html())
    }
}
