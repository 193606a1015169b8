//! Features: small numbers that say how a position is doing. Lower is better in each.

mod buried;
mod chance;
mod clearance;
mod connectivity;
mod distance;
mod excess;
mod gap;
mod hotspots;
mod mobility;
mod nearness;
mod out_of_plan;
mod packed;
mod rooms;
mod unfilled;

pub(super) use gap::PUSHES_A_REGION;

use std::cell::OnceCell;

use super::direction_tables::DirectionTables;
use super::level_tables::LevelTables;
use super::plugins::FessPlugins;
use super::targets::Targets;
use crate::search::{Halt, PartCounter, Run};
use crate::sokoban::analysis::Hotspots;
use crate::sokoban::bitboard::Bits;
use crate::sokoban::feature_space::ExpandedState;
use crate::sokoban::model::MacroMove;
use crate::sokoban::packing::PackingOrder;

/// In the order in which they are measured, for `out-of-plan` needs `packed`, and `excess` needs `distance`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feature {
    Packed,
    Connectivity,
    OutOfPlan,
    Rooms,
    Hotspots,
    Clearance,
    Distance,
    Excess,
    Buried,
    Untouched,
    Hemmed,
    Unfilled,
    Gap,
    Nearness,
    Chance,
    /// The heuristics of the configuration.
    First,
    Second,
    Third,
    Fourth,
}

/// What features and advisors can look at.
pub(super) struct View<'a, const N: usize> {
    pub(super) state: &'a ExpandedState<N>,
    pub(super) tables: &'a mut DirectionTables<N>,
    pub(super) order: Option<&'a PackingOrder<N>>,
    /// A position of the other direction, to head for in place of the goals.
    pub(super) aim: Option<&'a mut Targets<N>>,
    /// The end that the search came from.
    pub(super) origin: Option<&'a mut Targets<N>>,
    /// The cells that it is to fill: the deepest layer first, and then each with one more layer.
    pub(super) layers: &'a [Bits<N>],
    pub(super) seed: u64,
    /// The placements of the order that the state has yet to make, once `packed` has counted them.
    pub(super) remaining: OnceCell<usize>,
    /// The walks from the stones of the state to the goals, once `clearance` has summed them.
    pub(super) clearance: OnceCell<usize>,
    pub(super) level: &'a LevelTables<N>,
    pub(super) feature_tables: &'a mut FeatureTables<N>,
    pub(super) plugins: Option<&'a mut FessPlugins>,
}

/// What the features of one thread write to.
pub(super) struct FeatureTables<const N: usize> {
    pub(super) hotspots: Hotspots<N>,
    /// The features that are heuristics too are counted under the heuristics' names.
    counts: [(Feature, PartCounter); 4],
}

impl<const N: usize> FeatureTables<N> {
    pub(super) fn new(run: &Run) -> Result<Self, Halt> {
        Ok(Self {
            hotspots: Hotspots::new(&run.puzzle(), &run.budget)?,
            counts: [
                (Feature::Packed, "packing-order"),
                (Feature::Connectivity, "connectivity"),
                (Feature::Hotspots, "hotspots"),
                (Feature::Distance, "frozen-hungarian"),
            ]
            .map(|(feature, name)| (feature, run.counters.heuristic(name))),
        })
    }

    /// Counts so many `calls` of each of the `features`. Without an order, `packed` is no `packing-order`.
    pub(super) fn count(&mut self, features: &[Feature], has_order: bool, calls: usize) {
        for (feature, count) in &mut self.counts {
            if features.contains(feature) && (has_order || *feature != Feature::Packed) {
                count.add(calls, 0);
            }
        }
    }
}

/// The value of each feature; 0 for those not in use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score([u16; Feature::Fourth as usize + 1]);

impl std::ops::Index<Feature> for Score {
    type Output = u16;

    fn index(&self, feature: Feature) -> &u16 {
        &self.0[feature as usize]
    }
}

impl Feature {
    /// Those that a configuration can name.
    pub(super) const ALL: [Self; 7] = [
        Self::Packed,
        Self::Connectivity,
        Self::OutOfPlan,
        Self::Rooms,
        Self::Hotspots,
        Self::Clearance,
        Self::Distance,
    ];
    pub(super) const HEURISTICS: [Self; 4] = [Self::First, Self::Second, Self::Third, Self::Fourth];
    pub(super) const NAMES: [&str; 7] =
        ["packed", "connectivity", "out-of-plan", "rooms", "hotspots", "clearance", "distance"];

    /// Its width in a rank. A rank has 64; a larger value counts as the largest that fits.
    pub(super) const fn bits(self) -> u32 {
        match self {
            Self::Packed | Self::Buried | Self::Untouched | Self::Hemmed | Self::Unfilled => 10,
            Self::Connectivity | Self::OutOfPlan | Self::Hotspots => 7,
            Self::Rooms | Self::Excess | Self::Chance => 6,
            Self::Clearance | Self::Nearness => 13,
            Self::Gap => 16,
            Self::Distance | Self::First | Self::Second | Self::Third | Self::Fourth => 14,
        }
    }
}

impl Score {
    /// Measures the position after a move, by sorted `features`; `None` if it turns out dead.
    #[inline]
    pub(super) fn after<const N: usize>(
        step: &MacroMove<N>,
        features: &[Feature],
        view: &mut View<'_, N>,
    ) -> Option<Self> {
        let mut score = Self::default();
        for &feature in features {
            let value = match feature {
                Feature::Packed => packed::measure(view, step),
                Feature::Connectivity => connectivity::measure(step),
                Feature::OutOfPlan => out_of_plan::measure(view, step, &score),
                Feature::Rooms => rooms::measure(view, step),
                Feature::Hotspots => hotspots::measure(view, step),
                Feature::Clearance => clearance::measure(view, step),
                Feature::Distance => distance::measure(view, step)?,
                Feature::Excess => excess::measure(view, step, &score),
                Feature::Buried => buried::measure(view, step),
                Feature::Untouched => mobility::untouched(view, step),
                Feature::Hemmed => mobility::hemmed(view, step),
                Feature::Unfilled => unfilled::measure(view, step),
                Feature::Gap => gap::measure(view, step)?,
                Feature::Nearness => nearness::measure(view, step),
                Feature::Chance => chance::measure(view, step),
                Feature::First | Feature::Second | Feature::Third | Feature::Fourth => {
                    view.plugins.as_mut()?.measure(feature as usize - Feature::First as usize, step)?
                }
            };
            score.0[feature as usize] = value.min((1 << feature.bits()) - 1) as u16;
        }
        Some(score)
    }

    /// The features as one number, the first in the highest bits.
    #[inline]
    pub(super) fn rank(&self, features: &[Feature]) -> u64 {
        features.iter().fold(0, |rank, &feature| rank << feature.bits() | u64::from(self[feature]))
    }
}
