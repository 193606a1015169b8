//! Blanks beside a maze that has no outer wall. They may be margins, or floor that leads round it.

use std::collections::VecDeque;

use super::board::MAX_SIDE;
use crate::grid::{Direction, Point};
use crate::maze::Level;

/// Decides about the blanks on these sides of a maze, and says so if that makes a difference to any plan.
///
/// They are floor if a dot cannot be reached without them, and otherwise margins.
pub(super) fn settle(maze: Level, sides: &[Direction]) -> (Level, Option<&'static str>) {
    if sides.is_empty() {
        return (maze, None);
    }
    let wider = with_floor_on(&maze, sides);
    if wider.width.max(wider.height()) > MAX_SIDE {
        return (maze, None);
    }
    let (without, with) = (distances_to_dots(&maze), distances_to_dots(&wider));
    if without == with {
        (maze, None)
    } else if without.iter().flatten().count() < with.iter().flatten().count() {
        (wider, Some("the blanks beside the maze are read as floor; if they are only margins, take them out"))
    } else {
        let doubt = "the blanks beside the maze are read as margins; if they are floor, which gives a shorter way, \
                     draw a wall round them";
        (maze, Some(doubt))
    }
}

fn with_floor_on(maze: &Level, sides: &[Direction]) -> Level {
    let [left, top, right, bottom] = Direction::ALL.map(|side| usize::from(sides.contains(&side)));
    let width = left + maze.width + right;
    let mut walls = vec![false; width * (top + maze.height() + bottom)];
    for (y, row) in maze.walls.chunks(maze.width).enumerate() {
        walls[(top + y) * width + left..][..maze.width].copy_from_slice(row);
    }
    let shifted = |point: &Point| Point::new(left + point.x, top + point.y);
    Level { width, walls, player: shifted(&maze.player), dots: maze.dots.iter().map(shifted).collect() }
}

fn distances_to_dots(maze: &Level) -> Vec<Option<usize>> {
    let index = |point: Point| point.y * maze.width + point.x;
    let mut distances = vec![None; maze.walls.len()];
    let mut queue = VecDeque::from([(maze.player, 0)]);
    while let Some((point, distance)) = queue.pop_front() {
        if !maze.is_wall(point) && distances[index(point)].is_none() {
            distances[index(point)] = Some(distance);
            queue.extend(Direction::ALL.into_iter().filter_map(|way| Some((point.step(way)?, distance + 1))));
        }
    }
    maze.dots.iter().map(|&dot| distances[index(dot)]).collect()
}
