//! Tries whose parameters are drawn by chance.
//!
//! The time that one search takes has a heavy tail, and each mix of features is quick on other levels. So many short
//! tries that differ solve more than the best single one does in their time together.

use crate::search::Draws;
use crate::sokoban::strategies::fess::advisors::Advisor::{
    self, Best, Connect, Doorway, Explore, Fill, Novelty, Pack,
};
use crate::sokoban::strategies::fess::features::Feature::{
    Chance, Clearance, Connectivity, Distance, Gap, Hemmed, Nearness, OutOfPlan, Packed, Rooms, Unfilled,
};
use crate::sokoban::strategies::fess::params::{SearchParams, WidthParams};

/// Multiples of the configured patience. Short tries see more hubs, and long ones get past deeper traps.
const PATIENCES: [f64; 4] = [0.1, 0.2, 0.35, 0.7];
/// A leg of a relay has this part of such a patience, since the next leg can go on where it stops.
const LEG_PATIENCE: f64 = 0.7;
/// The stones in the focus of a leg. Fewer search deeper, and more can make room for each other.
const LEG_FOCUSES: [u16; 3] = [4, 8, 16];
const FOR_OPENING: &[Advisor] = &[Best, Connect, Explore, Novelty];
const FOR_PACKING: &[Advisor] = &[Pack, Connect, Explore, Best, Novelty];

pub(super) fn patience(random: &mut fastrand::Rng) -> f64 {
    PATIENCES[random.index(..PATIENCES.len())]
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
        _ => SearchParams::by_width(WidthParams::any(random)),
    };
    SearchParams { patience: patience(random), ..params }
}

/// One leg of a relay. It has a focus, since after the first few legs the hubs differ in only a few places.
pub(in crate::sokoban::strategies::fess) fn leg(random: &mut fastrand::Rng) -> SearchParams {
    let new = SearchParams::new;
    let params = match random.u8(..10) {
        0..4 => approach(random),
        4 => SearchParams::greedy(&[Gap, Chance]).watching(1),
        5 => new(&[Gap, Chance], 0, &[Best, Novelty]).watching(1),
        6 => new(&[Connectivity, Packed, Distance, Chance], 2, &[Best, Novelty]).watching(3),
        7 => new(&[Connectivity, Packed, Distance, Chance], 2, FOR_PACKING).watching(3),
        8 => SearchParams::greedy(&[Connectivity, Unfilled, Distance, Chance]).watching(3),
        _ => new(&[Connectivity, Unfilled, Distance, Chance], 2, &[Fill, Connect, Explore, Best, Novelty])
            .watching(3),
    };
    params
        .focused(LEG_FOCUSES[random.index(..LEG_FOCUSES.len())])
        .with_patience(patience(random) * LEG_PATIENCE)
}
