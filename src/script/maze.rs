//! Mazes as scripts see them.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map};

use super::geometry::{self, Floor};
use super::{Scripted, array, fields};
use crate::maze::{Maze, Position};
use crate::search::Budget;

impl Scripted for Maze {
    fn introduce(self: &Arc<Self>, engine: &mut Engine, budget: &Budget) -> Map {
        let level = self.level();
        let floor = Floor::new(level.width(), level.height(), level.player(), |point| level.is_wall(point));
        geometry::introduce(engine, &Arc::new(floor), budget)
    }

    fn show(&self, position: &Position) -> Map {
        fields([("player", Dynamic::from(self.player(position))), ("dots", array(self.dots(position)))])
    }
}
