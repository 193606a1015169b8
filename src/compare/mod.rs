//! Every configuration on every level, and what came of it.
//!
//! A `grid` names the runs, and `pool` gives each a process. A finished `run` goes into the `journal`, a JSON
//! Lines file, from which a comparison is resumed or merged. `contradictions` holds the runs' claims against
//! each other, and `ranking` orders the configurations by their `primal` gaps. `tables`, `csv` and `html`
//! (with `charts`) show it all, and `remarks` adds what the figures do not say.

#[cfg(feature = "charts")]
mod charts;
mod contradictions;
pub(crate) mod csv;
mod grid;
#[cfg(feature = "charts")]
pub(crate) mod html;
pub(crate) mod journal;
pub(crate) mod pool;
mod primal;
mod ranking;
mod remarks;
mod run;
mod table;
pub(crate) mod tables;

use std::collections::BTreeMap;

pub(crate) use grid::{Cell, Configuration, Grid, Shard, Subject, digest, fingerprint, level_fingerprint};
pub(crate) use run::Run;

/// A grid, and those of its runs that have finished.
#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) grid: Grid,
    pub(crate) runs: BTreeMap<Cell, Run>,
}

impl Comparison {
    /// The runs of one level, each with the index of its configuration.
    fn runs_on(&self, level: usize) -> impl Iterator<Item = (usize, &Run)> + Clone {
        let cells = Cell { level, configuration: 0 }..Cell { level: level + 1, configuration: 0 };
        self.runs.range(cells).map(|(cell, run)| (cell.configuration, run))
    }

    fn runs_of(&self, configuration: usize) -> impl Iterator<Item = (usize, &Run)> + Clone {
        (0..self.grid.levels.len())
            .filter_map(move |level| Some((level, self.runs.get(&Cell { level, configuration })?)))
    }

    /// The runs of a shard that have not finished.
    pub(crate) fn missing(&self, shard: Shard) -> Vec<Cell> {
        self.grid.cells(shard).filter(|cell| !self.runs.contains_key(cell)).collect()
    }
}
