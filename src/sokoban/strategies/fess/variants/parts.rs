//! `parts`: a relay that works on one part of the level at a time, while the other stones stand still.
//!
//! Where a level has parts that hardly affect each other, a search of the whole tries every mix of their positions.
//! Taken one after another they cost the sum, and not the product.

use super::relay;
use crate::sokoban::strategies::fess::params::SearchParams;

/// How many stones a part has. Fewer are searched deeper, and more can make room for each other.
const STONES: std::ops::RangeInclusive<usize> = 6..=24;
/// A part needs less patience than the whole.
const PATIENCE: f64 = 0.4;
/// One part may be stuck while others are not, so more legs may fail than in a plain relay.
const SETBACKS: usize = 12;

pub(super) fn round(random: &mut fastrand::Rng) -> Vec<SearchParams> {
    relay::round_with(random, |leg, random| SearchParams {
        part: Some(random.usize(STONES)),
        patience: leg.patience * PATIENCE,
        setbacks: SETBACKS,
        ..leg
    })
}
