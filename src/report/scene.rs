//! A level as the page's player draws it. `web/player/timeline.js` has the same types.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::formats::Level;
use crate::grid::{Direction, Point};
use crate::search::Objective;
use crate::sokoban::model::contains;
use crate::sokoban::{self, Sokoban};
use crate::{maze, rush_hour};

/// A square, counted in reading order.
type Square = usize;

#[derive(Default, Serialize)]
pub(crate) struct Scene<'a> {
    puzzle: &'static str,
    width: usize,
    height: usize,
    walls: Vec<Square>,
    floor: Vec<Square>,
    /// Where no stone could reach a goal from.
    dead: Vec<Square>,
    goals: Vec<Square>,
    /// The different sets of goals that stones are restricted to.
    goal_sets: Vec<&'a [usize]>,
    /// The way out for the red car, as one of `lurd`.
    #[serde(skip_serializing_if = "Option::is_none")]
    exit: Option<char>,
    /// The player or the red car comes first.
    pieces: Vec<Piece<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Piece<'a> {
    Player { square: Square },
    Stone { square: Square, weight: u64, goals: Option<usize> },
    Dot { square: Square },
    Car { square: Square, label: &'a str, length: usize, horizontal: bool },
}

impl<'a> Scene<'a> {
    pub(crate) fn new(level: &'a Level) -> Self {
        let scene = match level {
            Level::Sokoban(level) => Self::of_sokoban(level),
            Level::Maze(level) => Self::of_maze(level),
            Level::RushHour(level) => Self::of_rush_hour(level),
        };
        Self { puzzle: level.puzzle_name(), ..scene }
    }

    fn of_sokoban(level: &'a sokoban::Level) -> Self {
        let mut scene = Self::walled(level.width(), &level.walls, level.player());
        scene.goals = level.goals().iter().map(|&goal| scene.square(goal)).collect();
        let mut sets = BTreeMap::new();
        for stone in level.stones() {
            let goals = stone.allowed.as_deref().map(|allowed| {
                *sets.entry(allowed).or_insert_with(|| {
                    scene.goal_sets.push(allowed);
                    scene.goal_sets.len() - 1
                })
            });
            scene.pieces.push(Piece::Stone { square: scene.square(stone.at), weight: stone.weight, goals });
        }
        let puzzle = Sokoban::new(level.clone(), Objective::Cost);
        // Frozen stones may close the board as walls do.
        let is_inside = |point| {
            puzzle.board.cell(point).is_some()
                || level.stones().binary_search_by_key(&point, |stone| stone.at).is_ok()
        };
        scene.floor.retain(|square| is_inside(Point::new(square % level.width(), square / level.width())));
        let dead = puzzle.board.cells.iter().filter(|&&cell| !contains(&puzzle.live, cell));
        scene.dead = dead.map(|&cell| scene.square(puzzle.board.point(cell))).collect();
        scene
    }

    fn of_maze(level: &maze::Level) -> Self {
        let mut scene = Self::walled(level.width(), &level.walls, level.player());
        for &dot in level.dots() {
            scene.pieces.push(Piece::Dot { square: scene.square(dot) });
        }
        scene
    }

    fn of_rush_hour(level: &'a rush_hour::Level) -> Self {
        let (width, height, exit) = (level.width(), level.height(), Some(level.exit().letter()));
        let mut scene = Self { width, height, exit, floor: (0..width * height).collect(), ..Self::default() };
        scene.walls = level.walls().iter().map(|&wall| scene.square(wall)).collect();
        for rush_hour::Car { label, at, length, horizontal } in level.cars() {
            scene.pieces.push(Piece::Car {
                square: scene.square(*at),
                label,
                length: *length,
                horizontal: *horizontal,
            });
        }
        scene
    }

    /// The walls, the player, and the floor that the walls enclose around the player.
    fn walled(width: usize, walls: &[bool], player: Point) -> Self {
        let mut scene = Self { width, height: walls.len() / width, ..Self::default() };
        scene.walls = (0..walls.len()).filter(|&square| walls[square]).collect();
        scene.pieces.push(Piece::Player { square: scene.square(player) });
        let (mut closed, mut stack) = (walls.to_vec(), vec![player]);
        while let Some(point) = stack.pop() {
            let square = scene.square(point);
            if !std::mem::replace(&mut closed[square], true) {
                scene.floor.push(square);
                let neighbours = Direction::ALL.into_iter().filter_map(|direction| point.step(direction));
                stack.extend(neighbours.filter(|next| next.x < width && next.y < scene.height));
            }
        }
        scene
    }

    fn square(&self, point: Point) -> Square {
        point.y * self.width + point.x
    }
}
