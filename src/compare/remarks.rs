//! What a reader must know before trusting a row: what its nodes are, what it ignored, why it has no proof,
//! and whether its seeds made any difference.

use std::collections::{BTreeMap, BTreeSet};

use super::means::NOTHING;
use super::table::{Row, Table};
use super::{Cell, Comparison, Run};
use crate::report::figures::{count, counted};
use crate::source::harmless;

pub(super) fn cell<'a>(words: impl Iterator<Item = &'a String>) -> String {
    let words: BTreeSet<_> = words.map(|word| harmless(word)).collect();
    if words.is_empty() { NOTHING.to_owned() } else { Vec::from_iter(words).join(", ") }
}

/// Whether the nodes of some runs are single steps, say, and those of others pushes.
pub(super) fn successors_differ<'a>(runs: impl Iterator<Item = (Cell, &'a Run)>) -> bool {
    runs.filter_map(|(_, run)| run.end.setup.successors.as_ref()).collect::<BTreeSet<_>>().len() > 1
}

/// Whether two runs are seen to be the same search. The clock ends no two runs at the same node, so where it ended
/// one, they are compared by the plans that both had time for.
fn is_same_search(one: &Run, other: &Run) -> bool {
    let costs = |run: &Run| {
        let mut costs: Vec<_> = run.history.iter().filter_map(|moment| moment.cost).collect();
        costs.dedup();
        costs
    };
    let (ours, theirs) = (costs(one), costs(other));
    let is_same_plan = one.best.text == other.best.text;
    if one.was_cut_off() || other.was_cut_off() {
        let have_plans = one.has_plan() && other.has_plan();
        have_plans && ours.iter().zip(&theirs).all(|(a, b)| a == b) && (is_same_plan || ours != theirs)
    } else {
        is_same_plan && one.end.expanded.is_some() && one.end.expanded == other.end.expanded
    }
}

impl Comparison {
    /// On how many levels all seeds of a configuration gave the same search, as a note with the number of its runs.
    fn idle_seeds(&self, configuration: usize) -> Option<(String, u64)> {
        let (mut repeated, mut unchanged, mut runs) = (0, 0, 0);
        for level in 0..self.grid.levels.len() {
            let repeats: Vec<_> = self.repeats_of(level, configuration).map(|(_, run)| run).collect();
            let [first, others @ ..] = repeats.as_slice() else { continue };
            repeated += u64::from(!others.is_empty());
            if !others.is_empty() && others.iter().all(|other| is_same_search(first, other)) {
                unchanged += 1;
                runs += repeats.len() as u64;
            }
        }
        let levels = counted(repeated, "level", "levels");
        let note = format!(
            "the seed changed nothing on {} of {levels}, so only the times vary there",
            count(unchanged)
        );
        (unchanged > 0).then_some((note, runs))
    }

    pub(super) fn successors_differ(&self) -> bool {
        successors_differ(self.runs.iter().map(|(&cell, run)| (cell, run)))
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

    /// What stood in the way of each configuration's proofs, what they take on trust, and where its seeds were idle.
    pub(super) fn table_of_notes(&self) -> Option<Table> {
        let mut rows = Vec::new();
        for (index, configuration) in self.grid.configurations.iter().enumerate() {
            let mut counts = BTreeMap::<_, u64>::new();
            for (_, run) in self.runs_of(index) {
                // The first note of an unsolvable level is about the level.
                for note in run.end.notes.iter().skip(usize::from(run.status() == "unsolvable")) {
                    *counts.entry(note.clone()).or_default() += 1;
                }
            }
            rows.extend(counts.into_iter().chain(self.idle_seeds(index)).map(|(note, runs)| Row {
                cells: vec![
                    harmless(&configuration.name).into_owned(),
                    count(runs),
                    harmless(&note).into_owned(),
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
