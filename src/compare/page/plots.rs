//! Bars and lines on axes.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::chart::{Drawing, LETTER_WIDTH, shortened};
use super::palette::{COLOURS, GREY};
use crate::compare::Interval;
use crate::report::figures::count;

pub(super) const WIDE: (u32, u32) = (1080, 280);
pub(super) const SMALL: (u32, u32) = (350, 200);
/// The room for the labels of the vertical axis, in pixels.
const LEFT: u32 = 58;
/// The room that a label of the horizontal axis needs, in pixels.
const LABEL_WIDTH: usize = 55;
/// A lone level's bars are no wider than those of so many.
const FEWEST_SLOTS: usize = 4;
/// How strongly a confidence band is coloured. Several must stay readable where they overlap.
const BAND_OPACITY: f64 = 0.15;

/// What an axis measures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    /// Linear too.
    Percent,
    Logarithmic,
    /// Logarithmic too.
    Seconds,
}

impl Scale {
    fn place(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Percent => value,
            Self::Logarithmic => value.max(0.5).log10(),
            Self::Seconds => value.max(1e-5).log10(),
        }
    }

    /// So many values of a logarithmic scale at even distances, from just before `first` to `last`.
    pub(super) fn spread(self, first: f64, last: f64, values: usize) -> Vec<f64> {
        // There is no count of nodes below 1.
        let floor = if self == Self::Logarithmic { 0.0 } else { f64::MIN };
        let (low, high) = ((self.place(first) - 0.05).floor().max(floor), self.place(last.max(first)));
        (0..values)
            .map(|index| 10_f64.powf(low + (high - low) * index as f64 / (values - 1) as f64))
            .collect()
    }

    /// Only whole places are lettered.
    fn label(self, place: f64) -> String {
        let shorten = |value: f64| {
            let unit = [(1e12, "T"), (1e9, "G"), (1e6, "M")].into_iter().find(|unit| value >= unit.0);
            unit.map_or_else(|| count(value as u64), |(size, unit)| format!("{}{unit}", value / size))
        };
        let (whole, power) = (place.round(), 10_f64.powi(place.round() as i32));
        match self {
            _ if (place - whole).abs() > 1e-6 => String::new(),
            Self::Linear | Self::Logarithmic if whole < 0.0 => String::new(),
            Self::Linear => shorten(whole),
            Self::Percent => format!("{whole}%"),
            Self::Logarithmic => shorten(power),
            Self::Seconds if whole < 0.0 => format!("{} ms", 10_f64.powi(whole as i32 + 3)),
            Self::Seconds => format!("{} s", shorten(power)),
        }
    }

    /// A range with room for all the places, from a round number where bars stand on it.
    fn range(self, places: impl Iterator<Item = f64> + Clone, from_zero: bool) -> Range<f64> {
        let (low, high) =
            (places.clone().reduce(f64::min).unwrap_or(0.0), places.reduce(f64::max).unwrap_or(1.0));
        // Beside a huge cost, a margin of 1 would be lost in rounding.
        let margin = ((high - low) * 0.06).max(high * 1e-6).max(1.0);
        match self {
            Self::Linear | Self::Percent if from_zero => 0.0..(high * 1.05).max(1.0),
            Self::Linear | Self::Percent => (low - margin).max(0.0)..high + margin,
            // A bar needs some height, also where its value is a round number.
            _ if from_zero => (low - 0.05).floor()..high.max(low.ceil()) + 0.1,
            _ => (low + 1e-6).floor()..high.max(low.ceil()) + 0.1,
        }
    }
}

type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct Axis<'a> {
    range: Range<f64>,
    /// The most labels that have room.
    room: usize,
    label: &'a dyn Fn(&f64) -> String,
}

fn frame(
    size: (u32, u32),
    x: Axis<'_>,
    y: Axis<'_>,
    draw: impl FnOnce(&mut Plot<'_, '_>) -> Drawn,
) -> Drawing {
    // No more marks than whole numbers, so that each mark has its label.
    let marks = |axis: &Axis<'_>| axis.room.min((axis.range.end - axis.range.start + 2.0) as usize);
    let (mut svg, x_marks, y_marks) = (String::new(), marks(&x), marks(&y));
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        let mut builder = ChartBuilder::on(&area);
        builder.margin(8).margin_right(22).x_label_area_size(24).y_label_area_size(LEFT);
        let mut chart = builder.build_cartesian_2d(x.range, y.range)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh().max_light_lines(0).bold_line_style(BLACK.mix(0.12)).axis_style(BLACK.mix(0.4));
        mesh.x_labels(x_marks).x_label_formatter(x.label).y_labels(y_marks).y_label_formatter(y.label);
        mesh.label_style(("sans-serif", 15)).draw()?;
        draw(&mut chart)?;
        area.present()
    })();
    let inside = svg.split_once('>').and_then(|(_, rest)| rest.trim_end().strip_suffix("</svg>"));
    let elements = match (drawn, inside) {
        (Ok(()), Some(inside)) => inside.replace("=\"#000000\"", "=\"currentColor\""),
        _ => r#"<text x="8" y="20" fill="currentColor">This chart could not be drawn.</text>"#.to_owned(),
    };
    Drawing { width: size.0 as usize, height: size.1 as usize, elements }
}

/// A level, with a value or none for each configuration.
pub(super) struct Group {
    pub(super) name: String,
    pub(super) values: Vec<Option<Interval>>,
}

/// Rows of `per_row` groups of bars, all on one scale. A whisker shows a confidence interval.
pub(super) fn bars(groups: &[Group], per_row: usize, scale: Scale) -> Vec<Drawing> {
    let values = groups.iter().flat_map(|group| group.values.iter().flatten());
    let heights = scale.range(values.flat_map(|it| [it.mean, it.high()]).map(|it| scale.place(it)), true);
    let slots = per_row.max(FEWEST_SLOTS);
    let letters = (WIDE.0 - LEFT) as usize / slots / LETTER_WIDTH - 1;
    let row = |groups: &[Group]| {
        let name = |&x: &f64| {
            let group = groups.get(x.round() as usize).filter(|_| (x - x.round().abs()).abs() < 1e-6);
            group.map(|group| shortened(&group.name, letters)).unwrap_or_default()
        };
        let x = Axis { range: -0.5..slots as f64 - 0.5, room: slots + 1, label: &name };
        let y = Axis { range: heights.clone(), room: 8, label: &|&place| scale.label(place) };
        frame(WIDE, x, y, |plot| {
            for (slot, group) in groups.iter().enumerate() {
                let width = 0.8 / group.values.len() as f64;
                for (index, (value, colour)) in group.values.iter().zip(COLOURS).enumerate() {
                    let Some(value) = value else { continue };
                    let left = slot as f64 - 0.4 + width * index as f64;
                    let corners = [(left, scale.place(value.mean)), (left + width * 0.9, heights.start)];
                    plot.draw_series([Rectangle::new(corners, colour.filled())])?;
                    let ends = [value.low(), value.high()].map(|end| (left + width * 0.45, scale.place(end)));
                    plot.draw_series((value.margin > 0.0).then(|| PathElement::new(ends, BLACK)))?;
                }
            }
            Ok(())
        })
    };
    groups.chunks(per_row).map(row).collect()
}

#[derive(Clone, Copy)]
pub(super) enum Stroke {
    /// With a band for its confidence interval.
    Solid(RGBColor),
    Dashed(RGBColor),
    /// Thin and grey, as a background.
    Faint,
}

/// A value that holds from each place to the next.
pub(super) struct Line {
    pub(super) stroke: Stroke,
    pub(super) points: Vec<(f64, Interval)>,
}

impl Line {
    /// The corners of the stairs that one end of its intervals makes, or their mean.
    fn stairs(&self, along: Scale, value: fn(Interval) -> f64) -> Vec<(f64, f64)> {
        let mut corners: Vec<(f64, f64)> = Vec::new();
        for (index, &(place, interval)) in self.points.iter().enumerate() {
            let (x, y) = (along.place(place), value(interval));
            match corners.last() {
                Some(&(_, before)) if before.total_cmp(&y).is_ne() => corners.extend([(x, before), (x, y)]),
                Some(_) if index + 1 < self.points.len() => {}
                _ => corners.push((x, y)),
            }
        }
        corners
    }
}

/// The vertical axis goes from 0 to `top` if that is given, and else fits the values.
pub(super) fn lines(lines: &[Line], size: (u32, u32), along: Scale, up: Scale, top: Option<f64>) -> Drawing {
    let points = lines.iter().flat_map(|line| &line.points);
    let places = along.range(points.clone().map(|point| along.place(point.0)), false);
    let x = Axis { range: places, room: size.0 as usize / LABEL_WIDTH, label: &|&place| along.label(place) };
    let values = match top {
        Some(top) => up.range([top].into_iter(), true),
        None => up.range(points.map(|point| point.1.mean), false),
    };
    let y = Axis { range: values, room: 7, label: &|&place| up.label(place) };
    frame(size, x, y, |plot| {
        for line in lines {
            let stairs = line.stairs(along, |interval| interval.mean);
            let end = stairs.last().copied();
            match line.stroke {
                Stroke::Faint => _ = plot.draw_series(LineSeries::new(stairs, GREY.mix(0.7)))?,
                Stroke::Dashed(colour) => {
                    plot.draw_series(DashedLineSeries::new(stairs, 5, 4, colour.stroke_width(1)))?;
                    plot.draw_series(end.map(|end| Circle::new(end, 3, colour.stroke_width(1))))?;
                }
                Stroke::Solid(colour) => {
                    if line.points.iter().any(|point| point.1.margin > 0.0) {
                        let mut band = line.stairs(along, Interval::high);
                        band.extend(line.stairs(along, Interval::low).into_iter().rev());
                        for (_, value) in &mut band {
                            *value = value.min(top.unwrap_or(f64::MAX));
                        }
                        plot.draw_series([Polygon::new(band, colour.mix(BAND_OPACITY))])?;
                    }
                    plot.draw_series(LineSeries::new(stairs, colour.stroke_width(2)))?;
                    plot.draw_series(end.map(|end| Circle::new(end, 3, colour.filled())))?;
                }
            }
        }
        Ok(())
    })
}
