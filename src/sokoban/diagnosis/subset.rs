//! The smallest set of stones that has no plan, as far as short searches can tell.
//!
//! Taking a stone off the board never spoils a plan for the others. So a set that has no plan alone is a cause. First
//! each stone is left out in turn, and stays out if the rest still have none. Then every smaller set is tried.

use super::named;
use crate::grid::Point;
use crate::search::effort::{self, Effort, Slice};
use crate::search::schedule::Subsearch;
use crate::search::{Diagnosis, Halt, Objective, Progress, Run, Search, Setup};
use crate::sokoban::model::{Level, Sokoban, Stone};
use crate::sokoban::prices;

/// The checks of those searches. `corral` sees at once a fault that lies in one corner of a large level.
const DEADLOCKS: [&str; 3] = ["dead-squares", "freeze", "corral"];

struct Searcher<'a> {
    run: &'a Run,
    puzzle: &'a Sokoban,
    setup: Setup,
    /// The most effort for one set.
    allowance: Effort,
}

impl Searcher<'_> {
    /// Whether a search proves that the stones on these squares have no plan. Those that can never move stay too.
    fn has_no_plan(&self, squares: &[Point]) -> Result<bool, Halt> {
        self.run.budget.check()?;
        let whole = self.puzzle.level();
        let stays =
            |stone: &&Stone| squares.contains(&stone.at) || self.puzzle.board.cell(stone.at).is_none();
        let level = Level { stones: whole.stones().iter().filter(stays).cloned().collect(), ..whole.clone() };
        effort::spend(level.walls.len() * prices::WINDOW_SQUARE);
        let mut search = Subsearch::start(self.run, Sokoban::new(level, Objective::Pushes), &self.setup)?;
        let is_done = search.advance(Slice::new(self.allowance))? == Progress::Done;
        Ok(is_done && search.incumbent.standing().unsolvable.is_some())
    }

    /// The first set without a plan that adds so many `more` of the `candidates` to `chosen`.
    fn first_set(
        &self,
        chosen: &[Point],
        more: usize,
        candidates: &[Point],
        slice: Slice,
    ) -> Result<Option<Vec<Point>>, Halt> {
        if more == 0 {
            return Ok(self.has_no_plan(chosen)?.then(|| chosen.to_vec()));
        }
        for place in (0..(candidates.len() + 1).saturating_sub(more)).take_while(|_| slice.remains()) {
            let longer = [chosen, &[candidates[place]]].concat();
            if let Some(set) = self.first_set(&longer, more - 1, &candidates[place + 1..], slice)? {
                return Ok(Some(set));
            }
        }
        Ok(None)
    }
}

pub(super) fn diagnose(run: &Run, effort: Effort) -> Result<Option<Diagnosis>, Halt> {
    let (puzzle, slice) = (run.puzzle::<Sokoban>(), Slice::new(effort));
    let mut stones: Vec<Point> = puzzle.stones(puzzle.start_position()).collect();
    stones.sort_unstable();
    let mut setup = Setup::new("greedy").with_heuristic("push-hungarian");
    (setup.deadlocks, setup.pruning) =
        (Some(DEADLOCKS.map(Into::into).to_vec()), Some(vec!["pi-corral".into()]));
    // Half of the effort is kept for the smaller sets.
    let searcher =
        Searcher { run, puzzle: &puzzle, setup, allowance: effort / (2 * stones.len().max(1) as Effort) };
    let mut smallest = stones.clone();
    for stone in stones.iter().take_while(|_| slice.remains()) {
        let rest: Vec<Point> = smallest.iter().copied().filter(|other| other != stone).collect();
        if !rest.is_empty() && searcher.has_no_plan(&rest)? {
            smallest = rest;
        }
    }
    // A lone stone with no plan stands on a dead square.
    for size in 2..smallest.len() {
        if let Some(set) = searcher.first_set(&[], size, &stones, slice)? {
            smallest = set;
            break;
        }
    }
    let reason = if smallest.len() < stones.len() {
        format!(
            "{} cannot all get to goals, even with the other stones taken away",
            named("stone", &smallest)
        )
    } else {
        let stones = named("stone", &smallest);
        format!("{stones} cannot all get to goals; a short search found no smaller set that has no plan")
    };
    Ok((smallest.len() > 1).then_some(Diagnosis { reason, at_fault: smallest }))
}
