//! Which search may use the spare threads, when searches that each use all threads take turns.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

#[derive(Default)]
struct Shared {
    /// The number of the search that claimed them last.
    holder: AtomicUsize,
    /// The numbers given out so far.
    searches: AtomicUsize,
    /// Held while `holder` or a waiter's condition changes, so that no waiter misses it.
    lock: Mutex<()>,
    changed: Condvar,
}

/// The spare threads of one level. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Cores(Arc<Shared>);

impl Cores {
    /// A handle for one more search.
    pub(crate) fn user(&self) -> CoreUser {
        CoreUser { shared: self.0.clone(), number: self.0.searches.fetch_add(1, Relaxed) + 1 }
    }
}

/// One search's handle on the [`Cores`].
#[derive(Clone)]
pub(crate) struct CoreUser {
    shared: Arc<Shared>,
    number: usize,
}

impl CoreUser {
    fn holds(&self) -> bool {
        self.shared.holder.load(Relaxed) == self.number
    }

    /// Takes the spare threads. They stay with this search after its turn, until another claims them. So they do not
    /// stand idle during the turn of a search that has no use for them.
    pub(crate) fn claim(&self) {
        if !self.holds() {
            self.announce(|| self.shared.holder.store(self.number, Relaxed));
        }
    }

    /// Makes a change that threads in [`wait`](Self::wait) must see.
    pub(crate) fn announce(&self, change: impl FnOnce()) {
        let _lock = self.shared.lock.lock().unwrap_or_else(PoisonError::into_inner);
        change();
        self.shared.changed.notify_all();
    }

    /// Returns `true` once this search has the spare threads, and `false` once it `is_over`.
    pub(crate) fn wait(&self, is_over: impl Fn() -> bool) -> bool {
        if !self.holds() {
            let lock = self.shared.lock.lock().unwrap_or_else(PoisonError::into_inner);
            drop(self.shared.changed.wait_while(lock, |()| !self.holds() && !is_over()));
        }
        !is_over()
    }
}
