//! Stones that can reach too few goals between them, even if each is alone on the board.
//!
//! By Hall's theorem there is such a set whenever the stones cannot each have a goal of their own. A stone on a dead
//! square is the smallest. Where every goal must be filled, a set of goals that too few stones can reach says the same,
//! often with fewer squares.

use super::{Cause, named};
use crate::grid::Point;
use crate::search::{Budget, Diagnosis, Halt};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::model::Sokoban;

pub(super) fn diagnose(puzzle: &Sokoban, budget: &Budget) -> Result<Option<Cause>, Halt> {
    let (level, start) = (puzzle.level(), puzzle.start_position());
    let stones: Vec<Point> = puzzle.stones(start).collect();
    if !Distances::fit(puzzle) {
        let is_dead = |&stone: &usize| !puzzle.is_live(stone, start.cells()[stone]);
        return Ok((0..stones.len()).filter(is_dead).map(|stone| stones[stone]).min().map(dead_square));
    }
    // A goal under a stone that can never move is not to be had, and need not be filled.
    let is_taken = |goal: &Point| level.stones().binary_search_by_key(goal, |stone| stone.at).is_ok();
    let is_open = |goal: &&Point| puzzle.board.cell(**goal).is_some() || !is_taken(goal);
    let goals: Vec<Point> = level.goals().iter().filter(is_open).copied().collect();
    let distances = puzzle.push_distances(budget)?;
    let can_reach = |stone: usize, goal: usize| {
        let row = distances.row(distances.row_of(puzzle, start.cells()[stone], start.player));
        let goal = puzzle.board.cell(goals[goal]).and_then(|cell| puzzle.goal_on(cell));
        goal.is_some_and(|goal| row[goal] != FAR && puzzle.colour(stone).allows[goal])
    };
    let Some(of_goals) = Shortage::find(&stones, &goals, can_reach, budget)? else { return Ok(None) };
    if of_goals.supply.is_empty() {
        return Ok(Some(dead_square(of_goals.demand[0])));
    }
    let must_fill_all = goals.len() == stones.len();
    let of_stones = Shortage::find(&goals, &stones, |goal, stone| can_reach(stone, goal), budget)?
        .filter(|of_stones| must_fill_all && of_stones.demand.len() < of_goals.demand.len());
    let stones = if of_stones.is_some() { Vec::new() } else { of_goals.demand.clone() };
    let (reason, Shortage { demand, supply }) = match of_stones {
        Some(it) if it.supply.is_empty() => (format!("no stone can fill {}", named("goal", &it.demand)), it),
        Some(it) => {
            (format!("only {} can fill {}", named("stone", &it.supply), named("goal", &it.demand)), it)
        }
        None => {
            let (stones, goals) = (named("stone", &of_goals.demand), named("goal", &of_goals.supply));
            (format!("{stones} have too few goals: between them they can end only on {goals}"), of_goals)
        }
    };
    Ok(Some(Cause { diagnosis: Diagnosis { reason, at_fault: [demand, supply].concat() }, stones }))
}

fn dead_square(stone: Point) -> Cause {
    let reason =
        format!("{} is on a dead square: no pushes take it to any of its goals", named("stone", &[stone]));
    Cause { diagnosis: Diagnosis { reason, at_fault: vec![stone] }, stones: vec![stone] }
}

/// Squares that each need a partner, and all the partners that any of them could have, which are one too few.
struct Shortage {
    demand: Vec<Point>,
    supply: Vec<Point>,
}

impl Shortage {
    /// Finds a largest matching by augmenting paths. A search for a path that fails has visited a shortage, and the
    /// smallest of those is given. `None` if all of `left` can be matched.
    fn find(
        left: &[Point],
        right: &[Point],
        suits: impl Fn(usize, usize) -> bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let edges: Vec<Vec<usize>> = (0..left.len())
            .map(|one| (0..right.len()).filter(|&other| suits(one, other)).collect())
            .collect();
        let (mut partners, mut shortages) = (vec![None; right.len()], Vec::new());
        for one in 0..left.len() {
            budget.check()?;
            let mut is_visited = vec![false; right.len()];
            if augment(one, &edges, &mut partners, &mut is_visited) {
                continue;
            }
            let visited = || (0..right.len()).filter(|&other| is_visited[other]);
            let mut demand: Vec<Point> =
                visited().filter_map(|other| partners[other]).chain([one]).map(|it| left[it]).collect();
            demand.sort_unstable();
            shortages.push(Self { demand, supply: visited().map(|other| right[other]).collect() });
        }
        Ok(shortages.into_iter().min_by_key(|shortage| shortage.demand.len()))
    }
}

/// Finds `one` a partner, if need be by finding that partner's own partner another.
fn augment(
    one: usize,
    edges: &[Vec<usize>],
    partners: &mut [Option<usize>],
    is_visited: &mut [bool],
) -> bool {
    edges[one].iter().any(|&other| {
        let is_won = !std::mem::replace(&mut is_visited[other], true)
            && partners[other].is_none_or(|rival| augment(rival, edges, partners, is_visited));
        if is_won {
            partners[other] = Some(one);
        }
        is_won
    })
}
