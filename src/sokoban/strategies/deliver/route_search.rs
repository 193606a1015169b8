//! The cheapest delivery of one stone while the others stand still: A* over its cell and the player's side.
//!
//! An edge is a push with the walk before it. A walk that is not plain to see enters the open list with a lower
//! bound, and is measured only if it comes to the top.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::delivery::Delivery;
use super::geometry::{Geometry, TURN};
use super::marks::Marks;
use super::walk_search::{Obstacles, WalkSearch};
use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt, Meter, Reservation, Run, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::model::WALL;
use crate::sokoban::prices;

/// An expansion counts as this many cells of a walk, towards [`RouteQuery::most_work`].
const WORK_PER_STATE: usize = 4;
/// Looking further back from a destination finds more that are shut in, and slows every other search.
const MOST_ENTRANCE_CELLS: u32 = 64;
/// A hasty search overestimates by one push in so many, beyond the first few. It then passes an obstacle near the
/// destination without first trying every route that is equally short, and may miss the cheapest.
const HASTE: u32 = 8;
const EXACT_PUSHES: u32 = 16;

#[derive(Clone, Copy)]
pub(super) enum Destination<'a> {
    Cell(Cell),
    /// Any cell but these, from which the stone can be pushed again.
    Outside(&'a Marks),
}

#[derive(Clone, Copy)]
pub(super) struct RouteQuery<'a> {
    pub(super) obstacles: Obstacles<'a>,
    pub(super) player: Cell,
    pub(super) destination: Destination<'a>,
    /// Where the player goes afterwards. It decides between the sides to end on.
    pub(super) next: Option<Cell>,
    /// Whether a long route may be a little dearer than the cheapest.
    pub(super) is_hasty: bool,
    pub(super) most_cost: Cost,
    /// When to give up, in cells visited after the first push.
    pub(super) most_work: usize,
}

/// The stone's cell, and the direction of the push that brought it there.
type RouteState = (Cell, Direction);

fn index((cell, direction): RouteState) -> usize {
    usize::from(cell) * 4 + direction as usize
}

/// The fields are in the order of priority.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RouteEdge {
    total: Reverse<Cost>,
    cost: Cost,
    /// The lower bound that stands for its walk, until that is measured.
    assumed_walk: Option<u16>,
    state: RouteState,
    /// The direction of the push before; `None` for the first.
    previous: Option<Direction>,
}

pub(super) struct RouteSearch {
    pub(super) walks: WalkSearch,
    geometry: Arc<Geometry>,
    closed: Marks,
    /// By state.
    previous: Vec<Option<Direction>>,
    open: BinaryHeap<RouteEdge>,
    /// The stack of [`has_entrance`](Self::has_entrance).
    pulled: Vec<Cell>,
    meter: Meter,
    counts: InlineCounts,
    budget: Budget,
    memory: Reservation,
}

impl RouteSearch {
    pub(super) fn new(run: &Run, geometry: Arc<Geometry>) -> Self {
        let size = geometry.size();
        Self {
            walks: WalkSearch::new(size),
            geometry,
            closed: Marks::new(size * 4),
            previous: vec![None; size * 4],
            open: BinaryHeap::new(),
            pulled: Vec::new(),
            meter: run.meter(),
            counts: InlineCounts::new(run),
            budget: run.budget.clone(),
            memory: run.budget.empty_reservation(),
        }
    }

    /// It counts as one node. The delivery has at least one push.
    pub(super) fn find(&mut self, query: &RouteQuery) -> Result<Option<Delivery>, Halt> {
        self.meter.expand()?;
        effort::spend(prices::ROUTE_SETUP);
        if !self.has_entrance(query) {
            return Ok(None);
        }
        self.closed.clear();
        self.open.clear();
        self.expand(query, query.obstacles.stone_cell, None, 0);
        let mut work = 0;
        while let Some(edge) = self.open.pop().filter(|_| work <= query.most_work) {
            self.budget.check()?;
            effort::spend(prices::ROUTE_EDGE);
            let (cell, direction) = edge.state;
            if self.closed.contains(index(edge.state)) {
                continue;
            }
            if let Some(assumed) = edge.assumed_walk {
                self.measure(query, edge, assumed.into());
                work += edge.previous.map_or(0, |_| self.walks.visited.len());
                continue;
            }
            self.closed.insert(index(edge.state));
            self.previous[index(edge.state)] = edge.previous;
            if self.is_destination(query, cell) {
                return Ok(self.trace(query, edge.state));
            }
            // A heap that grows is held twice for a moment.
            self.memory.cover(3 * self.open.len() * size_of::<RouteEdge>())?;
            self.expand(query, cell, Some(direction), edge.cost);
            work += WORK_PER_STATE;
        }
        Ok(None)
    }

    /// Whether pulls lead away from the destination, over as many cells as the stone is far. If not, the search
    /// would flood the board to learn it.
    fn has_entrance(&mut self, query: &RouteQuery) -> bool {
        let (geometry, Destination::Cell(to)) = (&*self.geometry, query.destination) else { return true };
        let is_open = |cell| Obstacles { stone_cell: WALL, ..query.obstacles }.penalty(cell).is_some();
        let from = query.obstacles.stone_cell;
        self.closed.clear();
        self.closed.insert(to);
        self.pulled.clear();
        self.pulled.extend(is_open(to).then_some(to));
        for _ in 0..geometry.manhattan(from, to).min(MOST_ENTRANCE_CELLS) {
            let Some(cell) = self.pulled.pop() else { break };
            effort::spend(prices::PULL_LOOK);
            for direction in Direction::ALL {
                let before = geometry.step(cell, direction);
                if is_open(before) && is_open(geometry.step(before, direction)) && self.closed.insert(before)
                {
                    self.pulled.push(before);
                }
            }
        }
        !self.pulled.is_empty() || self.closed.contains(from)
    }

    fn is_destination(&self, query: &RouteQuery, cell: Cell) -> bool {
        match query.destination {
            Destination::Cell(to) => cell == to,
            Destination::Outside(cells) => {
                let obstacles = Obstacles { stone_cell: cell, ..query.obstacles };
                let [left, up, right, down] =
                    self.geometry.puzzle.board.around(cell).map(|it| obstacles.penalty(it).is_some());
                !cells.contains(cell) && (left && right || up && down)
            }
        }
    }

    /// A lower bound on the rest of the delivery, and a surcharge that only orders the search: for haste, or what
    /// the side that it ends on adds to the next walk.
    fn estimate(&self, query: &RouteQuery, (cell, direction): RouteState) -> (Cost, Cost) {
        let (geometry, Destination::Cell(to)) = (&self.geometry, query.destination) else { return (0, 0) };
        if cell == to {
            let player = geometry.behind(cell, direction);
            let detour = |next| geometry.manhattan(player, next) + 1 - geometry.manhattan(to, next);
            return (0, query.next.map_or(0, detour).into());
        }
        let turns = match geometry.headings(cell, to) {
            [Some(heading), None] | [None, Some(heading)] if heading == direction.opposite() => 2,
            headings => headings.into_iter().flatten().filter(|&it| it != direction).count() as u32,
        };
        let (pushes, push_cost) = (geometry.manhattan(cell, to), geometry.push_cost(query.obstacles.stone));
        let hasty_pushes = if query.is_hasty { pushes.saturating_sub(EXACT_PUSHES) } else { 0 };
        let rest = Cost::from(pushes) * push_cost + Cost::from(turns * TURN);
        (rest, Cost::from(hasty_pushes) * push_cost / Cost::from(HASTE))
    }

    fn expand(&mut self, query: &RouteQuery, cell: Cell, previous: Option<Direction>, cost: Cost) {
        let (geometry, stone) = (&*self.geometry, query.obstacles.stone);
        let obstacles = Obstacles { stone_cell: cell, ..query.obstacles };
        let player = previous.map_or(query.player, |direction| geometry.behind(cell, direction));
        let stance = geometry.sides.stance(&geometry.puzzle.board, cell, player);
        self.counts.dead_squares.add(1, 0);
        for direction in Direction::ALL {
            let (stand, ahead) = (geometry.behind(cell, direction), geometry.step(cell, direction));
            let (Some(at_stand), Some(at_ahead)) = (obstacles.penalty(stand), obstacles.penalty(ahead))
            else {
                continue;
            };
            if self.closed.contains(index((ahead, direction)))
                || geometry.sides.stance_beside(cell, direction.opposite()) != stance
            {
                continue;
            }
            if !geometry.puzzle.is_live(stone, ahead) {
                self.counts.dead_squares.add(0, 1);
                continue;
            }
            self.meter.generated.add(1);
            let is_round_the_corner = |last: Direction| {
                last != direction.opposite() && obstacles.penalty(geometry.behind(stand, last)) == Some(0)
            };
            let (walk, is_exact) = match previous {
                _ if stand == player => (0, true),
                Some(last) if is_round_the_corner(last) => (TURN, true),
                Some(_) => (2 * TURN, false),
                None => (geometry.manhattan(player, stand), false),
            };
            let penalties = at_ahead + if stand == player { 0 } else { at_stand };
            let cost = cost + Cost::from(walk + penalties) + geometry.push_cost(stone);
            let (rest, surcharge) = self.estimate(query, (ahead, direction));
            if cost + rest <= query.most_cost {
                self.open.push(RouteEdge {
                    total: Reverse(cost + rest + surcharge),
                    cost,
                    assumed_walk: (!is_exact).then_some(walk as u16),
                    state: (ahead, direction),
                    previous,
                });
            }
        }
    }

    /// Puts an edge back with the true cost of its walk, if there is one.
    fn measure(&mut self, query: &RouteQuery, edge: RouteEdge, assumed: u32) {
        let (geometry, (ahead, direction)) = (&*self.geometry, edge.state);
        let cell = geometry.behind(ahead, direction);
        let player = edge.previous.map_or(query.player, |last| geometry.behind(cell, last));
        let slack = query.most_cost - edge.cost - self.estimate(query, edge.state).0;
        let longest = assumed.saturating_add(slack.try_into().unwrap_or(u32::MAX));
        let obstacles = Obstacles { stone_cell: cell, ..query.obstacles };
        let ends = [player, geometry.behind(cell, direction)];
        if let Some(walk) = self.walks.distance(geometry, obstacles, ends, longest) {
            let more = Cost::from(walk - assumed);
            let total = Reverse(edge.total.0 + more);
            self.open.push(RouteEdge { total, cost: edge.cost + more, assumed_walk: None, ..edge });
        }
    }

    fn trace(&mut self, query: &RouteQuery, last: RouteState) -> Option<Delivery> {
        let geometry = &*self.geometry;
        let before = |&(cell, direction): &RouteState| {
            Some((geometry.behind(cell, direction), self.previous[index((cell, direction))]?))
        };
        let states: Vec<RouteState> = std::iter::successors(Some(last), before).collect();
        let mut path = vec![query.player];
        for (ahead, direction) in states.into_iter().rev() {
            let cell = geometry.behind(ahead, direction);
            let obstacles = Obstacles { stone_cell: cell, ..query.obstacles };
            self.walks.extend(geometry, obstacles, &mut path, geometry.behind(cell, direction), u32::MAX)?;
            path.push(cell);
        }
        Some(Delivery::along(geometry, query.obstacles.stone, query.obstacles.stone_cell, &path))
    }
}
