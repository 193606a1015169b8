//! A change to a list of deliveries, and a quick estimate of what it gains.

use std::ops::Range;

use super::delivery::{Delivery, Transfer};
use super::geometry::{Geometry, TURN};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::WALL;

#[derive(Clone)]
pub(super) enum Piece {
    /// These deliveries of the old list, by their old routes where they can.
    Kept(Range<usize>),
    New(Transfer),
}

/// Pieces that take the place of the deliveries in `range`.
///
/// They must leave stones on the same cells as those did, and the same stone on each but where it stays for good.
#[derive(Default)]
pub(super) struct Edit {
    pub(super) range: Range<usize>,
    /// None is empty.
    pub(super) pieces: Vec<Piece>,
    /// The deliveries in `range` that no piece keeps.
    dropped: Vec<usize>,
    /// After [`estimate`](Self::estimate), what the first delivery of each piece should cost, and then the first
    /// after `range`.
    pub(super) expected: Vec<i64>,
}

pub(super) struct EditEstimate {
    /// The change of cost, if nothing is in the way of the new routes.
    pub(super) change: i64,
    /// What was lost to obstacles by the routes that they replace.
    pub(super) detours: i64,
}

impl Edit {
    pub(super) fn begin(&mut self, range: Range<usize>, dropped: &[usize]) -> &mut Self {
        self.range = range;
        self.pieces.clear();
        self.dropped.clear();
        self.dropped.extend(dropped);
        self
    }

    pub(super) fn keep(&mut self, range: Range<usize>) -> &mut Self {
        self.pieces.extend((!range.is_empty()).then_some(Piece::Kept(range)));
        self
    }

    pub(super) fn add(&mut self, transfer: Transfer) -> &mut Self {
        self.pieces.extend((transfer.from != transfer.to).then_some(Piece::New(transfer)));
        self
    }

    /// Only the delivery `index` changes: it gets the cheapest route that it has now.
    pub(super) fn route_again(&mut self, index: usize, transfer: Transfer) {
        self.begin(index..index + 1, &[index]).add(transfer);
    }

    /// Where the player must go for the piece at `place`, or after the last piece.
    pub(super) fn entry(&self, deliveries: &[Delivery], place: usize) -> Option<Cell> {
        match self.pieces.get(place) {
            Some(Piece::Kept(range)) => Some(deliveries[range.start].stand()),
            Some(Piece::New(transfer)) => Some(transfer.from),
            None => deliveries.get(self.range.end).map(Delivery::stand),
        }
    }

    pub(super) fn estimate(&mut self, geometry: &Geometry, deliveries: &[Delivery]) -> EditEstimate {
        let mut estimate = EditEstimate { change: 0, detours: 0 };
        for old in self.dropped.iter().map(|&index| &deliveries[index]) {
            estimate.change -= old.cost as i64;
            estimate.detours += old.cost as i64 - in_the_open(geometry, old.start(), old.transfer, None).0;
        }
        self.expected.clear();
        let mut player = deliveries[self.range.start].start();
        let rest = Some(self.range.end..deliveries.len()).filter(|rest| !rest.is_empty()).map(Piece::Kept);
        for (place, piece) in self.pieces.iter().chain(&rest).enumerate() {
            let expected = match piece {
                Piece::Kept(range) => {
                    let first = &deliveries[range.start];
                    let walk_from = |cell| i64::from(geometry.manhattan(cell, first.stand()));
                    let detour = first.approach as i64 - walk_from(first.start());
                    let change =
                        if player == first.start() { 0 } else { walk_from(player) - first.approach as i64 };
                    estimate.detours += if player == first.start() { 0 } else { detour };
                    estimate.change += change;
                    player = deliveries[range.end - 1].end();
                    first.cost as i64 + change
                }
                Piece::New(transfer) => {
                    let (cost, end) =
                        in_the_open(geometry, player, *transfer, self.entry(deliveries, place + 1));
                    estimate.change += cost;
                    player = end;
                    cost
                }
            };
            self.expected.push(expected);
        }
        estimate
    }
}

/// What a transfer costs on an empty floor, and where it leaves the player, who goes to `next` afterwards.
fn in_the_open(geometry: &Geometry, player: Cell, transfer: Transfer, next: Option<Cell>) -> (i64, Cell) {
    let Transfer { stone, from, to } = transfer;
    let pushes = i64::from(geometry.manhattan(from, to)) * geometry.push_cost(stone) as i64;
    let [across, along] = geometry.headings(from, to);
    let turn = if across.is_some() && along.is_some() { TURN } else { 0 };
    let route = |(first, last): (Option<_>, Option<_>)| {
        let (first, last) = (first.or(last)?, last.or(first)?);
        // A wall stands for a detour, and the stone's cell for where the player then is.
        let beside =
            |cell, direction| Some(geometry.behind(cell, direction)).filter(|&it| it != WALL).unwrap_or(cell);
        let (walk, end) = (geometry.manhattan(player, beside(from, first)) + turn, beside(to, last));
        Some((walk + next.map_or(0, |next| geometry.manhattan(end, next)), walk, end))
    };
    let best = [(across, along), (along, across)].into_iter().filter_map(route).min();
    best.map_or((0, player), |(_, walk, end)| (pushes + i64::from(walk), end))
}
