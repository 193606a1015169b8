//! One page that needs nothing else: the tables, and charts of them.

use std::fmt::Write;

use quick_xml::escape::escape;

use super::charts::{self, Line, SMALL, Scale, WIDE};
use super::run::Moment;
use super::table::Table;
use super::tables::PARTS_CAPTION;
use super::{Comparison, Run, Shard};
use crate::report::figures::counted;
use crate::source::harmless;

/// Levels past this many are in the tables and the totals only.
const MOST_CHARTED: usize = 120;
const GROUPS_PER_CHART: usize = 10;
const LONGEST_LABEL: usize = 16;

type Measure = fn(&Run) -> Option<f64>;

const MEASURES: [(&str, Scale, Measure); 6] = [
    ("Cost", Scale::Linear, |run| run.best.cost.map(|cost| cost as f64)),
    ("Steps", Scale::Linear, |run| run.best.steps().map(|steps| steps as f64)),
    ("Weight pushed", Scale::Linear, |run| run.best.weight.map(|weight| weight as f64)),
    ("Nodes expanded", Scale::Linear, |run| run.end.expanded.map(|nodes| nodes as f64)),
    ("Time", Scale::Seconds, |run| run.end.seconds),
    ("Peak memory in MB", Scale::Linear, |run| run.end.peak_mb),
];

fn text(text: &str) -> String {
    escape(harmless(text)).into_owned()
}

fn table(Table { header, figures, rows }: &Table) -> String {
    let class = |column| if figures.contains(&column) { " class=figure" } else { "" };
    let mut html = "<div class=scroll tabindex=0><table><thead><tr>".to_owned();
    header.iter().enumerate().for_each(|(column, word)| _ = write!(html, "<th{}>{word}", class(column)));
    html += "<tbody>";
    for row in rows {
        html += if row.is_alarming { "\n<tr class=alarm>" } else { "\n<tr>" };
        row.cells
            .iter()
            .enumerate()
            .for_each(|(column, cell)| _ = write!(html, "<td{}>{}", class(column), text(cell)));
    }
    html + "</table></div>\n"
}

fn figure(caption: &str, svg: &str) -> String {
    format!("<figure><figcaption>{caption}</figcaption><div class=scroll>{svg}</div></figure>\n")
}

/// The end of a name, where it differs from its neighbours.
fn shortened(name: &str) -> String {
    name.char_indices()
        .rev()
        .nth(LONGEST_LABEL)
        .map_or(name.to_owned(), |(at, _)| format!("…{}", name[at..].chars().skip(2).collect::<String>()))
}

impl Comparison {
    fn legend(&self) -> String {
        let mut html = "<ul class=legend>".to_owned();
        for (index, configuration) in self.grid.configurations.iter().enumerate() {
            let plotters::style::RGBColor(red, green, blue) = charts::colour(index);
            _ = write!(
                html,
                "<li><i style=\"background:rgb({red},{green},{blue})\"></i>{}",
                text(&configuration.name)
            );
        }
        html + "</ul>\n"
    }

    fn alarms(&self) -> String {
        let mut html = String::new();
        for (_, sentence) in self.contradictions() {
            _ = writeln!(html, "<p class=banner role=alert><b>Contradiction:</b> {}</p>", text(&sentence));
        }
        if let missing @ 1.. = self.missing(Shard::WHOLE).len() {
            _ = writeln!(
                html,
                "<p class=banner><b>Incomplete:</b> {} missing.</p>",
                counted(missing as u64, "run is", "runs are")
            );
        }
        html
    }

    fn ranks(&self) -> String {
        let (ranking, mut html) = (self.ranking(), String::new());
        if let Some(verdict) = self.verdict(&ranking) {
            _ = writeln!(html, "<h2>Ranking</h2>\n<p>{}</p>", text(&verdict));
        }
        if let Some(ranks) = self.table_of_ranks(&ranking) {
            _ = writeln!(html, "{}<p class=note>{}</p>", table(&ranks), ranking.caption());
        }
        html
    }

    fn parts(&self) -> String {
        let section = |parts| format!("<h2>Parts</h2>\n{}<p class=note>{PARTS_CAPTION}</p>\n", table(&parts));
        let notes = self.table_of_notes().map(|notes| format!("<h2>Notes</h2>\n{}", table(&notes)));
        self.table_of_parts().map(section).into_iter().chain(notes).collect()
    }

    fn solved_over_time(&self) -> String {
        let end = self.runs.values().filter_map(|run| run.end.seconds).reduce(f64::max);
        let line = |configuration| {
            let mut times: Vec<f64> =
                self.runs_of(configuration).filter_map(|(_, run)| run.solved_at()).collect();
            times.sort_by(f64::total_cmp);
            let rising = times.iter().enumerate().map(|(index, &time)| (time, index as f64 + 1.0));
            let points = times
                .first()
                .map(|&time| (time, 0.0))
                .into_iter()
                .chain(rising)
                .chain(end.map(|end| (end, times.len() as f64)));
            Line { configuration, is_dashed: false, points: points.collect() }
        };
        let lines: Vec<Line> = (0..self.grid.configurations.len()).map(line).collect();
        figure("Levels with a plan, by the time given to each", &charts::over_time(&lines, WIDE, true))
    }

    fn bar_charts(&self, levels: &[(usize, String)]) -> String {
        let mut html = String::new();
        for (caption, scale, measure) in MEASURES {
            let group = |(level, name): &(usize, String)| {
                let mut values = vec![None; self.grid.configurations.len()];
                self.runs_on(*level).for_each(|(configuration, run)| values[configuration] = measure(run));
                (shortened(name), values)
            };
            let groups: Vec<_> = levels.iter().map(group).collect();
            let values = groups
                .iter()
                .flat_map(|group| group.1.iter().flatten().copied())
                .filter(|&value| value > 0.0);
            let Some((low, high)) = values.clone().reduce(f64::min).zip(values.reduce(f64::max)) else {
                continue;
            };
            // One depth-first plan would flatten all the other bars.
            let scale = if scale == Scale::Linear && high > 50.0 * low { Scale::Logarithmic } else { scale };
            let per_chart = groups.len().div_ceil(groups.len().div_ceil(GROUPS_PER_CHART));
            let svg: String = groups.chunks(per_chart).map(|groups| charts::bars(groups, scale)).collect();
            html += &figure(
                &format!(
                    "{caption}{}",
                    if scale == Scale::Linear { "" } else { " <small>logarithmic</small>" }
                ),
                &svg,
            );
        }
        html
    }

    fn cost_and_bound(&self, (level, name): &(usize, String)) -> String {
        let lines = self.runs_on(*level).flat_map(|(configuration, run)| {
            [false, true].map(|is_dashed| {
                let point =
                    |at: &Moment| Some((at.seconds, if is_dashed { at.bound } else { at.cost }? as f64));
                Line { configuration, is_dashed, points: run.history.iter().filter_map(point).collect() }
            })
        });
        let lines: Vec<Line> = lines.filter(|line| !line.points.is_empty()).collect();
        if lines.is_empty() {
            return String::new();
        }
        let title = self.grid.levels[*level].title.as_deref().unwrap_or_default();
        figure(
            &format!("{} <small>{}</small>", text(name), text(title)),
            &charts::over_time(&lines, SMALL, false),
        )
    }
}

pub(crate) fn write(comparison: &Comparison) -> String {
    let Comparison { grid, runs } = comparison;
    let has_runs = |(level, _): &(usize, String)| comparison.runs_on(*level).next().is_some();
    let mut levels: Vec<_> = grid.short_names().into_iter().enumerate().filter(has_runs).collect();
    let cut = if levels.len() > MOST_CHARTED {
        format!(" Only the first {MOST_CHARTED} levels are charted.")
    } else {
        String::new()
    };
    levels.truncate(MOST_CHARTED);
    let mut failures = String::new();
    for (cell, message) in runs.iter().filter_map(|(&cell, run)| Some((cell, run.failure()?))) {
        _ = writeln!(failures, "<p class=alarm>{}: {}</p>", text(&grid.describe(cell)), text(message));
    }
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        configurations = counted(grid.configurations.len() as u64, "configuration", "configurations"),
        levels = counted(grid.levels.len() as u64, "level", "levels"),
        alarms = comparison.alarms(),
        summary = table(&comparison.summary()),
        caption = comparison.caption(),
        ranks = comparison.ranks(),
        legend = comparison.legend(),
        solved = comparison.solved_over_time(),
        cut = cut,
        bars = comparison.bar_charts(&levels),
        closing = levels.iter().map(|level| comparison.cost_and_bound(level)).collect::<String>(),
        parts = comparison.parts(),
        runs = table(&comparison.table_of_runs()),
        failures = failures,
    )
}
