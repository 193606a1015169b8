//! How a [relay](crate::sokoban::strategies::fess::relay) gets its first two hubs.

use super::draws::{opening, packing};
use crate::search::Draws;
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::features::Feature::{Chance, Connectivity, Nearness, Untouched};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

/// A search that is to get far has these multiples of the usual patience.
const LONG_PATIENCES: [f64; 2] = [2.0, 5.0];
/// The stones in the focus of an opening. Fewer search deeper, and more can make room for each other.
const FOCUS: u16 = 8;

/// `relay`: each end gets an open floor. Or else the forward end packs what it can, which leaves the legs far less to do.
pub(super) fn loosening(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let opening = |random: &mut fastrand::Rng| {
        let params = opening(random);
        if random.bool() { params.focused(FOCUS) } else { params }
    };
    let forward = if random.u8(..3) == 0 {
        let guidance = if random.bool() { Guidance::PackingOrder } else { Guidance::HubInOrder };
        packing(random).focused(FOCUS).with_patience(LONG_PATIENCES[0]).going(Forward, Root::End, guidance)
    } else {
        opening(random).going(Forward, Root::End, Guidance::Targets)
    };
    vec![opening(random).going(Backward, Root::End, Guidance::Targets), forward]
}

/// `detour`: each end takes the stones as far from where they were as it can, with as many as it can in the player's touch.
///
/// On a level that starts nearly solved, the two ends are close by any estimate, and yet the plan must undo most of both.
pub(super) fn scattering(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let mut far = |search_direction| {
        let freedom = if random.bool() { Untouched } else { Connectivity };
        let params = SearchParams::greedy(&[freedom, Nearness, Chance]).watching(2);
        let (focus, patience) =
            (Some(random.u16(FOCUS / 2..=FOCUS)), LONG_PATIENCES[random.index(..LONG_PATIENCES.len())]);
        SearchParams { patience, focus, ..params }.going(search_direction, Root::End, Guidance::Targets)
    };
    vec![far(Backward), far(Forward)]
}
