//! What a reader must know before trusting a row: what its nodes are, what it ignored, and why it has no proof.

use std::collections::{BTreeMap, BTreeSet};

use super::table::{Row, Table};
use super::tables::NOTHING;
use super::{Comparison, Run};
use crate::report::figures::count;
use crate::source::harmless;

fn cell<'a>(words: impl Iterator<Item = &'a String>) -> String {
    let words: BTreeSet<_> = words.map(|word| harmless(word)).collect();
    if words.is_empty() { NOTHING.to_owned() } else { Vec::from_iter(words).join(", ") }
}

impl Comparison {
    /// Whether the nodes of some runs are single steps, say, and those of others pushes.
    pub(super) fn successors_differ(&self) -> bool {
        self.runs.values().filter_map(|run| run.end.setup.successors.as_ref()).collect::<BTreeSet<_>>().len()
            > 1
    }

    /// Adds the columns `successors` and `ignored`, where they have anything to tell. `groups` has the runs of each row.
    pub(super) fn with_remarks<'a>(
        &self,
        mut table: Table,
        groups: impl Iterator<Item = Vec<&'a Run>>,
    ) -> Table {
        let groups: Vec<_> = groups.collect();
        if self.successors_differ() {
            let successors =
                |runs: &Vec<&Run>| cell(runs.iter().filter_map(|run| run.end.setup.successors.as_ref()));
            table.add_column("successors", groups.iter().map(successors));
        }
        if self.runs.values().any(|run| !run.end.ignored.is_empty()) {
            let ignored = |runs: &Vec<&Run>| cell(runs.iter().flat_map(|run| &run.end.ignored));
            table.add_column("ignored", groups.iter().map(ignored));
        }
        table
    }

    /// What stood in the way of each configuration's proofs, or what they take on trust; `None` if nothing did.
    pub(super) fn table_of_notes(&self) -> Option<Table> {
        let mut rows = Vec::new();
        for (index, configuration) in self.grid.configurations.iter().enumerate() {
            let mut counts = BTreeMap::<_, u64>::new();
            for (_, run) in self.runs_of(index) {
                // The first note of an unsolvable level is about the level.
                for note in run.end.notes.iter().skip(usize::from(run.status() == "unsolvable")) {
                    *counts.entry(note).or_default() += 1;
                }
            }
            rows.extend(counts.into_iter().map(|(note, runs)| Row {
                cells: vec![
                    harmless(&configuration.name).into_owned(),
                    count(runs),
                    harmless(note).into_owned(),
                ],
                is_alarming: false,
            }));
        }
        (!rows.is_empty()).then_some(Table {
            header: vec!["configuration", "runs", "note"],
            figures: 1..2,
            rows,
        })
    }
}
