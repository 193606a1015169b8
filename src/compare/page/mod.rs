//! One page that needs nothing else: the tables, and charts of them.
//!
//! `curves` and `levels` choose what a `chart` shows, in the colours of the `palette`. `plots` and `heat_map` draw it.

mod chart;
mod conditions;
mod curves;
mod heat_map;
mod levels;
mod palette;
mod plots;

use std::fmt::Write;

use super::ranking::Ranking;
use super::table::Table;
use super::tables::{MOST_ROWS, PARTS_CAPTION};
use super::{Comparison, Shard};
use crate::report::figures::counted;
use chart::{Chart, text};
use curves::{Curve, Curves};
use levels::Charted;
use palette::Palette;

/// Levels past this many are in the tables and the means only.
const MOST_CHARTED: usize = 120;
/// More small charts than this are folded away, so that the page can be skimmed.
const MOST_UNFOLDED: usize = 30;

/// One curve: all configurations together, and each alone if there are many.
struct CurveCharts {
    overview: Chart,
    panels: Vec<Chart>,
}

/// Every chart of a comparison.
struct Charts {
    palette: Palette,
    curves: Vec<CurveCharts>,
    by_level: Vec<Chart>,
    has_bars: bool,
    cost_and_bound: Vec<Chart>,
    /// Whether there are more levels than [`MOST_CHARTED`].
    is_cut: bool,
}

fn folded(summary: &str, html: &str) -> String {
    format!("<details><summary>{summary}</summary>\n{html}</details>\n")
}

fn multiples(charts: &[Chart]) -> String {
    format!("<div class=multiples>\n{}</div>\n", charts.iter().map(Chart::bare_figure).collect::<String>())
}

/// A table that is folded if it is long.
fn long_table(rows: &Table) -> String {
    match rows.rows.len() {
        ..=MOST_ROWS => table(rows),
        length => folded(&counted(length as u64, "row", "rows"), &table(rows)),
    }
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

impl Charts {
    fn of(comparison: &Comparison, ranking: &Ranking) -> Self {
        let palette = Palette::new(&comparison.grid, ranking);
        let names = comparison.grid.short_names().into_iter().enumerate();
        let mut levels: Vec<_> = names.map(|(level, name)| Charted { level, name }).collect();
        levels.retain(|charted| comparison.runs_on(charted.level).next().is_some());
        let is_cut = levels.len() > MOST_CHARTED;
        levels.truncate(MOST_CHARTED);
        let curves = Curve::ALL.into_iter().filter_map(|curve| Curves::of(comparison, curve));
        let curves = curves.map(|curves| CurveCharts {
            overview: curves.overview(comparison, &palette),
            panels: curves.panels(comparison, &palette),
        });
        Self {
            curves: curves.collect(),
            by_level: comparison.charts_by_level(&palette, &levels),
            has_bars: levels::has_bars(&palette, &levels),
            cost_and_bound: levels.iter().filter_map(|it| comparison.cost_and_bound(&palette, it)).collect(),
            is_cut,
            palette,
        }
    }

    fn curves(&self) -> String {
        if self.curves.is_empty() {
            return String::new();
        }
        let mut html =
            "<h2>As the search goes on</h2>\n<p class=note>The quality of a plan is the best known cost \
            divided by its own, and 0 with no plan. The levels are those of the ranking.</p>\n"
                .to_owned();
        for CurveCharts { overview, panels } in &self.curves {
            html += &overview.figure();
            if !panels.is_empty() {
                html += &folded("Each configuration alone, with the best in grey", &multiples(panels));
            }
        }
        html
    }

    fn by_level(&self, has_repeats: bool) -> String {
        let Some((first, others)) = self.by_level.split_first() else { return String::new() };
        let mark = if self.has_bars { "bar" } else { "square" };
        let mut note = format!("A run without a plan has no {mark} for cost, steps or weight.");
        if has_repeats {
            _ = write!(note, " Each {mark} is a mean over the seeds");
            note += if self.has_bars { ", and its whisker the 95% confidence interval." } else { "." };
        }
        if self.is_cut {
            _ = write!(note, " Only the first {MOST_CHARTED} levels are charted.");
        }
        let figure = |chart: &Chart| {
            if self.has_bars { chart.figure() } else { folded(&chart.title, &chart.figure()) }
        };
        let others: String = others.iter().map(figure).collect();
        format!("<h2>Level by level</h2>\n<p class=note>{note}</p>\n{}{others}", first.figure())
    }

    fn cost_and_bound(&self, has_repeats: bool) -> String {
        let Some(first) = self.cost_and_bound.first() else { return String::new() };
        let mut note = "A solid line is the cost of the best plan, and a dashed one the proved lower bound. \
            They meet at a proof."
            .to_owned();
        if has_repeats {
            note += " The runs are those of the first seed.";
        }
        if !self.palette.uncoloured().is_empty() {
            _ = write!(note, " Only the best {} configurations are drawn.", palette::COLOURS.len());
        }
        let charts = format!(
            "<section>{}{}</section>\n",
            chart::legend(&first.legend),
            multiples(&self.cost_and_bound)
        );
        let charts = match self.cost_and_bound.len() {
            ..=MOST_UNFOLDED => charts,
            levels => folded(&counted(levels as u64, "level", "levels"), &charts),
        };
        format!("<h2>Cost and bound over time</h2>\n<p class=note>{note}</p>\n{charts}")
    }
}

impl Comparison {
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

    fn ranks(&self, ranking: &Ranking) -> String {
        let mut html = String::new();
        if let Some(verdict) = self.verdict(ranking) {
            _ = writeln!(html, "<h2>Ranking</h2>\n<p>{}</p>", text(&verdict));
        }
        if let Some(ranks) = self.table_of_ranks(ranking) {
            _ = writeln!(html, "{}<p class=note>{}</p>", table(&ranks), ranking.caption());
        }
        html
    }

    fn parts(&self) -> String {
        let section =
            |parts| format!("<h2>Parts</h2>\n{}<p class=note>{PARTS_CAPTION}</p>\n", long_table(&parts));
        let notes = self.table_of_notes().map(|notes| format!("<h2>Notes</h2>\n{}", long_table(&notes)));
        self.table_of_parts().map(section).into_iter().chain(notes).collect()
    }
}

/// Each chart of the page as an SVG file: its name, and its text.
pub(crate) fn chart_files(comparison: &Comparison) -> Vec<(String, String)> {
    let charts = Charts::of(comparison, &comparison.ranking());
    let curves = charts.curves.iter().flat_map(|curve| [&curve.overview].into_iter().chain(&curve.panels));
    let all = curves.chain(&charts.by_level).chain(&charts.cost_and_bound);
    all.map(|chart| (chart.file_name(), chart.file())).collect()
}

pub(crate) fn write(comparison: &Comparison) -> String {
    let Comparison { grid, runs } = comparison;
    let ranking = comparison.ranking();
    let (charts, has_repeats) = (Charts::of(comparison, &ranking), grid.most_repeats() > 1);
    let mut conditions = String::new();
    for (name, value) in conditions::of(grid) {
        _ = write!(conditions, "<div><dt>{name}<dd>{}</div>", text(&value));
    }
    let mut failures = String::new();
    for (cell, message) in runs.iter().filter_map(|(&cell, run)| Some((cell, run.failure()?))) {
        _ = writeln!(failures, "<p class=alarm>{}: {}</p>", text(&grid.describe(cell)), text(message));
    }
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        configurations = counted(grid.configurations.len() as u64, "configuration", "configurations"),
        levels = counted(grid.levels.len() as u64, "level", "levels"),
        conditions = conditions,
        alarms = comparison.alarms(),
        summary = table(&comparison.summary()),
        caption = comparison.caption(),
        ranks = comparison.ranks(&ranking),
        curves = charts.curves(),
        by_level = charts.by_level(has_repeats),
        cost_and_bound = charts.cost_and_bound(has_repeats),
        parts = comparison.parts(),
        runs = long_table(&comparison.table_of_runs()),
        failures = failures,
    )
}
