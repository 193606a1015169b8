//! `staged`: first untangle the stones, and only then pack them in order.
//!
//! A search that follows a packing order is rewarded for each stone that it packs. On some levels those first stones
//! shut the others in. So this one packs nothing until the floor is open, or else it packs towards a hub.

use super::draws::{opening, packing};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    let mut tries = vec![opening(random).going(Forward, Root::End, Guidance::Targets)];
    let mut guidance = Guidance::PackingOrder;
    if random.bool() {
        tries.push(opening(random).going(Backward, Root::End, Guidance::Targets));
        guidance = Guidance::HubInOrder;
    }
    tries.extend((0..random.u8(1..=2)).map(|_| packing(random).going(Forward, Root::Hub, guidance)));
    tries
}
