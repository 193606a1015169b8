//! Dominance between the places of the player: all arrivals in a layout are expanded by one flood.
//!
//! Each arrival starts a wave at the time of its cost. A cell belongs to the wave that gets there first, so
//! an arrival whose own cell is taken is dominated. Only the waves of open arrivals give moves.

use super::table::Arrival;
use crate::search::Cost;
use crate::sokoban::bitboard::{Bits, Terrain};

pub(super) struct Waves<'a, const N: usize> {
    pub(super) terrain: &'a Terrain<N>,
    pub(super) free: Bits<N>,
    /// The cells that a stone can be moved from.
    pub(super) stands: Bits<N>,
    pub(super) is_walking_free: bool,
}

impl<const N: usize> Waves<'_, N> {
    /// Calls `visit` with the stands that open arrivals reach first, and the cost. Then `arrivals`, all of
    /// one search_direction, are closed, and those found dominated are gone.
    #[inline]
    pub(super) fn run(self, arrivals: &mut Vec<Arrival>, mut visit: impl FnMut(Bits<N>, Cost)) {
        let Self { terrain, free: mut unseen, stands, is_walking_free } = self;
        // By cost, and closed before open: what an old wave reaches as soon is no news.
        arrivals.sort_unstable();
        let last_open = arrivals.iter().rposition(|arrival| arrival.is_open()).unwrap_or(0);
        let (mut old, mut new, mut time, mut next, mut kept) = (Bits::EMPTY, Bits::EMPTY, 0, 0, 0);
        let mut has_old = false;
        while unseen.meets(stands) && (next <= last_open || !new.is_empty()) {
            if has_old {
                old = terrain.beside(old) & unseen;
                unseen -= old;
                has_old = !old.is_empty();
            }
            new = terrain.beside(new) & unseen;
            unseen -= new;
            time = match arrivals.get(next) {
                Some(arrival) if !has_old && new.is_empty() => arrival.g(),
                _ => time + 1,
            };
            while let Some(&arrival) = arrivals.get(next).filter(|arrival| arrival.g() == time) {
                next += 1;
                if unseen.contains(arrival.player()) {
                    let source = Bits::one(arrival.player());
                    let source = if is_walking_free { terrain.flood(source, unseen) } else { source };
                    unseen -= source;
                    *if arrival.is_open() { &mut new } else { &mut old } |= source;
                    has_old |= !arrival.is_open();
                    arrivals[kept] = arrival;
                    kept += 1;
                }
            }
            if new.meets(stands) {
                visit(new & stands, time);
            }
        }
        arrivals.drain(kept..next);
        for arrival in &mut *arrivals {
            *arrival = arrival.closed();
        }
    }
}
