//! A plan as a list of deliveries. A delivery is a macro move, with every step that the player takes for it.

use std::sync::Arc;

use super::geometry::Geometry;
use super::occupancy::Occupancy;
use crate::grid::Direction;
use crate::search::{Cost, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::prices;

/// A stone to be moved, by any route.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    pub(super) stone: usize,
    pub(super) from: Cell,
    pub(super) to: Cell,
}

#[derive(Clone, Debug)]
pub(super) struct Delivery {
    pub(super) transfer: Transfer,
    /// The player's cells, from the one before the first step. The last step is a push.
    pub(super) path: Arc<[Cell]>,
    /// The steps before the first push.
    pub(super) approach: usize,
    /// In steps, as [`Geometry::push_cost`] counts.
    pub(super) cost: Cost,
}

impl Delivery {
    /// Follows a `path` that pushes the stone on `from`, and no other.
    pub(super) fn along(geometry: &Geometry, stone: usize, from: Cell, path: &[Cell]) -> Self {
        let (mut to, mut cost) = (from, 0);
        for step in path.windows(2) {
            if step[1] == to {
                to = beyond(step[0], to);
                cost += geometry.push_cost(stone);
            } else {
                cost += 1;
            }
        }
        effort::spend(prices::DELIVERY_PATH.of(path.len()));
        let approach = path[1..].iter().take_while(|&&cell| cell != from).count();
        Self { transfer: Transfer { stone, from, to }, path: path.into(), approach, cost }
    }

    /// Where the player is before it.
    #[inline]
    pub(super) fn start(&self) -> Cell {
        self.path[0]
    }

    /// Where the player is before the first push.
    #[inline]
    pub(super) fn stand(&self) -> Cell {
        self.path[self.approach]
    }

    /// Where the player is after it.
    #[inline]
    pub(super) fn end(&self) -> Cell {
        self.path[self.path.len() - 1]
    }

    /// The other stones on its path from the step `first` on, in order, and the one where its stone is to go.
    pub(super) fn blockers(&self, occupancy: &Occupancy, first: usize) -> impl Iterator<Item = usize> {
        let cells = self.path[first..].iter().chain([&self.transfer.to]);
        cells.filter_map(|&cell| occupancy.stone_on(cell)).filter(|&stone| stone != self.transfer.stone)
    }

    /// This and the next delivery of the same stone, as one.
    pub(super) fn joined(&self, next: &Self) -> Self {
        Self {
            transfer: Transfer { to: next.transfer.to, ..self.transfer },
            path: self.path.iter().chain(&next.path[1..]).copied().collect(),
            approach: self.approach,
            cost: self.cost + next.cost,
        }
    }
}

/// Where a stone goes that is pushed from the cell beside it.
fn beyond(player: Cell, stone: Cell) -> Cell {
    stone.wrapping_add(stone.wrapping_sub(player))
}

pub(super) fn write_plan(geometry: &Geometry, deliveries: &[Delivery]) -> String {
    let mut plan = String::new();
    for delivery in deliveries {
        let mut stone = delivery.transfer.from;
        for step in delivery.path.windows(2) {
            let direction = Direction::ALL.into_iter().find(|&it| geometry.step(step[0], it) == step[1]);
            let letter = direction.expect("a path is made of steps").letter();
            if step[1] == stone {
                stone = beyond(step[0], stone);
                plan.push(letter.to_ascii_uppercase());
            } else {
                plan.push(letter);
            }
        }
    }
    effort::spend(plan.len() * prices::OFFERED_MOVE);
    plan
}

/// The deliveries of a plan that has passed its replay. Steps after the last push are dropped.
pub(super) fn read_plan(geometry: &Geometry, plan: &str) -> Vec<Delivery> {
    let mut player = geometry.puzzle.start_position().player;
    let path = plan.chars().filter_map(Direction::from_letter).map(|direction| {
        player = geometry.step(player, direction);
        player
    });
    let path: Vec<Cell> = [geometry.puzzle.start_position().player].into_iter().chain(path).collect();
    split_path(geometry, &mut Occupancy::at_start(&geometry.puzzle), &path)
}

/// Plays a legal `path` of the player, and cuts it wherever another stone's turn comes.
pub(super) fn split_path(geometry: &Geometry, occupancy: &mut Occupancy, path: &[Cell]) -> Vec<Delivery> {
    // Each stone with its cell, and the place in `path` after its last push in a row.
    let mut runs: Vec<(usize, Cell, usize)> = Vec::new();
    for (place, step) in path.windows(2).enumerate() {
        let Some(stone) = occupancy.stone_on(step[1]) else { continue };
        occupancy.put(stone, beyond(step[0], step[1]));
        match runs.last_mut() {
            Some((last, _, end)) if *last == stone => *end = place + 1,
            _ => runs.push((stone, step[1], place + 1)),
        }
    }
    let mut start = 0;
    let deliver = |(stone, from, end)| {
        Delivery::along(geometry, stone, from, &path[std::mem::replace(&mut start, end)..=end])
    };
    runs.into_iter().map(deliver).collect()
}
