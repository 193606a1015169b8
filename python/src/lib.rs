//! `anystar._native`: the engine as Python sees it. The package in `../anystar` gives it its friendly face.
//!
//! A `level` and a `config` go into a `run`, which works on threads of its own while Python `waits`. A Python `function`
//! is a `heuristic`: it is called through the `interpreter`, with a `state` that it reads by its level's `view`. A call
//! that outlives its search meets `stopping`, and one that outlives the program `parking`.
//!
//! A function can also be an `order`, and a class a whole `problem`. A `space` lends a level to a search in Python, and a
//! `trace` shows one of ours. All their costs are converted in `numbers`.

mod config;
mod examine;
mod function;
mod heuristic;
mod interpreter;
mod level;
mod numbers;
mod order;
mod parking;
mod problem;
mod run;
mod space;
mod state;
mod stopping;
mod trace;
mod view;
mod waits;

use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anystar::{Registry, cli};
use pyo3::prelude::*;

pyo3::import_exception!(anystar._errors, InputError);
pyo3::import_exception!(anystar._errors, SearchError);

/// Gives an array with the value of a generic function for the level type of each built-in puzzle.
macro_rules! for_each_puzzle {
    ($function:ident($($argument:expr),*)) => {
        [
            $function::<anystar::sokoban::Level>($($argument),*),
            $function::<anystar::maze::Level>($($argument),*),
            $function::<anystar::rush_hour::Level>($($argument),*),
            $function::<anystar::tiles::Level>($($argument),*),
            $function::<anystar::grid_map::Level>($($argument),*),
        ]
    };
}
pub(crate) use for_each_puzzle;

fn bad_input(error: impl Display) -> PyErr {
    InputError::new_err(error.to_string())
}

/// No lock here guards anything that a panic could leave half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn main(
    py: Python<'_>,
    arguments: Vec<OsString>,
    interpreter: PathBuf,
    relaunch: Vec<OsString>,
    library: PathBuf,
) -> u8 {
    py.detach(|| cli::run_in(cli::Host::new(interpreter, relaunch, library), Registry::default(), arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        config::Config,
        examine::{audit, label},
        interpreter::close,
        level::{Entry, load, maze, parse},
        main,
        problem::pose,
        run::Run,
        space::{Estimator, Space},
        state::State,
        stopping::insist,
        view::{View, manhattan, matching},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
