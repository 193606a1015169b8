//! Tables that can be freed from outside, when the thread that owns them is caught in a plugin.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Has tables that no thread is working on, such as those of the members of a portfolio between their turns.
pub(crate) trait IdleTables: Send + Sync {
    /// It is called only after the verdict, on any thread.
    fn free(&self);
}

/// The idle tables of one level's searches. Clones share the list.
#[derive(Clone, Default)]
pub(crate) struct Salvage(Arc<Mutex<Vec<Weak<dyn IdleTables>>>>);

impl Salvage {
    fn list(&self) -> MutexGuard<'_, Vec<Weak<dyn IdleTables>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn add(&self, tables: &Arc<impl IdleTables + 'static>) {
        let mut list = self.list();
        list.retain(|earlier| earlier.strong_count() > 0);
        list.push(Arc::downgrade(tables) as _);
    }

    pub(crate) fn free(&self) {
        let list = self.list().clone();
        list.iter().filter_map(Weak::upgrade).for_each(|tables| tables.free());
    }
}
