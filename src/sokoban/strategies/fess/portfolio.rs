//! Several searches that take turns on one thread.

use super::launcher::Launcher;
use super::member::{Efforts, Member, Try};
use super::member_search::Visit;
use super::options::{PATIENCE, THRIFTY};
use super::plugins::FessPlugins;
use super::shared::SharedTables;
use super::variants::{Tries, Variant};
use crate::search::effort::{self, Effort, MICROSECOND, MILLISECOND, Slice};
use crate::search::schedule::Scheduler;
use crate::search::{FindStatus, Finder};
use crate::search::{Halt, Options, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::price_of_a_pass;
use crate::sokoban::model::{Move, Sokoban};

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

pub(super) struct FessPortfolio<const N: usize> {
    members: Scheduler<Member<N>>,
    shared: SharedTables<N>,
    launcher: Launcher,
    subsets: DeadSubsets<N>,
    /// How long a try may stall.
    patience: Effort,
    spent: Effort,
    /// Since the positions were last forgotten.
    has_had_a_turn: bool,
}

impl<const N: usize> FessPortfolio<N> {
    pub(super) fn new(
        run: &Run,
        variants: Vec<Variant>,
        plugins: Option<FessPlugins>,
        options: &Options,
    ) -> Result<Self, Halt> {
        let shared = SharedTables::new(run, plugins)?;
        let mut portfolio = Self {
            members: variants.into_iter().map(Member::new).collect(),
            launcher: Launcher::new(run.seed, options.flag(&THRIFTY)),
            subsets: DeadSubsets::new(&shared.puzzle, &run.budget),
            shared,
            patience: options.integer(&PATIENCE) * MICROSECOND,
            spent: 0,
            has_had_a_turn: false,
        };
        portfolio.forget_positions()?;
        portfolio.reset_clocks();
        Ok(portfolio)
    }

    /// Ends every try. The deadlock patterns that were learned stay.
    fn forget_positions(&mut self) -> Result<(), Halt> {
        self.members.iter_mut().for_each(Member::forget_positions);
        self.has_had_a_turn = false;
        self.shared.forget_positions()
    }

    fn reset_clocks(&mut self) {
        // On a large open board one turn of macro moves takes long, so single steps go first.
        let macro_handicap = HANDICAP.max(price_of_a_pass(&self.shared.puzzle));
        self.members.reset(|member| {
            member.efforts = Efforts::default();
            let handicap = if member.variant.is_stepwise() { HANDICAP } else { macro_handicap };
            match member.variant.tries {
                Tries::Fixed(_) => handicap as f64 / member.variant.share,
                Tries::Drawn(_) => handicap as f64 / member.variant.share.min(SHARE_OF_A_LATE_START),
            }
        });
    }

    fn take_turn(&mut self, index: usize) -> Result<FindStatus<Move>, Halt> {
        if self.members[index].should_restart(&self.shared.puzzle, self.patience) {
            self.members[index].end_try(&mut self.shared.transpositions);
        }
        if self.members[index].current.is_none() {
            self.members[index].begin_try();
            self.members[index].current = self.launcher.launch(&mut self.members, index, &mut self.shared)?;
        }
        let turn = self.members[index].turn(self.patience);
        let Some(current) = &mut self.members[index].current else { return Ok(FindStatus::Over) };
        while turn.remains() {
            match current.search.step(&mut self.shared)? {
                Visit::Ordinary => {}
                Visit::Exhausted => return Ok(self.after_exhaustion(index)),
                Visit::Met(paths) => {
                    // Only a clash of hashes makes paths that do not join.
                    let pushes = paths.pushes::<N>(&self.shared.puzzle);
                    debug_assert!(pushes.is_some());
                    if let Some(pushes) = pushes {
                        return Ok(FindStatus::Found(pushes));
                    }
                }
            }
        }
        Ok(FindStatus::Going)
    }

    /// After a complete forward try no other could find more. Backward, one from another ending might.
    fn after_exhaustion(&mut self, index: usize) -> FindStatus<Move> {
        let member = &mut self.members[index];
        let is_last = |it: &Try<N>| it.is_complete && it.search_direction == SearchDirection::Forward;
        if member.current.as_ref().is_some_and(is_last) {
            return FindStatus::Over;
        }
        let can_differ = member.can_differ(&self.shared.puzzle);
        member.end_try(&mut self.shared.transpositions);
        if !can_differ {
            self.members.retire(index);
        }
        FindStatus::Going
    }
}

impl<const N: usize> Finder<Sokoban> for FessPortfolio<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus<Move>, Halt> {
        while slice.remains() {
            self.shared.budget.check()?;
            let Some(index) = self.members.next() else { return Ok(FindStatus::Over) };
            let patterns = self.shared.directions.each_mut().map(|tables| Some(&mut tables.patterns));
            self.subsets.grow(FIRST_SUBSET_ALLOWANCE + self.spent / SUBSET_DIVISOR, patterns);
            let turn = effort::Stopwatch::start();
            let status = match self.take_turn(index) {
                // With the tables full all start afresh, unless there was not even room for one turn.
                Err(Halt::Memory) if self.has_had_a_turn => {
                    self.forget_positions()?;
                    FindStatus::Going
                }
                status => {
                    self.has_had_a_turn = true;
                    status?
                }
            };
            let spent = turn.elapsed().max(effort::LEAST_TURN);
            self.spent += spent;
            self.members[index].end_turn(spent);
            let member = &self.members[index];
            let factor = if member.is_gaining(self.patience) { SHARE_WHILE_GAINING } else { 1.0 };
            self.members.charge(index, spent, member.variant.share * factor);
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
