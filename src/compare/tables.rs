//! The tables of a comparison, for the terminal and the page: the runs, a summary, the parts and the ranking.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::time::Duration;

use super::ranking::Ranking;
use super::run::Part;
use super::table::{Row, Table};
use super::{Comparison, Run};
use crate::report::figures::{self, count, counted};
use crate::report::paint::{BAD, FAINT, Paint, STRONG};
use crate::source::harmless;

/// A terminal gets the tables of runs and of parts only up to this many rows.
const MOST_ROWS: usize = 200;
pub(super) const NOTHING: &str = "-";
pub(super) const PARTS_CAPTION: &str = "How often each heuristic, check and rule was asked, and how many states or moves it removed, over all runs.";

pub(super) fn time(seconds: f64) -> String {
    Duration::try_from_secs_f64(seconds).map_or(NOTHING.to_owned(), figures::time)
}

fn figures(
    counts: [Option<u64>; 4],
    seconds: Option<f64>,
    megabytes: Option<f64>,
) -> impl Iterator<Item = String> {
    let memory = megabytes.map(|megabytes| figures::memory((megabytes * f64::from(1 << 20)) as usize));
    let all = counts.map(|number| number.map(count)).into_iter().chain([seconds.map(time), memory]);
    all.map(|figure| figure.unwrap_or(NOTHING.to_owned()))
}

impl Comparison {
    pub(super) fn table_of_runs(&self) -> Table {
        let (names, refuted) = (self.grid.short_names(), self.contradictions());
        let refuted: BTreeSet<_> = refuted.into_iter().map(|(cell, _)| cell).collect();
        let has_members = self.runs.values().any(Run::names_a_member);
        let rows = self.runs.iter().map(|(cell, run)| {
            let (best, end) = (&run.best, &run.end);
            let status = match (run.status(), end.stopped.as_str()) {
                (status, _) if refuted.contains(cell) => format!("{status}: REFUTED"),
                (status @ ("solved" | "unknown"), stopped) if stopped != "finished" => {
                    format!("{status} ({stopped})")
                }
                (status, _) => status.to_owned(),
            };
            let words = [&names[cell.level], &self.grid.configurations[cell.configuration].name, &status];
            let figures =
                figures([best.cost, best.steps(), best.weight, end.expanded], end.seconds, end.peak_mb);
            let mut cells: Vec<_> =
                words.into_iter().map(|word| harmless(word).into_owned()).chain(figures).collect();
            if let Some(second) = best.second_in(&end.objective) {
                cells[words.len()] = format!("{}/{}", cells[words.len()], count(second));
            }
            if has_members {
                let members = [&best.found_by, &end.proved_by];
                cells.extend(members.map(|name| harmless(name.as_deref().unwrap_or(NOTHING)).into_owned()));
            }
            Row { cells, is_alarming: refuted.contains(cell) || run.failure().is_some() }
        });
        let mut header =
            vec!["level", "configuration", "status", "cost", "steps", "weight", "nodes", "time", "memory"];
        let figures = 3..header.len();
        if has_members {
            header.extend(["found by", "proved by"]);
        }
        self.with_remarks(
            Table { header, figures, rows: rows.collect() },
            self.runs.values().map(|run| vec![run]),
        )
    }

    /// `None` if no run has counted a part.
    pub(super) fn table_of_parts(&self) -> Option<Table> {
        let mut rows = Vec::new();
        for (index, configuration) in self.grid.configurations.iter().enumerate() {
            let mut totals = BTreeMap::<_, Part>::new();
            for (name, part) in self.runs_of(index).flat_map(|(_, run)| &run.end.parts) {
                let total = totals.entry(name).or_default();
                total.calls = total.calls.saturating_add(part.calls);
                total.removed = total.removed.saturating_add(part.removed);
            }
            for (name, total) in totals {
                let words = [&configuration.name, name].map(|word| harmless(word).into_owned());
                let cells = [words, [total.calls, total.removed].map(count)].concat();
                rows.push(Row { cells, is_alarming: false });
            }
        }
        let header = vec!["configuration", "part", "calls", "removed"];
        (!rows.is_empty()).then_some(Table { figures: 2..header.len(), header, rows })
    }

    /// The levels on which every configuration that solved any has a plan. Only there do costs compare.
    fn common_levels(&self) -> BTreeSet<usize> {
        let is_solved = |(_, run): &(usize, &Run)| run.best.cost.is_some();
        let solvers = (0..self.grid.configurations.len())
            .filter(|&index| self.runs_of(index).any(|run| is_solved(&run)))
            .count();
        (0..self.grid.levels.len())
            .filter(|&level| self.runs_on(level).filter(is_solved).count() == solvers.max(1))
            .collect()
    }

    pub(super) fn summary(&self) -> Table {
        let (common, refuted) = (self.common_levels(), self.contradictions());
        let rows = self.grid.configurations.iter().enumerate().map(|(index, configuration)| {
            let runs = self.runs_of(index).map(|(_, run)| run);
            let plans =
                self.runs_of(index).filter(|(level, _)| common.contains(level)).map(|(_, run)| &run.best);
            let tallies = [
                runs.clone().count(),
                runs.clone().filter(|run| run.best.cost.is_some()).count(),
                runs.clone().filter(|run| run.is_proved()).count(),
                runs.clone().filter(|run| run.failure().is_some()).count(),
            ];
            let sums = [
                plans.clone().filter_map(|plan| plan.cost).reduce(u64::saturating_add),
                plans.clone().filter_map(super::run::Plan::steps).reduce(u64::saturating_add),
                plans.filter_map(|plan| plan.weight).reduce(u64::saturating_add),
                runs.clone().filter_map(|run| run.end.expanded).reduce(u64::saturating_add),
            ];
            let seconds = runs.clone().filter_map(|run| run.end.seconds).reduce(|a, b| a + b);
            let figures = figures(sums, seconds, runs.filter_map(|run| run.end.peak_mb).reduce(f64::max));
            let cells = [harmless(&configuration.name).into_owned()]
                .into_iter()
                .chain(tallies.map(|tally| count(tally as u64)));
            Row {
                cells: cells.chain(figures).collect(),
                is_alarming: refuted.iter().any(|(cell, _)| cell.configuration == index),
            }
        });
        let header = vec![
            "configuration",
            "runs",
            "solved",
            "proved",
            "failed",
            "cost",
            "steps",
            "weight",
            "nodes",
            "time",
            "memory",
        ];
        let groups = (0..self.grid.configurations.len())
            .map(|index| self.runs_of(index).map(|(_, run)| run).collect());
        self.with_remarks(Table { figures: 1..header.len(), header, rows: rows.collect() }, groups)
    }

    /// How to read the summary.
    pub(super) fn caption(&self) -> String {
        let levels = counted(self.common_levels().len() as u64, "level", "levels");
        format!(
            "Cost, steps and weight are summed over the {levels} solved in common, nodes expanded and time over all runs. Memory is the peak.{}",
            if self.successors_differ() {
                " Nodes of different successors are different things: a step is less than a push."
            } else {
                ""
            }
        )
    }

    /// `None` unless there are plans to measure, and rivals to rank.
    pub(super) fn table_of_ranks(&self, ranking: &Ranking) -> Option<Table> {
        let rows = ranking.standings.iter().map(|standing| Row {
            cells: vec![
                harmless(&self.grid.configurations[standing.configuration].name).into_owned(),
                standing.rank_by_cost.to_string(),
                // Rounded up, so that only the best costs show as no gap.
                format!("{:.2}%", (standing.gap * 1e4).ceil() / 100.0),
                standing.rank_by_integral.to_string(),
                time(standing.integral),
            ],
            is_alarming: standing.is_refuted,
        });
        let header = vec!["ranking", "by cost", "primal gap", "by integral", "primal integral"];
        let is_telling = ranking.levels > 0 && ranking.standings.len() > 1;
        is_telling.then(|| Table { figures: 1..header.len(), header, rows: rows.collect() })
    }
}

impl Ranking {
    /// How to read its table.
    pub(super) fn caption(&self) -> String {
        let levels = counted(self.levels as u64, "level", "levels");
        format!(
            "Means over {levels}. The gap is (cost - best known) / cost, or 100% with no plan. The integral is the area under it, up to the time limit."
        )
    }
}

/// What the terminal shows at the end.
pub(crate) fn write(comparison: &Comparison, paint: Paint) -> String {
    let runs = (1..=MOST_ROWS)
        .contains(&comparison.runs.len())
        .then(|| comparison.table_of_runs().text(paint) + "\n");
    let mut text = runs.unwrap_or_default() + &comparison.summary().text(paint);
    text += &(paint.apply(FAINT, comparison.caption()) + "\n");
    if let Some(table) = comparison.table_of_parts().filter(|table| table.rows.len() <= MOST_ROWS) {
        _ = writeln!(text, "\n{}{}", table.text(paint), paint.apply(FAINT, PARTS_CAPTION));
    }
    if let Some(table) = comparison.table_of_notes().filter(|table| table.rows.len() <= MOST_ROWS) {
        _ = write!(text, "\n{}", table.text(paint));
    }
    let ranking = comparison.ranking();
    if let Some(table) = comparison.table_of_ranks(&ranking) {
        _ = writeln!(text, "\n{}{}", table.text(paint), paint.apply(FAINT, ranking.caption()));
    }
    if let Some(verdict) = comparison.verdict(&ranking) {
        _ = writeln!(text, "\n{}", paint.apply(STRONG, verdict));
    }
    for (_, sentence) in comparison.contradictions() {
        _ = writeln!(text, "\n{}", paint.apply(BAD, format!("CONTRADICTION: {sentence}")));
    }
    text
}
