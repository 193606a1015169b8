//! Points, walls and distances, for the puzzles that are played on a floor.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use rhai::{Array, Dynamic, Engine, Map};

use super::sandbox::{Answer, halted};
use super::{array, fields, finite_or_infinity, lock};
use crate::grid::{Direction, Point};
use crate::search::{Budget, Halt, Reservation};

const UNREACHED: u16 = u16::MAX;

/// The squares that the player could reach if only walls stood in the way.
pub(super) struct Floor {
    width: usize,
    is_open: Vec<bool>,
}

impl Floor {
    pub(super) fn new(width: usize, height: usize, player: Point, is_wall: impl Fn(Point) -> bool) -> Self {
        let is_open = (0..width * height).map(|index| !is_wall(Point::new(index % width, index / width)));
        let with_outside = Self { width, is_open: is_open.collect() };
        Self {
            width,
            is_open: with_outside.flood(player, 1).iter().map(|&steps| steps != UNREACHED).collect(),
        }
    }

    fn index(&self, point: Point) -> Option<usize> {
        let index = point.y * self.width + point.x;
        (point.x < self.width && self.is_open.get(index) == Some(&true)).then_some(index)
    }

    /// The steps from each square to `target`, where a step needs `room` squares behind it: 2 for a push.
    fn flood(&self, target: Point, room: usize) -> Vec<u16> {
        let (mut steps, mut queue) = (vec![UNREACHED; self.is_open.len()], VecDeque::from([(target, 0)]));
        while let Some((point, count)) = queue.pop_front() {
            let Some(index) = self.index(point).filter(|&index| steps[index] == UNREACHED) else { continue };
            steps[index] = count;
            for direction in Direction::ALL {
                let behind = |from: Point, _| from.step(direction).filter(|&to| self.index(to).is_some());
                if (0..room).try_fold(point, behind).is_some() {
                    queue.extend(point.step(direction).map(|from| (from, count + 1)));
                }
            }
        }
        steps
    }
}

/// Distances to each target, worked out when the target is first named.
struct Distances {
    floor: Arc<Floor>,
    room: usize,
    by_target: Vec<Vec<u16>>,
    bytes: usize,
    memory: Reservation,
}

impl Distances {
    fn between(&mut self, from: Point, to: Point) -> Result<Option<u64>, Halt> {
        let (Some(start), Some(target)) = (self.floor.index(from), self.floor.index(to)) else {
            return Ok(None);
        };
        if self.by_target[target].is_empty() {
            self.bytes += self.by_target.len() * size_of::<u16>();
            self.memory.cover(self.bytes)?;
            self.by_target[target] = self.floor.flood(to, self.room);
        }
        Ok(Some(self.by_target[target][start]).filter(|&steps| steps != UNREACHED).map(u64::from))
    }
}

/// Registers `name(from, to)`, where `to` is a point, or an array of which the nearest counts.
fn register_measure(
    engine: &mut Engine,
    name: &'static str,
    measure: impl Fn(Point, Point) -> Result<Option<u64>, Halt> + Clone + Send + Sync + 'static,
) {
    let to_one = measure.clone();
    engine.register_fn(name, move |from: &mut Point, to: Point| {
        to_one(*from, to).map(finite_or_infinity).map_err(halted)
    });
    engine.register_fn(name, move |from: &mut Point, targets: Array| -> Answer<Dynamic> {
        let mut nearest = None;
        for target in &targets {
            let to = *target
                .read_lock::<Point>()
                .ok_or_else(|| format!("`{name}` takes a point, and a point or an array of points"))?;
            nearest = nearest.into_iter().chain(measure(*from, to).map_err(halted)?).min();
        }
        Ok(finite_or_infinity(nearest))
    });
}

/// Registers a distance over the floor, by steps that need `room` squares behind them.
pub(super) fn register_distance(
    engine: &mut Engine,
    name: &'static str,
    floor: &Arc<Floor>,
    room: usize,
    budget: &Budget,
) {
    let (by_target, memory, budget) =
        (vec![Vec::new(); floor.is_open.len()], budget.empty_reservation(), budget.clone());
    let distances =
        Arc::new(Mutex::new(Distances { floor: floor.clone(), room, by_target, bytes: 0, memory }));
    register_measure(engine, name, move |from, to| {
        budget.check().and_then(|()| lock(&distances).between(from, to))
    });
}

pub(super) fn register_points(engine: &mut Engine) {
    let point = |x: i64, y: i64| match (u16::try_from(x), u16::try_from(y)) {
        (Ok(x), Ok(y)) => Answer::Ok(Point::new(x.into(), y.into())),
        _ => Err(format!("there is no point ({x}, {y}): they count from 0").into()),
    };
    let text = |point: &mut Point| format!("({}, {})", point.x, point.y);
    engine
        .register_type_with_name::<Point>("point")
        .register_fn("point", point)
        .register_get("x", |point: &mut Point| point.x as i64)
        .register_get("y", |point: &mut Point| point.y as i64)
        .register_fn("==", |a: &mut Point, b: Point| *a == b)
        .register_fn("!=", |a: &mut Point, b: Point| *a != b)
        .register_fn("to_string", text)
        .register_fn("to_debug", text);
    register_measure(engine, "manhattan", |from, to| Ok(Some(from.manhattan(to) as u64)));
}

/// Registers points, `is_wall` and `distance`, and returns the fields of `level` that describe the floor.
pub(super) fn introduce(engine: &mut Engine, floor: &Arc<Floor>, budget: &Budget) -> Map {
    register_points(engine);
    register_distance(engine, "distance", floor, 1, budget);
    let walls = floor.clone();
    engine.register_fn("is_wall", move |point: Point| walls.index(point).is_none());
    let (width, squares) = (floor.width, floor.is_open.len());
    let open = (0..squares)
        .filter(|&index| floor.is_open[index])
        .map(|index| Point::new(index % width, index / width));
    fields([
        ("width", (width as i64).into()),
        ("height", ((squares / width) as i64).into()),
        ("floor", array(open)),
    ])
}
