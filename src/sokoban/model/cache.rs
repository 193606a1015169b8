//! Tables that are built when they are first needed, and then shared by all searches of a level.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::search::Halt;

/// At most one table of each type.
#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl Cache {
    /// `build` runs under the lock, so it must not use the cache itself.
    pub(crate) fn get_or_build<T: Any + Send + Sync>(
        &self,
        build: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<Arc<T>, Halt> {
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = tables.iter().find_map(|table| table.clone().downcast().ok()) {
            return Ok(table);
        }
        let table = Arc::new(build()?);
        tables.push(table.clone());
        Ok(table)
    }

    /// The same for a large table, which is freed with its last user.
    pub(crate) fn get_while_used<T: Any + Send + Sync>(
        &self,
        build: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<Arc<T>, Halt> {
        let slot = self.get_or_build(|| Ok(Mutex::new(Weak::<T>::new())))?;
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let table = slot.upgrade().map_or_else(|| build().map(Arc::new), Ok)?;
        *slot = Arc::downgrade(&table);
        Ok(table)
    }
}
