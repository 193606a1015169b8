//! The tables of a comparison, for the terminal and the page: the runs, a summary, the parts and the ranking.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::criteria::Criterion;
use super::means::{self, NOTHING};
use super::ranking::Ranking;
use super::run::Part;
use super::table::{Row, Table};
use super::{Comparison, Cost, Run, remarks};
use crate::report::figures::{count, counted};
use crate::report::paint::{BAD, FAINT, Paint, STRONG};
use crate::source::harmless;

/// A terminal gets the tables of runs and of parts only up to this many rows, and a page folds longer ones.
pub(super) const MOST_ROWS: usize = 200;
pub(super) const PARTS_CAPTION: &str = "How often each heuristic, check and rule was asked, and how many states or moves it removed, over all runs.";
/// The columns that [`figures`] fills.
const FIGURES: [&str; 6] = ["cost", "steps", "weight", "nodes", "time", "memory"];

/// The runs of one seed that a row sums up.
#[derive(Clone, Default)]
struct Seed<'a> {
    runs: Vec<&'a Run>,
    /// Those whose plans are summed.
    comparable: Vec<&'a Run>,
}

/// The sums of each seed, as means over the seeds.
fn figures(seeds: &[Seed<'_>]) -> [String; FIGURES.len()] {
    let sum = |runs: &[&Run], of: fn(&Run) -> Option<Cost>| {
        runs.iter().filter_map(|run| of(run)).reduce(Cost::plus)
    };
    let of_plans = |of| means::amount(seeds.iter().filter_map(|seed| sum(&seed.comparable, of)));
    let nodes = seeds.iter().filter_map(|seed| sum(&seed.runs, |run| run.end.expanded.map(Cost::from)));
    let seconds = |seed: &Seed<'_>| seed.runs.iter().filter_map(|run| run.end.seconds).reduce(|a, b| a + b);
    let peak = seeds.iter().flat_map(|seed| &seed.runs).filter_map(|run| run.end.peak_mb).reduce(f64::max);
    [
        of_plans(|run| run.best.cost),
        of_plans(|run| run.best.steps().map(Cost::from)),
        of_plans(|run| run.best.weight.map(Cost::from)),
        means::amount(nodes),
        means::times(seeds.iter().filter_map(seconds)),
        peak.map_or(NOTHING.to_owned(), means::memory),
    ]
}

fn status(run: &Run, is_refuted: bool) -> String {
    match (run.status(), run.end.stopped.as_str()) {
        (status, _) if is_refuted => format!("{status}: REFUTED"),
        (status @ ("solved" | "unknown"), stopped) if stopped != "finished" => {
            format!("{status} ({stopped})")
        }
        (status, _) => status.to_owned(),
    }
}

/// The status that all seeds share, or else how many have each.
fn tally(statuses: impl Iterator<Item = String>) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    statuses.for_each(|status| *counts.entry(status).or_default() += 1);
    let is_shared = counts.len() == 1;
    let words =
        counts.into_iter().map(|(status, runs)| if is_shared { status } else { format!("{runs} {status}") });
    harmless(&words.collect::<Vec<_>>().join(", ")).into_owned()
}

impl Comparison {
    /// A row for each configuration on each level.
    pub(super) fn table_of_runs(&self) -> Table {
        let names = self.grid.short_names();
        let refuted: BTreeSet<_> = self.contradictions().into_iter().map(|(cell, _)| cell).collect();
        let has_members = self.runs.values().any(Run::names_a_member);
        let all = Vec::from_iter(&self.runs);
        let groups = all.chunk_by(|(a, _), (b, _)| (a.level, a.configuration) == (b.level, b.configuration));
        let rows = groups.clone().map(|group| {
            let (cell, runs) = (group[0].0, || group.iter().map(|&(_, run)| run));
            let seeds: Vec<_> = runs().map(|run| Seed { runs: vec![run], comparable: vec![run] }).collect();
            let mut figures = figures(&seeds);
            let seconds: Vec<_> = runs().filter_map(|run| run.second_in(&run.end.objective)).collect();
            if !seconds.is_empty() {
                figures[0] = format!("{}/{}", figures[0], means::amount(seconds.into_iter()));
            }
            let mut cells = vec![
                names[cell.level].clone(),
                harmless(&self.grid.configurations[cell.configuration].name).into_owned(),
                tally(group.iter().map(|(cell, run)| status(run, refuted.contains(cell)))),
            ];
            cells.extend(figures);
            if has_members {
                cells.push(remarks::cell(runs().filter_map(|run| run.best.found_by.as_ref())));
                cells.push(remarks::cell(runs().filter_map(|run| run.end.proved_by.as_ref())));
            }
            let is_alarming =
                group.iter().any(|(cell, run)| refuted.contains(cell) || run.failure().is_some());
            Row { cells, is_alarming }
        });
        let mut header = [["level", "configuration", "status"].as_slice(), &FIGURES].concat();
        let figures = 3..header.len();
        if has_members {
            header.extend(["found by", "proved by"]);
        }
        let table = Table { header, figures, rows: rows.collect() };
        self.with_remarks(table, groups.map(|group| group.iter().map(|&(_, run)| run).collect()))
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

    /// The levels on which every configuration that solved any has a plan with each seed. Only there do costs compare.
    fn common_levels(&self) -> BTreeSet<usize> {
        let solvers: BTreeSet<_> =
            self.runs.iter().filter(|(_, run)| run.has_plan()).map(|(cell, _)| cell.configuration).collect();
        let wanted: usize = solvers.iter().map(|&index| self.grid.configurations[index].repeats).sum();
        (0..self.grid.levels.len())
            .filter(|&level| self.runs_on(level).filter(|(_, run)| run.has_plan()).count() == wanted.max(1))
            .collect()
    }

    pub(super) fn summary(&self) -> Table {
        let (common, refuted) = (self.common_levels(), self.contradictions());
        let rows = self.grid.configurations.iter().enumerate().map(|(index, configuration)| {
            let runs = self.runs_of(index).map(|(_, run)| run);
            let tallies = [
                runs.clone().count(),
                runs.clone().filter(|run| run.has_plan()).count(),
                runs.clone().filter(|run| run.is_proved()).count(),
                runs.filter(|run| run.failure().is_some()).count(),
            ];
            let mut seeds = vec![Seed::default(); configuration.repeats];
            // A level that lacks some seeds would make their sums look smaller.
            let has_all_seeds =
                |&level: &usize| self.repeats_of(level, index).count() == configuration.repeats;
            for level in (0..self.grid.levels.len()).filter(has_all_seeds) {
                for (cell, run) in self.repeats_of(level, index) {
                    seeds[cell.repeat].runs.push(run);
                    seeds[cell.repeat].comparable.extend(common.contains(&level).then_some(run));
                }
            }
            let mut cells = vec![harmless(&configuration.name).into_owned()];
            cells.extend(tallies.map(|tally| count(tally as u64)));
            cells.extend(figures(&seeds));
            Row { cells, is_alarming: refuted.iter().any(|(cell, _)| cell.configuration == index) }
        });
        let header = [["configuration", "runs", "solved", "proved", "failed"].as_slice(), &FIGURES].concat();
        let groups = (0..self.grid.configurations.len())
            .map(|index| self.runs_of(index).map(|(_, run)| run).collect());
        self.with_remarks(Table { figures: 1..header.len(), header, rows: rows.collect() }, groups)
    }

    /// How to read the summary.
    pub(super) fn caption(&self) -> String {
        let levels = counted(self.common_levels().len() as u64, "level", "levels");
        let mut caption = format!("Cost, steps and weight are summed over the {levels} solved in common, ");
        caption += if self.grid.most_repeats() > 1 {
            "nodes expanded and time over all levels. Each is a mean over the seeds, ± its 95% confidence interval."
        } else {
            "nodes expanded and time over all runs."
        };
        caption += " Memory is the peak.";
        if self.successors_differ() {
            caption += " Nodes of different successors are different things: a step is less than a push.";
        }
        caption
    }

    /// `None` unless there are plans to measure, and rivals to rank or seeds to sum up.
    pub(super) fn table_of_ranks(&self, ranking: &Ranking) -> Option<Table> {
        let rows = ranking.standings.iter().map(|standing| Row {
            cells: vec![
                harmless(&self.grid.configurations[standing.configuration].name).into_owned(),
                ranking.rank(standing, Ranking::BY_COST).to_string(),
                means::with_margin(standing.score(Criterion::Gap).interval, means::percent),
                ranking.rank(standing, Ranking::BY_INTEGRAL).to_string(),
                means::with_margin(standing.score(Criterion::Integral).interval, means::time),
            ],
            is_alarming: standing.is_refuted,
        });
        let header = vec!["ranking", "by cost", "primal gap", "by integral", "primal integral"];
        let is_telling = ranking.levels > 0 && (ranking.standings.len() > 1 || self.grid.most_repeats() > 1);
        is_telling.then(|| Table { figures: 1..header.len(), header, rows: rows.collect() })
    }
}

impl Ranking {
    /// How to read its table.
    pub(super) fn caption(&self) -> String {
        let levels = counted(self.levels as u64, "level", "levels");
        format!(
            "Means over {levels}. The gap is (cost - best known) / cost, or 100% with no plan. The integral is the area under it, up to the time limit. A lead within the noise earns no better rank."
        )
    }
}

/// What the terminal shows at the end.
pub(crate) fn write(comparison: &Comparison, paint: Paint) -> String {
    let runs = Some(comparison.table_of_runs()).filter(|table| (1..=MOST_ROWS).contains(&table.rows.len()));
    let mut text = runs.map(|table| table.text(paint) + "\n").unwrap_or_default();
    text += &comparison.summary().text(paint);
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
