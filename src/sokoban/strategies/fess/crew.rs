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
use super::taste::{Exits, Taste};
use super::tree::Tree;
use super::unpacking::Unpacking;
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Budget, Halt, Meter, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::{Sokoban, price_of_a_pass};
use crate::sokoban::strategies::finder::{FindStatus, Finder};

struct Seat<const N: usize> {
    role: Role,
    explorer: Option<Explorer<N>>,
    /// Effort since the last plan, and how much of it was spent before the explorer started.
    spent: Effort,
    started: Effort,
    /// How much had been spent when the explorer last came to a new best cell.
    gained: Effort,
    /// On a large open board one turn of macro moves takes long, so single steps get a start.
    handicap: Effort,
    is_retired: bool,
}

impl<const N: usize> Seat<N> {
    /// The seat whose clock is furthest behind goes next. A small share also starts late.
    fn clock(&self) -> f64 {
        (self.spent + self.handicap) as f64 / self.role.share
    }
}

pub(super) struct Crew<const N: usize> {
    puzzle: Arc<Sokoban>,
    budget: Budget,
    meter: Meter,
    random: fastrand::Rng,
    /// By search_direction.
    fronts: [Front<N>; 2],
    survey: Survey<N>,
    subsets: DeadSubsets<N>,
    meeting: Meeting,
    seats: Vec<Seat<N>>,
    /// Counts the endings tried, so that each has another taste.
    attempts: u32,
    /// What the packing orders so far have shown.
    exits: Option<Exits>,
    most_cleared: usize,
    has_found: bool,
    spent: Effort,
}

impl<const N: usize> Crew<N> {
    pub(super) fn new(run: &Run, roles: Vec<Role>) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let fronts = [
            Front::new(&puzzle, SearchDirection::Forward, budget)?,
            Front::new(&puzzle, SearchDirection::Backward, budget)?,
        ];
        let seat = |role: Role| {
            let handicap =
                (4 * MILLISECOND).max(if role.styles[0].longest > 1 { price_of_a_pass(&puzzle) } else { 0 });
            Seat { role, explorer: None, spent: 0, started: 0, gained: 0, handicap, is_retired: false }
        };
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
            exits: None,
            most_cleared: 0,
            has_found: false,
            spent: 0,
            puzzle,
        };
        crew.clear_meeting()?;
        Ok(crew)
    }

    fn start_scene(&self) -> Scene<N> {
        Scene::new(
            &self.fronts[0].terrain,
            &endings::start(&self.puzzle),
            self.puzzle.start_position().player,
        )
    }

    /// Forgets every position but the start. The patterns that were learned stay.
    fn clear_meeting(&mut self) -> Result<(), Halt> {
        self.seats.iter_mut().for_each(|seat| seat.explorer = None);
        self.meeting = Meeting::new(&self.budget)?;
        let start = self.start_scene();
        let root = (0, 0, start.here.player);
        self.meeting
            .record(start.name_after(&start.here), SearchDirection::Forward, 0, NO_PARENT, root)
            .map(drop)
    }

    /// The first has the usual taste. Later ones are drawn again if they leave more stones unexplained than
    /// others have, but only a few times: on some levels the shorter orders are the better.
    fn packing_order(
        &mut self,
        ending: &Layout,
        spent: Effort,
        is_first: bool,
    ) -> Result<PackingOrder<N>, Halt> {
        let mut draws = 4;
        loop {
            let taste = self
                .exits
                .as_ref()
                .filter(|exits| exits.are_urgent || !is_first)
                .map_or(Taste::USUAL, |exits| Taste::any(&mut self.random, spent, exits));
            let knowledge = (&self.fronts[1], &self.survey.rooms);
            let pulls = Unpacking::run(
                knowledge,
                ending,
                (taste, self.random.u64(..)),
                (&self.budget, &mut self.meter),
            )?;
            let cleared = pulls.iter().filter(|pull| pull.to.is_none()).count();
            self.most_cleared = self.most_cleared.max(cleared);
            draws -= 1;
            if 2 * cleared >= self.most_cleared
                || taste.least_pulls == u16::MAX && taste.exit.is_none()
                || draws == 0
            {
                let order = PackingOrder::new(&self.puzzle, ending, &pulls, taste, &self.budget)?;
                self.exits.get_or_insert_with(|| order.exits(&self.puzzle));
                return Ok(order);
            }
        }
    }

    /// A position that a search of the other search_direction is proud of.
    fn aim(&mut self, search_direction: SearchDirection) -> Result<Option<Targets<N>>, Halt> {
        let others = self.seats.iter().filter_map(|seat| seat.explorer.as_ref());
        let others = others
            .filter(|other| other.style.search_direction != search_direction && !other.best.1.is_empty());
        let layouts: Vec<&Layout> = others.map(|other| &other.best.1).collect();
        self.random
            .choice(layouts)
            .map(|layout| Targets::layout(&self.puzzle, layout, search_direction, &self.budget))
            .transpose()
    }

    /// `None` if the level has no ending.
    fn recruit(&mut self, index: usize) -> Result<Option<Explorer<N>>, Halt> {
        let Seat { role, spent, .. } = &mut self.seats[index];
        let (style, spent) = (role.styles[0].clone(), *spent);
        let (follows_order, aims) = (role.follows_order, role.aims);
        let is_first = !role.restarts && !self.has_found;
        role.styles.rotate_left(1);
        let attempt = self.attempts;
        self.attempts += u32::from(follows_order || spent > 0);
        let Some(ending) =
            endings::choose::<N>(&self.puzzle, &self.fronts[0].plain, attempt, &mut self.random)
        else {
            return Ok(None);
        };
        let roots = match style.search_direction {
            SearchDirection::Forward => vec![self.start_scene()],
            SearchDirection::Backward => endings::scenes(&self.fronts[1].terrain, &ending),
        };
        let order = follows_order.then(|| self.packing_order(&ending, spent, is_first)).transpose()?;
        let aim = if aims { self.aim(style.search_direction)? } else { None };
        let tree = Tree::new((self.puzzle.colours.len() > 1).then_some(ending.len()), &self.budget);
        let mut explorer = Explorer::new(style, roots, index as u32, tree, &self.budget);
        (explorer.order, explorer.aim) = (order, aim);
        Ok(Some(explorer))
    }

    fn dismiss(&mut self, index: usize) {
        if let Some(explorer) = self.seats[index].explorer.take() {
            explorer.leave(&mut self.meeting);
        }
    }

    /// Gives one seat a short turn.
    fn take_turn(&mut self, index: usize) -> Result<FindStatus, Halt> {
        let Seat { role, spent, started, gained, .. } = &self.seats[index];
        let (search_direction, spent) = (role.styles[0].search_direction, *spent);
        let has_many_endings = search_direction == SearchDirection::Backward
            && (self.puzzle.has_spare_goals() || self.puzzle.is_restricted());
        // A try that stops gaining is given up, the sooner the less has been spent before it.
        let is_due = spent - gained > 15 * MILLISECOND + started / 10;
        if is_due && role.restarts && (role.follows_order || role.aims || has_many_endings) {
            self.dismiss(index);
        }
        if self.seats[index].explorer.is_none() {
            (self.seats[index].started, self.seats[index].gained) = (spent, spent);
            self.seats[index].explorer = self.recruit(index)?;
        }
        let Some(explorer) = &mut self.seats[index].explorer else { return Ok(FindStatus::Over) };
        let front = &mut self.fronts[search_direction as usize];
        let mut commons =
            Commons { front, survey: &mut self.survey, meeting: &mut self.meeting, meter: &mut self.meter };
        let turn = Slice::new((spent / 16).clamp(MILLISECOND / 10, 5 * MILLISECOND));
        while turn.remains() {
            match explorer.step(&mut commons)? {
                Step::Going => {}
                Step::Exhausted if search_direction == SearchDirection::Forward && !explorer.style.eager => {
                    return Ok(FindStatus::Over);
                }
                Step::Exhausted => {
                    let is_hopeless = !has_many_endings && !explorer.style.eager;
                    self.seats[index].is_retired = is_hopeless;
                    self.dismiss(index);
                    break;
                }
                Step::Found(own, other) => {
                    let (forward, backward) = if search_direction == SearchDirection::Forward {
                        (own, other)
                    } else {
                        (other, own)
                    };
                    if let Some(pushes) = meeting::join::<N>(&self.puzzle, &forward, &backward) {
                        return Ok(FindStatus::Found(pushes));
                    }
                }
            }
        }
        Ok(FindStatus::Going)
    }
}

impl<const N: usize> Finder for Crew<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        while slice.remains() {
            self.budget.check()?;
            let active = self.seats.iter().enumerate().filter(|(_, seat)| !seat.is_retired);
            let Some((index, _)) = active.min_by(|(_, a), (_, b)| a.clock().total_cmp(&b.clock())) else {
                return Ok(FindStatus::Over);
            };
            let patterns = self.fronts.each_mut().map(|front| Some(&mut front.patterns));
            self.subsets.grow(MILLISECOND / 4 + self.spent / 2, patterns);
            let began = effort::now();
            let status = match self.take_turn(index) {
                // With the tables full the crew starts afresh, unless it could not even begin.
                Err(Halt::Memory) if self.seats[index].spent > self.seats[index].started => {
                    self.clear_meeting()?;
                    FindStatus::Going
                }
                status => status?,
            };
            let spent = (effort::now() - began).max(MILLISECOND / 100);
            self.seats[index].spent += spent;
            self.spent += spent;
            let seat = &mut self.seats[index];
            if seat.explorer.as_mut().is_some_and(|explorer| std::mem::take(&mut explorer.has_gained)) {
                seat.gained = seat.spent;
            }
            if let FindStatus::Found(_) = status {
                self.clear_meeting()?;
                self.has_found = true;
                self.seats.iter_mut().for_each(|seat| (seat.spent, seat.started, seat.gained) = (0, 0, 0));
            }
            if !matches!(status, FindStatus::Going) {
                return Ok(status);
            }
        }
        Ok(FindStatus::Going)
    }
}
