//! `improve`: makes a plan cheaper by searching its neighbourhood, again and again.
//!
//! Such a search keeps a plan's overall order. So as the best plan stops gaining, more of the time goes to
//! rivals: other first plans, each improved until it wins or stalls.

mod course;
mod methods;
mod scouts;
mod slices;
mod vicinity;

use std::sync::Arc;

use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Cost, Guarantee, Halt, Opt, OptKind, Plugin, Progress, Run, Search};
use crate::sokoban::model::{Sokoban, plan};
use course::Course;
use methods::{Draft, Workbench};
use scouts::Scouts;

const SETTLES: Opt = Opt::new(
    "settles",
    OptKind::Flag { default: false },
    "whether it ends by itself, once nothing has been gained for three quarters of its time",
);

struct Improver {
    settles: bool,
    run: Run,
    puzzle: Arc<Sokoban>,
    workbench: Workbench,
    scouts: Scouts,
    champion: Option<Draft>,
    rival: Option<Draft>,
    /// The effort that rivals have earned and not yet had.
    credit: f64,
    spent: Effort,
    /// What had been spent at the last gain.
    last_gain: Effort,
}

impl Improver {
    /// Makes the cheaper of the champion and the incumbent's plan the other too.
    fn confer(&mut self) {
        let (incumbent, own) =
            (&self.run.incumbent, self.champion.as_ref().map_or(Cost::MAX, |draft| draft.course.cost));
        if incumbent.ceiling() < own {
            let pushes = incumbent.best().map(|best| plan::pushes(&self.puzzle, &best.plan));
            match (pushes.and_then(|pushes| Course::new(&self.puzzle, &pushes)), &mut self.champion) {
                (Some(course), Some(champion)) => champion.course = course,
                (course, _) => self.champion = course.map(Draft::new),
            }
            self.last_gain = self.spent;
        }
        if let Some(Draft { course, .. }) =
            self.champion.as_ref().filter(|draft| draft.course.cost < incumbent.ceiling())
        {
            incumbent.offer(plan::write(&self.puzzle, &course.pushes));
            self.last_gain = self.spent;
        }
    }

    fn end(&self) -> Progress {
        self.run.incumbent.note_obstacle("`improve` searches near plans, and proves nothing");
        Progress::Done
    }

    fn work_on_rival(&mut self) -> Result<(), Halt> {
        let Some(rival) = &mut self.rival else {
            self.rival = self.scouts.look()?.map(Draft::new);
            return Ok(());
        };
        let best = self.champion.as_ref().map_or(Cost::MAX, |draft| draft.course.cost);
        // The further behind a rival is, the less patience it gets.
        let behind = rival.course.cost as f64 / best as f64 - 1.0;
        let patience = (self.spent as f64 / (behind * 5000.0).max(30.0)) as Effort;
        if rival.course.cost < best {
            std::mem::swap(&mut self.rival, &mut self.champion);
        } else if rival.idle > patience + MILLISECOND {
            self.rival = None;
        } else {
            self.workbench.try_once(rival)?;
        }
        Ok(())
    }
}

impl Search for Improver {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        self.confer();
        while slice.remains() {
            self.run.budget.check()?;
            let (began, has_rivals) = (effort::now(), self.rival.is_some() || !self.scouts.are_gone());
            let earning = match &mut self.champion {
                Some(champion) if self.credit <= 0.0 || !has_rivals => {
                    self.workbench.try_once(champion)?;
                    0.1 + 2.0 * champion.idle as f64 / champion.spent as f64
                }
                None if !has_rivals => return Ok(self.end()),
                champion => {
                    let earning = if champion.is_some() { -1.0 } else { 0.0 };
                    self.work_on_rival()?;
                    earning
                }
            };
            effort::spend(200);
            self.credit += earning * (effort::now() - began) as f64;
            self.spent += effort::now() - began;
            self.confer();
            if self.settles && self.champion.is_some() && self.spent > 4 * self.last_gain + 20 * MILLISECOND {
                return Ok(self.end());
            }
        }
        Ok(Progress::Running)
    }

    fn demand(&self) -> f64 {
        let recent = (self.last_gain + MILLISECOND) as f64 / (self.spent + MILLISECOND) as f64;
        if self.champion.is_some() { recent.max(0.1) } else { 1.0 }
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "makes a plan cheaper by searching near it, until a limit; the plan is `--from`'s, or `fess` finds one";
    Plugin::strategy("improve", summary, Guarantee::FindsPlan, |run, setup| {
        Ok(Box::new(Improver {
            settles: setup.strategy.options.flag(&SETTLES),
            run: run.clone(),
            puzzle: run.puzzle(),
            workbench: Workbench::new(run),
            scouts: Scouts::new(run),
            champion: None,
            rival: None,
            credit: 0.0,
            spent: 0,
            last_gain: 0,
        }))
    })
    .self_contained()
    .with_option(&SETTLES)
}
