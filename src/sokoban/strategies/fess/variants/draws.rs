//! Tries whose parameters are drawn by chance.
//!
//! The time that one search takes has a heavy tail, and each mix of features is quick on other levels. So many short
//! tries that differ solve more than the best single one does in their time together.

use crate::sokoban::strategies::fess::advisors::Advisor::{
    self, Best, Connect, Doorway, Explore, Novelty, Pack,
};
use crate::sokoban::strategies::fess::features::Feature::{
    Chance, Clearance, Connectivity, Distance, Hemmed, Nearness, OutOfPlan, Packed, Rooms,
};
use crate::sokoban::strategies::fess::params::{SearchParams, WidthParams};

/// Multiples of the configured patience. Short tries see more hubs, and long ones get past deeper traps.
const PATIENCES: [f64; 4] = [0.1, 0.2, 0.35, 0.7];
const FOR_OPENING: &[Advisor] = &[Best, Connect, Explore, Novelty];
const FOR_PACKING: &[Advisor] = &[Pack, Connect, Explore, Best, Novelty];

pub(super) fn patience(random: &mut fastrand::Rng) -> f64 {
    PATIENCES[random.usize(..PATIENCES.len())]
}

/// A search for a position with one open floor, on which stones can be moved freely.
pub(super) fn opening(random: &mut fastrand::Rng) -> SearchParams {
    let new = SearchParams::new;
    let params = match random.u8(..7) {
        0 => new(&[Connectivity, Hemmed, Chance], 1, &[Best, Novelty]).watching(2),
        1 => new(&[Connectivity, Rooms, Hemmed, Nearness, Chance], 2, &[Best]).watching(4),
        2 => new(&[Connectivity, Clearance, Chance], 1, &[Best, Novelty]).watching(2),
        3 => new(&[Connectivity, Rooms, Hemmed, Chance], 2, FOR_OPENING).watching(3),
        4 => new(&[Connectivity, Hemmed, Clearance, Chance], 1, FOR_OPENING).watching(3),
        5 => SearchParams::greedy(&[Connectivity, Hemmed, Nearness, Chance]).watching(3),
        _ => new(&[Connectivity, Packed, Distance, Chance], 2, FOR_PACKING),
    };
    SearchParams { patience: patience(random), ..params }
}

/// A search that follows a packing order.
pub(super) fn packing(random: &mut fastrand::Rng) -> SearchParams {
    let (new, advisors) = (SearchParams::new, [Pack, Connect, Doorway, Explore, Novelty]);
    match random.u8(..4) {
        0 => new(&[Packed, Connectivity, OutOfPlan, Chance], 2, &[Pack, Connect, Explore, Best]),
        1 => new(&[Packed, Connectivity, Rooms, OutOfPlan, Chance], 3, &advisors),
        2 => new(&[Connectivity, Packed, Rooms, OutOfPlan, Chance], 3, &advisors),
        _ => SearchParams::greedy(&[Connectivity, Packed, Distance, Chance]).watching(2),
    }
}

/// A search that closes in on its targets: by feature space, greedily, or by width.
pub(super) fn approach(random: &mut fastrand::Rng) -> SearchParams {
    let new = SearchParams::new;
    let params = match random.u8(..9) {
        0 => new(&[Connectivity, Packed, Distance, Chance], 2, FOR_PACKING),
        1 => new(&[Connectivity, Packed, Distance, Chance], 2, &[Best, Novelty]).watching(3),
        2 => {
            let advisors = [Pack, Connect, Doorway, Explore, Best, Novelty];
            new(&[Connectivity, Rooms, Packed, Distance, Chance], 2, &advisors).watching(3)
        }
        3 | 4 => SearchParams::greedy(&[Connectivity, Distance, Chance]).watching(2),
        5 | 6 => SearchParams::greedy(&[Connectivity, Packed, Distance, Chance]).watching(2),
        _ => SearchParams::by_width(WidthParams {
            partitions_by_distance: random.u8(..3) == 0,
            is_oldest_first: random.bool(),
        }),
    };
    SearchParams { patience: patience(random), ..params }
}
