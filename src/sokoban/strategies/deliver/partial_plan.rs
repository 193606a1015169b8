//! The deliveries made so far, and the goal that each stone is meant for.

use std::sync::Arc;

use super::delivery::{Delivery, Transfer};
use super::geometry::Geometry;
use super::occupancy::Occupancy;
use super::route_search::{Destination, RouteQuery, RouteSearch};
use super::walk_search::Obstacles;
use crate::search::{Cost, Halt};
use crate::sokoban::bitboard::Cell;

/// A route may stray this far from the shortest that the stone has alone.
const DETOUR: usize = 8;
/// The work that a route may take, for each square of the square of that length.
const WORK_PER_SQUARE: usize = 24;

pub(super) struct PartialPlan {
    pub(super) geometry: Arc<Geometry>,
    pub(super) deliveries: Vec<Delivery>,
    /// After the deliveries.
    pub(super) occupancy: Occupancy,
    /// By stone: its goal, and its pushes to there from its start if it were alone.
    pub(super) goals: Vec<Cell>,
    pub(super) pushes: Vec<u32>,
    /// By cell, from [`goal_depths`](super::goal_depths::goal_depths).
    pub(super) depths: Vec<u32>,
    /// From 1 up: how many times the usual work a search may take.
    pub(super) patience: usize,
}

impl PartialPlan {
    pub(super) fn player(&self) -> Cell {
        self.deliveries.last().map_or(self.geometry.puzzle.start_position().player, Delivery::end)
    }

    pub(super) fn is_pending(&self, stone: usize) -> bool {
        self.occupancy.cell_of(stone) != self.goals[stone]
    }

    /// The depth of a stone's goal.
    pub(super) fn depth(&self, stone: usize) -> u32 {
        self.depths[usize::from(self.goals[stone])]
    }

    pub(super) fn push(&mut self, delivery: Delivery) {
        self.occupancy.put(delivery.transfer.stone, delivery.transfer.to);
        self.deliveries.push(delivery);
    }

    /// Takes back all deliveries but the first `length`.
    pub(super) fn truncate(&mut self, length: usize) {
        for delivery in self.deliveries.drain(length..).rev() {
            self.occupancy.put(delivery.transfer.stone, delivery.transfer.from);
        }
    }

    /// For the route of a stone to its goal.
    pub(super) fn query(&self, stone: usize) -> RouteQuery<'_> {
        let (obstacles, goal) = (Obstacles::around(&self.occupancy, stone), self.goals[stone]);
        let pushes = self.pushes[stone].max(self.geometry.manhattan(obstacles.stone_cell, goal));
        RouteQuery {
            obstacles,
            player: self.player(),
            destination: Destination::Cell(goal),
            next: None,
            is_hasty: true,
            most_cost: Cost::MAX,
            most_work: (pushes as usize + DETOUR).pow(2).saturating_mul(WORK_PER_SQUARE * self.patience),
        }
    }

    /// Takes a stone to its goal, if it has a route.
    pub(super) fn deliver(&mut self, routes: &mut RouteSearch, stone: usize) -> Result<bool, Halt> {
        Ok(routes.find(&self.query(stone))?.map(|delivery| self.push(delivery)).is_some())
    }

    /// Whether the last delivery has cut the floor in two, with work left on the side that the player is not on.
    pub(super) fn is_shut_off(&self, routes: &mut RouteSearch) -> bool {
        let Some(Transfer { stone, to, .. }) = self.deliveries.last().map(|last| last.transfer) else {
            return false;
        };
        let (geometry, player) = (&*self.geometry, self.player());
        let obstacles = Obstacles::around(&self.occupancy, stone);
        let mut sides = geometry.puzzle.board.around(to).into_iter().filter(|&it| self.occupancy.is_free(it));
        sides.any(|side| {
            routes.walks.distance(geometry, obstacles, [player, side], u32::MAX).is_none() && {
                let region = &mut routes.walks.visited;
                let is_the_players = region[0] == player;
                region.sort_unstable();
                let is_inside = |cell: Cell| region.binary_search(&cell).is_ok();
                (0..self.goals.len()).filter(|&other| self.is_pending(other)).any(|other| {
                    let around = geometry.puzzle.board.around(self.occupancy.cell_of(other));
                    [around.into_iter().any(is_inside), is_inside(self.goals[other])]
                        .contains(&!is_the_players)
                })
            }
        })
    }
}
