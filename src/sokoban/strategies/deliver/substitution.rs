//! Fills a goal deep in a packed area with a stone that already stands in that area.
//!
//! Left where they start, such stones would fence off the goals behind them. So they move inward first, and those from
//! outside take over their goals.

use super::nearest::NearestSearch;
use super::partial_plan::PartialPlan;
use super::route_search::RouteSearch;
use crate::search::Halt;

/// From this depth on a goal counts as part of a packed area. A lower one moves more stones for nothing.
const LEAST_DEPTH: u32 = 2;
/// How many of the stones nearest to the goal are tried.
const CANDIDATES: usize = 6;

/// Delivers another stone to the goal of `stone`, which gets the other's goal. The result is whether it did.
pub(super) fn substitute(
    plan: &mut PartialPlan,
    routes: &mut RouteSearch,
    nearest: &mut NearestSearch,
    stone: usize,
) -> Result<bool, Halt> {
    if plan.depth(stone) < LEAST_DEPTH {
        return Ok(false);
    }
    for other in candidates(plan, nearest, stone) {
        plan.goals.swap(stone, other);
        if plan.deliver(routes, other)? {
            if !plan.is_shut_off(routes) {
                return Ok(true);
            }
            plan.truncate(plan.deliveries.len() - 1);
        }
        plan.goals.swap(stone, other);
    }
    Ok(false)
}

/// Stones on goals that are nearer to the goal of `stone` than it is, and not yet as deep.
fn candidates(plan: &PartialPlan, nearest: &mut NearestSearch, stone: usize) -> Vec<usize> {
    let (geometry, occupancy) = (&*plan.geometry, &plan.occupancy);
    let (puzzle, goal) = (&geometry.puzzle, plan.goals[stone]);
    let own_distance = geometry.manhattan(occupancy.cell_of(stone), goal);
    let is_candidate = |cell| {
        occupancy.stone_on(cell).is_some_and(|other| {
            (plan.is_pending(other) || plan.depth(other) < plan.depth(stone))
                && puzzle.goal_on(cell).is_some()
                && (1..own_distance).contains(&geometry.manhattan(cell, goal))
                && puzzle.is_home(other, goal)
                && puzzle.is_home(stone, plan.goals[other])
        })
    };
    let stones = (0..plan.goals.len()).map(|other| occupancy.cell_of(other));
    let cells = nearest.find(geometry, goal, CANDIDATES, is_candidate, stones);
    cells.into_iter().filter_map(|cell| occupancy.stone_on(cell)).collect()
}
