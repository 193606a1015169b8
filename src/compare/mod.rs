//! Every configuration on every level, and what came of it.
//!
//! A `grid` names the runs, and `pool` gives each a process. A finished `run` goes into the `journal`, a JSON
//! Lines file, from which a comparison is resumed or merged. `contradictions` holds the runs' claims against
//! each other, and `ranking` orders the configurations by `criteria` such as their `primal` gaps. `tables`, `csv`
//! and the `page` show it all, and `remarks` adds what the figures do not say. `measure` scores runs for `tune`.

mod contradictions;
mod cost;
mod criteria;
pub(crate) mod csv;
mod grid;
mod interval;
pub(crate) mod journal;
mod means;
pub(crate) mod measure;
#[cfg(feature = "charts")]
pub(crate) mod page;
pub(crate) mod pool;
mod primal;
mod ranking;
mod remarks;
mod run;
pub(crate) mod table;
pub(crate) mod tables;

use std::collections::BTreeMap;

pub(crate) use cost::Cost;
pub(crate) use grid::{
    Cell, Configuration, Grid, MOST_REPEATS, RunLimits, Shard, Subject, digest, fingerprint,
    level_fingerprint,
};
pub(crate) use interval::Interval;
pub(crate) use run::Run;

/// A grid, and those of its runs that have finished.
#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) grid: Grid,
    pub(crate) runs: BTreeMap<Cell, Run>,
}

impl Comparison {
    fn runs_between(&self, first: Cell, end: Cell) -> impl Iterator<Item = (Cell, &Run)> + Clone {
        self.runs.range(first..end).map(|(&cell, run)| (cell, run))
    }

    fn runs_on(&self, level: usize) -> impl Iterator<Item = (Cell, &Run)> + Clone {
        let first = Cell { level, configuration: 0, repeat: 0 };
        self.runs_between(first, Cell { level: level + 1, ..first })
    }

    /// The runs of a configuration on a level, which differ in their seeds.
    fn repeats_of(&self, level: usize, configuration: usize) -> impl Iterator<Item = (Cell, &Run)> + Clone {
        let first = Cell { level, configuration, repeat: 0 };
        self.runs_between(first, Cell { configuration: configuration + 1, ..first })
    }

    fn runs_of(&self, configuration: usize) -> impl Iterator<Item = (Cell, &Run)> + Clone {
        (0..self.grid.levels.len()).flat_map(move |level| self.repeats_of(level, configuration))
    }

    /// Whether every configuration has run on the level, with each of its seeds.
    fn is_complete(&self, level: usize) -> bool {
        self.runs_on(level).count() == self.grid.configurations.iter().map(|it| it.repeats).sum::<usize>()
    }

    /// The runs of a shard that have not finished.
    pub(crate) fn missing(&self, shard: Shard) -> Vec<Cell> {
        self.grid.cells(shard).filter(|cell| !self.runs.contains_key(cell)).collect()
    }
}
