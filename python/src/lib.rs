//! `anystar._native`: the engine as Python sees it. The package in `../anystar` gives it its friendly face.
//!
//! A `level` and a `config` go into a `run`, which works on threads of its own while Python `waits`. A Python `function`
//! is a `heuristic`: it is called through the `interpreter`, with a `state` that it reads by its level's `view`. A call
//! that outlives its search meets `stopping`, and one that outlives the program `parking`.

mod config;
mod examine;
mod function;
mod heuristic;
mod interpreter;
mod level;
mod parking;
mod run;
mod state;
mod stopping;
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
        run::Run,
        state::State,
        stopping::insist,
        view::{View, manhattan, matching},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
