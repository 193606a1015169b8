//! A clock that counts work instead of time, so that sharing time between searches is reproducible.
//!
//! A search is given a [`Slice`] of effort, and hands the thread back when that is used up. A [`Space`](crate::search::Space) books
//! its own work, so most strategies and heuristics need do nothing. One that does much work of its own should call
//! [`spend`] with a rough price in nanoseconds, or it gets more than its share of the time in a portfolio. No deadline and
//! no claim depends on the prices.

// The engine and each puzzle keep their prices in a file named `prices.rs`. What is measured is their sum: `cargo bench
// --bench measure -- effort` sets each strategy's clock against the real time.

use std::cell::Cell;

/// Roughly nanoseconds.
pub type Effort = u64;

/// About a microsecond of work.
pub const MICROSECOND: Effort = 1000;
/// About a millisecond of work.
pub const MILLISECOND: Effort = 1000 * MICROSECOND;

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
pub fn spend(effort: usize) {
    SPENT.set(SPENT.get() + effort as Effort);
}

/// This thread's clock. A search may change threads between slices, so compare readings within one.
#[inline]
pub(crate) fn now() -> Effort {
    SPENT.get()
}

/// Measures effort, on the thread that made it.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(Effort);

impl Stopwatch {
    /// Starts at 0.
    pub fn start() -> Self {
        Self(now())
    }

    /// The effort that this thread has spent since.
    pub fn elapsed(self) -> Effort {
        now() - self.0
    }
}

/// A share of work, on the thread that made it.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    end: Effort,
}

impl Slice {
    /// One that ends when this thread has spent so much more.
    pub fn new(length: Effort) -> Self {
        Self { end: now().saturating_add(length) }
    }

    /// Whether any of it is left.
    #[inline]
    pub fn remains(self) -> bool {
        now() < self.end
    }

    pub(crate) fn left(self) -> Effort {
        self.end.saturating_sub(now())
    }
}
