//! A header, and a row for each run.

use std::collections::BTreeMap;

use serde_json::json;

use super::ranking::Ranking;
use super::{Comparison, Run, Subject};
use crate::source::harmless;

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
fn as_text(text: &str) -> String {
    let text = harmless(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into_owned() }
}

fn figure(number: Option<impl ToString>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

/// Scripts may count on these places, so new columns go at the end.
const HEADER: [&str; 28] = [
    "file",
    "level",
    "title",
    "configuration",
    "objective",
    "status",
    "stopped",
    "cost",
    "lower_bound",
    "moves",
    "pushes",
    "steps",
    "weight",
    "expanded",
    "generated",
    "seconds",
    "peak_mb",
    "plan",
    "note",
    "primal_gap",
    "primal_integral",
    "rank_by_cost",
    "rank_by_integral",
    "found_by",
    "proved_by",
    "parts",
    "repeat",
    "seed",
];

pub(crate) fn write(comparison: &Comparison) -> String {
    let Comparison { grid, runs } = comparison;
    let scores: BTreeMap<_, _> =
        (0..grid.levels.len()).flat_map(|level| comparison.primal_on(level)).collect();
    let ranking = comparison.ranking();
    let ranks_of =
        |standing| [Ranking::BY_COST, Ranking::BY_INTEGRAL].map(|by| ranking.strict_rank(standing, by));
    let ranks: BTreeMap<_, _> = ranking.standings.iter().map(|it| (it.configuration, ranks_of(it))).collect();
    let rows = runs.iter().map(|(cell, run)| {
        let Subject { file, level, title, .. } = &grid.levels[cell.level];
        let Run { best, end, .. } = run;
        let parts = Some(&end.parts).filter(|parts| !parts.is_empty());
        let remarks = || [end.notes.as_slice(), &end.warnings].concat().join("; ");
        let primal = scores.get(cell);
        let ranks = ranks.get(&cell.configuration).filter(|_| ranking.levels > 0);
        [
            as_text(file),
            level.to_string(),
            as_text(title.as_deref().unwrap_or_default()),
            as_text(&grid.configurations[cell.configuration].name),
            as_text(&end.objective),
            as_text(run.status()),
            as_text(&end.stopped),
            figure(best.cost),
            figure(end.lower_bound),
            figure(best.moves),
            figure(best.pushes),
            figure(best.steps()),
            figure(best.weight),
            figure(end.expanded),
            figure(end.generated),
            figure(end.seconds),
            figure(end.peak_mb),
            as_text(best.text.as_deref().unwrap_or_default()),
            as_text(&end.message.clone().unwrap_or_else(remarks)),
            figure(primal.map(|primal| primal.gap)),
            figure(primal.map(|primal| format!("{:.6}", primal.integral))),
            figure(ranks.map(|[by_cost, _]| by_cost)),
            figure(ranks.map(|[_, by_integral]| by_integral)),
            as_text(best.found_by.as_deref().unwrap_or_default()),
            as_text(end.proved_by.as_deref().unwrap_or_default()),
            as_text(&parts.map(|parts| json!(parts).to_string()).unwrap_or_default()),
            (cell.repeat + 1).to_string(),
            figure(grid.seed(*cell)),
        ]
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [HEADER.map(str::to_owned)].into_iter().chain(rows) {
        writer.write_record(row).expect("rows of one length go into memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
