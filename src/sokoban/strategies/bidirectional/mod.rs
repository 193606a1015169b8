//! `bidirectional`: the cheapest plan, by pushes from the start and pulls from the end, on all threads.
//!
//! It is BAE* (Sadhukhan, 2013). A position's priority is g + h, plus the amount by which its g exceeds the
//! estimate back to where its search began. With consistent estimates, no plan that is yet to be found
//! costs less than half the sum of the lowest priorities of the two senses.
//!
//! The work goes in rounds. Each shard expands layouts of the lowest priority in one search_direction, and then each
//! files what was mailed to it. Between rounds nothing is under way, so the bound and the end are sound.

mod endings;
mod guide;
mod layout;
mod queue;
mod rules;
mod shard;
mod table;
mod trail;
mod waves;

use rayon::prelude::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{Claims, Cost, Guarantee, Halt, Plugin, Progress, Puzzle, Run, Search, Setup};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::{Sokoban, plan};
use rules::Rules;
use shard::{Mail, Mailbag, Shard, post};
use table::Arrival;
use trail::Trail;

/// With fewer layouts waiting, a round is over before another thread could join in.
const CROWD: usize = 4000;

/// Whether the level is small enough for the compact tables of this search.
pub(super) fn fits(puzzle: &Sokoban) -> bool {
    puzzle.traits.len() <= layout::MOST_STONES
        && puzzle.board.words() <= 8
        && puzzle.live.count_ones() <= layout::MOST_CELLS
        && puzzle
            .start_position()
            .cells()
            .iter()
            .all(|&cell| crate::sokoban::model::contains(&puzzle.live, cell))
        && puzzle.traits.iter().all(|traits| traits.push_cost <= guide::MOST_PUSH_COST)
}

struct Bidirectional<const N: usize> {
    run: Run,
    claims: Claims,
    rules: Rules<N>,
    shards: Vec<Shard>,
    /// By the shard that sends it.
    mail: Vec<Mail>,
    subsets: DeadSubsets<N>,
    spent: Effort,
}

impl<const N: usize> Bidirectional<N> {
    fn new(run: &Run) -> Result<Self, Halt> {
        let (puzzle, count) = (run.puzzle::<Sokoban>(), run.threads);
        let endings = endings::all(&puzzle);
        let rules = Rules::new(puzzle.clone(), endings.is_some(), &run.budget)?;
        let mut search = Self {
            run: run.clone(),
            claims: run.claims(),
            shards: (0..count).map(|_| Shard::new(run, puzzle.traits.len())).collect::<Result<_, _>>()?,
            mail: vec![vec![Mailbag::default(); count]; count],
            subsets: DeadSubsets::new(&puzzle, &run.budget),
            rules,
            spent: 0,
        };
        let start = puzzle.start_position();
        search.begin_at(SearchDirection::Forward, start.cells(), Bits::one(start.player))?;
        for ending in endings.into_iter().flatten() {
            let stands = search.rules.stands(SearchDirection::Backward, ending.iter().copied().collect());
            search.begin_at(
                SearchDirection::Backward,
                &ending,
                stands[0] | stands[1] | stands[2] | stands[3],
            )?;
        }
        search.report_bound();
        Ok(search)
    }

    fn begin_at(
        &mut self,
        search_direction: SearchDirection,
        stones: &[Cell],
        players: Bits<N>,
    ) -> Result<(), Halt> {
        let (layout, mail) = (self.rules.layouts.of(stones.iter().copied()), &mut self.mail[0]);
        mail.fill(Mailbag::default());
        for player in players {
            post(&self.rules, (search_direction, layout, player, 0), Cost::MAX, mail);
        }
        self.shards.iter_mut().zip(mail).try_for_each(|(shard, bag)| shard.receive(&bag.0))
    }

    fn waiting(&self, search_direction: SearchDirection) -> usize {
        self.shards.iter().map(|shard| shard.queues[search_direction as usize].len()).sum()
    }

    fn lowest(&self, search_direction: SearchDirection) -> Option<usize> {
        self.shards.iter().filter_map(|shard| shard.queues[search_direction as usize].lowest()).min()
    }

    /// Reports the bound, and gives the lowest priority of each search_direction; `None` if either has run out.
    fn report_bound(&self) -> Option<(usize, usize)> {
        let backward = if self.rules.is_two_way { self.lowest(SearchDirection::Backward)? } else { 0 };
        let forward = self.lowest(SearchDirection::Forward)?;
        let bound = ((forward + backward).div_ceil(2) as Cost).min(Arrival::MOST_G);
        if bound > self.run.incumbent.floor() {
            self.claims.frontier(bound);
        }
        Some((forward, backward))
    }

    /// One round, of the search_direction with less waiting.
    fn round(&mut self, is_parallel: bool) -> Result<Progress, Halt> {
        let Some(lowest) = self.report_bound() else { return Ok(Progress::Done) };
        self.run.budget.check()?;
        let ceiling = self.run.incumbent.ceiling();
        let goes_back = self.rules.is_two_way
            && self.waiting(SearchDirection::Backward) < self.waiting(SearchDirection::Forward);
        let front = if goes_back {
            (SearchDirection::Backward, lowest.1)
        } else {
            (SearchDirection::Forward, lowest.0)
        };
        let Self { rules, shards, mail, .. } = self;
        let mut senders: Vec<_> = shards.iter_mut().zip(&mut *mail).collect();
        for_each(&mut senders, is_parallel, |_, (shard, mail)| {
            shard.expand_batch(rules, front, ceiling, mail)
        })?;
        // The tables fill alike. If they grow in the same round, no thread waits for another's.
        let all_grow = is_parallel && shards.iter().any(|shard| shard.table.store.load() > 0.72);
        for_each(shards, is_parallel, |index, shard| {
            if all_grow && shard.table.store.load() > 0.6 {
                shard.table.store.grow_index()?;
            }
            mail.iter().try_for_each(|sent| shard.receive(&sent[index].0))
        })?;
        let meetings = self.shards.iter_mut().filter_map(|shard| shard.meeting.take());
        if let Some(meeting) = meetings.min_by_key(|meeting| meeting.cost) {
            let pushes = Trail { rules: &self.rules, shards: &self.shards }.pushes(meeting);
            let pushes =
                pushes.ok_or_else(|| Halt::Failed("`bidirectional` lost the trail of a plan".to_owned()))?;
            self.run.incumbent.offer(plan::write(&self.rules.puzzle, &pushes));
        }
        Ok(Progress::Running)
    }

    fn rounds(&mut self, length: Effort, is_parallel: bool) -> Result<Progress, Halt> {
        let slice = Slice::new(length);
        while slice.remains() {
            if self.round(is_parallel)? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

/// Does `work` for each item, on the threads of the current pool if it `is_parallel`.
fn for_each<T: Send>(
    items: &mut [T],
    is_parallel: bool,
    work: impl Fn(usize, &mut T) -> Result<(), Halt> + Sync,
) -> Result<(), Halt> {
    if is_parallel {
        items.par_iter_mut().enumerate().try_for_each(|(index, item)| work(index, item))
    } else {
        items.iter_mut().enumerate().try_for_each(|(index, item)| work(index, item))
    }
}

/// The search, and its threads once it is large enough to need them.
struct Pooled<const N: usize> {
    search: Bidirectional<N>,
    pool: Option<ThreadPool>,
}

impl<const N: usize> Search for Pooled<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let search = &mut self.search;
        while slice.remains() {
            let [forward, backward] = &mut search.rules.patterns;
            let backward = Some(backward).filter(|_| search.rules.is_two_way);
            search.subsets.grow(search.spent / 10, [Some(forward), backward]);
            let length = slice.left().min(MILLISECOND / 4 + search.spent / 8);
            let is_crowded = search.run.threads > 1 && search.waiting(SearchDirection::Forward) > CROWD;
            if is_crowded && self.pool.is_none() {
                self.pool = ThreadPoolBuilder::new().num_threads(search.run.threads).build().ok();
            }
            let progress = match self.pool.as_ref().filter(|_| is_crowded) {
                Some(pool) => {
                    pool.install(|| search.rounds(length, true)).inspect(|_| effort::spend(length as usize))
                }
                None => search.rounds(length, false),
            };
            search.spent += length;
            if progress? == Progress::Done {
                search.claims.exhausted(search.rules.has_overflowed.get_mut().then_some(Arrival::MOST_G));
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

fn start(run: &Run, _: &Setup) -> Result<Box<dyn Search>, Halt> {
    fn boxed<const N: usize>(run: &Run) -> Result<Box<dyn Search>, Halt> {
        Ok(Box::new(Pooled { search: Bidirectional::<N>::new(run)?, pool: None }))
    }
    let puzzle = run.puzzle::<Sokoban>();
    if puzzle.is_goal(puzzle.start_position()) {
        run.incumbent.offer(String::new());
    }
    match puzzle.board.words() {
        _ if !fits(&puzzle) => run.search(&Setup::new("astar")),
        1 => boxed::<1>(run),
        2 => boxed::<2>(run),
        4 => boxed::<4>(run),
        _ => boxed::<8>(run),
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "optimal search from both ends, on all threads; `astar` on large levels or with heavy weights";
    Plugin::strategy("bidirectional", summary, Guarantee::Proves, start).self_contained()
}
