//! A level and its states as plain numbers, with the same facts that scripts have.

use std::sync::{Arc, Mutex};

use crate::audit::ReadsPlans;
use crate::floor::{Floor, FloorDistances};
use crate::formats::Level;
use crate::grid::Point;
use crate::maze::{self, Maze};
use crate::rush_hour::{self, Car, RushHour};
use crate::script::lock;
use crate::search::{Budget, Cost, Objective, Puzzle};
use crate::sokoban::{self, Sokoban};

/// What stays the same in a stone, whose number is its place in a state.
pub struct StoneView {
    /// In the first count of the objective.
    pub push_cost: Cost,
    /// An index into [`View::goal_sets`].
    pub goal_set: usize,
}

/// A distance over the floor.
#[derive(Clone, Copy)]
pub enum Measure {
    /// The steps round the walls.
    Steps,
    /// The pushes of a lone stone.
    Pushes,
}

/// A level under an objective. What its puzzle does not have is empty.
///
/// A state is a *row* of numbers. In Sokoban those are the x and y of the player, and then of each stone. In a maze they
/// are those of the player, and then a 1 for each of the `goals` whose dot is left. In Rush Hour they are those of each car.
#[derive(Default)]
#[expect(missing_docs, reason = "they are as in the manual's table for scripts")]
pub struct View {
    pub puzzle: &'static str,
    pub objective: &'static str,
    pub width: usize,
    pub height: usize,
    /// Where something can stand, in reading order.
    pub floor: Vec<Point>,
    pub goals: Vec<Point>,
    pub goal_sets: Vec<Vec<Point>>,
    pub stones: Vec<StoneView>,
    pub cars: Vec<Car>,
    pub exit: Option<Point>,
    pub walk_cost: Cost,
    pub start: Vec<i32>,
    distances: Option<Mutex<[FloorDistances; 2]>>,
}

impl View {
    /// That of a level under an objective.
    pub fn new(level: &Level, objective: Objective) -> Self {
        match level {
            Level::Sokoban(level) => Self::of(&Sokoban::new(level.clone(), objective)),
            Level::Maze(level) => Self::of(&Maze::new(level.clone())),
            Level::RushHour(level) => Self::of(&RushHour::new(level.clone(), objective)),
        }
    }

    pub(super) fn of<P: Viewed>(puzzle: &P) -> Self {
        let mut view =
            Self { puzzle: P::NAME, objective: puzzle.objective().first().name(), ..puzzle.facts_for_view() };
        puzzle.write_row(&puzzle.start(), &mut view.start);
        view
    }

    fn on(floor: Floor) -> Self {
        // A view may outlive its search, so it cannot draw on that budget.
        let (floor, budget) = (Arc::new(floor), Budget::new(usize::MAX, None));
        Self {
            width: floor.width(),
            height: floor.height(),
            floor: floor.squares().collect(),
            distances: Some(Mutex::new([1, 2].map(|room| FloorDistances::new(&floor, room, &budget)))),
            walk_cost: 1,
            ..Self::default()
        }
    }

    /// `None` if there is no way, and in Rush Hour.
    pub fn distance(&self, measure: Measure, from: Point, to: Point) -> Option<Cost> {
        lock(self.distances.as_ref()?)[measure as usize].between(from, to).ok()?
    }
}

pub(super) trait Viewed: ReadsPlans {
    /// All but the names and the start.
    fn facts_for_view(&self) -> View;

    fn write_row(&self, state: &Self::State, row: &mut Vec<i32>);
}

fn coordinates(point: Point) -> [i32; 2] {
    [point.x as i32, point.y as i32]
}

impl Viewed for Sokoban {
    fn facts_for_view(&self) -> View {
        let (scale, goal) = (self.objective().scale(), |number: usize| self.board.point(self.goals[number]));
        let stone = |traits: &sokoban::model::Traits| StoneView {
            push_cost: traits.push_cost / scale,
            goal_set: traits.colour,
        };
        View {
            goals: (0..self.goals.len()).map(goal).collect(),
            goal_sets: self
                .colours
                .iter()
                .map(|colour| colour.allows.iter_ones().map(goal).collect())
                .collect(),
            stones: self.traits.iter().map(stone).collect(),
            walk_cost: self.walk_cost() / scale,
            ..View::on(Floor::of_sokoban(self))
        }
    }

    fn write_row(&self, position: &sokoban::Position, row: &mut Vec<i32>) {
        row.extend(coordinates(self.player(position)));
        self.stones(position).for_each(|stone| row.extend(coordinates(stone)));
    }
}

impl Viewed for Maze {
    fn facts_for_view(&self) -> View {
        View { goals: self.dots(&self.start()).collect(), ..View::on(Floor::of_maze(self.level())) }
    }

    fn write_row(&self, position: &maze::Position, row: &mut Vec<i32>) {
        row.extend(coordinates(self.player(position)));
        row.extend(position.dots.iter().by_vals().map(i32::from));
    }
}

impl Viewed for RushHour {
    fn facts_for_view(&self) -> View {
        let level = self.level();
        let squares = (0..level.height()).flat_map(|y| (0..level.width()).map(move |x| Point::new(x, y)));
        View {
            width: level.width(),
            height: level.height(),
            floor: squares.filter(|&square| !level.is_wall(square)).collect(),
            cars: level.cars().to_vec(),
            exit: Some(level.exit_square()),
            ..View::default()
        }
    }

    fn write_row(&self, position: &rush_hour::Position, row: &mut Vec<i32>) {
        self.cars(position).for_each(|car| row.extend(coordinates(car)));
    }
}
