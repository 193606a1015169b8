//! A stone that is off its goals and can never be moved: walls and other stones hold it, or the player cannot get to it.

use std::collections::HashSet;

use super::named;
use crate::grid::{Direction, Point};
use crate::search::Diagnosis;
use crate::sokoban::model::{Level, Sokoban, held_stones};

/// A larger group is named whole, because finding the stones that matter takes the square of its size.
const MOST_TO_THIN_OUT: usize = 200;

pub(super) fn diagnose(puzzle: &Sokoban) -> Option<Diagnosis> {
    let level = puzzle.level();
    let stuck = level.stones().iter().filter(|stone| puzzle.board.cell(stone.at).is_none());
    let astray: Vec<Point> = stuck.filter(|stone| !level.is_home(stone, stone.at)).map(|it| it.at).collect();
    let held = held_stones(level, level.stones().iter().map(|stone| stone.at));
    let Some(&stone) = astray.iter().find(|stone| held.contains(stone)) else {
        let stone = *astray.first()?;
        let reason =
            format!("{} is off its goals, and the player can never get to it", named("stone", &[stone]));
        return Some(Diagnosis { reason, at_fault: vec![stone] });
    };
    let (group, culprit) = (holding_group(level, &held, stone), named("stone", &[stone]));
    let reason = match group.len() {
        1 => format!("{culprit} can never move, and is off its goals"),
        _ => format!(
            "{} are frozen: they hold each other in place, and {culprit} is off its goals",
            named("stone", &group)
        ),
    };
    Some(Diagnosis { reason, at_fault: group })
}

/// Some of the `held` stones that suffice to hold `stone`, itself among them, in reading order.
fn holding_group(level: &Level, held: &HashSet<Point>, stone: Point) -> Vec<Point> {
    let (mut cluster, mut rest, mut next) = (vec![stone], held.clone(), 0);
    rest.remove(&stone);
    while let Some(&point) = cluster.get(next) {
        next += 1;
        cluster.extend(
            Direction::ALL.into_iter().filter_map(|way| point.step(way)).filter(|it| rest.remove(it)),
        );
    }
    let mut group: HashSet<Point> = cluster.iter().copied().collect();
    // The farthest are left out first.
    for other in cluster.iter().rev().filter(|_| cluster.len() <= MOST_TO_THIN_OUT) {
        let without = held_stones(level, group.iter().copied().filter(|it| it != other));
        if without.contains(&stone) {
            group = without;
        }
    }
    let mut group = Vec::from_iter(group);
    group.sort_unstable();
    group
}
