//! Dominance between the places of the player: all arrivals in a layout are expanded by one breadth-first search.
//!
//! Each arrival joins the search when that has come to its cost. A cell belongs to the arrival that gets there first,
//! so an arrival whose own cell is already taken is dominated. Closed arrivals take part only to keep their cells:
//! the moves from those have been made.

use std::collections::VecDeque;

use super::table::Arrival;
use crate::search::Cost;
use crate::sokoban::bitboard::{Bits, Terrain};

pub(super) struct MultiSourceBfs<'a, const N: usize> {
    pub(super) terrain: &'a Terrain<N>,
    pub(super) free: Bits<N>,
    /// The cells that a stone can be moved from.
    pub(super) stands: Bits<N>,
    pub(super) walk_cost: Cost,
}

impl<const N: usize> MultiSourceBfs<'_, N> {
    /// Calls `visit` with the stands that open arrivals reach first, and the cost. Then `arrivals`, all of
    /// one direction, are closed, and those found dominated are gone. Returns the cells that it came to.
    #[inline]
    pub(super) fn run(self, arrivals: &mut Vec<Arrival>, mut visit: impl FnMut(Bits<N>, Cost)) -> Bits<N> {
        let Self { terrain, free: mut unseen, stands, walk_cost } = self;
        // By cost, and closed before open: a cell that a closed arrival reaches as soon is no news.
        arrivals.sort_unstable();
        if walk_cost > 1 {
            return self.run_ring_by_ring(arrivals, &mut visit);
        }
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
                    let source = if walk_cost == 0 { terrain.flood(source, unseen) } else { source };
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
        close(arrivals);
        self.free - unseen
    }

    /// The same where a step costs more than 1. Arrivals are then out of step, so each keeps a ring of its own.
    #[inline(never)]
    fn run_ring_by_ring(self, arrivals: &mut Vec<Arrival>, visit: &mut dyn FnMut(Bits<N>, Cost)) -> Bits<N> {
        // Each ring with its cost, and whether it is open. They come in order, since every step costs the same.
        let mut rings = VecDeque::<((Cost, bool), Bits<N>)>::new();
        let (mut unseen, mut next, mut kept) = (self.free, 0, 0);
        while unseen.meets(self.stands) {
            let key = |arrival: &Arrival| (arrival.g(), arrival.is_open());
            let joining = arrivals.get(next).filter(|it| rings.front().is_none_or(|ring| key(it) < ring.0));
            let ((cost, is_open), ring) = if let Some(&arrival) = joining {
                next += 1;
                arrivals[kept] = arrival;
                kept += usize::from(unseen.contains(arrival.player()));
                (key(&arrival), Bits::one(arrival.player()))
            } else {
                let Some(ring) = rings.pop_front() else { break };
                ring
            };
            let ring = ring & unseen;
            unseen -= ring;
            if is_open && ring.meets(self.stands) {
                visit(ring & self.stands, cost);
            }
            if !ring.is_empty() {
                rings.push_back(((cost + self.walk_cost, is_open), self.terrain.beside(ring)));
            }
        }
        arrivals.drain(kept..next);
        close(arrivals);
        self.free - unseen
    }
}

#[inline]
fn close(arrivals: &mut [Arrival]) {
    for arrival in arrivals {
        *arrival = arrival.closed();
    }
}
