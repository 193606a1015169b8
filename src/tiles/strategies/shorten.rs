//! Improves a plan stretch by stretch.
//!
//! A stretch of the plan is a small level of its own: it leads from one position to another, on the part of the board that
//! the blank visits. A beam of `descent` looks for a cheaper plan of that level. With each pass over the plan, the stretches get
//! longer and the beam wider.

use std::ops::Range;

use anystar::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use anystar::search::{
    Choice, Guarantee, Halt, Progress, Puzzle, Run, Search, Setup, Strategy, Subsearch, Value,
};

use super::super::model::{Level, Tiles};
use super::row_by_row;

/// The moves in a stretch of the first pass, and how many each pass adds. Longer stretches hold more to gain, and need a
/// wider beam to find it.
const FIRST_LENGTH: usize = 40;
const MORE_LENGTH: usize = 4;
/// The width of the first beam. It doubles with each pass.
const FIRST_WIDTH: u64 = 16;
/// A plan that fits one stretch is left alone after so many passes: such a short one has seldom more to give.
const LAST_PASS_ON_WHOLE: u32 = 8;
const WIDEST: u64 = 1 << 24;
/// Gains are gathered for so long before the plan is offered. More writes fewer long plans, and loses more at a deadline.
const GATHERING: Effort = 50 * MILLISECOND;
/// The price on the effort clock of setting up a stretch, for each square of the board.
const SETUP_EFFORT: usize = 400;

struct Shorten {
    run: Run,
    plan: String,
    /// The cost of the best plan when this one was last in step with it.
    known_cost: Option<u64>,
    /// The effort since the first gain that has not been offered.
    unoffered: Option<Effort>,
    pass: u32,
    /// Where the next stretch begins, and the level as it stands there.
    next: (usize, Level),
    in_hand: Option<(Range<usize>, Subsearch)>,
}

/// The level that leads from `start` to where `moves` end, on the rectangle round the blank's way.
fn stretch_as_level(start: &Level, moves: &str) -> Result<Level, String> {
    let (mut end, mut columns, mut rows) = (start.clone(), Vec::new(), Vec::new());
    for letter in moves.chars().map(Some).chain([None]) {
        let at = end.point(end.blank());
        columns.extend([at.x.saturating_sub(1), (at.x + 1).min(start.width() - 1)]);
        rows.extend([at.y.saturating_sub(1), (at.y + 1).min(start.height() - 1)]);
        end = end.play(letter.into_iter()).0;
    }
    let span = |lines: &[usize]| *lines.iter().min().unwrap_or(&0)..=*lines.iter().max().unwrap_or(&0);
    let (columns, rows) = (span(&columns), span(&rows));
    let squares: Vec<usize> =
        rows.flat_map(|y| columns.clone().map(move |x| y * start.width() + x)).collect();
    // The tiles are numbered anew, in their old order, so the blank stays 0.
    let mut numbers: Vec<u8> = squares.iter().map(|&square| start.tiles()[square]).collect();
    numbers.sort_unstable();
    let renumbered = |level: &Level| {
        squares
            .iter()
            .map(|&square| numbers.partition_point(|&tile| tile < level.tiles()[square]) as u8)
            .collect()
    };
    let weights: Vec<u64> = numbers[1..].iter().map(|&tile| start.weights()[usize::from(tile)]).collect();
    Level::new(columns.count(), renumbered(start), renumbered(&end), &weights)
}

impl Shorten {
    fn start(run: &Run) -> Result<Box<dyn Search>, Halt> {
        let level = run.puzzle::<Tiles>().level().clone();
        if run.incumbent.cost().is_none() {
            run.incumbent.offer(row_by_row::plan(&level, run)?);
        }
        let (run, plan) = (run.clone(), String::new());
        Ok(Box::new(Self {
            run,
            plan,
            known_cost: None,
            unoffered: None,
            pass: 0,
            next: (0, level),
            in_hand: None,
        }))
    }

    fn offer(&mut self) {
        if self.unoffered.take().is_some() && self.run.incumbent.offer(self.plan.clone()) {
            self.known_cost = self.run.incumbent.cost();
        }
    }

    fn rewind(&mut self) {
        self.next = (0, self.run.puzzle::<Tiles>().level().clone());
    }

    fn begin_stretch(&mut self) -> Result<(), Halt> {
        if self.next.0 >= self.plan.len() && self.known_cost.is_some() {
            self.offer();
            self.rewind();
            self.pass += 1;
        }
        if let Some(best) = self.run.incumbent.best().filter(|best| Some(best.cost) != self.known_cost) {
            (self.plan, self.known_cost, self.unoffered) = (best.plan, Some(best.cost), None);
            self.rewind();
        }
        let (first, level) = &self.next;
        let stretch = *first..self.plan.len().min(first + FIRST_LENGTH + MORE_LENGTH * self.pass as usize);
        effort::spend(SETUP_EFFORT * level.tiles().len());
        let small = stretch_as_level(level, &self.plan[stretch.clone()]).map_err(Halt::Failed)?;
        let width = FIRST_WIDTH.saturating_mul(2_u64.saturating_pow(self.pass)).min(WIDEST);
        let beam =
            Choice::from("descent").with("width", Value::Integer(width)).with("widening", Value::Number(1.0));
        let small = Tiles::new(small, self.run.puzzle::<Tiles>().objective());
        let search = Subsearch::start(&self.run, small, &Setup::new(beam))?;
        search.incumbent.offer(self.plan[stretch.clone()].to_owned());
        self.in_hand = Some((stretch, search));
        Ok(())
    }

    fn end_stretch(&mut self, stretch: Range<usize>, search: &Subsearch) -> Progress {
        let Some(best) = search.incumbent.best() else { return Progress::Done };
        let (is_whole, is_last) = (stretch == (0..self.plan.len()), stretch.end == self.plan.len());
        if best.plan != self.plan[stretch.clone()] {
            self.plan.replace_range(stretch.clone(), &best.plan);
            self.unoffered.get_or_insert(0);
        }
        // Each stretch overlaps half of the next.
        let passed = if is_last { best.plan.len() } else { best.plan.len() / 2 };
        self.next = (stretch.start + passed, self.next.1.play(best.plan[..passed].chars()).0);
        if is_whole && self.pass >= LAST_PASS_ON_WHOLE {
            self.offer();
            self.run.incumbent.note_obstacle("`shorten` improves plans, and proves nothing");
            return Progress::Done;
        }
        Progress::Running
    }
}

impl Search for Shorten {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let stopwatch = Stopwatch::start();
        while slice.remains() {
            self.run.budget.check()?;
            let Some((stretch, mut search)) = self.in_hand.take() else {
                self.begin_stretch()?;
                continue;
            };
            if search.advance(slice).inspect_err(|_| self.offer())? == Progress::Running {
                self.in_hand = Some((stretch, search));
            } else if self.end_stretch(stretch, &search) == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        self.unoffered = self.unoffered.map(|spent| spent + stopwatch.elapsed());
        if self.unoffered >= Some(GATHERING) {
            self.offer();
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "improves the best plan, or that of `row-by-row`, by solving its stretches again";
    Strategy::new("shorten", summary, Guarantee::FindsPlan, |run, _| Shorten::start(run)).self_contained()
}
