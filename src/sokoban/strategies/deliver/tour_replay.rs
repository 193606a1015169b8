//! Plays an edited stretch of a tour. A delivery whose route is still clear keeps it, and the others are routed again.

use super::delivery::{Delivery, Transfer};
use super::geometry::Geometry;
use super::occupancy::Occupancy;
use super::route_search::{Destination, RouteQuery, RouteSearch};
use super::walk_search::Obstacles;
use crate::search::{Cost, Halt, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::prices;

/// A delivery with more steps than this from its first push on keeps its pushes, if it only needs another approach.
const LONG_ROUTE: usize = 24;
/// The work that a route may take, for each square of the square of its length.
const WORK_PER_SQUARE: usize = 16;
const LEAST_WORK: usize = 2000;

pub(super) struct TourReplay<'a> {
    pub(super) geometry: &'a Geometry,
    pub(super) occupancy: &'a mut Occupancy,
    /// The deliveries made so far.
    pub(super) trial: &'a mut Vec<Delivery>,
    pub(super) routes: &'a mut RouteSearch,
    pub(super) player: Cell,
    /// How much more than expected the remaining deliveries may cost.
    pub(super) slack: i64,
}

impl TourReplay<'_> {
    /// Makes an old delivery again. The player goes to `next` afterwards.
    pub(super) fn repeat(&mut self, old: &Delivery, expected: i64, next: Option<Cell>) -> Result<bool, Halt> {
        let Transfer { stone, from, .. } = old.transfer;
        effort::spend(prices::TOUR_REPLAY.of(old.path.len()));
        if self.occupancy.cell_of(stone) != from {
            return Ok(false);
        }
        let is_clear_from = |step| old.blockers(self.occupancy, step).next().is_none();
        if old.start() == self.player && is_clear_from(0) {
            return Ok(self.make(Some(old.clone()), expected));
        }
        if old.path.len() - old.approach <= LONG_ROUTE || !is_clear_from(old.approach) {
            return self.route(old.transfer, expected, next);
        }
        let longest = expected + self.slack - (old.cost as i64 - old.approach as i64);
        let longest = longest.clamp(0, u32::MAX.into()) as u32;
        let (mut path, obstacles) = (vec![self.player], Obstacles::around(self.occupancy, stone));
        let delivery =
            self.routes.walks.extend(self.geometry, obstacles, &mut path, old.stand(), longest).map(|()| {
                path.extend(&old.path[old.approach + 1..]);
                Delivery::along(self.geometry, stone, from, &path)
            });
        Ok(self.make(delivery, expected))
    }

    /// Makes a transfer by its cheapest route.
    pub(super) fn route(
        &mut self,
        transfer: Transfer,
        expected: i64,
        next: Option<Cell>,
    ) -> Result<bool, Halt> {
        let Transfer { stone, from, to } = transfer;
        if self.occupancy.cell_of(stone) != from {
            return Ok(false);
        }
        let most_cost = (expected + self.slack).max(0) as Cost;
        let pushes = (most_cost / self.geometry.push_cost(stone)).min(self.geometry.size() as Cost) as usize;
        let delivery = self.routes.find(&RouteQuery {
            obstacles: Obstacles::around(self.occupancy, stone),
            player: self.player,
            destination: Destination::Cell(to),
            next,
            is_hasty: false,
            most_cost,
            most_work: pushes.pow(2).saturating_mul(WORK_PER_SQUARE).max(LEAST_WORK),
        })?;
        Ok(self.make(delivery, expected))
    }

    fn make(&mut self, delivery: Option<Delivery>, expected: i64) -> bool {
        let Some(delivery) = delivery else { return false };
        self.slack -= delivery.cost as i64 - expected;
        self.player = delivery.end();
        self.occupancy.put(delivery.transfer.stone, delivery.transfer.to);
        self.trial.push(delivery);
        true
    }
}
