//! `dive`: for a level that starts nearly solved, get away from the solved position before coming back to the start.
//!
//! There every estimate says that the end is near, and the plan must first undo most of what is in place. So a backward
//! search is rewarded for undoing it: it empties the goals that start empty, brings stones within the player's touch,
//! and takes them as far from the goals as it can. The idea is from the solvers Festival and soksolv. Other rounds
//! undo it going forward, by a peeling order.

use super::draws::{approach, patience};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::advisors::Advisor::{Best, Connect, Explore, Novelty, Pack};
use crate::sokoban::strategies::fess::features::Feature::{
    Buried, Chance, Connectivity, Distance, Nearness, OutOfPlan, Packed, Untouched,
};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

/// A greedy dive has so many times the usual patience. It has no other way to get past a long plateau.
const GREEDY_PATIENCE: f64 = 3.0;

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    match random.u8(..4) {
        0 => to_a_hub(random),
        1 => there_and_back(random),
        _ => vec![peeling(random)],
    }
}

/// A short dive, and then both directions close in on each other.
fn to_a_hub(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let features = [[Buried, Untouched, Nearness, Chance], [Untouched, Connectivity, Nearness, Chance]];
    let dive = SearchParams::new(&features[random.usize(..features.len())], 2, &[Best, Novelty]).watching(3);
    let dive = SearchParams { patience: patience(random), ..dive };
    vec![
        dive.going(Backward, Root::End, Guidance::Targets),
        approach(random).going(Forward, Root::End, Guidance::Hub),
        approach(random).going(Backward, Root::Hub, Guidance::Hub),
        approach(random).going(Forward, Root::End, Guidance::Hub),
    ]
}

/// A greedy dive, and on from its best position to the start, with all stones still in touch.
fn there_and_back(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let patience = patience(random) * GREEDY_PATIENCE;
    let dive = SearchParams::greedy(&[Buried, Untouched, Nearness, Chance]);
    let ascent =
        SearchParams { dimensions: 2, ..SearchParams::greedy(&[Untouched, Packed, Distance, Chance]) };
    let going_back = |params: SearchParams, root| {
        SearchParams { patience, ..params }.watching(3).going(Backward, root, Guidance::Targets)
    };
    vec![going_back(dive, Root::End), going_back(ascent, Root::Hub)]
}

fn peeling(random: &mut fastrand::Rng) -> SearchParams {
    let params = if random.bool() {
        SearchParams::new(&[Packed, Connectivity, OutOfPlan, Chance], 2, &[Pack, Connect, Explore, Best])
    } else {
        SearchParams::greedy(&[Packed, Connectivity, Distance, Chance]).watching(2)
    };
    params.going(Forward, Root::End, Guidance::PeelingOrder)
}
