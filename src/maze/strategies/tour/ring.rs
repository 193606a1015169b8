//! A ring of stops that changes by turning a stretch around, and can take its changes back.

use crate::maze::prices;
use crate::search::effort;

pub(super) struct Ring {
    order: Vec<u32>,
    /// By stop.
    places: Vec<u32>,
    /// The first place and the length of each stretch that was turned.
    journal: Vec<(usize, usize)>,
}

impl Ring {
    pub(super) fn new(stops: usize) -> Self {
        let order: Vec<u32> = (0..stops as u32).collect();
        Self { places: order.clone(), order, journal: Vec::new() }
    }

    #[inline]
    fn wrapped(&self, place: usize) -> usize {
        if place >= self.order.len() { place - self.order.len() } else { place }
    }

    /// The neighbour of a stop, one way round or the other.
    #[inline]
    pub(super) fn next(&self, stop: usize, forward: bool) -> usize {
        self.ahead(stop, if forward { 1 } else { self.order.len() - 1 })
    }

    /// The stop that lies `places` further on, once round at most.
    #[inline]
    pub(super) fn ahead(&self, stop: usize, places: usize) -> usize {
        self.order[self.wrapped(self.places[stop] as usize + places)] as usize
    }

    /// Replaces the links a-b and c-d, which point the same way round, with a-c and b-d.
    pub(super) fn exchange(&mut self, [a, b]: [usize; 2], [c, d]: [usize; 2]) {
        let (from, to) = if self.next(a, true) == b { (b, c) } else { (a, d) };
        let (first, last, count) = (self.places[from] as usize, self.places[to] as usize, self.order.len());
        let length = self.wrapped(last + count - first) + 1;
        // Turning the rest of the ring gives the same links.
        let stretch =
            if length * 2 <= count { (first, length) } else { (self.wrapped(last + 1), count - length) };
        self.turn(stretch);
        self.journal.push(stretch);
    }

    fn turn(&mut self, stretch: (usize, usize)) {
        let (first, length) = stretch;
        effort::spend(prices::REVERSAL.of(length));
        for offset in 0..length / 2 {
            let (left, right) = (self.wrapped(first + offset), self.wrapped(first + length - 1 - offset));
            self.order.swap(left, right);
            self.places[self.order[left] as usize] = left as u32;
            self.places[self.order[right] as usize] = right as u32;
        }
    }

    /// The number of changes that can be taken back.
    pub(super) fn changes(&self) -> usize {
        self.journal.len()
    }

    /// Takes back all but the first `changes` changes.
    pub(super) fn rewind(&mut self, changes: usize) {
        for index in (changes..self.journal.len()).rev() {
            self.turn(self.journal[index]);
        }
        self.journal.truncate(changes);
    }

    /// Makes the changes final.
    pub(super) fn commit(&mut self) {
        self.journal.clear();
    }
}
