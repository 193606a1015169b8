//! A header, and a row for each run.

use super::{Comparison, Subject};
use crate::source::harmless;

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
fn as_text(text: &str) -> String {
    let text = harmless(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into_owned() }
}

fn figure(number: Option<impl ToString>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

const HEADER: [&str; 19] = [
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
];

pub(crate) fn write(comparison: &Comparison) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let rows = comparison.runs.iter().map(|(cell, run)| {
        let (Subject { file, level, title, .. }, best, end) =
            (&comparison.grid.levels[cell.level], &run.best, &run.end);
        [
            as_text(file),
            level.to_string(),
            as_text(title.as_deref().unwrap_or_default()),
            as_text(&comparison.grid.configurations[cell.configuration].name),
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
            as_text(&end.message.clone().unwrap_or_else(|| end.notes.join("; "))),
        ]
    });
    for row in [HEADER.map(str::to_owned)].into_iter().chain(rows) {
        writer.write_record(row).expect("rows of one length go into memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
