//! Means over the levels as a search goes on: the quality of its plans, and how many levels have one.

use std::collections::BTreeMap;

use super::chart::{Chart, Key, stem};
use super::palette::{COLOURS, GREY, Palette};
use super::plots::{self, Line, SMALL, Scale, Stroke, WIDE};
use crate::compare::primal::gap;
use crate::compare::run::Moment;
use crate::compare::{Comparison, Cost, Interval, Run};
use crate::report::figures::counted;

/// At how many places a curve is worked out. More make it finer, and the page larger.
const SAMPLES: usize = 180;
/// Configurations past this many get no chart of their own.
const MOST_PANELS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Curve {
    QualityOverTime,
    QualityOverExpansions,
    SolvedOverTime,
}

/// A rise of one run's value.
struct Step {
    at: f64,
    rise: f64,
}

/// A curve for each configuration, all at the same places.
pub(super) struct Curves {
    curve: Curve,
    places: Vec<f64>,
    /// By configuration, and then by place.
    values: Vec<Vec<Interval>>,
    levels: usize,
}

impl Curve {
    pub(super) const ALL: [Self; 3] =
        [Self::QualityOverTime, Self::QualityOverExpansions, Self::SolvedOverTime];

    fn title(self) -> &'static str {
        match self {
            Self::QualityOverTime => "Mean quality over time",
            Self::QualityOverExpansions => "Mean quality over expansions",
            Self::SolvedOverTime => "Levels solved over time",
        }
    }

    fn scale(self) -> Scale {
        if self == Self::QualityOverExpansions { Scale::Logarithmic } else { Scale::Seconds }
    }

    fn place(self, moment: &Moment, run: &Run) -> Option<f64> {
        if self != Self::QualityOverExpansions {
            return Some(moment.seconds);
        }
        // A plan of an earlier version has no count, and came no later than the end of its run.
        moment.expanded.or(run.end.expanded).map(|nodes| nodes.max(1) as f64)
    }

    /// `best` is the least known cost of the run's level.
    fn steps(self, run: &Run, best: Cost) -> Vec<Step> {
        let (mut steps, mut reached) = (Vec::new(), 0.0);
        for moment in run.history.iter().filter(|moment| moment.cost.is_some()) {
            let value = if self == Self::SolvedOverTime { 1.0 } else { 1.0 - gap(moment.cost, best) };
            if let Some(at) = self.place(moment, run).filter(|_| value > reached) {
                steps.push(Step { at, rise: value - reached });
                reached = value;
            }
        }
        steps
    }
}

impl Curves {
    /// Over the levels that the ranking is about. `None` if there are none.
    pub(super) fn of(comparison: &Comparison, curve: Curve) -> Option<Self> {
        let complete = (0..comparison.grid.levels.len()).filter(|&level| comparison.is_complete(level));
        let mut steps = BTreeMap::<_, Vec<Step>>::new();
        let (mut levels, mut end) = (0, 0.0_f64);
        for scores in complete.map(|level| comparison.primal_on(level)).filter(|scores| !scores.is_empty()) {
            levels += 1;
            for (cell, primal) in scores {
                let run = &comparison.runs[&cell];
                steps
                    .entry((cell.configuration, cell.repeat))
                    .or_default()
                    .extend(curve.steps(run, primal.best));
                end = end.max(run.history.last().and_then(|last| curve.place(last, run)).unwrap_or(0.0));
            }
        }
        let first = steps.values().flatten().map(|step| step.at).reduce(f64::min)?;
        let places = curve.scale().spread(first, end, SAMPLES);
        let unit = if curve == Curve::SolvedOverTime { 1.0 } else { 100.0 / levels as f64 };
        let of_seed = |steps: &Vec<Step>| {
            let mut values = vec![0.0; SAMPLES];
            for step in steps {
                values[places.partition_point(|&place| place < step.at).min(SAMPLES - 1)] += step.rise * unit;
            }
            (1..SAMPLES).for_each(|index| values[index] += values[index - 1]);
            values
        };
        let of_configuration = |index| {
            let seeds: Vec<_> =
                steps.range((index, 0)..(index + 1, 0)).map(|(_, steps)| of_seed(steps)).collect();
            let at =
                |place: usize| Interval::of(&seeds.iter().map(|values| values[place]).collect::<Vec<_>>());
            (0..SAMPLES).map(at).collect()
        };
        let values = (0..comparison.grid.configurations.len()).map(of_configuration).collect();
        Some(Self { curve, places, values, levels })
    }

    fn line(&self, configuration: usize, stroke: Stroke) -> Line {
        let points = self.places.iter().copied().zip(self.values[configuration].iter().copied());
        Line { stroke, points: points.collect() }
    }

    fn plot(&self, lines: &[Line], size: (u32, u32)) -> super::chart::Drawing {
        let (scale, top) = match self.curve {
            Curve::SolvedOverTime => (Scale::Linear, self.levels as f64),
            _ => (Scale::Percent, 100.0),
        };
        plots::lines(lines, size, self.curve.scale(), scale, Some(top))
    }

    /// All configurations together.
    pub(super) fn overview(&self, comparison: &Comparison, palette: &Palette) -> Chart {
        // The best is drawn last, and so on top.
        let rest = palette.uncoloured().iter().map(|&index| self.line(index, Stroke::Faint));
        let coloured =
            palette.coloured().rev().map(|(index, colour)| self.line(index, Stroke::Solid(colour)));
        let mut detail = format!("of {}", counted(self.levels as u64, "level", "levels"));
        if comparison.grid.most_repeats() > 1 {
            detail += ", with the 95% confidence interval over the seeds";
        }
        let mut legend = palette.legend(&comparison.grid);
        legend.extend(palette.key_of_the_rest());
        Chart {
            stem: stem(self.curve.title()),
            title: self.curve.title().to_owned(),
            detail,
            drawing: self.plot(&rest.chain(coloured).collect::<Vec<_>>(), WIDE),
            legend,
        }
    }

    /// Each configuration alone beside the first, where there are too many to tell apart in the overview.
    pub(super) fn panels(&self, comparison: &Comparison, palette: &Palette) -> Vec<Chart> {
        if palette.uncoloured().is_empty() {
            return Vec::new();
        }
        let name = |index: usize| comparison.grid.configurations[index].name.clone();
        let first = palette.order[0];
        let panel = |(place, &index): (usize, &usize)| {
            let lines = [self.line(first, Stroke::Faint), self.line(index, Stroke::Solid(COLOURS[0]))];
            Chart {
                stem: format!("{}-{:02}-{}", stem(self.curve.title()), place + 1, stem(&name(index))),
                title: name(index),
                detail: self.curve.title().to_lowercase(),
                drawing: self.plot(&lines, SMALL),
                legend: vec![
                    Key { colour: COLOURS[0], label: name(index) },
                    Key { colour: GREY, label: name(first) },
                ],
            }
        };
        palette.order.iter().enumerate().take(MOST_PANELS).map(panel).collect()
    }
}
