//! Charts as inline SVG. Their lettering takes the colour of the page.

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::report::figures::count;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and two more.
const COLOURS: [RGBColor; 9] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
    RGBColor(190, 180, 40),
    RGBColor(130, 100, 200),
    RGBColor(130, 130, 130),
];
pub(super) const WIDE: (u32, u32) = (1080, 250);
pub(super) const SMALL: (u32, u32) = (350, 200);

/// The colour of a configuration.
pub(super) fn colour(index: usize) -> RGBColor {
    let RGBColor(red, green, blue) = COLOURS[index % COLOURS.len()];
    // Each further round of the colours is paler.
    let pale = |part: u8| 255 - (f64::from(255 - part) * 0.55_f64.powi((index / COLOURS.len()) as i32)) as u8;
    RGBColor(pale(red), pale(green), pale(blue))
}

/// What an axis measures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    Logarithmic,
    /// Logarithmic too.
    Seconds,
}

impl Scale {
    fn place(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.max(0.5).log10(),
            Self::Seconds => value.max(1e-5).log10(),
        }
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
            Self::Logarithmic => shorten(power),
            Self::Seconds if whole < 0.0 => format!("{} ms", 10_f64.powi(whole as i32 + 3)),
            Self::Seconds => format!("{} s", shorten(power)),
        }
    }

    /// A range with room for all the places, from a round number where bars stand on it.
    fn range(self, places: impl Iterator<Item = f64> + Clone, from_zero: bool) -> std::ops::Range<f64> {
        let (low, high) =
            (places.clone().reduce(f64::min).unwrap_or(0.0), places.reduce(f64::max).unwrap_or(1.0));
        let margin = ((high - low) * 0.06).max(1.0);
        match self {
            Self::Linear if from_zero => 0.0..(high * 1.05).max(1.0),
            Self::Linear => (low - margin).max(0.0)..high + margin,
            _ => (low - 0.05).floor()..high.max(low.ceil()) + 0.1,
        }
    }
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct Axis<'a> {
    range: std::ops::Range<f64>,
    /// The most labels that have room.
    room: usize,
    label: &'a dyn Fn(&f64) -> String,
}

fn frame(
    size: (u32, u32),
    x: Axis<'_>,
    y: Axis<'_>,
    draw: impl FnOnce(&mut Chart<'_, '_>) -> Drawn,
) -> String {
    // No more marks than whole numbers, so that each mark has its label.
    let marks = |axis: &Axis<'_>| axis.room.min((axis.range.end - axis.range.start) as usize + 2);
    let (mut svg, x_marks, y_marks) = (String::new(), marks(&x), marks(&y));
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        let mut builder = ChartBuilder::on(&area);
        builder.margin(8).margin_right(22).x_label_area_size(24).y_label_area_size(58);
        let mut chart = builder.build_cartesian_2d(x.range, y.range)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh().max_light_lines(0).bold_line_style(BLACK.mix(0.12)).axis_style(BLACK.mix(0.4));
        mesh.x_labels(x_marks).x_label_formatter(x.label).y_labels(y_marks).y_label_formatter(y.label);
        mesh.label_style(("sans-serif", 15)).draw()?;
        draw(&mut chart)?;
        area.present()
    })();
    drawn.map_or_else(
        |_| "<p>This chart could not be drawn.</p>".to_owned(),
        |()| svg.replace("=\"#000000\"", "=\"currentColor\""),
    )
}

/// A group of bars for each name; in each group, a value or none for each configuration.
pub(super) fn bars(groups: &[(String, Vec<Option<f64>>)], scale: Scale) -> String {
    let places = groups.iter().flat_map(|group| group.1.iter().flatten()).map(|&value| scale.place(value));
    let (heights, slots) = (scale.range(places, true), groups.len().max(4));
    let name = |&x: &f64| {
        let group = groups.get(x.round() as usize).filter(|_| (x - x.round().abs()).abs() < 1e-6);
        group.map(|group| group.0.clone()).unwrap_or_default()
    };
    let x = Axis { range: -0.5..slots as f64 - 0.5, room: slots + 1, label: &name };
    let y = Axis { range: heights.clone(), room: 8, label: &|&place| scale.label(place) };
    frame(WIDE, x, y, |chart| {
        for (group, (_, values)) in groups.iter().enumerate() {
            let width = 0.8 / values.len() as f64;
            chart.draw_series(values.iter().enumerate().filter_map(|(index, &value)| {
                let (left, top) = (group as f64 - 0.4 + width * index as f64, scale.place(value?));
                Some(Rectangle::new(
                    [(left, top), (left + width * 0.9, heights.start)],
                    colour(index).filled(),
                ))
            }))?;
        }
        Ok(())
    })
}

/// A value that holds from each time, in seconds, to the next.
pub(super) struct Line {
    pub(super) configuration: usize,
    pub(super) is_dashed: bool,
    pub(super) points: Vec<(f64, f64)>,
}

pub(super) fn over_time(lines: &[Line], size: (u32, u32), from_zero: bool) -> String {
    let points = lines.iter().flat_map(|line| &line.points);
    let times = Scale::Seconds.range(points.clone().map(|point| Scale::Seconds.place(point.0)), false);
    let x = Axis { range: times, room: size.0 as usize / 55, label: &|&place| Scale::Seconds.label(place) };
    let values = Scale::Linear.range(points.map(|point| point.1), from_zero);
    let y = Axis { range: values, room: 7, label: &|&place| Scale::Linear.label(place) };
    frame(size, x, y, |chart| {
        for Line { configuration, is_dashed, points } in lines {
            let (points, colour): (Vec<_>, _) = (
                points.iter().map(|&(time, value)| (Scale::Seconds.place(time), value)).collect(),
                colour(*configuration),
            );
            let stairs = points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
            let end = points.last().copied();
            if *is_dashed {
                chart.draw_series(DashedLineSeries::new(stairs, 5, 4, colour.stroke_width(1)))?;
                chart.draw_series(end.map(|end| Circle::new(end, 3, colour.stroke_width(1))))?;
            } else {
                chart.draw_series(LineSeries::new(stairs, colour.stroke_width(2)))?;
                chart.draw_series(end.map(|end| Circle::new(end, 3, colour.filled())))?;
            }
        }
        Ok(())
    })
}
