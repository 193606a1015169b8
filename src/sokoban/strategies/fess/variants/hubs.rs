//! `hubs`: pull the stones loose, and then push towards that looser position in place of the goals.
//!
//! Where stones end packed tight, the last pushes are the hard ones, and a forward search cannot foresee them. Going
//! backward they come first. So a short backward search opens up the floor, and its best position is the *hub*.
//! Forward and backward tries then each aim at the other's best, until they meet.

use super::draws::{approach, opening};
use crate::sokoban::bitboard::SearchDirection::{Backward, Forward};
use crate::sokoban::strategies::fess::params::{Guidance, Root, SearchParams};

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    vec![
        opening(random).going(Backward, Root::End, Guidance::Targets),
        approach(random).going(Forward, Root::End, Guidance::Hub),
        approach(random).going(Backward, Root::End, Guidance::Hub),
        approach(random).going(Forward, Root::End, Guidance::Hub),
    ]
}
