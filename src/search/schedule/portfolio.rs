//! Several searches of one level, sharing the time on one thread or on many.
//!
//! A free thread asks the [`Scheduler`] for a member and gives it a turn. A member that runs out of memory or
//! fails is dropped, and the others go on with what it gives back.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::{Scheduler, guarded, threads};
use crate::search::api::{Progress, Run, Search, Setup};
use crate::search::runtime::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::runtime::{Halt, IdleTables, Incumbent};

/// A turn is this part of the member's effort so far: short turns serve easy levels, and long ones keep the
/// caches warm.
const TURN_DIVISOR: Effort = 8;
const SHORTEST_TURN: Effort = MILLISECOND / 4;
pub(crate) const LONGEST_TURN: Effort = 20 * MILLISECOND;
/// The work done before threads are started. An easy level is over sooner than they would be of use.
const SOLO: Effort = MILLISECOND;
/// A share may fall to 0 between the choice of a member and its turn.
const LEAST_SHARE: f64 = 1e-3;

type Start = Box<dyn FnOnce() -> Result<Box<dyn Search>, Halt> + Send>;
type Share = Box<dyn Fn() -> f64 + Send>;

/// A search that is started only when its first turn comes, so that easy levels never pay for it.
pub(crate) struct Member {
    start: Option<Start>,
    search: Option<Box<dyn Search>>,
    share: Share,
    first_clock: f64,
    spent: Effort,
    /// Its own handle, if it has one, which tells whether it has made an invalid plan.
    incumbent: Option<Incumbent>,
}

impl Member {
    pub(crate) fn new(start: impl FnOnce() -> Result<Box<dyn Search>, Halt> + Send + 'static) -> Self {
        Self {
            start: Some(Box::new(start)),
            search: None,
            share: Box::new(|| 1.0),
            first_clock: 0.0,
            spent: 0,
            incumbent: None,
        }
    }

    /// The strategy that `setup` names, on the terms that it has.
    pub(crate) fn of(run: &Run, setup: Setup) -> Result<Self, Halt> {
        let terms = &setup.terms;
        let after_plan = terms.share.value(run)?.unwrap_or(1.0);
        let before_plan = terms.share_before_plan.value(run)?.unwrap_or(after_plan);
        let first_clock = terms.delay.value(run)?.unwrap_or(0.0) * MILLISECOND as f64;
        let run = run.for_member(terms.memory.value(run)?);
        let incumbent = run.incumbent.clone();
        let share = move || if incumbent.cost().is_some() { after_plan } else { before_plan };
        let incumbent = Some(run.incumbent.clone());
        Ok(Self { first_clock, incumbent, ..Self::new(move || run.search(&setup)).with_share(share) })
    }

    /// Sets its share of the time, which may change as the search goes on. At 0 it waits.
    pub(crate) fn with_share(self, share: impl Fn() -> f64 + Send + 'static) -> Self {
        Self { share: Box::new(share), ..self }
    }

    fn share(&self) -> f64 {
        (self.share)() * self.search.as_ref().map_or(1.0, |search| search.demand())
    }

    /// How the turn ended, and its effort.
    fn take_turn(&mut self) -> (Result<Progress, Halt>, Effort) {
        let turn = effort::Stopwatch::start();
        let slice = Slice::new((self.spent / TURN_DIVISOR).clamp(SHORTEST_TURN, LONGEST_TURN));
        let progress = guarded(|| {
            if let Some(start) = self.start.take() {
                self.search = Some(start()?);
            }
            self.search.as_mut().map_or(Ok(Progress::Done), |search| search.advance(slice))
        });
        let spent = turn.elapsed().max(effort::LEAST_TURN);
        self.spent += spent;
        let is_discredited = self.incumbent.as_ref().is_some_and(Incumbent::is_discredited);
        (if is_discredited { Ok(Progress::Done) } else { progress }, spent)
    }
}

#[derive(Default)]
struct Queue {
    /// A member is taken out for its turn, and is not put back once it has ended.
    members: Scheduler<Option<Member>>,
    working: usize,
    /// The worst that has happened to a member.
    worst_halt: Option<Halt>,
}

impl IdleTables for Mutex<Queue> {
    fn free(&self) {
        let mut queue = self.lock().unwrap_or_else(PoisonError::into_inner);
        let idle: Vec<_> = queue.members.iter_mut().filter_map(Option::take).collect();
        drop((queue, idle));
    }
}

pub(crate) struct Portfolio {
    run: Run,
    queue: Arc<Mutex<Queue>>,
    changed: Condvar,
}

impl Portfolio {
    pub(crate) fn new(run: &Run, members: Vec<Member>) -> Self {
        let mut queue = Queue::default();
        for member in members {
            let clock = member.first_clock;
            queue.members.add(Some(member), clock);
        }
        let queue = Arc::new(Mutex::new(queue));
        run.salvage.add(&queue);
        Self { run: run.clone(), queue, changed: Condvar::new() }
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives turns until the slice is over, or no member can use one.
    fn work(&self, slice: Slice) -> Progress {
        let mut queue = self.queue();
        while self.run.budget.check().is_ok() {
            if !slice.remains() {
                return Progress::Running;
            }
            let next = queue.members.next_among(|member| member.as_ref().is_some_and(|it| it.share() > 0.0));
            let Some((index, mut member)) =
                next.and_then(|index| Some((index, queue.members[index].take()?)))
            else {
                if queue.working == 0 {
                    if queue.members.iter().all(Option::is_some) {
                        self.run
                            .incumbent
                            .note_obstacle("no member of the portfolio has a share of the time");
                    }
                    break;
                }
                queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            queue.working += 1;
            drop(queue);
            let share = member.share().max(LEAST_SHARE);
            let (progress, spent) = member.take_turn();
            // Once the whole search is over, the verdict should not wait for tables to be freed.
            let is_kept = progress == Ok(Progress::Running) || self.run.budget.check().is_err();
            let member = Some(member).filter(|_| is_kept);
            queue = self.queue();
            queue.working -= 1;
            queue.members[index] = member;
            queue.members.charge(index, spent, share);
            match progress {
                Err(Halt::Failed(message)) => {
                    self.run.incumbent.warn(&message);
                    queue.worst_halt = Some(Halt::Failed(message));
                }
                Err(Halt::Memory) => drop(queue.worst_halt.get_or_insert(Halt::Memory)),
                _ => {}
            }
            self.changed.notify_all();
        }
        Progress::Done
    }

    /// Works on all threads, to the end.
    fn work_together(&self) {
        let members = self.queue().members.iter().flatten().count();
        std::thread::scope(|scope| {
            for _ in 1..self.run.threads.min(members) {
                // A thread that cannot be had leaves its turns to the others.
                let work = || threads::run(|| self.work(Slice::new(Effort::MAX)));
                let _ = threads::builder().spawn_scoped(scope, work);
            }
            self.work(Slice::new(Effort::MAX));
        });
    }
}

impl Search for Portfolio {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        if self.run.threads == 1 {
            if self.work(slice) == Progress::Running {
                return Ok(Progress::Running);
            }
        } else if self.work(Slice::new(SOLO)) == Progress::Running {
            self.work_together();
        }
        self.run.budget.check()?;
        self.queue().worst_halt.take().map_or(Ok(Progress::Done), Err)
    }
}
