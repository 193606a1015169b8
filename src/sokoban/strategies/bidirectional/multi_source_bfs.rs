//! Dominance between the places of the player: all arrivals in a layout are expanded by one breadth-first search.
//!
//! Each arrival joins the search when that has come to its cost. A cell belongs to the arrival that gets there first,
//! so an arrival whose own cell is already taken is dominated. Closed arrivals take part only to keep their cells:
//! the moves from those have been made.

use super::table::Arrival;
use crate::search::Cost;
use crate::sokoban::bitboard::{Bits, Terrain};

pub(super) struct MultiSourceBfs<'a, const N: usize> {
    pub(super) terrain: &'a Terrain<N>,
    pub(super) free: Bits<N>,
    /// The cells that a stone can be moved from.
    pub(super) stands: Bits<N>,
    pub(super) is_walking_free: bool,
}

impl<const N: usize> MultiSourceBfs<'_, N> {
    /// Calls `visit` with the stands that open arrivals reach first, and the cost. Then `arrivals`, all of
    /// one direction, are closed, and those found dominated are gone. Returns the cells that it came to.
    #[inline]
    pub(super) fn run(self, arrivals: &mut Vec<Arrival>, mut visit: impl FnMut(Bits<N>, Cost)) -> Bits<N> {
        let Self { terrain, free: mut unseen, stands, is_walking_free } = self;
        // By cost, and closed before open: a cell that a closed arrival reaches as soon is no news.
        arrivals.sort_unstable();
        let last_open = arrivals.iter().rposition(|arrival| arrival.is_open()).unwrap_or(0);
        // The cells reached at exactly `cost`, from closed arrivals and from open ones.
        let (mut closed_ring, mut open_ring) = (Bits::EMPTY, Bits::EMPTY);
        let mut has_closed_ring = false;
        let mut cost = 0;
        // The arrivals before `next` have joined. Those of them that were not dominated now stand before `kept`.
        let (mut next, mut kept) = (0, 0);
        while unseen.meets(stands) && (next <= last_open || !open_ring.is_empty()) {
            if has_closed_ring {
                closed_ring = terrain.beside(closed_ring) & unseen;
                unseen -= closed_ring;
                has_closed_ring = !closed_ring.is_empty();
            }
            open_ring = terrain.beside(open_ring) & unseen;
            unseen -= open_ring;
            cost = match arrivals.get(next) {
                Some(arrival) if !has_closed_ring && open_ring.is_empty() => arrival.g(),
                _ => cost + 1,
            };
            while let Some(&arrival) = arrivals.get(next).filter(|arrival| arrival.g() == cost) {
                next += 1;
                if unseen.contains(arrival.player()) {
                    let source = Bits::one(arrival.player());
                    let source = if is_walking_free { terrain.flood(source, unseen) } else { source };
                    unseen -= source;
                    if arrival.is_open() {
                        open_ring |= source;
                    } else {
                        closed_ring |= source;
                        has_closed_ring = true;
                    }
                    arrivals[kept] = arrival;
                    kept += 1;
                }
            }
            if open_ring.meets(stands) {
                visit(open_ring & stands, cost);
            }
        }
        arrivals.drain(kept..next);
        for arrival in &mut *arrivals {
            *arrival = arrival.closed();
        }
        self.free - unseen
    }
}
