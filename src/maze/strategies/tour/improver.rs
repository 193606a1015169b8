//! Iterated local search: Lin-Kernighan chains and Or-opt moves, between kicks that swap two stretches.
//!
//! A kick that leaves the tour as long as before is kept. On a grid most tours have many equals, and
//! drifting among them is what finds the next gain.

use crate::maze::prices;
use crate::search::Draws;
use std::collections::VecDeque;

use super::Stops;
use super::ring::Ring;
use super::stops::FAR;
use crate::search::effort;

/// The most exchanges in a chain.
const DEPTH: usize = 8;
/// How many choices are tried for a chain's first exchanges; one for the others.
const BREADTH: [usize; 2] = [3, 2];
/// The most stops that an Or-opt move takes.
const LONGEST_MOVED: usize = 3;
/// The most stops in each stretch of a kick. Longer kicks get further from a local optimum, and take longer to repair.
const LONGEST_KICKED: usize = 50;

pub(super) struct Improver {
    stops: Stops,
    ring: Ring,
    /// With the link from the end to the start.
    ring_length: i64,
    /// The stops whose links have changed since a move from them was last sought.
    unsettled: VecDeque<usize>,
    is_unsettled: Vec<bool>,
    /// The links that the current chain has made, which it must not cut.
    made: Vec<[usize; 2]>,
    random: fastrand::Rng,
}

impl Improver {
    pub(super) fn new(stops: Stops, seed: u64) -> Self {
        let count = stops.end() + 1;
        Self {
            ring_length: (0..count).map(|stop| stops.distance(stop, (stop + 1) % count)).sum(),
            stops,
            ring: Ring::new(count),
            unsettled: (0..count).collect(),
            is_unsettled: vec![true; count],
            made: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub(super) fn length(&self) -> i64 {
        self.ring_length + FAR
    }

    /// The cells of the dots, in the order of the tour.
    pub(super) fn cells(&self) -> impl Iterator<Item = usize> {
        let forward = self.ring.next(0, false) == self.stops.end();
        let order = std::iter::successors(Some(0), move |&stop| Some(self.ring.next(stop, forward)));
        order.skip(1).map_while(|stop| self.stops.cells.get(stop).copied())
    }

    pub(super) fn is_settled(&self) -> bool {
        self.unsettled.is_empty()
    }

    /// A small piece of work, after which the tour is no longer than before.
    pub(super) fn work(&mut self) {
        if self.is_settled() {
            let before = self.ring_length;
            self.kick();
            while !self.is_settled() {
                self.settle_one();
            }
            if self.ring_length > before {
                self.ring.rewind(0);
                self.ring_length = before;
            }
        } else {
            self.settle_one();
        }
        self.ring.commit();
    }

    fn unsettle(&mut self, stops: impl IntoIterator<Item = usize>) {
        for stop in stops {
            if !std::mem::replace(&mut self.is_unsettled[stop], true) {
                self.unsettled.push_back(stop);
            }
        }
    }

    fn settle_one(&mut self) {
        let Some(stop) = self.unsettled.pop_front() else { return };
        self.is_unsettled[stop] = false;
        for forward in [true, false] {
            let anchor = self.ring.next(stop, forward);
            self.made.clear();
            let gain = self.chain(anchor, stop, self.stops.distance(anchor, stop), 0);
            self.ring_length -= gain.or_else(|| self.move_stretch(stop, forward)).unwrap_or(0);
        }
    }

    /// With the link from `anchor` to `loose` cut and `credit` in hand, links `loose` elsewhere and cuts
    /// again. Returns the gain of the best ring on the way if it beats `to_beat`, and else changes nothing.
    fn chain(&mut self, anchor: usize, loose: usize, credit: i64, to_beat: i64) -> Option<i64> {
        effort::spend(prices::CHAIN_STEP);
        let (depth, backward) = (self.made.len(), self.ring.next(loose, true) == anchor);
        let mut choices = [(i64::MIN, 0, 0); BREADTH[0]];
        for (near, distance) in self.stops.candidates(loose).take_while(|&(_, far)| credit - far > to_beat) {
            let freed = self.ring.next(near, backward);
            if near != anchor && freed != loose && !self.made.contains(&[near.min(freed), near.max(freed)]) {
                let mut choice = (credit - distance + self.stops.distance(near, freed), near, freed);
                for better in &mut choices {
                    if choice.0 > better.0 {
                        std::mem::swap(better, &mut choice);
                    }
                }
            }
        }
        for &(credit, near, freed) in choices.iter().take(*BREADTH.get(depth).unwrap_or(&1)) {
            if credit <= to_beat {
                break;
            }
            let (changes, gain) = (self.ring.changes(), credit - self.stops.distance(freed, anchor));
            self.ring.exchange([anchor, loose], [freed, near]);
            self.made.truncate(depth);
            self.made.push([near.min(loose), near.max(loose)]);
            let deeper = (depth + 1 < DEPTH).then(|| self.chain(anchor, freed, credit, gain.max(to_beat)));
            if let Some(gain) = deeper.flatten().or((gain > to_beat).then_some(gain)) {
                self.unsettle([anchor, loose, near, freed]);
                return Some(gain);
            }
            self.ring.rewind(changes);
        }
        None
    }

    /// Or-opt: moves a few stops, from `first` on, to beside a neighbour of `first`. Returns the gain.
    fn move_stretch(&mut self, first: usize, forward: bool) -> Option<i64> {
        let (before, mut stretch) = (self.ring.next(first, !forward), [first; LONGEST_MOVED]);
        let distance = |a, b| self.stops.distance(a, b);
        effort::spend(prices::OR_OPT);
        for length in 1..=LONGEST_MOVED.min(self.stops.end().saturating_sub(3)) {
            let last = if length == 1 { first } else { self.ring.next(stretch[length - 2], forward) };
            stretch[length - 1] = last;
            let after = self.ring.next(last, forward);
            let saved = distance(before, first) + distance(last, after) - distance(before, after);
            let places = self.stops.candidates(first).take_while(|&(_, far)| far < saved);
            let best = places
                .flat_map(|(near, far)| [true, false].map(|side| (near, far, side)))
                .map(|(near, far, side)| (near, far, side, self.ring.next(near, side)))
                .filter(|(near, _, _, other)| !stretch.contains(near) && !stretch.contains(other))
                .map(|(near, far, side, other)| {
                    (saved - far - distance(last, other) + distance(near, other), near, other, side)
                })
                .max();
            if let Some((gain @ 1.., near, other, side)) = best {
                let gap = if side == forward { [near, other] } else { [other, near] };
                self.insert([before, first, last, after], gap, side == forward);
                return Some(gain);
            }
        }
        None
    }

    /// Moves the stretch from `first` to `last` into the gap, which points the same way round.
    fn insert(&mut self, [before, first, last, after]: [usize; 4], [left, right]: [usize; 2], as_is: bool) {
        self.ring.exchange([before, first], [left, right]);
        self.ring.exchange([before, left], [after, last]);
        if as_is {
            self.ring.exchange([left, last], [first, right]);
        }
        self.unsettle([before, first, last, after, left, right]);
    }

    /// Swaps two stretches that follow each other.
    fn kick(&mut self) {
        effort::spend(prices::KICK);
        let Some(longest @ 1..) = self.stops.end().checked_sub(2).map(|room| room / 2) else { return };
        let longest = self.random.index(1..=longest.min(LONGEST_KICKED));
        let before = self.random.index(..=self.stops.end());
        let last = self.ring.ahead(before, self.random.index(1..=longest));
        let left = self.ring.ahead(last, self.random.index(1..=longest));
        let [first, after, right] = [before, last, left].map(|stop| self.ring.next(stop, true));
        let length =
            |links: [[usize; 2]; 3]| links.iter().map(|&[a, b]| self.stops.distance(a, b)).sum::<i64>();
        let change = length([[before, after], [left, first], [last, right]])
            - length([[before, first], [last, after], [left, right]]);
        if change < FAR / 2 {
            self.ring_length += change;
            self.insert([before, first, last, after], [left, right], true);
        }
    }
}
