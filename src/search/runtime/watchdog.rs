//! For the tests: measures the longest stretch of work between two polls of the budget, on this thread's effort clock.

use std::cell::Cell;
use std::panic::Location;

use super::effort::{self, Effort};

/// The longest stretch so far, and the poll that ended it.
pub(crate) type Longest = (Effort, &'static Location<'static>);

#[derive(Clone, Copy)]
struct Watch {
    last_poll: Effort,
    /// From here on every poll says that the search is over.
    end: Effort,
    longest: Longest,
}

thread_local! {
    static WATCH: Cell<Option<Watch>> = const { Cell::new(None) };
}

/// Runs `work`, and stops it at its first poll after so much effort.
#[track_caller]
pub(crate) fn watch(allowance: Effort, work: impl FnOnce()) -> Longest {
    let now = effort::now();
    WATCH.set(Some(Watch { last_poll: now, end: now + allowance, longest: (0, Location::caller()) }));
    work();
    poll();
    WATCH.take().expect("it was set above").longest
}

/// Notes a poll, and says whether the allowance is spent.
#[track_caller]
pub(super) fn poll() -> bool {
    let (Some(mut watch), now) = (WATCH.get(), effort::now()) else { return false };
    if now - watch.last_poll > watch.longest.0 {
        watch.longest = (now - watch.last_poll, Location::caller());
    }
    WATCH.set(Some(Watch { last_poll: now, ..watch }));
    now >= watch.end
}
