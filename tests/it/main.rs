//! The integration tests, as one binary: linking each apart would take longer than running them.

#![expect(clippy::disallowed_methods, reason = "a test may differ between machines")]

mod anytime;
mod audit;
mod certificates;
mod certified_levels;
mod commands;
mod compare;
mod config;
mod deliver;
mod design;
mod docs;
#[cfg(unix)]
mod faults;
mod formats;
mod grids;
mod hard_levels;
#[cfg(unix)]
mod interrupted_collections;
mod invalid_plans;
mod leftovers;
#[cfg(unix)]
mod links;
mod output;
mod oversized;
mod own_puzzle;
mod own_strategy;
mod pairs;
mod parts;
mod properties;
mod puzzles;
mod released;
mod replay;
mod saving;
#[cfg(feature = "script")]
mod scripts;
#[cfg(feature = "server")]
mod serve;
mod setup;
mod shares;
mod size;
mod sokoban;
mod solve;
mod support;
#[cfg(unix)]
mod terminal;
mod tiles;
mod traces;
mod tune;
mod unsolvable;
