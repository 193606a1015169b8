//! Points, walls and distances, for the puzzles that are played on a floor.

use std::sync::{Arc, Mutex};

use rhai::{Array, Dynamic, Engine};

use super::sandbox::{Answer, halted};
use super::{finite_or_infinity, lock};
use crate::grid::Point;
use crate::playable::{Floor, FloorDistances, Measure};
use crate::search::{Budget, Halt};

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

fn register_points(engine: &mut Engine) {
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

/// Registers points, `is_wall`, and the distances over the floor.
pub(super) fn register(engine: &mut Engine, floor: &Floor, budget: &Budget) {
    register_points(engine);
    for (name, measure) in [("distance", Measure::Steps), ("push_distance", Measure::Pushes)] {
        let (distances, budget) =
            (Arc::new(Mutex::new(FloorDistances::new(floor, measure, budget))), budget.clone());
        register_measure(engine, name, move |from, to| {
            budget.check().and_then(|()| lock(&distances).between(from, to))
        });
    }
    let floor = floor.clone();
    engine.register_fn("is_wall", move |point: Point| !floor.contains(point));
}
