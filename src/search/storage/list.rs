//! A vector that pays for its capacity from the budget, for stacks and for rows that are sorted.

use std::ops::{Deref, DerefMut};

use crate::search::runtime::{Budget, Halt, Reservation};

/// A vector that pays for its capacity from the budget.
pub struct List<T> {
    items: Vec<T>,
    memory: Reservation,
}

impl<T: Copy> List<T> {
    /// An empty one.
    pub fn new(budget: &Budget) -> Self {
        Self { items: Vec::new(), memory: budget.empty_reservation() }
    }

    /// Adds an item at the end.
    ///
    /// # Errors
    /// There is no memory for it.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Halt> {
        self.extend(&[item])
    }

    /// Adds several.
    ///
    /// # Errors
    /// There is no memory for them.
    #[inline]
    pub fn extend(&mut self, items: &[T]) -> Result<(), Halt> {
        if self.items.capacity() - self.items.len() < items.len() {
            self.grow(items.len())?;
        }
        self.items.extend_from_slice(items);
        Ok(())
    }

    #[cold]
    fn grow(&mut self, least: usize) -> Result<(), Halt> {
        let more = least.max(self.items.len() / 4).max(64);
        self.memory.resize((self.items.len() + more) * size_of::<T>())?;
        self.items.try_reserve_exact(more).map_err(|_| Halt::Memory)
    }

    /// Takes the last item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    /// Keeps the first `len` items.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
