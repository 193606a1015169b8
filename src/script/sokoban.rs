//! Sokoban as scripts see it.

use std::sync::{Arc, OnceLock};

use rhai::{Dynamic, Engine, Map};

use super::{Scripted, array, fields, geometry};
use crate::floor::Floor;
use crate::grid::Point;
use crate::search::{Budget, Cost, Puzzle};
use crate::sokoban::{Position, Sokoban};

#[derive(Clone, Copy)]
struct Stone {
    number: usize,
    at: Point,
}

fn in_first_count(puzzle: &Sokoban, cost: Cost) -> Dynamic {
    ((cost / puzzle.objective().scale()) as i64).into()
}

fn register_property(
    engine: &mut Engine,
    puzzle: &Arc<Sokoban>,
    name: &str,
    get: fn(&Sokoban, Stone) -> Dynamic,
) {
    let puzzle = puzzle.clone();
    engine.register_get(name, move |stone: &mut Stone| get(&puzzle, *stone));
}

/// Most scripts ask for `stone.goals` in their inner loop, so each colour's are listed only once.
fn register_goals(engine: &mut Engine, puzzle: &Arc<Sokoban>) {
    let (puzzle, by_colour) = (puzzle.clone(), vec![OnceLock::<Vec<Point>>::new(); puzzle.colours.len()]);
    engine.register_get("goals", move |stone: &mut Stone| {
        let goals = &by_colour[puzzle.traits[stone.number].colour];
        array(goals.get_or_init(|| puzzle.goals_for(stone.number).collect()).iter().copied())
    });
}

impl Scripted for Sokoban {
    fn introduce(self: &Arc<Self>, engine: &mut Engine, budget: &Budget) -> Map {
        let floor = Arc::new(Floor::of_sokoban(self));
        let text = |stone: &mut Stone| format!("stone at ({}, {})", stone.at.x, stone.at.y);
        engine
            .register_type_with_name::<Stone>("stone")
            .register_fn("to_string", text)
            .register_fn("to_debug", text);
        engine.register_get("at", |stone: &mut Stone| stone.at);
        register_goals(engine, self);
        register_property(engine, self, "push_cost", |puzzle, stone| {
            in_first_count(puzzle, puzzle.push_cost(stone.number))
        });
        register_property(engine, self, "is_home", |puzzle, stone| {
            puzzle.goals_for(stone.number).any(|goal| goal == stone.at).into()
        });
        geometry::register_distance(engine, "push_distance", &floor, 2, budget);
        let mut shown = geometry::introduce(engine, &floor, budget);
        let goals = self.goals.iter().map(|&cell| self.board.point(cell));
        shown
            .extend(fields([("goals", array(goals)), ("walk_cost", in_first_count(self, self.walk_cost()))]));
        shown
    }

    fn show(&self, position: &Position) -> Map {
        let stones = self.stones(position).enumerate().map(|(number, at)| Stone { number, at });
        fields([("player", Dynamic::from(self.player(position))), ("stones", array(stones))])
    }
}
