//! The main loop. In a round, each shard expands layouts of the lowest priority in one direction, and then each files
//! what was sent to it. Between rounds no position is on its way, so the queues alone give the bound.

use std::sync::Arc;

use rayon::prelude::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::domain::Domain;
use super::endings;
use super::layout::Layout;
use super::messages::Outboxes;
use super::path::PathBuilder;
use super::plugins::ShardPlugins;
use super::selection::Selection;
use super::shard::{Round, Shard};
use super::table::Arrival;
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::schedule::threads;
use crate::search::{Claims, CoreUser, Cost, Halt, Progress, Run, Search, Setup};
use crate::sokoban::bitboard::SearchDirection::{self, Backward, Forward};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::{Sokoban, plan};

/// The next size of dead subsets is built once it costs less than this part of the effort so far.
const SUBSET_DIVISOR: Effort = 10;
/// The rounds between two looks at the subsets and the threads take this long, plus a part of the effort so far.
const SHORTEST_TURN: Effort = MILLISECOND / 4;
const TURN_DIVISOR: Effort = 8;
/// Once one shard's index is nearly due to grow, all that are fairly full grow in the same round, so that no thread
/// waits for another's.
const NEARLY_DUE: f64 = 0.72;
const FAIRLY_FULL: f64 = 0.6;

pub(super) struct Bidirectional<L: Layout, const N: usize> {
    run: Run,
    claims: Claims,
    domain: Domain<L, N>,
    shards: Vec<Shard<L>>,
    /// By the shard that sends.
    outboxes: Vec<Outboxes<L>>,
    subsets: DeadSubsets<N>,
    spent: Effort,
    parallel_from: usize,
    /// Started once so many layouts wait.
    pool: Option<Arc<ThreadPool>>,
    cores: CoreUser,
}

impl<L: Layout, const N: usize> Bidirectional<L, N> {
    pub(super) fn new(run: &Run, setup: &Setup, parallel_from: usize) -> Result<Self, Halt> {
        let (puzzle, count) = (run.puzzle::<Sokoban>(), run.threads);
        let (endings, selection, mut claims) =
            (endings::all(&puzzle), Selection::new(run, setup), run.claims());
        let shard =
            |_| Shard::new(run, puzzle.traits.len(), ShardPlugins::new(run, setup, &selection, &mut claims)?);
        let shards = (0..count).map(shard).collect::<Result<_, _>>()?;
        let mut search = Self {
            run: run.clone(),
            claims,
            domain: Domain::new(puzzle.clone(), &selection, endings.is_some(), &run.budget)?,
            shards,
            outboxes: vec![Outboxes::new(count); count],
            subsets: DeadSubsets::new(&puzzle, &run.budget),
            spent: 0,
            parallel_from,
            pool: None,
            cores: run.cores.user(),
        };
        let start = puzzle.start_position();
        search.begin_at(Forward, start.cells(), Bits::one(start.player))?;
        for ending in endings.into_iter().flatten() {
            // A plan ends with a push, so the player ends where it could pull.
            let stands = search.domain.stands(Backward, ending.iter().copied().collect());
            search.begin_at(Backward, &ending, stands.all())?;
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
        let (layout, outboxes) = (self.domain.layouts.of(stones.iter().copied()), &mut self.outboxes[0]);
        outboxes.clear();
        self.shards[0].begin_at(&self.domain, search_direction, layout, players, outboxes);
        self.shards.iter_mut().enumerate().try_for_each(|(index, shard)| shard.receive(outboxes.to(index)))
    }

    fn waiting(&self, search_direction: SearchDirection) -> usize {
        self.shards.iter().map(|shard| shard.queues[search_direction as usize].len()).sum()
    }

    fn lowest(&self, search_direction: SearchDirection) -> Option<Cost> {
        self.shards.iter().filter_map(|shard| shard.queues[search_direction as usize].lowest()).min()
    }

    /// Reports the bound, and gives the lowest priority of each direction; `None` if either has run out.
    fn report_bound(&self) -> Option<[Cost; 2]> {
        let backward = if self.domain.is_two_way { self.lowest(Backward)? } else { 0 };
        let forward = self.lowest(Forward)?;
        let bound = (forward + backward).div_ceil(2).min(Arrival::most_g::<L>());
        if bound > self.run.incumbent.floor() {
            self.claims.frontier(bound);
        }
        Some([forward, backward])
    }

    /// One round, of the direction with less waiting.
    fn round(&mut self, is_parallel: bool) -> Result<Progress, Halt> {
        let Some(lowest) = self.report_bound() else { return Ok(Progress::Done) };
        self.run.budget.check()?;
        let goes_back = self.domain.is_two_way && self.waiting(Backward) < self.waiting(Forward);
        let search_direction = if goes_back { Backward } else { Forward };
        let round = Round {
            search_direction,
            priority: lowest[search_direction as usize],
            ceiling: self.run.incumbent.ceiling(),
        };
        let Self { domain, shards, outboxes, .. } = self;
        let mut senders: Vec<_> = shards.iter_mut().zip(&mut *outboxes).collect();
        for_each(&mut senders, is_parallel, |_, (shard, outboxes)| {
            shard.expand_batch(domain, round, outboxes)
        })?;
        let all_grow = is_parallel && shards.iter().any(|shard| shard.table.store.load() > NEARLY_DUE);
        for_each(shards, is_parallel, |index, shard| {
            if all_grow && shard.table.store.load() > FAIRLY_FULL {
                shard.table.store.grow_index()?;
            }
            outboxes.iter().try_for_each(|sent| shard.receive(sent.to(index)))
        })?;
        self.offer_plan().map(|()| Progress::Running)
    }

    /// Offers the plan through the cheapest meeting point of this round, if it had any.
    fn offer_plan(&mut self) -> Result<(), Halt> {
        let points = self.shards.iter_mut().filter_map(|shard| shard.meeting_point.take());
        if let Some(point) = points.min_by_key(|point| point.cost) {
            let pushes = PathBuilder { domain: &self.domain, shards: &self.shards }.pushes(point);
            let pushes =
                pushes.ok_or_else(|| Halt::Failed("`bidirectional` lost the path of a plan".to_owned()))?;
            self.run.incumbent.offer(plan::write(&self.domain.puzzle, &pushes));
        }
        Ok(())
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

    /// The threads, if there is enough to do for them.
    fn pool(&mut self) -> Option<Arc<ThreadPool>> {
        if self.run.threads == 1 || self.waiting(Forward) <= self.parallel_from {
            return None;
        }
        if self.pool.is_none() {
            self.pool = ThreadPoolBuilder::new()
                .num_threads(self.run.threads)
                .spawn_handler(|worker| threads::builder().spawn(|| threads::run(|| worker.run())).map(drop))
                .build()
                .ok()
                .map(Arc::new);
        }
        self.cores.claim();
        self.pool.clone()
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

impl<L: Layout, const N: usize> Search for Bidirectional<L, N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let [forward, backward] = &mut self.domain.patterns;
            let backward = Some(backward).filter(|_| self.domain.is_two_way);
            if self.domain.inlined.dead_subsets {
                self.subsets.grow(self.spent / SUBSET_DIVISOR, [Some(forward), backward]);
            }
            let length = slice.left().min(SHORTEST_TURN + self.spent / TURN_DIVISOR);
            let progress = match self.pool() {
                // The pool's threads have clocks of their own.
                Some(pool) => {
                    pool.install(|| self.rounds(length, true)).inspect(|_| effort::spend(length as usize))
                }
                None => self.rounds(length, false),
            };
            self.spent += length;
            if progress? == Progress::Done {
                self.claims.exhausted(self.domain.has_overflowed.get_mut().then_some(Arrival::most_g::<L>()));
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}
