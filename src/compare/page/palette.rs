//! Which configurations get a colour. The eye tells only a few lines apart, so of many, only the best do.

use plotters::style::RGBColor;

use super::chart::Key;
use crate::compare::Grid;
use crate::compare::ranking::Ranking;
use crate::report::figures::counted;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and a violet in the place of their black.
pub(super) const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
    RGBColor(190, 180, 40),
    RGBColor(130, 100, 200),
];
pub(super) const GREY: RGBColor = RGBColor(165, 165, 165);

pub(super) struct Palette {
    /// Every configuration: in the order of the grid if all have a colour, and else from best to worst.
    pub(super) order: Vec<usize>,
}

impl Palette {
    pub(super) fn new(grid: &Grid, ranking: &Ranking) -> Self {
        if grid.configurations.len() <= COLOURS.len() || ranking.standings.is_empty() {
            return Self { order: (0..grid.configurations.len()).collect() };
        }
        Self { order: ranking.standings.iter().map(|standing| standing.configuration).collect() }
    }

    pub(super) fn coloured(&self) -> impl DoubleEndedIterator<Item = (usize, RGBColor)> {
        self.order.iter().copied().zip(COLOURS)
    }

    pub(super) fn uncoloured(&self) -> &[usize] {
        self.order.get(COLOURS.len()..).unwrap_or_default()
    }

    pub(super) fn legend(&self, grid: &Grid) -> Vec<Key> {
        let key =
            |(index, colour): (usize, _)| Key { colour, label: grid.configurations[index].name.clone() };
        self.coloured().map(key).collect()
    }

    /// The entry for the grey lines, if there are any.
    pub(super) fn key_of_the_rest(&self) -> Option<Key> {
        let rest = self.uncoloured().len() as u64;
        (rest > 0).then(|| Key { colour: GREY, label: counted(rest, "other", "others") })
    }
}
