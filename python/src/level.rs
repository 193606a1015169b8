//! Levels, as the readers of the command line give them.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use anystar::Registry;
use anystar::formats::{self, Level, PlanFile};
use anystar::grid::Direction;
use anystar::report::{Replay, Take};
use anystar::search::{Objective, Tally};
use anystar::source::{Source, SourceError, harmless};
use pyo3::prelude::*;

use crate::bad_input;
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

fn read(source: Result<Source, SourceError>, symbols: Option<&str>) -> PyResult<Readings> {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(Registry::default);
    let symbols = symbols.map(str::parse).transpose().map_err(bad_input)?.unwrap_or_default();
    let source = source.map_err(bad_input)?.with_symbols(symbols);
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
) -> PyResult<Readings> {
    let code_page = encoding.map(str::parse).transpose().map_err(bad_input)?;
    py.detach(|| read(Source::open_as(&path, code_page), symbols))
}

#[pyfunction]
pub(crate) fn parse(py: Python<'_>, name: &str, text: &str, symbols: Option<&str>) -> PyResult<Readings> {
    py.detach(|| read(Source::from_bytes(name, text.into()), symbols))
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
    /// The canonical form of the cheapest plan for the level in a text of any output format.
    pub(crate) fn best_plan(&self, text: Option<&str>, objective: Objective) -> PyResult<Option<String>> {
        let read = |text| PlanFile::new(Source::new("the plan", text))?.best_plan(&self.inner, objective);
        text.map(read).transpose().map_err(bad_input)
    }
}

/// The canonical form of a plan, its cost, moves, pushes, steps and weight.
type Replayed = (String, u64, u64, Option<u64>, Option<u64>, u64);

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
        formats::write_sok(&self.inner, None)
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
        Ok((plan, tally.cost(objective), moves, pushes, steps, weight))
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
