//! Mazes as scripts see them.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map};

use super::{Scripted, array, fields, geometry};
use crate::floor::Floor;
use crate::maze::{Maze, Position};
use crate::search::Budget;

impl Scripted for Maze {
    fn introduce(self: &Arc<Self>, engine: &mut Engine, budget: &Budget) -> Map {
        geometry::introduce(engine, &Arc::new(Floor::of_maze(self.level())), budget)
    }

    fn show(&self, position: &Position) -> Map {
        fields([("player", Dynamic::from(self.player(position))), ("dots", array(self.dots(position)))])
    }
}
