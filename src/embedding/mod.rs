//! What the Python module in `python/` needs beyond the public API. It is no part of that, and may change at any time.
//!
//! Nothing here knows Python. A `view` shows a level and its states as plain numbers, through which a `foreign`
//! function becomes a heuristic. `solving` runs searches, and `examining` audits and exact costs. Both report in JSON.

mod examining;
mod foreign;
mod solving;
mod view;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub use examining::{AuditScope, Labelled, Selection, audit, label};
pub use foreign::{Declaration, ForeignFunction, ForeignHeuristic, Lender, register};
pub use solving::{Assignment, Jobs, News};
pub use view::{Measure, StoneView, View};

pub use crate::search::schedule::threads::at_end as at_thread_end;

use crate::config::Config;
use crate::formats::{Entry, Level, MAX_SIDE, PlanFile};
use crate::grid::Point;
use crate::report::page::{Replay, Take};
use crate::search::{Cost, Objective, PlanError};
use crate::source::{CodePage, Source, SourceError};
use crate::{Registry, cli};

/// Runs the command line inside an `interpreter`, which `relaunch` makes do so again. Gives the exit status.
pub fn run_command_line(
    arguments: Vec<OsString>,
    interpreter: PathBuf,
    relaunch: Vec<OsString>,
    library: PathBuf,
) -> u8 {
    cli::run_in(cli::Host { interpreter, arguments: relaunch, library }, Registry::default(), arguments)
}

/// [`Source::open`] in a code page.
///
/// # Errors
/// As for that.
pub fn open(path: &Path, code_page: Option<CodePage>) -> Result<Source, SourceError> {
    Source::open_as(path, code_page)
}

/// [`Config::set`], with a name for where the assignment was typed.
///
/// # Errors
/// As for that.
pub fn set(config: &mut Config, origin: &str, assignment: &str) -> Result<(), SourceError> {
    config.set_from(origin, assignment)
}

/// The canonical form of the cheapest plan for the level in a text of any output format.
///
/// # Errors
/// It holds none that solves the level.
pub fn best_plan(plans: Source, entry: &Entry, objective: Objective) -> Result<String, SourceError> {
    cli::best_plan(&PlanFile::new(plans)?, entry, objective)
}

/// The level that some moves leave.
///
/// # Errors
/// The first move that cannot be read, or is illegal.
pub fn after(level: &Level, moves: &str) -> Result<Level, PlanError> {
    let moves = level.read_plan(moves)?;
    let each: Vec<_> = moves.split(level.separator()).filter(|step| !step.is_empty()).collect();
    let mut rest = level.after(&each).0;
    if let Level::RushHour(lot) = &mut rest {
        // As a reader would list them.
        lot.cars[1..].sort_by_key(|car| car.at);
    }
    Ok(rest)
}

/// A maze from its rows of `%`, `P`, `.` and blanks. Unlike one in a file, it need not be enclosed.
///
/// # Errors
/// What is wrong with the rows.
pub fn maze(rows: &[String]) -> Result<Level, String> {
    let width = rows.first().map_or(0, String::len);
    if width.max(rows.len()) > MAX_SIDE || rows.iter().any(|row| row.len() != width) {
        return Err(format!("a maze is a rectangle of at most {MAX_SIDE}x{MAX_SIDE} squares"));
    }
    let squares = rows.concat().into_bytes();
    let places = |letter| {
        let indices = (0..squares.len()).filter(|&index| squares[index] == letter);
        indices.map(|index| Point::new(index % width, index / width)).collect::<Vec<_>>()
    };
    let [player] = places(b'P')[..] else { return Err("a maze has exactly one player".to_owned()) };
    let walls = squares.iter().map(|&square| square == b'%').collect();
    Ok(Level::Maze(crate::maze::Level { width, walls, player, dots: places(b'.') }))
}

/// The page of `replay --html`, for one plan in canonical form or for the board alone.
pub fn page(
    title: String,
    level: Level,
    objective: Objective,
    plan: Option<String>,
    verdict: String,
) -> String {
    Replay { title, level, objective, takes: vec![Take { name: "Plan".to_owned(), plan, verdict }] }.html()
}

/// The least total that gives each row a column of its own, if any does.
///
/// # Errors
/// What the table must be like.
pub fn matching(rows: &[Vec<f64>]) -> Result<Option<Cost>, &'static str> {
    crate::sokoban::matching::cheapest_assignment(rows)
        .map_err(|_| "`matching` takes rows of equal length, of numbers from 0 to 2^48 or infinity")
}
