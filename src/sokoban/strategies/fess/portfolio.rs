//! Several searches that take turns on one thread.

use super::launcher::Launcher;
use super::member::{Efforts, Member, Try};
use super::member_search::Visit;
use super::options::{PATIENCE, THRIFTY};
use super::plugins::FessPlugins;
use super::sharing::{DeadlockSharing, MeetingPlace};
use super::transpositions::MetPaths;
use super::variants::{Tries, Variant};
use super::workspace::Workspace;
use crate::search::effort::{self, Effort, MICROSECOND, MILLISECOND, Slice};
use crate::search::schedule::{Scheduler, threads};
use crate::search::{FindStatus, Finder};
use crate::search::{Halt, Options, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::model::{Move, Sokoban, price_of_a_pass};

/// Each member counts as having spent this much before its first turn. So one with a small share also starts
/// late, and an easy level never pays for setting it up.
const HANDICAP: Effort = 4 * MILLISECOND;
/// Plans through hubs make detours. So those searches start as late as one of this share, and leave easy levels alone.
const SHARE_OF_A_LATE_START: f64 = 0.4;
/// A try that keeps making progress gets so many times its share. More finishes a long plan sooner, and follows a
/// hopeless one for longer.
const SHARE_WHILE_GAINING: f64 = 3.0;
/// The next size of dead subsets is built once it costs less than this, plus a part of the effort so far. A larger
/// part prunes sooner, and costs more to build and to look up.
const FIRST_SUBSET_ALLOWANCE: Effort = MILLISECOND / 4;
const SUBSET_DIVISOR: Effort = 6;
/// A search by macro moves has the price of a pass as its handicap, up to this. Beyond it, it samples the moves.
const LARGEST_HANDICAP: Effort = 20 * MILLISECOND;
/// From this effort on, it looks for meetings with other threads. An easy level is solved before their table is cleared.
const MEETINGS_FROM: Effort = 40 * MILLISECOND;
/// A fresh start may find no room either, until another thread or member has freed its tables. More wait longer for that,
/// and put off the end of a search that has no room at all.
const FRESH_STARTS_IN_A_ROW: usize = 250;

pub(super) struct FessPortfolio<const N: usize> {
    run: Run,
    members: Scheduler<Member<N>>,
    workspace: Workspace<N>,
    launcher: Launcher,
    deadlocks: DeadlockSharing<N>,
    /// While it works with other threads towards a first plan.
    meetings: Option<MeetingPlace>,
    /// How long a try may stall.
    patience: Effort,
    spent: Effort,
    /// How many more times it may find the memory full, before it has completed a turn.
    fresh_starts_left: usize,
}

impl<const N: usize> FessPortfolio<N> {
    pub(super) fn new(
        run: &Run,
        variants: Vec<Variant>,
        plugins: Option<FessPlugins>,
        options: &Options,
    ) -> Result<Self, Halt> {
        let mut portfolio = Self {
            run: run.clone(),
            members: variants
                .into_iter()
                .map(|variant| Member::new(variant, run))
                .collect::<Result<_, _>>()?,
            workspace: Workspace::new(run, plugins)?,
            launcher: Launcher::new(run.seed, options.flag(&THRIFTY)),
            deadlocks: DeadlockSharing::join(run)?,
            meetings: None,
            patience: options.integer(&PATIENCE) * MICROSECOND,
            spent: 0,
            fresh_starts_left: 0,
        };
        portfolio.forget_positions()?;
        portfolio.reset_clocks();
        Ok(portfolio)
    }

    /// Ends every try. The deadlock patterns that were learned stay.
    fn forget_positions(&mut self) -> Result<(), Halt> {
        self.members.iter_mut().for_each(Member::forget_positions);
        self.meetings.iter_mut().for_each(MeetingPlace::start_afresh);
        self.workspace.forget_positions()
    }

    fn reset_clocks(&mut self) {
        // On a large open board one turn of macro moves takes long, so single steps go first.
        let macro_handicap = price_of_a_pass(&self.workspace.puzzle).clamp(HANDICAP, LARGEST_HANDICAP);
        self.members.reset(|member| {
            member.efforts = Efforts::default();
            let handicap = if member.variant.is_stepwise() { HANDICAP } else { macro_handicap };
            match member.variant.tries {
                Tries::Fixed(_) => handicap as f64 / member.variant.share,
                Tries::Drawn(_) | Tries::Relay(_) => {
                    handicap as f64 / member.variant.share.min(SHARE_OF_A_LATE_START)
                }
            }
        });
    }

    /// Passes on what it has learned, and takes in what others have. That may complete a plan.
    fn share(&mut self) -> Option<MetPaths> {
        let patterns = self.workspace.directions.each_mut().map(|tables| &mut tables.patterns);
        self.deadlocks.exchange(FIRST_SUBSET_ALLOWANCE + self.spent / SUBSET_DIVISOR, patterns);
        if self.run.incumbent.cost().is_some() {
            // From now on each thread is to find plans of its own.
            self.meetings = None;
            self.members.iter_mut().for_each(Member::work_alone);
        } else if self.meetings.is_none() && self.run.worker.count > 1 && self.spent > MEETINGS_FROM {
            self.meetings = MeetingPlace::join(&self.run).ok();
        }
        self.meetings.as_mut()?.exchange(&self.workspace.transpositions)
    }

    fn plan(&self, paths: &MetPaths) -> Option<FindStatus<Move>> {
        // Only a clash of hashes makes paths that do not join.
        let pushes = paths.pushes::<N>(&self.workspace.puzzle);
        debug_assert!(pushes.is_some());
        pushes.map(FindStatus::Found)
    }

    fn take_turn(&mut self, index: usize) -> Result<FindStatus<Move>, Halt> {
        let member = &mut self.members[index];
        if member.should_restart(&self.workspace.puzzle, self.patience) {
            member.end_try(&mut self.workspace)?;
        }
        if member.current.is_none() {
            member.begin_try();
            member.current = self.launcher.launch(member, index, &mut self.workspace)?;
        }
        let turn = member.turn(self.patience);
        let mut meeting = self.workspace.meeting.take();
        loop {
            if let Some(found) = meeting.take().and_then(|paths| self.plan(&paths)) {
                return Ok(found);
            }
            let Some(current) = &mut self.members[index].current else { return Ok(FindStatus::Over) };
            if !turn.remains() {
                return Ok(FindStatus::Going);
            }
            match current.search.step(&mut self.workspace)? {
                Visit::Ordinary => {}
                Visit::Exhausted => return self.after_exhaustion(index),
                Visit::Met(paths) => meeting = Some(paths),
            }
        }
    }

    /// After a complete forward try no other could find more. Backward, one from another ending might.
    fn after_exhaustion(&mut self, index: usize) -> Result<FindStatus<Move>, Halt> {
        let member = &mut self.members[index];
        let is_last = |it: &Try<N>| it.is_complete && it.search_direction == SearchDirection::Forward;
        if member.current.as_ref().is_some_and(is_last) {
            return Ok(FindStatus::Over);
        }
        let can_differ = member.can_differ(&self.workspace.puzzle);
        member.end_try(&mut self.workspace)?;
        if !can_differ {
            self.members.retire(index);
        }
        Ok(FindStatus::Going)
    }

    /// Empties the full tables, and has every search take another course. It fails if there is never room for one turn.
    fn start_afresh(&mut self) -> Result<(), Halt> {
        self.members.iter_mut().for_each(|member| member.variant.is_varied = true);
        loop {
            let is_retry = self.fresh_starts_left < FRESH_STARTS_IN_A_ROW;
            self.fresh_starts_left = self.fresh_starts_left.checked_sub(1).ok_or(Halt::Memory)?;
            let emptied = self.forget_positions();
            if is_retry {
                threads::give_way();
            }
            if emptied != Err(Halt::Memory) {
                return emptied;
            }
            self.workspace.budget.check()?;
        }
    }

    /// One turn of a member, on the clock.
    fn play(&mut self, index: usize) -> Result<FindStatus<Move>, Halt> {
        let turn = effort::Stopwatch::start();
        let status = match self.take_turn(index) {
            Err(Halt::Memory) => self.start_afresh().map(|()| FindStatus::Going)?,
            status => {
                self.fresh_starts_left = FRESH_STARTS_IN_A_ROW;
                status?
            }
        };
        let spent = turn.elapsed().max(effort::LEAST_TURN);
        self.spent += spent;
        self.members[index].end_turn(spent);
        let member = &self.members[index];
        let factor = if member.is_gaining(self.patience) { SHARE_WHILE_GAINING } else { 1.0 };
        self.members.charge(index, spent, member.variant.share * factor);
        Ok(status)
    }
}

impl<const N: usize> Finder<Sokoban> for FessPortfolio<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus<Move>, Halt> {
        while slice.remains() {
            self.workspace.budget.check()?;
            let Some(index) = self.members.next() else { return Ok(FindStatus::Over) };
            let met = self.share().and_then(|paths| self.plan(&paths));
            let status = met.map_or_else(|| self.play(index), Ok)?;
            if let FindStatus::Found(_) = status {
                self.launcher.has_plan = true;
                self.forget_positions()?;
                self.reset_clocks();
            }
            if !matches!(status, FindStatus::Going) {
                return Ok(status);
            }
        }
        Ok(FindStatus::Going)
    }
}
