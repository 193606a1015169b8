//! Untangles a few stones, by solving a window of the board as a level of its own. The other stones are its walls.

use super::delivery::{Delivery, split_path};
use super::partial_plan::PartialPlan;
use super::route_search::RouteSearch;
use super::walk_search::Obstacles;
use crate::grid::{Direction, Point};
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::schedule::Subsearch;
use crate::search::{Halt, Objective, Progress, Puzzle, Run, Search, Setup};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Excerpt, Level, Sokoban};
use crate::sokoban::prices;

/// The stones that may move in each window that is tried, and the squares of floor around them and their goals.
const SIZES: [(usize, usize); 2] = [(5, 3), (14, 4)];
/// Before the margin. A larger window is slow to search.
const MOST_SQUARES: usize = 1200;
/// Stones other than the one that is stuck may widen it only this far, times the patience.
const USUAL_SQUARES: usize = 200;
/// How far from the trouble a stone may be, to be set free.
const RADIUS: u32 = 6;
const EFFORT_PER_STONE: Effort = MILLISECOND;

/// Both corners are inside.
#[derive(Clone, Copy)]
struct Window {
    first: Point,
    last: Point,
}

impl Window {
    fn with(self, point: Point) -> Self {
        Self {
            first: Point::new(self.first.x.min(point.x), self.first.y.min(point.y)),
            last: Point::new(self.last.x.max(point.x), self.last.y.max(point.y)),
        }
    }

    fn widened(self, margin: usize) -> Self {
        let first = Point::new(self.first.x.saturating_sub(margin), self.first.y.saturating_sub(margin));
        Self { first, last: Point::new(self.last.x + margin, self.last.y + margin) }
    }

    fn width(self) -> usize {
        self.last.x - self.first.x + 1
    }

    fn squares(self) -> usize {
        self.width() * (self.last.y - self.first.y + 1)
    }

    /// In reading order.
    fn points(self) -> impl Iterator<Item = Point> {
        (self.first.y..=self.last.y)
            .flat_map(move |y| (self.first.x..=self.last.x).map(move |x| Point::new(x, y)))
    }

    fn has_inside_its_rim(self, point: Point) -> bool {
        (self.first.x + 1..self.last.x).contains(&point.x)
            && (self.first.y + 1..self.last.y).contains(&point.y)
    }
}

/// Delivers the stone of a relaxed `route`, together with stones near those that block it. They may exchange goals.
pub(super) fn solve_window(
    run: &Run,
    plan: &mut PartialPlan,
    routes: &mut RouteSearch,
    route: &Delivery,
) -> Result<bool, Halt> {
    for (most_stones, margin) in SIZES {
        let Some((stones, window)) = choose_stones(plan, route, most_stones) else { break };
        // The rim is all walls. Later attempts get more room, as a stone may have to go out and come back.
        let window = window.widened(margin + plan.patience);
        let Some(mut path) = walk_into(plan, routes, route, window) else { continue };
        let level = cut_out(plan, &stones, window, path[path.len() - 1]);
        let effort = EFFORT_PER_STONE * (stones.len() * plan.patience) as Effort;
        let Some(letters) = solve(run, level, effort)? else { continue };
        for direction in letters.chars().filter_map(Direction::from_letter) {
            path.push(plan.geometry.step(path[path.len() - 1], direction));
        }
        let length = plan.deliveries.len();
        plan.deliveries.extend(split_path(&plan.geometry, &mut plan.occupancy, &path));
        let ends = stones.iter().map(|&stone| (stone, plan.occupancy.cell_of(stone)));
        let goals = plan.goals.clone();
        ends.for_each(|(stone, cell)| plan.goals[stone] = cell);
        if !plan.is_shut_off(routes) {
            return Ok(true);
        }
        plan.truncate(length);
        plan.goals = goals;
    }
    Ok(false)
}

/// The route's stone and those nearest to its blockers, with the window that holds them and their goals.
fn choose_stones(plan: &PartialPlan, route: &Delivery, most: usize) -> Option<(Vec<usize>, Window)> {
    let (geometry, occupancy) = (&plan.geometry, &plan.occupancy);
    let blockers: Vec<Cell> =
        route.blockers(occupancy, 0).map(|it| occupancy.cell_of(it)).take(most).collect();
    let distance = |stone| blockers.iter().map(|&it| geometry.manhattan(it, occupancy.cell_of(stone))).min();
    effort::spend(prices::NEAREST.of(plan.goals.len() * blockers.len()));
    let mut near: Vec<(u32, usize)> = (0..plan.goals.len())
        .filter_map(|it| Some((distance(it).filter(|&far| far <= RADIUS)?, it)))
        .collect();
    near.sort_unstable();
    let first = geometry.puzzle.board.point(route.transfer.from);
    let (mut stones, mut window) = (Vec::new(), Window { first, last: first });
    for stone in [route.transfer.stone].into_iter().chain(near.into_iter().map(|(_, stone)| stone)) {
        // A stone that stands on the goal of a free one must be free too.
        let on_its_goal =
            |&it: &usize| occupancy.stone_on(plan.goals[it]).filter(|&next| next != stone && next != it);
        let chain: Vec<usize> = std::iter::successors(Some(stone), on_its_goal)
            .take_while(|it| !stones.contains(it))
            .take(most + 1)
            .collect();
        let cells = chain.iter().flat_map(|&it| [occupancy.cell_of(it), plan.goals[it]]);
        let wider = cells.fold(window, |window, cell| window.with(geometry.puzzle.board.point(cell)));
        let usual = (USUAL_SQUARES * plan.patience).clamp(window.squares(), MOST_SQUARES);
        let most_squares = if stones.is_empty() { MOST_SQUARES } else { usual };
        if stones.len() + chain.len() <= most && wider.squares() <= most_squares {
            stones.extend(chain);
            window = wider;
        } else if stones.is_empty() {
            return None;
        }
    }
    Some((stones, window))
}

/// A walk along the route, as far as no stone is met, if that ends inside the window.
fn walk_into(
    plan: &PartialPlan,
    routes: &mut RouteSearch,
    route: &Delivery,
    window: Window,
) -> Option<Vec<Cell>> {
    let geometry = &plan.geometry;
    let to = *route.path.iter().take_while(|&&cell| plan.occupancy.is_free(cell)).last()?;
    let (mut path, obstacles) =
        (vec![plan.player()], Obstacles::around(&plan.occupancy, route.transfer.stone));
    routes.walks.extend(geometry, obstacles, &mut path, to, u32::MAX)?;
    window.has_inside_its_rim(geometry.puzzle.board.point(to)).then_some(path)
}

fn cut_out(plan: &PartialPlan, free: &[usize], window: Window, player: Cell) -> Level {
    let (puzzle, occupancy) = (&plan.geometry.puzzle, &plan.occupancy);
    let is_floor = |point| {
        let cell = puzzle.board.cell(point).filter(|_| window.has_inside_its_rim(point));
        cell.is_some_and(|cell| occupancy.stone_on(cell).is_none_or(|stone| free.contains(&stone)))
    };
    let excerpt = Excerpt {
        origin: window.first,
        width: window.width(),
        walls: window.points().map(|point| !is_floor(point)).collect(),
        player,
        stones: free.iter().map(|&stone| (stone, occupancy.cell_of(stone))).collect(),
        goals: free.iter().map(|&stone| plan.goals[stone]).collect(),
    };
    excerpt.level(&puzzle.board, |stone, goal| puzzle.is_home(stone, goal))
}

fn solve(run: &Run, level: Level, effort: Effort) -> Result<Option<String>, Halt> {
    let slice = Slice::new(effort);
    let puzzle = Sokoban::new(level, Objective::Moves);
    if puzzle.flaw().is_some() {
        return Ok(None);
    }
    let attempt = || {
        let mut search = Subsearch::start(run, puzzle, &Setup::new("fess"))?;
        while search.advance(slice)? == Progress::Running && slice.remains() {}
        Ok(search.incumbent.best().map(|best| best.plan))
    };
    match attempt() {
        Err(Halt::Memory) => Ok(None),
        result => result,
    }
}
