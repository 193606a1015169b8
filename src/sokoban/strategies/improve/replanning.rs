//! Rivals that keep most of the best plan. A long stretch of it becomes a level of its own, whose goals are where the
//! stones stand at its end, and `fess` or `clearing` solves that afresh, in whatever order it likes.

use std::ops::Range;

use super::push_plan::{PushPlan, Stretch, random_range};
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::Subsearch;
use crate::search::{Choice, Draws, Halt, Objective, Progress, Run, Search, Setup, Value};
use crate::sokoban::model::{Excerpt, Level, Sokoban, plan};

const TURN: Effort = MILLISECOND;
/// A stretch gets this long, plus a part of all that earlier ones took. More solves longer stretches, and fewer.
const SHORTEST_TRY: Effort = 20 * MILLISECOND;
const TRY_DIVISOR: Effort = 20;
/// The part of the plan that a stretch takes, in percent. Local search does better on short ones.
const PERCENTS: Range<usize> = 20..80;
/// How often `clearing` gets the stretch. It solves fewer than `fess`, with fewer pushes.
const CLEARING_CHANCE: f64 = 0.5;

struct Replanning {
    search: Subsearch,
    /// The plan as it was, and the pushes to replace.
    plan: PushPlan,
    range: Range<usize>,
    deadline: Effort,
}

pub(super) struct Replanner {
    run: Run,
    random: fastrand::Rng,
    current: Option<Replanning>,
    spent: Effort,
}

impl Replanner {
    pub(super) fn new(run: &Run) -> Self {
        Self { run: run.clone(), random: fastrand::Rng::with_seed(!run.seed), current: None, spent: 0 }
    }

    /// Works on a stretch for a moment, and gives the whole plan once there is another way through it.
    pub(super) fn take_turn(&mut self, best: &PushPlan) -> Result<Option<PushPlan>, Halt> {
        let stopwatch = Stopwatch::start();
        let found = match self.advance(best) {
            Err(Halt::Memory) => Ok(None),
            found => found,
        };
        self.spent += stopwatch.elapsed().max(effort::LEAST_TURN);
        found
    }

    fn advance(&mut self, best: &PushPlan) -> Result<Option<PushPlan>, Halt> {
        let mut current = match self.current.take() {
            Some(current) => current,
            None => self.start(best)?,
        };
        if current.search.advance(Slice::new(TURN))? == Progress::Running && self.spent < current.deadline {
            self.current = Some(current);
            return Ok(None);
        }
        let (Replanning { search, plan, range, .. }, puzzle) = (current, self.run.puzzle::<Sokoban>());
        let Some(found) = search.incumbent.best() else { return Ok(None) };
        let pushes =
            plan::pushes_from(&puzzle, plan.stretch(&puzzle, range.clone()).start.player, &found.plan);
        // The player may have ended on the wrong side of a stone, and then the rest of the plan does not follow.
        Ok(plan.spliced(&puzzle, range, &pushes).filter(|new| new.pushes != plan.pushes))
    }

    fn start(&mut self, best: &PushPlan) -> Result<Replanning, Halt> {
        let (puzzle, total) = (self.run.puzzle::<Sokoban>(), best.pushes.len());
        let length = (total * self.random.index(PERCENTS)).div_ceil(100);
        let range = random_range(length, total, &mut self.random);
        let level = Sokoban::new(as_level(&best.stretch(&puzzle, range.clone())), Objective::Pushes);
        let strategy = if self.random.f64() < CLEARING_CHANCE {
            Choice::from("clearing")
        } else {
            let searches = Value::Words(["restarting", "greedy"].map(str::to_owned).into());
            Choice::from("fess").with("searches", searches).with("thrifty", Value::Flag(true))
        };
        let run = Run { seed: self.random.u64(..), ..self.run.clone() };
        Ok(Replanning {
            search: Subsearch::start(&run, level, &Setup::new(strategy))?,
            plan: best.clone(),
            range,
            deadline: self.spent + SHORTEST_TRY + self.spent / TRY_DIVISOR,
        })
    }
}

fn as_level(Stretch { puzzle, start, end, .. }: &Stretch<'_>) -> Level {
    let colour = |stone: usize| puzzle.traits[stone].colour;
    let stones = start.cells().iter().copied().enumerate().collect();
    let excerpt = Excerpt::on_floor_of(puzzle, start.player, stones, end.cells().to_vec());
    excerpt.level(&puzzle.board, |stone, goal| colour(end.stone_on(goal)) == colour(stone))
}
