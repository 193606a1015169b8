//! A clock that counts work instead of time, so that sharing time between searches is reproducible.
//!
//! Code that does work calls [`spend`] with a rough price in nanoseconds. The prices only steer how
//! time is shared: no deadline and no result depends on them being right.

use std::cell::Cell;

/// Roughly nanoseconds.
pub(crate) type Effort = u64;

pub(crate) const MILLISECOND: Effort = 1_000_000;

thread_local! {
    static SPENT: Cell<Effort> = const { Cell::new(0) };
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
