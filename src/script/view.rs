//! A [`View`] in Rhai's values: the fields of `level` and of `state`, and the types of stones and cars.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map};

use super::{array, fields, geometry};
use crate::grid::Point;
use crate::playable::{Field, View};
use crate::search::Budget;

#[derive(Clone, Copy)]
struct Stone {
    number: usize,
    at: Point,
}

#[derive(Clone, Copy)]
struct Car {
    number: usize,
    at: Point,
    length: usize,
    horizontal: bool,
}

impl Car {
    fn squares(self) -> impl Iterator<Item = Point> {
        let Point { x, y } = self.at;
        (0..self.length).map(move |along| {
            if self.horizontal { Point::new(x + along, y) } else { Point::new(x, y + along) }
        })
    }
}

/// Gives `engine` the types and functions that go with a view, and returns the fields of `level`.
pub(super) fn introduce(view: &Arc<View>, engine: &mut Engine, budget: &Budget) -> Map {
    let floor = &view.floor;
    geometry::register(engine, floor, budget);
    let mut level = fields([
        ("puzzle", view.puzzle.into()),
        ("objective", view.objective.into()),
        ("start", state(view, &view.start).into()),
        ("width", (floor.width() as i64).into()),
        ("height", (floor.height() as i64).into()),
    ]);
    if view.fields.contains(&Field::Stones) {
        register_stones(view, engine);
        let goals = array(view.goals.iter().copied());
        level.extend(fields([("goals", goals), ("walk_cost", (view.walk_cost as i64).into())]));
    }
    if view.fields.contains(&Field::Cars) {
        register_cars(view, engine);
        let size = floor.width().max(floor.height()) as i64;
        let exit = view.exit.map(Dynamic::from).unwrap_or_default();
        level.extend(fields([("size", size.into()), ("exit", exit), ("walls", array(floor.walls()))]));
    } else {
        level.extend(fields([("floor", array(floor.squares()))]));
    }
    for (field, numbers) in &view.constants {
        show(view, *field, numbers, &mut level);
    }
    level
}

/// The fields of `state`.
pub(super) fn state(view: &View, mut row: &[i32]) -> Map {
    let mut state = Map::new();
    for &field in &view.fields {
        let numbers = row.split_off(..view.length_of(field)).expect("a state's row is as long as its fields");
        show(view, field, numbers, &mut state);
    }
    state
}

fn show(view: &View, field: Field, numbers: &[i32], map: &mut Map) {
    let point = |pair: &[i32]| Point::new(pair[0] as usize, pair[1] as usize);
    let pieces = numbers.chunks_exact(2).map(point).enumerate();
    let (name, value) = match field {
        Field::Number(name) => (name, i64::from(numbers[0]).into()),
        Field::Numbers(name, _) => (name, array(numbers.iter().copied().map(i64::from))),
        Field::Point(name) => (name, Dynamic::from(point(numbers))),
        Field::Stones => ("stones", array(pieces.map(|(number, at)| Stone { number, at }))),
        Field::Dots => {
            let left = view.goals.iter().zip(numbers).filter(|&(_, &is_left)| is_left == 1);
            ("dots", array(left.map(|(&dot, _)| dot)))
        }
        Field::Cars => {
            let cars = pieces.zip(&view.cars).map(|((number, at), car)| Car {
                number,
                at,
                length: car.length,
                horizontal: car.horizontal,
            });
            map.extend(cars.clone().next().map(|red| ("red".into(), Dynamic::from(red))));
            ("cars", array(cars))
        }
    };
    map.insert(name.into(), value);
}

fn register_stones(view: &Arc<View>, engine: &mut Engine) {
    fn goals<'a>(view: &'a View, stone: &Stone) -> &'a [Point] {
        &view.goal_sets[view.stones[stone.number].goal_set]
    }
    let text = |stone: &mut Stone| format!("stone at ({}, {})", stone.at.x, stone.at.y);
    let property = |get: fn(&View, &Stone) -> Dynamic| {
        let view = view.clone();
        move |stone: &mut Stone| get(&view, stone)
    };
    engine
        .register_type_with_name::<Stone>("stone")
        .register_fn("to_string", text)
        .register_fn("to_debug", text)
        .register_get("at", |stone: &mut Stone| stone.at)
        .register_get("goals", property(|view, stone| array(goals(view, stone).iter().copied())))
        .register_get(
            "push_cost",
            property(|view, stone| (view.stones[stone.number].push_cost as i64).into()),
        )
        .register_get("is_home", property(|view, stone| goals(view, stone).contains(&stone.at).into()));
}

fn register_cars(view: &Arc<View>, engine: &mut Engine) {
    let view = view.clone();
    let label = move |car: &mut Car| view.cars[car.number].label.clone();
    engine
        .register_type_with_name::<Car>("car")
        .register_fn("to_string", label.clone())
        .register_fn("to_debug", label.clone())
        .register_get("label", label)
        .register_get("at", |car: &mut Car| car.at)
        .register_get("length", |car: &mut Car| car.length as i64)
        .register_get("horizontal", |car: &mut Car| car.horizontal)
        .register_get("squares", |car: &mut Car| array(car.squares()))
        .register_fn("covers", |car: &mut Car, point: Point| car.squares().any(|square| square == point));
}
