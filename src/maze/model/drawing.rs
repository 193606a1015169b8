//! Pictures of a plan on its maze.

use std::collections::BTreeMap;

use super::Level;
use crate::grid::{Direction, Point, draw_rows};

/// The numbered picture is left out if it would be wider than this.
const MOST_COLUMNS: usize = 160;

impl Level {
    /// Each move of a legal plan, with the square that it reaches.
    fn steps(&self, plan: &str) -> impl Iterator<Item = (Direction, Point)> {
        plan.chars().filter_map(Direction::from_letter).scan(self.player, |at, direction| {
            *at = at.step(direction)?;
            Some((direction, *at))
        })
    }

    /// The maze with an arrow on each square of the path, for the way in which it was first left.
    pub(crate) fn draw_path(&self, plan: &str) -> Vec<String> {
        let (mut marks, mut at) = (BTreeMap::from([(self.player, 'P')]), self.player);
        for (direction, next) in self.steps(plan) {
            marks.entry(at).or_insert(['<', '^', '>', 'v'][direction as usize]);
            at = next;
        }
        marks.entry(at).or_insert('.');
        let bare = |point| if self.is_wall(point) { '%' } else { ' ' };
        draw_rows(self.width(), self.height(), |point| {
            marks.get(&point).copied().unwrap_or_else(|| bare(point))
        })
    }

    /// The maze with its dots numbered in the order of the plan; `None` for a single dot, or if too wide.
    pub(crate) fn draw_order(&self, plan: &str) -> Option<Vec<String>> {
        let width = self.dots.len().to_string().len() + 1;
        if self.dots.len() < 2 || width * self.width() > MOST_COLUMNS {
            return None;
        }
        let mut numbers = BTreeMap::new();
        for (_, point) in self.steps(plan).filter(|(_, point)| self.dots.binary_search(point).is_ok()) {
            let next = numbers.len() + 1;
            numbers.entry(point).or_insert(next);
        }
        let square = |point| match numbers.get(&point) {
            Some(number) => format!("{number:>width$}"),
            None if self.is_wall(point) => "%".repeat(width),
            None => format!("{:>width$}", if point == self.player { "P" } else { "" }),
        };
        let row = |y| (0..self.width()).map(|x| square(Point::new(x, y))).collect::<String>();
        Some((0..self.height()).map(|y| row(y).trim_end().to_owned()).collect())
    }
}
