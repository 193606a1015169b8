//! A whole plan as a list of deliveries, which takes an [`Edit`] only if every step of the result is legal.

use std::sync::Arc;

use super::delivery::Delivery;
use super::edit::{Edit, Piece};
use super::geometry::{Geometry, TURN};
use super::occupancy::Occupancy;
use super::route_search::RouteSearch;
use super::tour_replay::TourReplay;
use crate::search::{Cost, Halt, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::prices;

/// What the deliveries so far may cost too much, since a later one may find a better side to start from.
const EXTRA_SLACK: i64 = TURN as i64;
const NO_DELIVERY: u32 = u32::MAX;

pub(super) struct Tour {
    pub(super) geometry: Arc<Geometry>,
    pub(super) deliveries: Vec<Delivery>,
    pub(super) cost: Cost,
    /// The stones after the first `played` deliveries.
    occupancy: Occupancy,
    played: usize,
    /// By cell: the last delivery that starts there and the last that ends there, or ones that once did.
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// By stone: its last delivery, or what once was.
    lasts: Vec<u32>,
    /// The deliveries of the edit in hand.
    trial: Vec<Delivery>,
}

impl Tour {
    pub(super) fn new(geometry: Arc<Geometry>, deliveries: Vec<Delivery>) -> Self {
        let puzzle = &geometry.puzzle;
        let mut tour = Self {
            cost: deliveries.iter().map(|delivery| delivery.cost).sum(),
            deliveries,
            occupancy: Occupancy::at_start(puzzle),
            played: 0,
            ends: vec![NO_DELIVERY; geometry.size()],
            starts: vec![NO_DELIVERY; geometry.size()],
            lasts: vec![NO_DELIVERY; puzzle.traits.len()],
            trial: Vec::new(),
            geometry,
        };
        tour.index();
        tour
    }

    /// A delivery of the stone that stands on `cell` at the time.
    pub(super) fn starting_on(&self, cell: Cell) -> Option<usize> {
        let index = self.starts[usize::from(cell)] as usize;
        self.deliveries.get(index).is_some_and(|it| it.transfer.from == cell).then_some(index)
    }

    pub(super) fn ending_on(&self, cell: Cell) -> Option<usize> {
        let index = self.ends[usize::from(cell)] as usize;
        self.deliveries.get(index).is_some_and(|it| it.transfer.to == cell).then_some(index)
    }

    pub(super) fn last_delivery_of(&self, stone: usize) -> Option<usize> {
        let index = self.lasts[stone] as usize;
        self.deliveries.get(index).is_some_and(|it| it.transfer.stone == stone).then_some(index)
    }

    /// Routes an estimated edit, which may cost `slack` more than expected. If it can be made, the result is where
    /// the stretch ends that [`commit`](Self::commit) would replace.
    pub(super) fn try_edit(
        &mut self,
        edit: &Edit,
        routes: &mut RouteSearch,
        slack: i64,
    ) -> Result<Option<usize>, Halt> {
        self.seek(edit.range.start);
        self.trial.clear();
        let end = self.play(edit, routes, slack + EXTRA_SLACK);
        for delivery in self.trial.iter().rev() {
            self.occupancy.put(delivery.transfer.stone, delivery.transfer.from);
        }
        end
    }

    /// What the edit that has been tried adds to the cost.
    pub(super) fn change(&self, start: usize, end: usize) -> i64 {
        let sum = |deliveries: &[Delivery]| deliveries.iter().map(|it| it.cost as i64).sum::<i64>();
        sum(&self.trial) - sum(&self.deliveries[start..end])
    }

    pub(super) fn commit(&mut self, start: usize, end: usize) {
        self.cost = self.cost.saturating_add_signed(self.change(start, end));
        self.trial.dedup_by(|next, last| {
            let is_same_stone = next.transfer.stone == last.transfer.stone;
            if is_same_stone {
                *last = last.joined(next);
            }
            is_same_stone
        });
        self.deliveries.splice(start..end, self.trial.drain(..));
        self.index();
    }

    fn index(&mut self) {
        effort::spend(self.deliveries.len() * prices::TOUR_INDEX);
        for (index, Delivery { transfer, .. }) in self.deliveries.iter().enumerate() {
            self.starts[usize::from(transfer.from)] = index as u32;
            self.ends[usize::from(transfer.to)] = index as u32;
            self.lasts[transfer.stone] = index as u32;
        }
    }

    fn seek(&mut self, played: usize) {
        effort::spend(played.abs_diff(self.played) * prices::TOUR_INDEX);
        for delivery in self.deliveries.get(self.played..played).unwrap_or_default() {
            self.occupancy.put(delivery.transfer.stone, delivery.transfer.to);
        }
        for delivery in self.deliveries.get(played..self.played).unwrap_or_default().iter().rev() {
            self.occupancy.put(delivery.transfer.stone, delivery.transfer.from);
        }
        self.played = played;
    }

    /// Plays the pieces into `trial`, and then the old deliveries until the player is where it used to be.
    fn play(&mut self, edit: &Edit, routes: &mut RouteSearch, slack: i64) -> Result<Option<usize>, Halt> {
        let mut replay = TourReplay {
            geometry: &self.geometry,
            occupancy: &mut self.occupancy,
            trial: &mut self.trial,
            routes,
            player: self.deliveries[edit.range.start].start(),
            slack,
        };
        let deliveries = &self.deliveries;
        let rest = Piece::Kept(edit.range.end..deliveries.len());
        for (place, piece) in edit.pieces.iter().chain([&rest]).enumerate() {
            let is_rest = place == edit.pieces.len();
            let after = if is_rest { None } else { edit.entry(deliveries, place + 1) };
            match piece {
                Piece::New(transfer) if !replay.route(*transfer, edit.expected[place], after)? => {
                    return Ok(None);
                }
                Piece::New(_) => {}
                Piece::Kept(range) => {
                    for index in range.clone() {
                        let old = &deliveries[index];
                        let expected =
                            if index == range.start { edit.expected[place] } else { old.cost as i64 };
                        let next =
                            if index + 1 < range.end { Some(deliveries[index + 1].stand()) } else { after };
                        if is_rest && old.start() == replay.player {
                            return Ok(Some(index));
                        } else if !replay.repeat(old, expected, next)? {
                            return Ok(None);
                        }
                    }
                }
            }
        }
        Ok(Some(deliveries.len()))
    }
}
