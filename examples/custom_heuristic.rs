//! A Sokoban heuristic of your own, through the public API alone, set against two built-in ones.
//!
//!     cargo run --release --example custom_heuristic

use std::error::Error;

use anystar::formats::Level;
use anystar::search::{Admissible, Cost, Objective, Plugin, Setup};
use anystar::sokoban::{Position, Sokoban};
use anystar::{Event, Solver};

const LEVEL: &str = "\
2 9 5
#########
#   #   #
# $   $ #
#  #@#  #
# . $ . #
#   .   #
#########
";

/// A push moves a stone along one axis. So the stones' columns, in order, must become the goals' columns,
/// in order, and the same for rows. That holds only where every goal takes a stone.
fn sorted_axes(puzzle: &Sokoban, position: &Position) -> Cost {
    let (stones, goals): (Vec<_>, Vec<_>) =
        (puzzle.stones(position).collect(), puzzle.level().goals().into());
    if stones.len() != goals.len() {
        return 0;
    }
    let pushes = [0, 1].map(|axis| {
        let [from, to] = [&stones, &goals].map(|points| {
            let mut places: Vec<usize> = points.iter().map(|point| [point.x, point.y][axis]).collect();
            places.sort_unstable();
            places
        });
        from.iter().zip(to).map(|(from, to)| from.abs_diff(to) as Cost).sum::<Cost>()
    });
    let cheapest_push = (0..stones.len()).map(|stone| puzzle.push_cost(stone)).min().unwrap_or(0);
    (pushes[0] + pushes[1]) * cheapest_push
}

fn main() -> Result<(), Box<dyn Error>> {
    let level: Level = LEVEL.parse()?;
    let mut solver = Solver::default();
    // The declaration is what lets a search with this heuristic end in `optimal`.
    solver.registry.add(Plugin::<Sokoban>::heuristic(
        "sorted-axes",
        "the stones' rows and columns, matched in order to the goals'",
        Admissible::Always,
        |context| {
            let puzzle = context.puzzle();
            Ok(move |position: &Position| Some(sorted_axes(&puzzle, position)))
        },
    ));

    let cancel = solver.cancel.clone();
    for heuristic in ["zero", "sorted-axes", "push-hungarian"] {
        solver.setup = Setup::new("anytime-astar").with_heuristic(heuristic);
        let outcome = solver.solve_level(&level, Objective::Cost, |event| match event {
            Event::Solution(solution) => println!("  cost {}: {}", solution.cost, solution.plan),
            Event::Snapshot(now) if now.statistics.expanded > 10_000_000 => cancel.cancel(),
            _ => {}
        });
        println!("{heuristic}: {} after {} expansions", outcome.status.name(), outcome.statistics.expanded);
    }
    Ok(())
}
