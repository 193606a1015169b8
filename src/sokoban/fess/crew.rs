//! Several feature-space searches that take turns, and share their deadlocks and one table of meetings.

use std::collections::HashSet;
use std::sync::Arc;

use super::endings;
use super::explorer::{Commons, Explorer, Step, Style};
use super::features::hotspots::Hotspots;
use super::features::rooms::Rooms;
use super::features::Survey;
use super::front::Front;
use super::meeting::{self, Meeting, NO_PARENT};
use super::packing_order::PackingOrder;
use super::scene::Scene;
use super::targets::Targets;
use super::tree::Tree;
use super::unpacking::{Taste, Unpacking};
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::storage::Seeded;
use crate::search::{Halt, Meter, Progress, Run, Search};
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::{Bits, Sense, Sokoban, plan};

/// A place in the crew, and what is done there.
#[derive(Clone, Debug)]
pub(super) struct Role {
    pub(super) style: Style,
    pub(super) follows_order: bool,
    pub(super) aims_at: Option<usize>,
    /// Whether it starts again from time to time, with another ending and another packing order.
    pub(super) restarts: bool,
    pub(super) share: f64,
}

struct Seat<const N: usize> {
    role: Role,
    explorer: Option<Explorer<N>>,
    /// Effort in all, and at the last start.
    spent: Effort,
    started: Effort,
    is_retired: bool,
}

pub(super) struct Crew<const N: usize> {
    run: Run,
    puzzle: Arc<Sokoban>,
    meter: Meter,
    random: fastrand::Rng,
    /// Forward, then backward.
    fronts: [Front<N>; 2],
    survey: Survey<N>,
    subsets: DeadSubsets<N>,
    meeting: Meeting,
    seats: Vec<Seat<N>>,
    attempts: u32,
    orders_tried: HashSet<Vec<Bits<N>>, Seeded>,
}

impl<const N: usize> Crew<N> {
    pub(super) fn new(run: &Run, roles: Vec<Role>, attempts: u32) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let fronts = [Front::new(&puzzle, Sense::Forward, budget)?, Front::new(&puzzle, Sense::Backward, budget)?];
        let survey = Survey {
            rooms: Rooms::new(&fronts[0].terrain),
            hotspots: Hotspots::new(&puzzle, &fronts[0].plain, budget),
            clearance: puzzle.board.distances_from(&puzzle.goals),
        };
        let seats = roles.into_iter().map(|role| Seat { role, explorer: None, spent: 0, started: 0, is_retired: false });
        let mut crew = Self {
            run: run.clone(),
            meter: run.meter(),
            random: fastrand::Rng::with_seed(run.seed ^ u64::from(attempts)),
            fronts,
            survey,
            subsets: DeadSubsets::new(&puzzle, budget),
            meeting: Meeting::new(budget)?,
            seats: seats.collect(),
            attempts,
            orders_tried: HashSet::default(),
            puzzle,
        };
        crew.clear_meeting()?;
        Ok(crew)
    }

    fn start_scene(&self) -> Scene<N> {
        Scene::new(&self.fronts[0].terrain, &endings::start(&self.puzzle), self.puzzle.start_position().player)
    }

    /// Forgets every position but the start. The patterns that were learned stay.
    fn clear_meeting(&mut self) -> Result<(), Halt> {
        self.seats.iter_mut().for_each(|seat| seat.explorer = None);
        self.meeting = Meeting::new(&self.run.budget)?;
        let start = self.start_scene();
        self.meeting.record(start.name_after(&start.here), Sense::Forward, 0, NO_PARENT, (0, 0, start.here.player)).map(drop)
    }

    fn recruit(&mut self, index: usize) -> Result<Option<Explorer<N>>, Halt> {
        let (seat, budget) = (&self.seats[index], &self.run.budget);
        let attempt = self.attempts;
        self.attempts += u32::from(seat.role.follows_order || seat.spent > 0);
        let Some(ending) = endings::choose::<N>(&self.puzzle, &self.fronts[0].plain, attempt, &mut self.random) else { return Ok(None) };
        let mut order = None;
        if seat.role.follows_order {
            let taste = Taste {
                least_pulls: [4, 8, 1, u16::MAX, 6, 2, 0][attempt as usize % 7],
 farthest_first: attempt % 2 == 1,
 uses_far_starts: attempt % 3 != 2,
                noise: if attempt == 0 { 0 } else { [2, 60, 8, 200, 20][attempt as usize % 5] },
                patience: 300 + (seat.spent / 200_000) as usize,
            };
            let knowledge = (&self.fronts[1], &self.survey.rooms);
            let pulls = Unpacking::run(knowledge, &ending, (taste, self.random.u64(..)), (budget, &mut self.meter))?;
            let found = order.insert(PackingOrder::new(&self.puzzle, &ending, &pulls));
            if crate::knob!("ORD", 0) == 1 { 
                let b = &self.puzzle.board; let l = self.puzzle.level();
                let mut g: Vec<Vec<String>> = (0..l.height()).map(|y| (0..l.width()).map(|x| if l.is_wall(crate::grid::Point::new(x, y)) { "##".into() } else { "  ".into() }).collect()).collect();
                for &(c, _) in &ending { let p = b.point(c); g[p.y][p.x] = "..".into(); }
                for (i, s) in pulls.iter().rev().enumerate() { let p = b.point(s.from); g[p.y][p.x] = format!("{:2}", i % 100); }
                eprintln!("attempt {attempt} {taste:?} pulls {} left {}", pulls.len(), ending.len() - pulls.iter().filter(|p| p.to.is_none()).count());
                if attempt < 1 { for r in g { eprintln!("{}", r.concat()); } }
            }
            self.orders_tried.insert(found.signature());
        }
        let roots = match seat.role.style.sense {
            Sense::Forward => vec![self.start_scene()],
            Sense::Backward => endings::scenes(&self.fronts[1].terrain, &ending),
        };
        let tree = Tree::new((self.puzzle.colours.len() > 1).then_some(ending.len()), budget);
        let mut style = seat.role.style.clone();
        if seat.role.follows_order && seat.role.restarts && self.random.u8(..100) < crate::knob!("OOP", 30) as u8 {
            style.features.swap(0, 2);
            style.features.swap(1, 2);
        }
        let mut explorer = Explorer::new(style, roots, index as u32, tree);
        explorer.order = order;
        if let Some(other) = seat.role.aims_at.and_then(|other| self.seats[other].explorer.as_ref()).filter(|other| !other.best.1.is_empty()) {
            explorer.aim = Some(Targets::layout(&self.puzzle, &other.best.1, seat.role.style.sense, budget)?);
        }
        Ok(Some(explorer))
    }

    /// Gives one seat a short turn. Returns whether a plan was found.
    fn take_turn(&mut self, index: usize) -> Result<bool, Halt> {
        let seat = &mut self.seats[index];
        let has_many_endings = self.puzzle.has_spare_goals() || self.puzzle.is_restricted();
        let restarts = seat.role.restarts && (seat.role.follows_order || seat.role.aims_at.is_some() || has_many_endings);
        // Each try may last half as long as all before it together.
        if restarts && seat.spent - seat.started > 20 * MILLISECOND + seat.started / 3 && let Some(explorer) = seat.explorer.take() {
            explorer.leave(&mut self.meeting);
        }
        if seat.explorer.is_none() {
            seat.started = seat.spent;
            self.seats[index].explorer = self.recruit(index)?;
        }
        let seat = &mut self.seats[index];
        let Some(explorer) = &mut seat.explorer else {
            seat.is_retired = true;
            return Ok(false);
        };
        let sense = explorer.style.sense;
        let front = &mut self.fronts[usize::from(sense == Sense::Backward)];
        let mut commons = Commons { front, survey: &mut self.survey, meeting: &mut self.meeting, meter: &mut self.meter };
        let turn = Slice::new((seat.spent / 16).clamp(MILLISECOND / 10, 5 * MILLISECOND));
        while turn.remains() {
            match explorer.step(&mut commons)? {
                Step::Going => {}
                Step::Exhausted if sense == Sense::Backward && has_many_endings => {
                    seat.explorer.take().into_iter().for_each(|explorer| explorer.leave(&mut self.meeting));
                    break;
                }
                Step::Exhausted => {
                    self.seats.iter_mut().for_each(|seat| seat.is_retired = true);
                    break;
                }
                Step::Found(own, other) => {
                    if std::env::var("DBG").is_ok() { eprintln!("seat {index} met {} attempts {}", other.len(), self.attempts); }
                    let (forward, backward) = if sense == Sense::Forward { (own, other) } else { (other, own) };
                    if let Some(pushes) = meeting::join::<N>(&self.puzzle, &forward, &backward) {
                        self.run.incumbent.offer(plan::write(&self.puzzle, &pushes));
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }
}

impl<const N: usize> Search for Crew<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let clock = |index: &usize| self.seats[*index].spent as f64 / self.seats[*index].role.share;
            let active = (0..self.seats.len()).filter(|&index| !self.seats[index].is_retired);
            let Some(index) = active.min_by(|a, b| clock(a).total_cmp(&clock(b))) else { return Ok(Progress::Done) };
            let [forward, backward] = &mut self.fronts;
            let spent: Effort = self.seats.iter().map(|seat| seat.spent).sum();
            self.subsets.grow(MILLISECOND / 4 + spent * crate::knob!("SUB", 50) as u64 / 100, [Some(&mut forward.patterns), Some(&mut backward.patterns)]);
            let began = effort::now();
            match self.take_turn(index) {
                Ok(true) => return Ok(Progress::Done),
                Ok(false) => {}
                // With the tables full the crew starts afresh, unless it could not even begin.
                Err(Halt::Memory) if self.seats[index].spent > self.seats[index].started => self.clear_meeting()?,
                Err(halt) => return Err(halt),
            }
            self.seats[index].spent += (effort::now() - began).max(MILLISECOND / 100);
        }
        Ok(Progress::Running)
    }
}
