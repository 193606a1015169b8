//! Clears a stone's way. Its route through the other stones shows which must move, and each is parked beside it.

use super::delivery::Delivery;
use super::marks::Marks;
use super::partial_plan::PartialPlan;
use super::route_search::{Destination, RouteQuery, RouteSearch};
use super::walk_search::Obstacles;
use crate::search::Halt;

/// With more stones in the way, parking them all seldom works.
const MOST_BLOCKERS: usize = 8;

/// The route that `stone` would take if it and the player could pass through other stones, at a penalty.
pub(super) fn relaxed_route(
    plan: &PartialPlan,
    routes: &mut RouteSearch,
    stone: usize,
) -> Result<Option<Delivery>, Halt> {
    let query = plan.query(stone);
    let obstacles = Obstacles { is_relaxed: true, ..query.obstacles };
    // The penalties blunt the estimate, and only walls can stop it.
    routes.find(&RouteQuery { obstacles, most_work: usize::MAX, ..query })
}

/// Parks the stones on a relaxed `route`, delivers its stone, and takes the others to their goals where that shuts
/// nothing off. The result is the stones that were parked; `None`, with the plan unchanged, if one would be stuck.
pub(super) fn park_and_deliver(
    plan: &mut PartialPlan,
    routes: &mut RouteSearch,
    cells: &mut Marks,
    route: &Delivery,
) -> Result<Option<Vec<usize>>, Halt> {
    cells.clear();
    for &cell in route.path.iter().chain([&route.transfer.to]) {
        cells.insert(cell);
    }
    let length = plan.deliveries.len();
    let parked = try_parking(plan, routes, cells, route)?;
    if parked.is_none() {
        plan.truncate(length);
    }
    Ok(parked)
}

fn try_parking(
    plan: &mut PartialPlan,
    routes: &mut RouteSearch,
    cells: &Marks,
    route: &Delivery,
) -> Result<Option<Vec<usize>>, Halt> {
    let mut parked = Vec::new();
    let first_blocker = |plan: &PartialPlan| route.blockers(&plan.occupancy, 0).next();
    while let Some(blocker) = first_blocker(plan) {
        let query = RouteQuery { destination: Destination::Outside(cells), ..plan.query(blocker) };
        match routes.find(&query)? {
            Some(delivery) if parked.len() < MOST_BLOCKERS => plan.push(delivery),
            _ => return Ok(None),
        }
        parked.push(blocker);
    }
    if !plan.deliver(routes, route.transfer.stone)? || plan.is_shut_off(routes) {
        return Ok(None);
    }
    for &stone in parked.iter().rev() {
        if !plan.is_pending(stone) {
            continue;
        }
        if !plan.deliver(routes, stone)? {
            return Ok(None);
        }
        if plan.is_shut_off(routes) {
            plan.truncate(plan.deliveries.len() - 1);
        }
    }
    Ok(Some(parked))
}
