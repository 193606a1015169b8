//! The charts that show each level: its figures as bars or in a heat map, and its cost and bound over time.

use super::chart::{Chart, Drawing, stem};
use super::heat_map;
use super::palette::Palette;
use super::plots::{self, Group, Line, SMALL, Scale, Stroke};
use crate::compare::run::Moment;
use crate::compare::{Comparison, Cost, Interval, Run};

/// With more levels than this, a heat map takes the place of the bars.
const MOST_WITH_BARS: usize = 30;
/// More leave no room for their names.
const GROUPS_PER_ROW: usize = 10;
/// Bars are logarithmic if the highest is this many times the lowest. One depth-first plan would flatten all others.
const WIDEST_LINEAR: f64 = 50.0;

/// A level of the grid that is charted.
pub(super) struct Charted {
    pub(super) level: usize,
    pub(super) name: String,
}

struct Quantity {
    title: &'static str,
    scale: Scale,
    of: fn(&Run) -> Option<f64>,
}

const QUANTITIES: [Quantity; 6] = [
    Quantity { title: "Cost", scale: Scale::Linear, of: |run| run.best.cost.map(Cost::as_f64) },
    Quantity { title: "Steps", scale: Scale::Linear, of: |run| run.best.steps().map(|steps| steps as f64) },
    Quantity { title: "Weight pushed", scale: Scale::Linear, of: |run| run.best.weight.map(|it| it as f64) },
    Quantity {
        title: "Nodes expanded",
        scale: Scale::Linear,
        of: |run| run.end.expanded.map(|it| it as f64),
    },
    Quantity { title: "Time", scale: Scale::Seconds, of: |run| run.end.seconds },
    Quantity { title: "Peak memory in MB", scale: Scale::Linear, of: |run| run.end.peak_mb },
];

pub(super) fn has_bars(palette: &Palette, levels: &[Charted]) -> bool {
    palette.uncoloured().is_empty() && levels.len() <= MOST_WITH_BARS
}

impl Comparison {
    /// A chart for each quantity that is not 0 everywhere.
    pub(super) fn charts_by_level(&self, palette: &Palette, levels: &[Charted]) -> Vec<Chart> {
        QUANTITIES.iter().filter_map(|quantity| self.chart_of(quantity, palette, levels)).collect()
    }

    fn chart_of(&self, quantity: &Quantity, palette: &Palette, levels: &[Charted]) -> Option<Chart> {
        let group = |charted: &Charted| {
            let mean = |&configuration: &usize| {
                let runs = self.repeats_of(charted.level, configuration);
                let values: Vec<_> = runs.filter_map(|(_, run)| (quantity.of)(run)).collect();
                (!values.is_empty()).then(|| Interval::of(&values))
            };
            Group { name: charted.name.clone(), values: palette.order.iter().map(mean).collect() }
        };
        let groups: Vec<_> = levels.iter().map(group).collect();
        let means = groups.iter().flat_map(|group| group.values.iter().flatten()).map(|value| value.mean);
        let positive = means.filter(|&mean| mean > 0.0);
        let (low, high) = positive.clone().reduce(f64::min).zip(positive.reduce(f64::max))?;
        let (stem, title) = (stem(quantity.title), quantity.title.to_owned());
        if !has_bars(palette, levels) {
            let names: Vec<_> =
                palette.order.iter().map(|&index| &*self.grid.configurations[index].name).collect();
            let detail = "as a multiple of the least on each level".to_owned();
            let (drawing, legend) = (heat_map::draw(&names, &groups), heat_map::legend());
            return Some(Chart { stem, title, detail, drawing, legend });
        }
        let is_wide = quantity.scale == Scale::Linear && high > WIDEST_LINEAR * low;
        let scale = if is_wide { Scale::Logarithmic } else { quantity.scale };
        let per_row = groups.len().div_ceil(groups.len().div_ceil(GROUPS_PER_ROW));
        Some(Chart {
            stem,
            title,
            detail: if scale == Scale::Linear { "" } else { "logarithmic" }.to_owned(),
            drawing: Drawing::stacked(plots::bars(&groups, per_row, scale).into_iter()),
            legend: palette.legend(&self.grid),
        })
    }

    /// The configurations that have a colour, each with its first seed. `None` if none has a plan or a bound.
    pub(super) fn cost_and_bound(&self, palette: &Palette, charted: &Charted) -> Option<Chart> {
        let mut lines = Vec::new();
        for (configuration, colour) in palette.coloured().rev() {
            let Some((_, run)) = self.repeats_of(charted.level, configuration).next() else { continue };
            let line = |stroke, value: fn(&Moment) -> Option<Cost>| {
                let point =
                    |moment: &Moment| Some((moment.seconds, Interval::of(&[value(moment)?.as_f64()])));
                Line { stroke, points: run.history.iter().filter_map(point).collect() }
            };
            lines.push(line(Stroke::Solid(colour), |moment| moment.cost));
            lines.push(line(Stroke::Dashed(colour), |moment| moment.bound));
        }
        lines.retain(|line| !line.points.is_empty());
        (!lines.is_empty()).then(|| Chart {
            stem: format!("cost-and-bound-{:03}-{}", charted.level + 1, stem(&charted.name)),
            title: charted.name.clone(),
            detail: self.grid.levels[charted.level].title.clone().unwrap_or_default(),
            drawing: plots::lines(&lines, SMALL, Scale::Seconds, Scale::Linear, None),
            legend: palette.legend(&self.grid),
        })
    }
}
