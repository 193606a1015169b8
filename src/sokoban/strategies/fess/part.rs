//! Chooses the part of the board whose stones a try may move.

use crate::sokoban::bitboard::{Bits, Terrain};

/// The cells nearest to some stone or target that is out of place, as many as hold `count` of the `stones`.
pub(super) fn choose<const N: usize>(
    terrain: &Terrain<N>,
    stones: Bits<N>,
    targets: Bits<N>,
    count: usize,
    random: &mut fastrand::Rng,
) -> Bits<N> {
    let out_of_place = Vec::from_iter((stones - targets) | (targets - stones));
    let Some(centre) = random.choice(out_of_place) else { return terrain.floor };
    let mut part = Bits::one(centre);
    while (part & stones).count() < count {
        let grown = part | terrain.beside(part) & terrain.floor;
        if grown == part {
            break;
        }
        part = grown;
    }
    part
}
