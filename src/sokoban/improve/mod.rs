//! `improve`: makes a plan cheaper by searching its neighbourhood, again and again.
//!
//! Each try takes a stretch of the plan and searches it by one of several methods. The methods share the
//! time, and one that has been gaining gets more. Tries start small and grow while nothing is gained.

mod course;
mod slices;
mod vicinity;

use std::ops::Range;
use std::sync::Arc;

use super::{Sokoban, plan, with_width};
use crate::search::effort::{self, Effort, Slice as Turn};
use crate::search::{Cost, Guarantee, Halt, Meter, Plugin, Progress, Run, Search};
use course::{Course, Finding};
use slices::Slice;
use vicinity::Vicinity;

#[derive(Clone, Copy, Debug)]
enum Method {
    /// With so many stones free.
    Slice(usize, f64),
    /// With so many cells for each stone displaced, and so many moves of slack.
    Vicinity(&'static [usize], Cost),
}

const METHODS: &[Method] = &[
    Method::Slice(1, 0.5),
    Method::Vicinity(&[12], 20),
    Method::Slice(2, 0.5),
    Method::Slice(2, 1.0),
    Method::Slice(3, 0.5),
    Method::Slice(3, 1.0),
    Method::Slice(4, 1.0),
    Method::Slice(6, 1.0),
    Method::Vicinity(&[6, 4], 12),
    Method::Vicinity(&[20, 10], 20),
    Method::Vicinity(&[4, 4, 4], 10),
    Method::Vicinity(&[60, 4], 30),
];

struct Arm {
    method: Method,
    /// The length of its stretches, which settles where about half the tries are too large.
    length: f64,
    clock: f64,
    /// Cost gained and effort spent, both fading.
    gained: f64,
    spent: f64,
    dbg: (u64, u64, u64),
}

pub(crate) struct Improver {
    run: Run,
    puzzle: Arc<Sokoban>,
    meter: Meter,
    random: fastrand::Rng,
    course: Option<Course>,
    arms: Vec<Arm>,
    /// Effort since the last gain.
    idle: Effort,
}

impl Drop for Improver {
    fn drop(&mut self) {}
}

impl Improver {
    pub(crate) fn new(run: &Run) -> Self {
        let pick = std::env::var("ARMS").unwrap_or("0123456789ab".into());
        let arms = pick.chars().map(|c| METHODS[c.to_digit(36).unwrap() as usize]).map(|method| Arm { method, length: 40.0, clock: 0.0, gained: 0.0, spent: 1.0, dbg: (0, 0, 0) });
        Self { run: run.clone(), puzzle: run.puzzle(), meter: run.meter(), random: fastrand::Rng::with_seed(run.seed), course: None, arms: arms.collect(), idle: 0 }
    }

    /// Some stones that are pushed near each other in time or place, in order.
    fn related_stones(&mut self, course: &Course, range: &Range<usize>, count: usize) -> Vec<usize> {
        let (board, mut chosen) = (&self.puzzle.board, Vec::new());
        let mut anchors = vec![self.random.usize(range.clone())];
        chosen.push(course.stones[anchors[0]]);
        for _ in 1..count {
            let anchor = anchors[self.random.usize(..anchors.len())];
            let by_place = self.random.bool();
            let samples = (0..6).map(|_| self.random.usize(range.clone())).filter(|&push| !chosen.contains(&course.stones[push]));
            let distance = |&push: &usize| {
                if by_place { board.point(course.pushes[push].from).manhattan(board.point(course.pushes[anchor].from)) } else { push.abs_diff(anchor) }
            };
            if let Some(push) = samples.min_by_key(distance).or_else(|| range.clone().find(|&push| !chosen.contains(&course.stones[push]))) {
                anchors.push(push);
                chosen.push(course.stones[push]);
            }
        }
        chosen.sort_unstable();
        chosen
    }

    fn attempt(&mut self, course: &Course, method: Method, mut range: Range<usize>, most_nodes: usize) -> Result<(Range<usize>, Finding), Halt> {
        let (puzzle, budget) = (self.puzzle.clone(), self.run.budget.clone());
        let finding = match method {
            Method::Slice(count, boldness) => {
                let free = self.related_stones(course, &range, count);
                while range.end < course.pushes.len() && free.contains(&course.stones[range.end - 1]) {
                    range.end += 1;
                }
                let stretch = course.stretch(&puzzle, range.clone());
                with_width!(puzzle.board, N => Slice::<N>::new(&stretch, &free, boldness).search(most_nodes, &budget, &mut self.meter))
            }
            Method::Vicinity(ranges, slack) => {
                let stretch = course.stretch(&puzzle, range.clone());
                let vicinity = Vicinity::new(&stretch, ranges, slack, most_nodes * 40, &budget);
                vicinity.and_then(|found| found.map_or(Ok(Finding::TooLarge), |found| found.search(most_nodes, &budget, &mut self.meter)))
            }
        };
        match finding {
            Err(Halt::Memory) => Ok((range, Finding::TooLarge)),
            other => Ok((range, other?)),
        }
    }

    fn try_once(&mut self, course: Course) -> Result<Course, Halt> {
        let index = (0..self.arms.len()).min_by(|&a, &b| self.arms[a].clock.total_cmp(&self.arms[b].clock)).unwrap_or(0);
        let (total, began) = (course.pushes.len(), effort::now());
        let length = (self.arms[index].length as usize).min(total).min(0xF000);
        // Stretches may hang over either end, or the ends would be tried less than the middle.
        let start = self.random.usize(0..=total - length + length / 2).saturating_sub(length / 4).min(total - length);
        let env = |k: &str, d: u64| std::env::var(k).map_or(d, |v| v.parse().unwrap());
        let most_nodes = (env("N0", 4000) + self.idle / env("ND", 10000)) as usize;
        let (range, finding) = self.attempt(&course, self.arms[index].method, start..start + length, most_nodes)?;
        let arm = &mut self.arms[index];
        arm.length = (arm.length * if matches!(finding, Finding::TooLarge) { 0.75 } else { 1.1 }).clamp(4.0, total.max(4) as f64);
        let found = match finding {
            Finding::Pushes(pushes) => course.spliced(&self.puzzle, range, &pushes).filter(|found| found.cost <= course.cost),
            Finding::Nothing | Finding::TooLarge => None,
        };
        let (gain, spent) = (found.as_ref().map_or(0, |found| course.cost - found.cost), effort::now() - began + 1000);
        self.idle = if gain > 0 { self.idle * 3 / 4 } else { self.idle + spent };
        arm.dbg = (arm.dbg.0 + gain, arm.dbg.1 + spent / 1000, arm.dbg.2 + 1);
        (arm.gained, arm.spent) = (arm.gained * 0.95 + gain as f64, arm.spent * 0.95 + spent as f64);
        let rate = |arm: &Arm| arm.gained / arm.spent;
        let (own, best) = (rate(arm), self.arms.iter().map(rate).fold(f64::MIN_POSITIVE, f64::max));
        self.arms[index].clock += spent as f64 / (0.15 + own / best);
        Ok(found.unwrap_or(course))
    }
}

impl Search for Improver {
    fn advance(&mut self, turn: Turn) -> Result<Progress, Halt> {
        while turn.remains() {
            let incumbent = self.run.incumbent.clone();
            let own = self.course.take().filter(|course| course.cost <= incumbent.ceiling());
            let adopted = || Course::new(&self.puzzle, &plan::pushes(&self.puzzle, &incumbent.best()?.plan));
            let Some(mut course) = own.or_else(adopted) else { return Ok(Progress::Done) };
            if course.cost >= incumbent.ceiling() && !course.pushes.is_empty() {
                course = self.try_once(course).inspect_err(|_| if std::env::var("DBG").is_ok() { for a in &self.arms { eprintln!("{:?} {:?} len {:.0}", a.method, a.dbg, a.length); } eprintln!("idle {}", self.idle/1000000) })?;
            }
            if course.cost < incumbent.ceiling() {
                incumbent.offer(plan::write(&self.puzzle, &course.pushes));
            }
            self.run.budget.check()?;
            self.course = Some(course);
        }
        Ok(Progress::Running)
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::strategy("improve", "makes a plan cheaper", Guarantee::FindsPlan, |run, _| Ok(Box::new(Improver::new(run))))
}
