//! Landmarks, or the differential heuristic (Goldberg and Harrelson, 2005; Sturtevant and others, 2009).
//!
//! The true cost from a few squares to every other is worked out once for the map. By the triangle inequality, the way
//! between two squares costs at least the difference of their costs from any landmark. Unlike `octile`, that knows the walls.

use std::sync::Arc;

use anystar::grid::Point;
use anystar::grid_map::toolkit::{self, UNREACHED, costs_from};
use anystar::grid_map::{Grid, Position};
use anystar::search::{Admissible, Budget, Cost, Halt, Opt, OptKind, Plugin};

const COUNT: Opt = Opt::new(
    "count",
    OptKind::Integer { default: 8, min: 1, max: 64 },
    "the number of landmarks; each takes 8 bytes for every square",
);

struct Landmarks {
    count: usize,
    has_diagonals: bool,
    width: usize,
    /// By square, and then by landmark.
    costs: Vec<Cost>,
}

impl Landmarks {
    /// Each landmark lies as far as it can from those before it. They cover the squares that the start leads to, and do
    /// not depend on which of those it is. Like the reading of the map, this books no effort.
    fn new(grid: &Grid, count: usize, budget: &Budget) -> Result<Self, Halt> {
        let (level, width) = (grid.level(), grid.level().map().width());
        let squares = width * level.map().height();
        let _memory = budget.reserve(2 * squares * size_of::<Cost>())?;
        let costs_from_square =
            |square: usize| costs_from(grid, Point::new(square % width, square / width), budget);
        let first = costs_from(grid, level.start(), budget)?.iter().position(|&cost| cost != UNREACHED);
        let (mut nearest, mut costs) = (costs_from_square(first.unwrap_or(0))?, vec![0; squares * count]);
        for landmark in 0..count {
            let farthest = (0..squares)
                .filter(|&square| nearest[square] != UNREACHED)
                .max_by_key(|&square| nearest[square]);
            for (square, cost) in costs_from_square(farthest.unwrap_or(0))?.into_iter().enumerate() {
                budget.check()?;
                costs[square * count + landmark] = cost;
                nearest[square] = if landmark == 0 { cost } else { nearest[square].min(cost) };
            }
        }
        Ok(Self { count, has_diagonals: level.has_diagonals(), width, costs })
    }

    fn of(&self, at: Point) -> &[Cost] {
        &self.costs[(at.y * self.width + at.x) * self.count..][..self.count]
    }
}

pub(super) fn plugin() -> Plugin<Grid> {
    let summary =
        "differences of the true costs from a few landmarks, which a map works out once for all its levels";
    Plugin::<Grid>::heuristic("landmarks", summary, Admissible::Always, |context| {
        let (grid, count) = (context.puzzle(), context.options().integer(&COUNT) as usize);
        let (level, map, target) = (grid.level(), grid.level().map(), toolkit::target(&grid, context.aim()));
        let memory = context
            .budget()
            .reserve((map.width() * map.height()).saturating_mul(count * size_of::<Cost>()))?;
        let suits = |kept: &Arc<Landmarks>| {
            (kept.count, kept.has_diagonals) == (count, level.has_diagonals())
                && kept.of(level.start())[0] != UNREACHED
        };
        let landmarks = match map.kept().filter(suits) {
            Some(kept) => kept,
            None => Arc::new(Landmarks::new(&grid, count, context.budget())?),
        };
        map.keep(landmarks.clone());
        Ok(move |position: &Position| {
            let _held = &memory;
            let (here, there) = (landmarks.of(position.point()), landmarks.of(target));
            let farthest = here.iter().zip(there).map(|(here, there)| here.abs_diff(*there)).max();
            let is_cut_off = (here[0] == UNREACHED) != (there[0] == UNREACHED);
            farthest.filter(|_| !is_cut_off).map(|cost| cost.max(grid.octile(position.point(), target)))
        })
    })
    .with_option(&COUNT)
    .reversible()
}
