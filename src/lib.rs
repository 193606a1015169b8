//! An anytime search engine with plugin heuristics.

#![cfg_attr(test, expect(clippy::disallowed_methods, reason = "a test may differ between machines"))]

// The textbook strategies and the heuristics name this crate as any other crate would, so that they can be copied out.
extern crate self as anystar;

pub mod audit;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
mod compare;
pub mod config;
mod dispatch;
mod embedded;
pub mod formats;
pub mod grid;
pub mod grid_map;
mod heuristics;
pub mod maze;
#[cfg(feature = "page")]
pub mod page;
pub mod playable;
mod registry;
pub mod report;
pub mod rush_hour;
#[cfg(feature = "script")]
mod script;
pub mod search;
pub mod sokoban;
mod solver;
pub mod source;
#[cfg(any(feature = "cli", feature = "page"))]
mod starters;
pub mod tiles;
mod word_set;

pub use registry::Registry;
pub use solver::{Batch, Cancel, Certificate, Event, Job, News, Outcome, Session, Snapshot, Solver, Status};

/// Has `cargo test` compile and run the Rust in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Runs the snippets of the library's manual as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

/// Compiles the Rust in the tutorial.
#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

/// Runs the snippets of the page on strategies as doc tests.
#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../docs/strategies.md")]
struct StrategiesManual;
