//! Exact decomposition: the parts of a level that no stone can leave are solved apart, and their plans are joined.
//!
//! A search of the whole tries every mix of the parts' positions. Taken one after another they cost the sum, and not the
//! product. Each of the `components` becomes a level of its own, on the same floor but without the other stones. One that
//! mirrors a solved one takes over its plan. The `interleaving` then looks for an order in which the player can make all the
//! pushes. If there is none, the components that stood in each other's way are merged, and solved again as one.

mod components;
mod interleaving;

use std::sync::Arc;

use super::options::DECOMPOSE;
use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::Subsearch;
use crate::search::{FindStatus, Finder, Halt, Objective, Progress, Puzzle, Run, Search, Setup, Value};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Excerpt, Move, Sokoban, plan};
use interleaving::{Interleaved, Interleaving, Strand};

/// The search of the whole level goes first for so long. Its plans walk less, and an easy level needs no other.
const HEAD_START: Effort = 20 * MILLISECOND;
/// After that, the components get this much time for each unit that it gets. More solves them sooner, and wastes more on a
/// level whose components cannot be joined.
const SHARE: f64 = 0.5;
/// A component with more than this part of all stones is hardly easier than the whole.
const LARGEST_PART: f64 = 0.9;
const TURN: Effort = MILLISECOND;

struct Component {
    cells: Vec<Cell>,
    plan: Option<Vec<Move>>,
}

enum Task {
    /// For the component of this index.
    Solving(usize, Box<Subsearch>),
    /// Tries the first of some mirrored plans on that component alone.
    Checking(usize, Vec<Vec<Move>>, Box<Interleaving>),
    Joining(Box<Interleaving>),
}

struct Decomposition {
    run: Run,
    /// For the components.
    setup: Setup,
    puzzle: Arc<Sokoban>,
    components: Vec<Component>,
    task: Option<Task>,
}

impl Decomposition {
    fn new(run: &Run, setup: &Setup) -> Self {
        let puzzle = run.puzzle::<Sokoban>();
        let component = |cells: Vec<Cell>| {
            let start = puzzle.start_position();
            let is_solved = stones_on(&puzzle, &cells).all(|cell| puzzle.is_home(start.stone_on(cell), cell));
            Component { cells, plan: is_solved.then(Vec::new) }
        };
        let components = components::find(&puzzle).into_iter().map(component).collect();
        let setup = Setup::new(setup.strategy.clone().with(DECOMPOSE.name, Value::Flag(false)));
        Self { run: run.clone(), setup, puzzle, components, task: None }
    }

    fn strand(&self, component: &Component, pushes: Vec<Move>) -> Strand {
        Strand { stones: stones_on(&self.puzzle, &component.cells).collect(), pushes }
    }

    fn interleaving(&self, strands: Vec<Strand>) -> Result<Box<Interleaving>, Halt> {
        let start = self.puzzle.start_position().player;
        Interleaving::new(&self.puzzle.board, start, strands, &self.run.budget).map(Box::new)
    }

    /// `None` if decomposition can do no more.
    fn next_task(&self) -> Result<Option<Task>, Halt> {
        let is_too_large = |component: &Component| {
            stones_on(&self.puzzle, &component.cells).count() as f64
                > LARGEST_PART * self.puzzle.stone_count() as f64
        };
        if self.components.iter().any(is_too_large) {
            return Ok(None);
        }
        let Some(index) = self.components.iter().position(|component| component.plan.is_none()) else {
            let strands = self.components.iter().filter_map(|it| Some(self.strand(it, it.plan.clone()?)));
            return Ok(Some(Task::Joining(self.interleaving(strands.collect())?)));
        };
        let onto = &self.components[index].cells;
        let mirrored = |other: &Component| {
            Some(components::mirrored(&self.puzzle, other.plan.as_ref()?, &other.cells, onto))
        };
        self.check_or_solve(index, self.components.iter().filter_map(mirrored).flatten().collect())
    }

    /// Tries the last of the `mirrored` plans on a component, or else searches for one.
    fn check_or_solve(&self, index: usize, mut mirrored: Vec<Vec<Move>>) -> Result<Option<Task>, Halt> {
        let component = &self.components[index];
        if let Some(pushes) = mirrored.pop() {
            let alone = self.interleaving(vec![self.strand(component, pushes)])?;
            return Ok(Some(Task::Checking(index, mirrored, alone)));
        }
        let Some(level) = alone(&self.puzzle, &component.cells) else { return Ok(None) };
        Ok(Some(Task::Solving(index, Box::new(Subsearch::start(&self.run, level, &self.setup)?))))
    }

    fn merge(&mut self, indices: &[usize]) {
        let mut cells =
            indices.iter().rev().flat_map(|&index| self.components.remove(index).cells).collect::<Vec<_>>();
        cells.sort_unstable();
        self.components.push(Component { cells, plan: None });
    }

    fn take_turn(&mut self) -> Result<FindStatus<Move>, Halt> {
        let task = if self.task.is_some() { self.task.take() } else { self.next_task()? };
        let (puzzle, slice) = (self.puzzle.clone(), Slice::new(TURN));
        let interleave =
            |interleaving: &mut Interleaving| interleaving.advance(&puzzle.board, slice, &self.run.budget);
        match task {
            None => return Ok(FindStatus::Over),
            Some(Task::Solving(index, mut search)) => match (search.advance(slice)?, search.incumbent.best())
            {
                (_, Some(best)) => self.components[index].plan = Some(plan::pushes(&puzzle, &best.plan)),
                (Progress::Running, None) => self.task = Some(Task::Solving(index, search)),
                (Progress::Done, None) => return Ok(FindStatus::Over),
            },
            Some(Task::Checking(index, others, mut alone)) => match interleave(&mut alone)? {
                Interleaved::NotYet => self.task = Some(Task::Checking(index, others, alone)),
                Interleaved::Joined(pushes) => self.components[index].plan = Some(pushes),
                Interleaved::Blocked(_) => match self.check_or_solve(index, others)? {
                    None => return Ok(FindStatus::Over),
                    task => self.task = task,
                },
            },
            Some(Task::Joining(mut all)) => match interleave(&mut all)? {
                Interleaved::NotYet => self.task = Some(Task::Joining(all)),
                Interleaved::Joined(pushes) => return Ok(FindStatus::Found(pushes)),
                Interleaved::Blocked(indices) if indices.len() > 1 => self.merge(&indices),
                Interleaved::Blocked(_) => return Ok(FindStatus::Over),
            },
        }
        Ok(FindStatus::Going)
    }
}

fn stones_on(puzzle: &Sokoban, cells: &[Cell]) -> impl Iterator<Item = Cell> {
    cells.iter().copied().filter(|&cell| puzzle.start_position().has_stone(cell))
}

/// The level with only the stones and goals on these cells; `None` if it plainly has no plan.
fn alone(puzzle: &Sokoban, cells: &[Cell]) -> Option<Sokoban> {
    let start = puzzle.start_position();
    let stones = stones_on(puzzle, cells).map(|cell| (start.stone_on(cell), cell)).collect();
    let goals = cells.iter().copied().filter(|&cell| puzzle.goal_on(cell).is_some()).collect();
    let excerpt = Excerpt::on_floor_of(puzzle, start.player, stones, goals);
    let level = excerpt.level(&puzzle.board, |stone, goal| puzzle.is_home(stone, goal));
    Some(Sokoban::new(level, Objective::Pushes)).filter(|level| level.flaw().is_none())
}

/// The search of the whole level, which shares its time with a decomposition until that has a plan or gives up.
pub(super) struct WithDecomposition {
    whole: Box<dyn Finder<Sokoban>>,
    run: Run,
    setup: Setup,
    /// The effort that the decomposition has earned and not yet had.
    credit: f64,
    /// From its first turn to its last.
    decomposition: Option<Decomposition>,
    is_over: bool,
}

impl WithDecomposition {
    pub(super) fn new(whole: Box<dyn Finder<Sokoban>>, run: &Run, setup: &Setup) -> Self {
        let credit = -SHARE * HEAD_START as f64;
        Self { whole, run: run.clone(), setup: setup.clone(), credit, decomposition: None, is_over: false }
    }

    fn take_turn(&mut self) -> Result<FindStatus<Move>, Halt> {
        let decomposition =
            self.decomposition.get_or_insert_with(|| Decomposition::new(&self.run, &self.setup));
        let status = match decomposition.take_turn() {
            Err(Halt::Memory) => FindStatus::Over,
            status => status?,
        };
        if !matches!(status, FindStatus::Going) || self.run.incumbent.cost().is_some() {
            (self.decomposition, self.is_over) = (None, true);
        }
        Ok(if let FindStatus::Over = status { FindStatus::Going } else { status })
    }
}

impl Finder<Sokoban> for WithDecomposition {
    fn find(&mut self, slice: Slice) -> Result<FindStatus<Move>, Halt> {
        while !self.is_over && slice.remains() {
            let stopwatch = Stopwatch::start();
            let (status, earning) = if self.credit > 0.0 {
                (self.take_turn()?, -1.0)
            } else {
                (self.whole.find(Slice::new(TURN.min(slice.left())))?, SHARE)
            };
            self.credit += earning * stopwatch.elapsed() as f64;
            if !matches!(status, FindStatus::Going) {
                return Ok(status);
            }
        }
        self.whole.find(slice)
    }
}
