//! `dive`: for a level that starts nearly solved, get far from the solved position before coming back to the start.
//!
//! There every estimate says that the end is near, and the plan must first undo most of what is in place. So a backward
//! search is rewarded for undoing it: it empties the goals that start empty, brings stones within the player's touch,
//! and takes them as far from the goals as it can. The idea is from the solvers Festival and soksolv.

use super::draws::approach;
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::features::Feature::{
    Buried, Chance, Distance, Hemmed, Nearness, Packed, Unfilled, Untouched,
};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

/// A dive has no other way to get past a long plateau than to persist. More patience makes fewer dives.
const PATIENCE: f64 = 20.0;
/// The stones in the focus, for the half of the dives that have one. Fewer go deeper, and miss more moves.
const FOCUS: u16 = 8;

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let descent: &[_] = if random.bool() {
        &[Buried, Untouched, Nearness, Chance]
    } else {
        &[Buried, Untouched, Hemmed, Nearness, Chance]
    };
    let ascent = [Untouched, if random.bool() { Packed } else { Unfilled }, Distance, Chance];
    let focus = Some(FOCUS).filter(|_| random.bool());
    let going_back = |features: &[_], dimensions| {
        let params = SearchParams { dimensions, focus, ..SearchParams::greedy(features) };
        params.watching(features.len() - 1).going(Backward, Root::End, Guidance::Targets)
    };
    let dive = SearchParams {
        ascent: Some(Box::new(going_back(&ascent, 2))),
        patience: PATIENCE,
        ..going_back(descent, 0)
    };
    // A dive that has stalled may still be met from the start.
    vec![dive, approach(random).going(Forward, Root::End, Guidance::Hub)]
}
