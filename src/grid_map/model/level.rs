//! A start and a goal on a map, and the plain rules that every plan is replayed by.

use std::sync::Arc;

use anystar::grid::Point;
use anystar::search::{Amount, Cost, PlanError, Tally};

use super::Map;
use super::heading::Heading;

/// A path to find. Its start and its goal are open squares of its map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    map: Arc<Map>,
    start: Point,
    goal: Point,
    has_diagonals: bool,
}

/// A word of a plan, such as `NE2`: a heading, and the number of steps that way.
pub(in super::super) fn read_leg(word: &str) -> Option<(Heading, usize)> {
    let (name, digits) = word.split_at(word.find(|symbol: char| symbol.is_ascii_digit())?);
    Some((Heading::named(name)?, digits.parse().ok().filter(|&steps| steps > 0)?))
}

impl Level {
    /// Another path on the map of a level that has been read.
    ///
    /// # Errors
    /// The start or the goal lies outside the map or in a wall. The first of the two says which: 0 or 1.
    pub fn new(
        map: Arc<Map>,
        start: Point,
        goal: Point,
        has_diagonals: bool,
    ) -> Result<Self, (usize, String)> {
        for (which, (name, at @ Point { x, y })) in [("start", start), ("goal", goal)].into_iter().enumerate()
        {
            if x >= map.width() || y >= map.height() {
                let size = format!("{}x{}", map.width(), map.height());
                return Err((which, format!("the {name} ({x}, {y}) lies outside the map, which is {size}")));
            } else if map.cost(at).is_none() {
                return Err((
                    which,
                    format!("the {name} ({x}, {y}) lies inside a wall ({:?})", map.symbol(at)),
                ));
            }
        }
        Ok(Self { map, start, goal, has_diagonals })
    }

    /// Its map.
    #[inline]
    pub fn map(&self) -> &Arc<Map> {
        &self.map
    }

    /// Where a path begins.
    pub fn start(&self) -> Point {
        self.start
    }

    /// Where it ends.
    pub fn goal(&self) -> Point {
        self.goal
    }

    /// Whether a square has eight neighbours, and not four.
    #[inline]
    pub fn has_diagonals(&self) -> bool {
        self.has_diagonals
    }

    pub(super) fn unit(&self) -> Cost {
        2 * self.map.half_steps.straight
    }

    /// Plays the words of a plan, and shows `visit` each square that it enters with the cost so far. Gives the level that
    /// is left, what the words count, and the fault of the first illegal one.
    pub(in super::super) fn play<'a>(
        &self,
        words: impl Iterator<Item = &'a str>,
        mut visit: impl FnMut(Point, Amount),
    ) -> (Self, Tally, Option<PlanError>) {
        let (mut at, mut steps, mut cost) = (self.start, 0, 0);
        let mut walk = |word: &str| {
            let (heading, length) =
                read_leg(word).ok_or("is no compass direction with a distance, as in NE2")?;
            if heading.is_diagonal() && !self.has_diagonals {
                return Err("is diagonal, on a grid with four neighbours");
            }
            for _ in 0..length {
                if !self.map.allows(at, heading) {
                    return Err("is blocked, or cuts a corner");
                }
                let to = Point::new(
                    at.x.wrapping_add_signed(heading.dx.into()),
                    at.y.wrapping_add_signed(heading.dy.into()),
                );
                cost =
                    self.map.step_cost(at, to).checked_add(cost).ok_or("makes the plan too long to count")?;
                (at, steps) = (to, steps + 1);
                visit(at, Amount::new(cost, self.unit()));
            }
            Ok(())
        };
        let fault = words.zip(1..).find_map(|(word, number)| {
            walk(word).err().map(|reason| PlanError::Illegal { number, reason: format!("({word}) {reason}") })
        });
        let mut tally = Tally::of_moves(steps);
        tally.fraction = Some(Amount::new(cost, self.unit()));
        (Self { start: at, ..self.clone() }, tally, fault)
    }

    /// Plays a plan such as `E3 NE2 N1`.
    ///
    /// # Errors
    /// The first illegal word, or where the path ends if that is not the goal.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let (Self { start: end, goal, .. }, tally, fault) = self.play(plan.split_whitespace(), |_, _| ());
        fault.map_or(Ok(()), Err)?;
        if end == goal {
            return Ok(tally);
        }
        Err(PlanError::Unfinished(format!(
            "it ends at ({}, {}), and the goal is ({}, {})",
            end.x, end.y, goal.x, goal.y
        )))
    }
}
