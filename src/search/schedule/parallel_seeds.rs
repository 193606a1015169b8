//! Searches that take their turns together, each on a thread of its own.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{guarded, threads};
use crate::search::api::{Progress, Run, Search, Setup, Worker};
use crate::search::runtime::Halt;
use crate::search::runtime::effort::{Effort, MILLISECOND, Slice};

/// A shorter turn is over before another thread has started.
const SHORTEST_PARALLEL_TURN: Effort = MILLISECOND;
/// Between slices of this length a follower looks whether the leader's turn is over.
const FOLLOWER_SLICE: Effort = MILLISECOND / 4;

/// One strategy on every thread, with a seed for each. To a portfolio it is one member.
pub(crate) struct ParallelSeeds {
    run: Run,
    setup: Setup,
    leader: Box<dyn Search>,
    /// Each is started on its own thread, once turns are long enough to pay for one.
    followers: Vec<(u64, Option<Box<dyn Search>>)>,
}

impl ParallelSeeds {
    pub(crate) fn start(run: &Run, setup: Setup) -> Result<Box<dyn Search>, Halt> {
        let followers = (1..run.threads as u64).map(|place| (place, None)).collect();
        let run = Run { threads: 1, worker: Worker { place: 0, count: run.threads }, ..run.clone() };
        Ok(Box::new(Self { leader: run.search(&setup)?, followers, run, setup }))
    }
}

impl Search for ParallelSeeds {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let Self { run, setup, leader, followers } = self;
        if followers.is_empty() || slice.left() < SHORTEST_PARALLEL_TURN {
            return leader.advance(slice);
        }
        let is_over = AtomicBool::new(false);
        let follow = |place: u64, search: &mut Option<Box<dyn Search>>| {
            let (seed, worker) =
                (run.seed.wrapping_add(place), Worker { place: place as usize, ..run.worker });
            let search = match search {
                Some(search) => search,
                None => search.insert(Run { worker, seed, ..run.clone() }.search(setup)?),
            };
            while search.advance(Slice::new(FOLLOWER_SLICE))? == Progress::Running {
                if is_over.load(Relaxed) {
                    return Ok(Progress::Running);
                }
            }
            Ok(Progress::Done)
        };
        let (progress, ends): (_, Vec<_>) = std::thread::scope(|scope| {
            let threads = followers.iter_mut().map(|(place, search)| {
                let work = || threads::run(|| guarded(|| follow(*place, search)));
                threads::builder().spawn_scoped(scope, work).ok()
            });
            let threads: Vec<_> = threads.collect();
            let progress = guarded(|| leader.advance(slice));
            is_over.store(true, Relaxed);
            (progress, threads.into_iter().map(|thread| thread?.join().ok()).collect())
        });
        // A follower that cannot go on leaves the work, and its memory, to the others.
        let mut ends = ends.into_iter();
        followers.retain(|_| match ends.next().flatten() {
            Some(Err(Halt::Failed(message))) => {
                run.incumbent.warn(&message);
                false
            }
            end => matches!(end, Some(Ok(Progress::Running) | Err(Halt::Stopped))),
        });
        progress
    }

    fn demand(&self) -> f64 {
        self.leader.demand()
    }
}
