//! Several feature-space searches that take turns, and share their deadlocks and one table of meetings.

use std::sync::Arc;

use super::endings::{self, Layout};
use super::explorer::{Commons, Explorer, Step};
use super::features::Survey;
use super::front::Front;
use super::meeting::{self, Meeting, NO_PARENT};
use super::packing_order::PackingOrder;
use super::roles::Role;
use super::scene::Scene;
use super::targets::Targets;
use super::tree::Tree;
use super::unpacking::{Taste, Unpacking};
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Budget, Halt, Meter, Run};
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::finder::{Finder, Quest};
use crate::sokoban::{Sense, Sokoban};

struct Seat<const N: usize> {
    role: Role,
    explorer: Option<Explorer<N>>,
    /// Effort since the last plan, and how much of it was spent before the explorer started.
    spent: Effort,
    started: Effort,
    is_retired: bool,
}

impl<const N: usize> Seat<N> {
    /// The seat whose clock is furthest behind goes next. A small share also starts late.
    fn clock(&self) -> f64 {
        (self.spent + 4 * MILLISECOND) as f64 / self.role.share
    }
}

pub(super) struct Crew<const N: usize> {
    puzzle: Arc<Sokoban>,
    budget: Budget,
    meter: Meter,
    random: fastrand::Rng,
    /// By sense.
    fronts: [Front<N>; 2],
    survey: Survey<N>,
    subsets: DeadSubsets<N>,
    meeting: Meeting,
    seats: Vec<Seat<N>>,
    /// Counts the endings and packing orders tried, so that each has another taste.
    attempts: u32,
    spent: Effort,
}

impl<const N: usize> Crew<N> {
    pub(super) fn new(run: &Run, roles: Vec<Role>) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let fronts = [Front::new(&puzzle, Sense::Forward, budget)?, Front::new(&puzzle, Sense::Backward, budget)?];
        let seat = |role| Seat { role, explorer: None, spent: 0, started: 0, is_retired: false };
        let mut crew = Self {
            budget: budget.clone(),
            meter: run.meter(),
            random: fastrand::Rng::with_seed(run.seed),
            survey: Survey::new(&fronts[0], budget),
            fronts,
            subsets: DeadSubsets::new(&puzzle, budget),
            meeting: Meeting::new(budget)?,
            seats: roles.into_iter().map(seat).collect(),
            attempts: run.seed.wrapping_mul(101) as u32 % 1000,
            spent: 0,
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
        self.meeting = Meeting::new(&self.budget)?;
        let start = self.start_scene();
        let root = (0, 0, start.here.player);
        self.meeting.record(start.name_after(&start.here), Sense::Forward, 0, NO_PARENT, root).map(drop)
    }

    fn packing_order(&mut self, ending: &Layout, attempt: u32, spent: Effort) -> Result<PackingOrder<N>, Halt> {
        let taste = (Taste::of_attempt(attempt, spent), self.random.u64(..));
        let knowledge = (&self.fronts[1], &self.survey.rooms);
        let pulls = Unpacking::run(knowledge, ending, taste, (&self.budget, &mut self.meter))?;
        let parks = attempt == 0 || self.random.u8(..100) < crate::knob!("PARK", 50) as u8;
        PackingOrder::new(&self.puzzle, ending, &pulls, parks, &self.budget)
    }

    /// A position that a search of the other sense is proud of.
    fn aim(&mut self, sense: Sense) -> Result<Option<Targets<N>>, Halt> {
        let others = self.seats.iter().filter_map(|seat| seat.explorer.as_ref());
        let others = others.filter(|other| other.style.sense != sense && !other.best.1.is_empty());
        let layouts: Vec<&Layout> = others.map(|other| &other.best.1).collect();
        self.random.choice(layouts).map(|layout| Targets::layout(&self.puzzle, layout, sense, &self.budget)).transpose()
    }

    /// `None` if the level has no ending.
    fn recruit(&mut self, index: usize) -> Result<Option<Explorer<N>>, Halt> {
        let (Role { mut style, follows_order, aims, restarts, .. }, spent) = (self.seats[index].role.clone(), self.seats[index].spent);
        let attempt = self.attempts;
        self.attempts += u32::from(follows_order || spent > 0);
        let Some(ending) = endings::choose::<N>(&self.puzzle, &self.fronts[0].plain, attempt, &mut self.random) else {
            return Ok(None);
        };
        let roots = match style.sense {
            Sense::Forward => vec![self.start_scene()],
            Sense::Backward => endings::scenes(&self.fronts[1].terrain, &ending),
        };
        // Some tries put the third feature first: by default, they rescue stones before they pack any.
        if follows_order && restarts && style.features.len() >= 3 && self.random.u8(..100) < crate::knob!("OOP", 30) as u8 {
            style.features[..3].rotate_right(1);
        }
        let order = follows_order.then(|| self.packing_order(&ending, attempt, spent)).transpose()?;
        let aim = if aims { self.aim(style.sense)? } else { None };
        let tree = Tree::new((self.puzzle.colours.len() > 1).then_some(ending.len()), &self.budget);
        let mut explorer = Explorer::new(style, roots, index as u32, tree, &self.budget);
        (explorer.order, explorer.aim) = (order, aim);
        Ok(Some(explorer))
    }

    fn dismiss(&mut self, index: usize) {
        if let Some(explorer) = self.seats[index].explorer.take() {
            if crate::knob!("ORD", 0) == 1 { //DBG
                let (b, l) = (&self.puzzle.board, self.puzzle.level()); //DBG
                let mut g: Vec<Vec<String>> = (0..l.height()).map(|y| (0..2 * l.width()).map(|x| if l.is_wall(crate::grid::Point::new(x % l.width(), y)) { "##".into() } else { "  ".into() }).collect()).collect(); //DBG
                for &c in &self.puzzle.goals { let p = b.point(c); g[p.y][p.x] = "..".into(); g[p.y][p.x + l.width()] = "..".into(); } //DBG
                if let Some(o) = &explorer.order { let n = (0..200).find(|&i| std::ptr::eq(o.stage(i), o.stage(i + 1))).unwrap(); for i in 0..n { for c in o.stage(i).stones - o.stage(i + 1).stones { let p = b.point(c); if g[p.y][p.x] == ".." || g[p.y][p.x] == "  " { g[p.y][p.x] = format!("{:2}", n - i); } } } eprint!("steps {n} "); } //DBG
                for &(c, _) in &explorer.best.1 { let p = b.point(c); g[p.y][p.x + l.width()] = if self.puzzle.goal_on(c).is_some() { "**" } else { "[]" }.into(); } //DBG
                eprintln!("attempt {} {:?} nodes {}", self.attempts - 1, &explorer.style.features[..1], explorer.tree.ids().count()); for r in g { eprintln!("{}", r.concat()); } //DBG
            } //DBG
            explorer.leave(&mut self.meeting);
        }
    }

    /// Gives one seat a short turn.
    fn take_turn(&mut self, index: usize) -> Result<Quest, Halt> {
        let Seat { role, spent, started, .. } = &self.seats[index];
        let (sense, spent) = (role.style.sense, *spent);
        let has_many_endings = sense == Sense::Backward && (self.puzzle.has_spare_goals() || self.puzzle.is_restricted());
        // Each try may last a third as long as all before it together.
        let is_due = spent - started > 20 * MILLISECOND + started / 3;
        if is_due && role.restarts && (role.follows_order || role.aims || has_many_endings) {
            self.dismiss(index);
        }
        if self.seats[index].explorer.is_none() {
            self.seats[index].started = spent;
            self.seats[index].explorer = self.recruit(index)?;
        }
        let Some(explorer) = &mut self.seats[index].explorer else { return Ok(Quest::Over) };
        let front = &mut self.fronts[sense as usize];
        let mut commons = Commons { front, survey: &mut self.survey, meeting: &mut self.meeting, meter: &mut self.meter };
        let turn = Slice::new((spent / 16).clamp(MILLISECOND / 10, 5 * MILLISECOND));
        while turn.remains() {
            match explorer.step(&mut commons)? {
                Step::Going => {}
                Step::Exhausted if sense == Sense::Forward && !explorer.style.eager => return Ok(Quest::Over),
                Step::Exhausted => {
                    let is_hopeless = !has_many_endings && !explorer.style.eager;
 self.seats[index].is_retired = is_hopeless;
                    self.dismiss(index);
                    break;
                }
                Step::Found(own, other) => {
                    if crate::knob!("DBG", 0) == 1 { eprintln!("seat {index} met {} attempts {}", other.len(), self.attempts); }
                    let (forward, backward) = if sense == Sense::Forward { (own, other) } else { (other, own) };
                    if let Some(pushes) = meeting::join::<N>(&self.puzzle, &forward, &backward) {
                        return Ok(Quest::Found(pushes));
                    }
                }
            }
        }
        Ok(Quest::Going)
    }
}

impl<const N: usize> Finder for Crew<N> {
    fn find(&mut self, slice: Slice) -> Result<Quest, Halt> {
        while slice.remains() {
            self.budget.check()?;
            let active = self.seats.iter().enumerate().filter(|(_, seat)| !seat.is_retired);
            let Some((index, _)) = active.min_by(|(_, a), (_, b)| a.clock().total_cmp(&b.clock())) else {
                return Ok(Quest::Over);
            };
            let patterns = self.fronts.each_mut().map(|front| Some(&mut front.patterns));
            self.subsets.grow(MILLISECOND / 4 + self.spent * crate::knob!("SUB", 50) as u64 / 100, patterns);
            let began = effort::now();
            let quest = match self.take_turn(index) {
                // With the tables full the crew starts afresh, unless it could not even begin.
                Err(Halt::Memory) if self.seats[index].spent > self.seats[index].started => {
                    self.clear_meeting()?;
                    Quest::Going
                }
                quest => quest?,
            };
            let spent = (effort::now() - began).max(MILLISECOND / 100);
            self.seats[index].spent += spent;
            self.spent += spent;
            if let Quest::Found(_) = quest {
                self.clear_meeting()?;
                self.seats.iter_mut().for_each(|seat| seat.spent = 0);
                self.seats.iter_mut().for_each(|seat| seat.started = 0);
            }
            if !matches!(quest, Quest::Going) {
                return Ok(quest);
            }
        }
        Ok(Quest::Going)
    }
}
