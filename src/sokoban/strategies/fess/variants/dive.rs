//! `dive`: for a level that starts nearly solved, get away from the solved position before coming back to the start.
//!
//! There every estimate says that the end is near, and the plan must first undo most of what is in place. So a backward
//! search is rewarded for undoing it: it empties the goals that start empty, brings stones within the player's touch,
//! and takes them as far from the goals as it can. The idea is from the solver soksolv.

use super::draws::{approach, patience};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::advisors::Advisor::{Best, Novelty};
use crate::sokoban::strategies::fess::features::Feature::{
    Buried, Chance, Connectivity, Nearness, Untouched,
};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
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
