//! Copies of one search, each on a thread of its own.
//!
//! The *leader* runs on the caller's thread, in the slices that it is given. The *followers* run whenever this search has
//! the spare [cores](crate::search::runtime::Cores), and nobody waits for them between turns.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::JoinHandle;

use super::{guarded, threads};
use crate::search::api::{Progress, Run, Search, Setup, Worker};
use crate::search::runtime::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::runtime::{CoreUser, Halt};

/// The leader works alone for so long. An easy level is over sooner than other threads would be of use.
const SOLO: Effort = 3 * MILLISECOND;
/// Between slices of this length a follower looks whether it is to go on.
const FOLLOWER_SLICE: Effort = MILLISECOND / 4;

/// One strategy on every thread, with a seed for each. To a portfolio it is one member.
pub(crate) struct ParallelSeeds {
    run: Run,
    setup: Setup,
    leader: Box<dyn Search>,
    /// What is left of the leader's time alone; `None` once the followers have started.
    solo: Option<Effort>,
    followers: Vec<JoinHandle<()>>,
    cores: CoreUser,
    is_over: Arc<AtomicBool>,
}

impl ParallelSeeds {
    pub(crate) fn start(run: &Run, setup: Setup) -> Result<Box<dyn Search>, Halt> {
        let run = Run { threads: 1, worker: Worker { place: 0, count: run.threads }, ..run.clone() };
        Ok(Box::new(Self {
            leader: run.search(&setup)?,
            solo: Some(SOLO),
            followers: Vec::new(),
            cores: run.cores.user(),
            is_over: Arc::default(),
            run,
            setup,
        }))
    }

    fn start_follower(&self, place: usize) -> std::io::Result<JoinHandle<()>> {
        let (seed, worker) = (self.run.seed.wrapping_add(place as u64), Worker { place, ..self.run.worker });
        let (run, setup) = (Run { worker, seed, ..self.run.clone() }, self.setup.clone());
        let (cores, is_over) = (self.cores.clone(), self.is_over.clone());
        let follow = move || {
            let searched = guarded(|| {
                let mut search = run.search(&setup)?;
                while cores.wait(|| is_over.load(Relaxed))
                    && search.advance(Slice::new(FOLLOWER_SLICE))? == Progress::Running
                {}
                Ok(())
            });
            // A follower that cannot go on leaves the work, and its memory, to the others.
            if let Err(Halt::Failed(message)) = searched {
                run.incumbent.warn(&message);
            }
        };
        threads::builder().spawn(|| threads::run(follow))
    }

    fn lead(&mut self, slice: Slice) -> Result<Progress, Halt> {
        if let Some(left) = self.solo {
            let stopwatch = Stopwatch::start();
            let progress = self.leader.advance(Slice::new(left.min(slice.left())))?;
            self.solo = left.checked_sub(stopwatch.elapsed().max(1));
            if progress == Progress::Done || self.solo.is_some() {
                return Ok(progress);
            }
            // A thread that cannot be had leaves its work to the others.
            self.followers =
                (1..self.run.worker.count).flat_map(|place| self.start_follower(place)).collect();
        }
        self.cores.claim();
        self.leader.advance(slice)
    }

    fn stop_followers(&mut self) {
        self.cores.announce(|| self.is_over.store(true, Relaxed));
        // A follower may be stuck in a plugin. Only a thread that searches can afford to wait for that.
        if threads::is_searching() {
            self.followers.drain(..).for_each(|follower| drop(follower.join()));
        }
    }
}

impl Search for ParallelSeeds {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let progress = self.lead(slice);
        if progress != Ok(Progress::Running) {
            self.stop_followers();
        }
        progress
    }

    fn demand(&self) -> f64 {
        self.leader.demand()
    }
}

impl Drop for ParallelSeeds {
    fn drop(&mut self) {
        self.stop_followers();
    }
}
