//! Rush Hour as scripts see it.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map};

use super::{Scripted, array, fields, geometry};
use crate::grid::Point;
use crate::rush_hour::{Position, RED, RushHour};
use crate::search::Budget;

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

impl Scripted for RushHour {
    fn introduce(self: &Arc<Self>, engine: &mut Engine, _budget: &Budget) -> Map {
        let (labelled, walled, level) = (self.clone(), self.clone(), self.level());
        let label = move |car: &mut Car| labelled.level().cars()[car.number].label.clone();
        let is_wall = move |at: Point| walled.level().is_wall(at);
        geometry::register_points(engine);
        engine
            .register_type_with_name::<Car>("car")
            .register_fn("to_string", label.clone())
            .register_fn("to_debug", label.clone())
            .register_get("label", label)
            .register_get("at", |car: &mut Car| car.at)
            .register_get("length", |car: &mut Car| car.length as i64)
            .register_get("horizontal", |car: &mut Car| car.horizontal)
            .register_get("squares", |car: &mut Car| array(car.squares()))
            .register_fn("covers", |car: &mut Car, point: Point| car.squares().any(|square| square == point))
            .register_fn("is_wall", is_wall);
        fields([
            ("size", (level.size() as i64).into()),
            ("width", (level.width() as i64).into()),
            ("height", (level.height() as i64).into()),
            ("exit", Dynamic::from(level.exit_square())),
            ("walls", array(level.walls().iter().copied())),
        ])
    }

    fn show(&self, position: &Position) -> Map {
        let placed = self.level().cars().iter().zip(self.cars(position)).enumerate();
        let cars: Vec<Car> = placed
            .map(|(number, (car, at))| Car { number, at, length: car.length, horizontal: car.horizontal })
            .collect();
        fields([("red", Dynamic::from(cars[RED])), ("cars", array(cars))])
    }
}
