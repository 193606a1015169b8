//! A level and its states as plain numbers, for scripts and for other languages.

use std::sync::{Mutex, PoisonError};

use serde_json::json;

use super::Playable;
use super::floor::{Floor, FloorDistances, Measure};
use crate::grid::Point;
use crate::rush_hour::Car;
use crate::search::{Budget, Cost, Puzzle};

/// A part of a state's row of numbers, with the name that scripts know it by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// One number.
    Number(&'static str),
    /// An array of so many numbers.
    Numbers(&'static str, usize),
    /// A point, as its x and its y.
    Point(&'static str),
    /// `stones`: the x and the y of each of [`View::stones`].
    Stones,
    /// `dots`: for each of [`View::goals`], 1 if its dot is left and else 0.
    Dots,
    /// `cars` and `red`: the x and the y of each of [`View::cars`].
    Cars,
}

/// What stays the same in a stone, whose number is its place in a state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoneView {
    /// What one push costs, in the first count of the objective.
    pub push_cost: Cost,
    /// The goals that it may end on, as an index into [`View::goal_sets`].
    pub goal_set: usize,
}

/// A level under an objective, as a heuristic in another language sees it. What its puzzle does not have is empty.
///
/// A state is a *row* of numbers, which [`Playable::write_row`] writes and the [`fields`](Self::fields) explain.
#[derive(Default)]
#[non_exhaustive]
pub struct View {
    /// The name of the puzzle. [`View::of`] fills it in.
    pub puzzle: &'static str,
    /// The name of the objective; of a pair, that of the first count. [`View::of`] fills it in.
    pub objective: &'static str,
    /// The puzzle's [unit](Puzzle::unit). [`View::of`] fills it in.
    pub unit: Cost,
    /// The row of the start. [`View::of`] fills it in.
    pub start: Vec<i32>,
    /// The parts of a row, in order.
    pub fields: Vec<Field>,
    /// Further facts of the level, each with its numbers.
    pub constants: Vec<(Field, Vec<i32>)>,
    /// Where something can stand.
    pub floor: Floor,
    /// The goals of the stones, or all the dots.
    pub goals: Vec<Point>,
    /// The different sets of goals that stones may end on.
    pub goal_sets: Vec<Vec<Point>>,
    /// The stones that can ever move.
    pub stones: Vec<StoneView>,
    /// The cars where they start, the red one first.
    pub cars: Vec<Car>,
    /// The square that the red car must cover.
    pub exit: Option<Point>,
    /// What a step without a push costs, in the first count of the objective.
    pub walk_cost: Cost,
    /// By [`Measure`], each made when it is first asked for.
    distances: Mutex<[Option<FloorDistances>; 2]>,
}

impl View {
    /// One with these fields and nothing else, for [`Playable::view`] to add to.
    pub fn new(fields: impl Into<Vec<Field>>) -> Self {
        Self { fields: fields.into(), ..Self::default() }
    }

    /// The whole view of a level that is ready for a search.
    pub fn of<L: Playable>(puzzle: &L::Puzzle) -> Self {
        let mut view = L::view(puzzle);
        (view.puzzle, view.objective) = (L::Puzzle::NAME, puzzle.objective().first().name());
        view.unit = puzzle.unit();
        L::write_row(puzzle, &puzzle.start(), &mut view.start);
        view
    }

    /// How many numbers of a row a field takes.
    pub fn length_of(&self, field: Field) -> usize {
        match field {
            Field::Number(_) => 1,
            Field::Numbers(_, count) => count,
            Field::Point(_) => 2,
            Field::Stones => 2 * self.stones.len(),
            Field::Dots => self.goals.len(),
            Field::Cars => 2 * self.cars.len(),
        }
    }

    /// A state's row as a JSON object, with a point as `[x, y]`.
    pub(crate) fn fields_of(&self, mut row: &[i32]) -> serde_json::Value {
        let field = |&field: &Field| {
            let numbers = row.split_off(..self.length_of(field)).unwrap_or_default();
            let points = || json!(numbers.chunks(2).collect::<Vec<_>>());
            match field {
                Field::Number(name) => (name, json!(numbers.first())),
                Field::Numbers(name, _) | Field::Point(name) => (name, json!(numbers)),
                Field::Stones => ("stones", points()),
                Field::Cars => ("cars", points()),
                Field::Dots => {
                    let left = self.goals.iter().zip(numbers).filter(|&(_, &is_left)| is_left == 1);
                    ("dots", left.map(|(dot, _)| json!([dot.x, dot.y])).collect())
                }
            }
        };
        self.fields.iter().map(field).collect()
    }

    /// The distance over the [`floor`](Self::floor); `None` if there is no way.
    pub fn distance(&self, measure: Measure, from: Point, to: Point) -> Option<Cost> {
        // A view may outlive its search, so it cannot draw on that budget.
        let new = || FloorDistances::new(&self.floor, measure, &Budget::new(usize::MAX, None));
        let mut distances = self.distances.lock().unwrap_or_else(PoisonError::into_inner);
        distances[measure as usize].get_or_insert_with(new).between(from, to).ok()?
    }
}

/// The `matching` that scripts have: the least total that gives each row of costs a column of its own, if any does.
/// Each cost is rounded down, and infinity bars a pair.
///
/// # Errors
/// What the table must be like.
#[cfg(feature = "script")]
pub fn matching(rows: &[Vec<f64>]) -> Result<Option<Cost>, &'static str> {
    crate::sokoban::matching::cheapest_assignment(rows)
        .map_err(|_| "`matching` takes rows of equal length, of numbers from 0 to 2^48 or infinity")
}
