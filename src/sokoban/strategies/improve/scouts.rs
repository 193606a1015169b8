//! Where first plans come from: `fess`, and the deliveries of `clearing`, whose plans have fewer pushes.

use super::course::Course;
use crate::search::effort::{self, MILLISECOND, Slice};
use crate::search::{Halt, Options, Progress, Run, Search, Setup};
use crate::sokoban::model::price_of_a_pass;
use crate::sokoban::strategies::finder::{FindStatus, Finder};
use crate::sokoban::strategies::{clearing, fess};

type Start = fn(&Run) -> Result<Option<Box<dyn Finder>>, Halt>;

struct Scout {
    start: Start,
    finder: Option<Box<dyn Finder>>,
    /// Its share of the time until there is a plan. After that, all have the same.
    urgency: f64,
    clock: f64,
}

/// `greedy`, for a level that is too large for `fess`. It offers its one plan itself.
struct Fallback(Box<dyn Search>);

impl Finder for Fallback {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        Ok(if self.0.advance(slice)? == Progress::Done { FindStatus::Over } else { FindStatus::Going })
    }
}

fn fess_or_greedy(run: &Run) -> Result<Option<Box<dyn Finder>>, Halt> {
    match fess::finder(run, &Options::default())? {
        None if run.incumbent.cost().is_none() => {
            Ok(Some(Box::new(Fallback(run.search(&Setup::new("greedy"))?))))
        }
        finder => Ok(finder),
    }
}

pub(super) struct Scouts {
    run: Run,
    scouts: Vec<Scout>,
}

impl Scouts {
    pub(super) fn new(run: &Run) -> Self {
        let scout = |start: Start, urgency, clock| Scout { start, finder: None, urgency, clock };
        let scouts = vec![
            scout(fess_or_greedy, 1.0, 0.0),
            scout(clearing::finder, 0.03, price_of_a_pass(&run.puzzle()).max(MILLISECOND) as f64),
        ];
        Self { run: run.clone(), scouts }
    }

    pub(super) fn are_gone(&self) -> bool {
        self.scouts.is_empty()
    }

    /// Looks for a plan for a moment. A scout that runs out of memory leaves it to the others.
    pub(super) fn look(&mut self) -> Result<Option<Course>, Halt> {
        let Self { run, scouts } = self;
        let has_plan = run.incumbent.cost().is_some();
        let next = scouts.iter_mut().enumerate().min_by(|(_, a), (_, b)| a.clock.total_cmp(&b.clock));
        let (Some((index, scout)), began) = (next, effort::now()) else { return Ok(None) };
        let status = match &mut scout.finder {
            Some(finder) => finder.find(Slice::new(MILLISECOND / 4)),
            unborn => (scout.start)(run).map(|finder| {
                finder.map_or(FindStatus::Over, |finder| {
                    *unborn = Some(finder);
                    FindStatus::Going
                })
            }),
        };
        scout.clock += (effort::now() - began) as f64 / if has_plan { 1.0 } else { scout.urgency };
        match status {
            Ok(FindStatus::Going) => {}
            Ok(FindStatus::Found(pushes)) => {
                // Whoever found it has had its turn, however quick it was.
                scout.clock += 20.0 * MILLISECOND as f64;
                return Ok(Course::new(&run.puzzle(), &pushes));
            }
            Err(Halt::Memory) if !has_plan && scouts.len() == 1 => return Err(Halt::Memory),
            Ok(FindStatus::Over) | Err(Halt::Memory) => drop(scouts.remove(index)),
            Err(halt) => return Err(halt),
        }
        Ok(None)
    }
}
