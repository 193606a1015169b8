//! A clock that counts work instead of time, so that sharing time between searches is reproducible.
//!
//! Code that does work calls [`spend`] with a price in nanoseconds. The engine and each puzzle keep their prices in
//! a file named `prices.rs`. They only steer how time is shared: no deadline and no claim depends on them.
//!
//! A price is a rounded estimate for a release build. What is measured is their sum: `cargo bench --bench measure --
//! effort` sets each strategy's clock against the real time, and `docs/benchmarks.md` has the table. A strategy
//! whose clock runs slow by some factor gets that much more than its share.

use std::cell::Cell;

/// Roughly nanoseconds.
pub(crate) type Effort = u64;

pub(crate) const MICROSECOND: Effort = 1000;
pub(crate) const MILLISECOND: Effort = 1000 * MICROSECOND;

/// What a turn counts as at least, so that a search which books nothing cannot keep the thread.
pub(crate) const LEAST_TURN: Effort = 10 * MICROSECOND;

thread_local! {
    static SPENT: Cell<Effort> = const { Cell::new(0) };
}

/// The price of work on several items: so much `once`, and so much more for `each`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Price {
    pub(crate) once: usize,
    pub(crate) each: usize,
}

impl Price {
    #[inline]
    pub(crate) const fn of(self, items: usize) -> usize {
        self.once + self.each * items
    }
}

/// Books work on this thread's clock.
#[inline]
pub(crate) fn spend(effort: usize) {
    SPENT.set(SPENT.get() + effort as Effort);
}

/// This thread's clock. A search may change threads between slices, so compare readings within one.
#[inline]
pub(crate) fn now() -> Effort {
    SPENT.get()
}

/// Measures effort, on the thread that made it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch(Effort);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(now())
    }

    pub(crate) fn elapsed(self) -> Effort {
        now() - self.0
    }
}

/// A share of work, on the thread that made it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slice {
    end: Effort,
}

impl Slice {
    pub(crate) fn new(length: Effort) -> Self {
        Self { end: now().saturating_add(length) }
    }

    #[inline]
    pub(crate) fn remains(self) -> bool {
        now() < self.end
    }

    pub(crate) fn left(self) -> Effort {
        self.end.saturating_sub(now())
    }
}
