//! A cheap matching of stones to goals, by shortest augmenting paths over edges that are listed only on demand.
//!
//! A stone knows its few nearest goals. Any other is at least as far as the last of them, so the list need grow only
//! when a path of that length would be the shortest. A stone that starts on a goal lists nothing until one passes by.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::ControlFlow;
use std::sync::Arc;

use super::geometry::{Geometry, TURN};
use super::marks::Marks;
use super::nearest_goals::{GoalDistance, NearestGoals};
use crate::search::effort::{self, Effort, MILLISECOND, Stopwatch};
use crate::search::{Budget, Draws, Halt, Reservation};
use crate::sokoban::prices;

/// A list of goals grows to this many times its length, and one more.
const LIST_GROWTH: usize = 3;
/// What it costs to push a stone at all, in steps. It keeps those that start on a goal where they are.
const HANDLING: i64 = 3 * TURN as i64;
/// After this effort the remaining stones just take a near goal that is free. Stones that all want the same distant
/// goals would otherwise list them all.
const EXACT_EFFORT: Effort = 400 * MILLISECOND;
/// How far such a stone looks, before it goes by the Manhattan distance.
const GREEDY_STANCES: usize = 1000;
/// The pushes that a pair counts more for each time that it has failed; it doubles.
const FAILURE_PUSHES: u32 = 4;
const MOST_FAILURE_PUSHES: u32 = 1 << 12;

#[derive(Clone, Default)]
struct GoalList {
    nearest: Vec<GoalDistance>,
    is_complete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PathEvent {
    /// A path comes to a goal. Free goals come first among equals.
    Reach { is_taken: bool, goal: u16, stone: u16, pushes: u32 },
    /// A stone's list runs out. The path came to the stone with this offset.
    Extend { stone: u16, offset: i64 },
}

pub(super) struct SparseMatching {
    geometry: Arc<Geometry>,
    search: NearestGoals,
    /// By stone.
    lists: Vec<GoalList>,
    pub(super) pairs: Vec<Option<GoalDistance>>,
    /// By goal: the inverse of `pairs`, the dual prices, and the last edge of the path to it.
    owners: Vec<Option<usize>>,
    prices: Vec<i64>,
    edges: Vec<(usize, u32)>,
    closed: Marks,
    open: BinaryHeap<Reverse<(i64, PathEvent)>>,
    /// The pushes added to a stone and a goal.
    penalties: BTreeMap<(usize, usize), u32>,
    pub(super) unmatched: Vec<usize>,
    spent: Effort,
    /// The length of all the lists together.
    listed: usize,
    is_short_of_memory: bool,
    budget: Budget,
    memory: Reservation,
}

impl SparseMatching {
    pub(super) fn new(geometry: Arc<Geometry>, budget: &Budget) -> Self {
        let puzzle = &geometry.puzzle;
        let (cells, goals) = (puzzle.start_position().cells(), puzzle.goals.len());
        let (mut pairs, mut owners) = (vec![None; cells.len()], vec![None; goals]);
        for (stone, &cell) in cells.iter().enumerate() {
            if let Some(goal) = puzzle.goal_on(cell).filter(|_| puzzle.is_home(stone, cell)) {
                pairs[stone] = Some(GoalDistance { goal, pushes: 0 });
                owners[goal] = Some(stone);
            }
        }
        let mut unmatched: Vec<usize> = (0..cells.len()).filter(|&stone| pairs[stone].is_none()).collect();
        // In reading order the last stones would find every near goal taken. The heaviest choose first.
        fastrand::Rng::with_seed(0).permute(&mut unmatched);
        unmatched.sort_by_key(|&stone| puzzle.push_cost(stone));
        Self {
            search: NearestGoals::new(&geometry),
            lists: vec![GoalList::default(); cells.len()],
            pairs,
            owners,
            prices: vec![0; goals],
            edges: vec![(0, 0); goals],
            closed: Marks::new(goals),
            open: BinaryHeap::new(),
            penalties: BTreeMap::new(),
            unmatched,
            spent: 0,
            listed: 0,
            is_short_of_memory: false,
            budget: budget.clone(),
            memory: budget.empty_reservation(),
            geometry,
        }
    }

    /// Finds a goal for one of the `unmatched` stones. The result is `false` if there can be none.
    pub(super) fn match_next(&mut self) -> Result<bool, Halt> {
        let Some(stone) = self.unmatched.pop() else { return Ok(true) };
        let stopwatch = Stopwatch::start();
        let is_greedy = self.spent > EXACT_EFFORT || self.is_short_of_memory;
        let outcome = if is_greedy && self.take_free_goal(stone) { Ok(true) } else { self.augment(stone) };
        self.spent += stopwatch.elapsed();
        if matches!(outcome, Err(Halt::Memory)) && !is_greedy {
            self.drop_lists();
            self.unmatched.push(stone);
            return Ok(true);
        }
        outcome
    }

    /// Gives their memory back. The remaining stones just take a near goal that is free.
    fn drop_lists(&mut self) {
        self.is_short_of_memory = true;
        self.lists.fill_with(GoalList::default);
        self.listed = 0;
        self.open = BinaryHeap::new();
        self.memory = self.budget.empty_reservation();
    }

    /// Takes a stone's goal away, and makes that goal dearer for it.
    pub(super) fn penalise(&mut self, stone: usize) {
        let Some(GoalDistance { goal, .. }) = self.pairs[stone].take() else { return };
        let penalty = self.penalties.entry((stone, goal)).or_default();
        *penalty = (2 * *penalty).clamp(FAILURE_PUSHES, MOST_FAILURE_PUSHES);
        self.owners[goal] = None;
        self.unmatched.push(stone);
        self.spent = 0;
    }

    fn cost(&self, stone: usize, edge: GoalDistance) -> i64 {
        let pushes = edge.pushes + self.penalties.get(&(stone, edge.goal)).unwrap_or(&0);
        self.cost_of_pushes(stone, pushes)
    }

    fn cost_of_pushes(&self, stone: usize, pushes: u32) -> i64 {
        i64::from(pushes) * self.geometry.push_cost(stone) as i64 + HANDLING * i64::from(pushes > 0)
    }

    fn take_free_goal(&mut self, stone: usize) -> bool {
        let (geometry, owners, mut found) = (&*self.geometry, &self.owners, None);
        let is_complete = self.search.search(geometry, stone, GREEDY_STANCES, |edge| {
            found = Some(edge).filter(|edge| owners[edge.goal].is_none());
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if found.is_none() && !is_complete {
            let puzzle = &geometry.puzzle;
            let from = puzzle.start_position().cells()[stone];
            effort::spend(prices::NEAREST.of(owners.len()));
            found = (puzzle.colour(stone).allows.iter_ones())
                .filter(|&goal| owners[goal].is_none())
                .map(|goal| GoalDistance { goal, pushes: geometry.manhattan(from, puzzle.goals[goal]) })
                .min_by_key(|edge| edge.pushes);
        }
        self.pairs[stone] = found;
        found.inspect(|edge| self.owners[edge.goal] = Some(stone)).is_some()
    }

    /// Dijkstra's search over reduced costs, from `root` to a free goal.
    fn augment(&mut self, root: usize) -> Result<bool, Halt> {
        self.closed.clear();
        self.open.clear();
        self.relax(root, 0, 0);
        let mut reached: Vec<(usize, i64)> = Vec::new();
        while let Some(Reverse((length, event))) = self.open.pop() {
            self.budget.check()?;
            effort::spend(prices::AUGMENTING_EVENT);
            let heap = 3 * self.open.len() * size_of::<(i64, PathEvent)>();
            self.memory.cover(heap + 2 * self.listed * size_of::<GoalDistance>())?;
            match event {
                PathEvent::Extend { stone, offset } => {
                    let known = self.extend_list(stone.into());
                    self.relax(stone.into(), offset, known);
                }
                PathEvent::Reach { goal, .. } if !self.closed.insert(goal) => {}
                PathEvent::Reach { goal, stone, pushes, .. } => {
                    let goal = usize::from(goal);
                    self.edges[goal] = (stone.into(), pushes);
                    let Some((owner, pair)) = self.owners[goal].and_then(|it| Some((it, self.pairs[it]?)))
                    else {
                        for (goal, own) in reached {
                            self.prices[goal] += (length - own).max(0);
                        }
                        self.flip_path(goal);
                        return Ok(true);
                    };
                    reached.push((goal, length));
                    self.relax(owner, length - self.cost(owner, pair) - self.prices[goal], 0);
                }
            }
        }
        Ok(false)
    }

    /// Opens the edges of a stone from the place `first` in its list. `offset` turns their costs into path lengths.
    fn relax(&mut self, stone: usize, offset: i64, first: usize) {
        let list = &self.lists[stone];
        for &edge in list.nearest[first..].iter().filter(|edge| !self.closed.contains(edge.goal)) {
            let GoalDistance { goal, pushes } = edge;
            let is_taken = self.owners[goal].is_some();
            let event = PathEvent::Reach { is_taken, goal: goal as u16, stone: stone as u16, pushes };
            self.open.push(Reverse((offset + self.cost(stone, edge) + self.prices[goal], event)));
        }
        effort::spend((list.nearest.len() - first) * prices::AUGMENTING_EDGE);
        if !list.is_complete {
            let pushes = list.nearest.last().map_or(1, |edge| edge.pushes.max(1));
            let event = PathEvent::Extend { stone: stone as u16, offset };
            self.open.push(Reverse((offset + self.cost_of_pushes(stone, pushes), event)));
        }
    }

    /// The result is the length that the list had.
    fn extend_list(&mut self, stone: usize) -> usize {
        let GoalList { nearest, is_complete } = &mut self.lists[stone];
        let known = nearest.len();
        nearest.clear();
        *is_complete = self.search.search(&self.geometry, stone, usize::MAX, |edge| {
            nearest.push(edge);
            if nearest.len() > known * LIST_GROWTH {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        self.listed += nearest.len() - known;
        known
    }

    fn flip_path(&mut self, last: usize) {
        let mut free = Some(last);
        while let Some(goal) = free {
            let (stone, pushes) = self.edges[goal];
            self.owners[goal] = Some(stone);
            free = self.pairs[stone].replace(GoalDistance { goal, pushes }).map(|old| old.goal);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Point;
    use crate::search::Objective;
    use crate::sokoban::model::{Level, Sokoban, Stone};

    const SIDE: usize = 70;
    const STONES: usize = 30;

    /// The pushes of a matching of a row of stones to a distant row of goals, and whether it ran short of memory.
    fn match_within(bytes: usize) -> (u32, bool) {
        let row = |y| (0..STONES).map(move |place| Point::new(3 + 2 * place, y));
        let is_rim = |at: usize| at == 0 || at == SIDE - 1;
        let level = Level {
            width: SIDE,
            walls: (0..SIDE * SIDE).map(|square| is_rim(square % SIDE) || is_rim(square / SIDE)).collect(),
            player: Point::new(1, 1),
            stones: row(3).map(|at| Stone { at, weight: 0, allowed: None }).collect(),
            goals: row(63).collect(),
        };
        let geometry = Geometry::new(Arc::new(Sokoban::new(level, Objective::Moves)));
        let mut matching = SparseMatching::new(Arc::new(geometry), &Budget::new(bytes, None));
        while !matching.unmatched.is_empty() {
            assert_eq!(matching.match_next(), Ok(true));
        }
        assert_eq!(matching.owners.iter().flatten().count(), STONES);
        (matching.pairs.iter().flatten().map(|pair| pair.pushes).sum(), matching.is_short_of_memory)
    }

    #[test]
    fn without_memory_for_its_lists_it_matches_greedily() {
        assert_eq!(match_within(1 << 20), (60 * STONES as u32, false));
        assert!(match_within(0).1);
    }
}
