//! One budget: time, memory, nodes and cancellation, in a value that every long loop polls.
//!
//! Polling reads one flag. The clock and the user are watched by the thread that started the search.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// How often a reservation that waits for an earlier search's memory tries again.
const RETRY: Duration = Duration::from_millis(1);

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It had nothing left to do.
    Finished,
    /// It was asked for one plan only.
    First,
    /// The deadline came.
    Time,
    /// It needed more memory than it may use.
    Memory,
    /// It used up its expansions.
    Nodes,
    /// It was cancelled.
    Interrupt,
    /// A plugin failed.
    Error,
    /// Its plan was proved as close to the optimum as was asked for.
    Gap,
}

impl Stop {
    /// Its name in the output.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::First => "first",
            Self::Time => "time",
            Self::Memory => "memory",
            Self::Nodes => "nodes",
            Self::Interrupt => "interrupt",
            Self::Error => "error",
            Self::Gap => "gap",
        }
    }
}

/// Why a piece of work cannot go on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// The whole search is over.
    #[error("the search was stopped")]
    Stopped,
    /// This piece cannot have the memory that it needs. Others may go on.
    #[error("out of memory")]
    Memory,
    /// This piece is broken, for the given reason.
    #[error("{0}")]
    Failed(String),
}

/// What a search may still spend. Clones share it.
#[derive(Clone, Debug)]
pub struct Budget {
    shared: Arc<Shared>,
    memory: Arc<Account>,
}

#[derive(Debug, Default)]
struct Shared {
    is_over: AtomicBool,
    reason: OnceLock<Stop>,
    failure: OnceLock<String>,
    nodes_left: Option<AtomicU64>,
}

#[derive(Debug, Default)]
struct Account {
    limit: usize,
    used: AtomicUsize,
    parent: Option<Arc<Account>>,
    /// The part of the limit that earlier searches still hold.
    withheld: AtomicUsize,
    /// Whether they are expected to give it back. A reservation that needs it then waits.
    is_expecting: AtomicBool,
}

impl Account {
    fn take(&self, bytes: usize) -> bool {
        let fits = |used: usize| used.checked_add(bytes).filter(|&sum| sum <= self.present_limit());
        loop {
            let may_wait = self.is_expecting.load(Acquire);
            match self.used.fetch_update(Relaxed, Relaxed, fits) {
                Ok(_) => break,
                Err(used) if may_wait && bytes <= self.limit - used => std::thread::sleep(RETRY),
                Err(_) => return false,
            }
        }
        let granted = self.parent.as_ref().is_none_or(|parent| parent.take(bytes));
        if !granted {
            self.used.fetch_sub(bytes, Relaxed);
        }
        granted
    }

    fn present_limit(&self) -> usize {
        self.limit.saturating_sub(self.withheld.load(Relaxed))
    }

    fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
        if let Some(parent) = &self.parent {
            parent.give_back(bytes);
        }
    }

    fn available(&self) -> usize {
        let own = self.present_limit().saturating_sub(self.used.load(Relaxed));
        self.parent.as_ref().map_or(own, |parent| own.min(parent.available()))
    }
}

impl Budget {
    pub(crate) fn new(memory: usize, nodes: Option<u64>) -> Self {
        Self {
            shared: Arc::new(Shared { nodes_left: nodes.map(AtomicU64::new), ..Shared::default() }),
            memory: Arc::new(Account { limit: memory, ..Account::default() }),
        }
    }

    /// The same budget, for a part that may hold only `fraction` of the memory.
    pub(crate) fn portion(&self, fraction: f64) -> Self {
        let limit = (self.memory.limit as f64 * fraction) as usize;
        let account = Account { limit, parent: Some(self.memory.clone()), ..Account::default() };
        Self { shared: self.shared.clone(), memory: Arc::new(account) }
    }

    /// Polls the budget. It is cheap enough for an inner loop.
    ///
    /// # Errors
    /// [`Halt::Stopped`] once the search is over.
    #[inline]
    #[cfg_attr(test, track_caller)]
    pub fn check(&self) -> Result<(), Halt> {
        #[cfg(test)]
        if super::watchdog::poll() {
            self.stop(Stop::Time);
        }
        if self.shared.is_over.load(Relaxed) { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Whether the search is over because it has used up its expansions. Unlike a failure, that leaves its tables whole.
    pub fn is_out_of_nodes(&self) -> bool {
        self.reason() == Some(Stop::Nodes)
    }

    /// Reserves memory for a table, before it is allocated.
    ///
    /// # Errors
    /// [`Halt::Memory`] if the limit does not leave that much.
    pub fn reserve(&self, bytes: usize) -> Result<Reservation, Halt> {
        let mut reservation = self.empty_reservation();
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    /// Ends the whole search with an error. The best plan so far is kept.
    pub fn fail(&self, message: impl Into<String>) {
        self.shared.failure.get_or_init(|| message.into());
        self.stop(Stop::Error);
    }

    /// A reservation of nothing, for a table that will grow.
    pub fn empty_reservation(&self) -> Reservation {
        Reservation { account: self.memory.clone(), bytes: 0 }
    }

    /// The bytes that could be reserved now.
    pub(crate) fn available(&self) -> usize {
        self.memory.available()
    }

    /// The bytes that are reserved now.
    pub(crate) fn reserved(&self) -> usize {
        self.memory.used.load(Relaxed)
    }

    /// Keeps back `bytes` for earlier searches. If it `is_expecting` them, a reservation that needs them waits until
    /// this is called again.
    pub(crate) fn withhold(&self, bytes: usize, is_expecting: bool) {
        self.memory.withheld.store(bytes, Relaxed);
        self.memory.is_expecting.store(is_expecting, Release);
    }

    pub(crate) fn limits_nodes(&self) -> bool {
        self.shared.nodes_left.is_some()
    }

    /// Polls the budget and pays for one expansion.
    #[inline]
    pub(crate) fn spend_node(&self) -> Result<(), Halt> {
        if let Some(left) = &self.shared.nodes_left
            && left.fetch_update(Relaxed, Relaxed, |nodes| nodes.checked_sub(1)).is_err()
        {
            self.stop(Stop::Nodes);
        }
        self.check()
    }

    /// Ends the search. The first reason given stands.
    pub(crate) fn stop(&self, reason: Stop) {
        self.shared.reason.get_or_init(|| reason);
        self.shared.is_over.store(true, Relaxed);
    }

    /// Ends the search because its work has, or for the `halt` that ended that.
    pub(crate) fn end(&self, halt: Option<Halt>) {
        match halt {
            None | Some(Halt::Stopped) => self.stop(Stop::Finished),
            Some(Halt::Memory) => self.stop(Stop::Memory),
            Some(Halt::Failed(message)) => self.fail(message),
        }
    }

    pub(crate) fn reason(&self) -> Option<Stop> {
        self.shared.reason.get().copied()
    }

    pub(crate) fn failure(&self) -> Option<String> {
        self.shared.failure.get().cloned()
    }
}

/// Memory taken from a [`Budget`], and given back when this is dropped.
#[derive(Debug)]
pub struct Reservation {
    account: Arc<Account>,
    bytes: usize,
}

impl Reservation {
    /// Grows or shrinks to `bytes`.
    ///
    /// # Errors
    /// [`Halt::Memory`] if the limit does not leave that much; the reservation is then unchanged.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Halt> {
        if bytes < self.bytes {
            self.account.give_back(self.bytes - bytes);
        } else if !self.account.take(bytes - self.bytes) {
            return Err(Halt::Memory);
        }
        self.bytes = bytes;
        Ok(())
    }

    /// Grows to at least `bytes`, with some to spare so that a growing table seldom has to ask.
    ///
    /// # Errors
    /// As for [`resize`](Self::resize).
    #[inline]
    pub fn cover(&mut self, bytes: usize) -> Result<(), Halt> {
        if bytes <= self.bytes { Ok(()) } else { self.resize(bytes + bytes / 32 + 4096) }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.account.give_back(self.bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_portion_is_held_to_its_own_limit_and_to_the_whole() {
        let whole = Budget::new(1000, None);
        let half = whole.portion(0.5);
        assert_eq!(half.reserve(501).err(), Some(Halt::Memory));
        let large = whole.reserve(800).unwrap();
        assert_eq!(half.reserve(300).err(), Some(Halt::Memory));
        drop(large);
        let _held = half.reserve(500).unwrap();
        assert_eq!((half.available(), whole.available()), (0, 500));
    }

    #[test]
    fn exactly_the_given_nodes_can_be_spent() {
        let budget = Budget::new(0, Some(3));
        assert_eq!((0..9).take_while(|_| budget.spend_node().is_ok()).count(), 3);
        assert_eq!(budget.reason(), Some(Stop::Nodes));
    }
}
