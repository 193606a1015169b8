//! Several feature-space searches that take turns on one thread.

use super::feature_search::Visit;
use super::launcher::Launcher;
use super::member::{Efforts, Member};
use super::plugins::FessPlugins;
use super::shared::SharedTables;
use super::variants::Variant;
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::schedule::Scheduler;
use crate::search::{Halt, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::price_of_a_pass;
use crate::sokoban::strategies::finder::{FindStatus, Finder};

/// Each member counts as having spent this much before its first turn. So one with a small share also starts
/// late, and an easy level never pays for setting it up.
const HANDICAP: Effort = 4 * MILLISECOND;
/// The next size of dead subsets is built once it costs less than this, plus half of the effort so far.
const FIRST_SUBSET_ALLOWANCE: Effort = MILLISECOND / 4;

pub(super) struct FessPortfolio<const N: usize> {
    members: Scheduler<Member<N>>,
    shared: SharedTables<N>,
    launcher: Launcher,
    subsets: DeadSubsets<N>,
    /// How long a try may stall.
    patience: Effort,
    spent: Effort,
}

impl<const N: usize> FessPortfolio<N> {
    pub(super) fn new(
        run: &Run,
        variants: Vec<Variant>,
        plugins: Option<FessPlugins>,
        patience: Effort,
    ) -> Result<Self, Halt> {
        let shared = SharedTables::new(run, plugins)?;
        let mut portfolio = Self {
            members: variants.into_iter().map(Member::new).collect(),
            launcher: Launcher::new(run.seed),
            subsets: DeadSubsets::new(&shared.puzzle, &run.budget),
            shared,
            patience,
            spent: 0,
        };
        portfolio.forget_positions()?;
        portfolio.reset_clocks();
        Ok(portfolio)
    }

    /// Ends every try. The deadlock patterns that were learned stay.
    fn forget_positions(&mut self) -> Result<(), Halt> {
        self.members.iter_mut().for_each(|member| member.search = None);
        self.shared.forget_positions()
    }

    fn reset_clocks(&mut self) {
        // On a large open board one turn of macro moves takes long, so single steps go first.
        let macro_handicap = HANDICAP.max(price_of_a_pass(&self.shared.puzzle));
        self.members.reset(|member| {
            member.efforts = Efforts::default();
            let handicap = if member.variant.params[0].longest > 1 { macro_handicap } else { HANDICAP };
            handicap as f64 / member.variant.share
        });
    }

    fn end_try(&mut self, index: usize) {
        if let Some(search) = self.members[index].search.take() {
            search.unmark(&mut self.shared.transpositions);
        }
    }

    fn take_turn(&mut self, index: usize) -> Result<FindStatus, Halt> {
        if self.members[index].should_restart(&self.shared.puzzle, self.patience) {
            self.end_try(index);
        }
        if self.members[index].search.is_none() {
            self.members[index].begin_try();
            self.members[index].search = self.launcher.launch(&mut self.members, index, &mut self.shared)?;
        }
        let turn = self.members[index].turn(self.patience);
        let Some(search) = &mut self.members[index].search else { return Ok(FindStatus::Over) };
        while turn.remains() {
            match search.step(&mut self.shared)? {
                Visit::Ordinary => {}
                Visit::Exhausted if search.params.is_eager => {
                    self.end_try(index);
                    break;
                }
                Visit::Exhausted => return Ok(self.after_exhaustive_search(index)),
                Visit::Met(paths) => {
                    // Only a clash of hashes makes paths that do not join.
                    if let Some(pushes) = paths.pushes::<N>(&self.shared.puzzle) {
                        return Ok(FindStatus::Found(pushes));
                    }
                }
            }
        }
        Ok(FindStatus::Going)
    }

    /// Forward, no other search could find more. Backward, one from another ending might.
    fn after_exhaustive_search(&mut self, index: usize) -> FindStatus {
        let member = &self.members[index];
        if member.search_direction() == SearchDirection::Forward {
            return FindStatus::Over;
        }
        if !member.has_many_endings(&self.shared.puzzle) {
            self.members.retire(index);
        }
        self.end_try(index);
        FindStatus::Going
    }
}

impl<const N: usize> Finder for FessPortfolio<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        while slice.remains() {
            self.shared.budget.check()?;
            let Some(index) = self.members.next() else { return Ok(FindStatus::Over) };
            let patterns = self.shared.directions.each_mut().map(|tables| Some(&mut tables.patterns));
            self.subsets.grow(FIRST_SUBSET_ALLOWANCE + self.spent / 2, patterns);
            let turn = effort::Stopwatch::start();
            let status = match self.take_turn(index) {
                // With the tables full all start afresh, unless this try could not even begin.
                Err(Halt::Memory)
                    if self.members[index].efforts.now > self.members[index].efforts.at_start =>
                {
                    self.forget_positions()?;
                    FindStatus::Going
                }
                status => status?,
            };
            let spent = turn.elapsed().max(effort::LEAST_TURN);
            self.spent += spent;
            self.members[index].end_turn(spent);
            self.members.charge(index, spent, self.members[index].variant.share);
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
