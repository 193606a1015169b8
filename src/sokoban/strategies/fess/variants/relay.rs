//! `relay`: each try starts afresh from the best position of the one before, and aims at that of the other direction.
//!
//! With many stones, a search that has come far spends most of its time on other ways to come as far. A relay never
//! looks back. Both ends are first opened up, and then they close in on each other, as in d-node retargeting
//! (Politowski and Pohl, 1984). Going forward, stones that are frozen on goals count as walls.

use super::draws::{approach, opening};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

/// The most legs of a round. Nearly always it ends sooner, when the hubs have stopped drawing nearer.
const LEGS: usize = 100;
/// So many legs in a row may fail to bring them nearer. More get past more setbacks, and waste more on a dead hub.
const SETBACKS: usize = 3;

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    round_with(random, |leg, _| SearchParams { setbacks: SETBACKS, ..leg })
}

/// A round whose legs are changed by `adapt`.
pub(super) fn round_with(
    random: &mut fastrand::Rng,
    adapt: impl Fn(SearchParams, &mut fastrand::Rng) -> SearchParams,
) -> Vec<SearchParams> {
    // The last round got stuck, and either of its hubs may be to blame. So one is made again, or both are.
    let mut tries = match random.u8(..4) {
        0 => vec![approach(random).going(Forward, Root::End, Guidance::Hub)],
        1 => vec![approach(random).going(Backward, Root::End, Guidance::Hub)],
        _ => [Backward, Forward].map(|way| opening(random).going(way, Root::End, Guidance::Targets)).into(),
    };
    let legs = [Forward, Backward].into_iter().cycle().take(LEGS);
    tries.extend(legs.map(|way| adapt(approach(random).going(way, Root::Hub, Guidance::Hub), random)));
    tries
}
