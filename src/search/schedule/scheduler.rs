//! The one scheduler. It shares effort among tasks in proportion to their shares, by stride scheduling.
//!
//! Each task has a clock, which runs on its effort divided by its share. The task whose clock is furthest behind
//! goes next. A task that starts with a later clock lets the others go first.

use std::ops::{Index, IndexMut};

use crate::search::runtime::effort::Effort;

struct Slot<T> {
    task: T,
    clock: f64,
    is_retired: bool,
}

/// Tasks keep their indices, in the order in which they were added. Among equal clocks the first goes next.
pub(crate) struct Scheduler<T> {
    slots: Vec<Slot<T>>,
    /// The clock of the last task chosen.
    now: f64,
}

impl<T> Scheduler<T> {
    pub(crate) fn add(&mut self, task: T, clock: f64) {
        self.slots.push(Slot { task, clock, is_retired: false });
    }

    /// The task whose turn it is; `None` once all are retired.
    pub(crate) fn next(&mut self) -> Option<usize> {
        self.next_among(|_| true)
    }

    /// The same among the tasks that are ready. One that has been passed over saves up no time by it.
    pub(crate) fn next_among(&mut self, is_ready: impl Fn(&T) -> bool) -> Option<usize> {
        let ready =
            self.slots.iter_mut().enumerate().filter(|(_, slot)| !slot.is_retired && is_ready(&slot.task));
        let (index, slot) = ready.min_by(|(_, a), (_, b)| a.clock.total_cmp(&b.clock))?;
        slot.clock = slot.clock.max(self.now);
        self.now = slot.clock;
        Some(index)
    }

    /// Books a turn of a task that had this share.
    pub(crate) fn charge(&mut self, index: usize, spent: Effort, share: f64) {
        self.slots[index].clock += spent as f64 / share;
    }

    /// Gives a task no more turns.
    pub(crate) fn retire(&mut self, index: usize) {
        self.slots[index].is_retired = true;
    }

    /// The number of tasks that are not retired.
    pub(crate) fn active(&self) -> usize {
        self.iter_active().count()
    }

    pub(crate) fn iter_active(&self) -> impl Iterator<Item = &T> {
        self.slots.iter().filter(|slot| !slot.is_retired).map(|slot| &slot.task)
    }

    /// Sets every clock anew.
    pub(crate) fn reset(&mut self, mut clock: impl FnMut(&mut T) -> f64) {
        self.now = f64::NEG_INFINITY;
        self.slots.iter_mut().for_each(|slot| slot.clock = clock(&mut slot.task));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        self.slots.iter().map(|slot| &slot.task)
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().map(|slot| &mut slot.task)
    }
}

impl<T> Default for Scheduler<T> {
    fn default() -> Self {
        Self { slots: Vec::new(), now: f64::NEG_INFINITY }
    }
}

/// Tasks whose clocks all start at 0.
impl<T> FromIterator<T> for Scheduler<T> {
    fn from_iter<I: IntoIterator<Item = T>>(tasks: I) -> Self {
        let mut scheduler = Self::default();
        tasks.into_iter().for_each(|task| scheduler.add(task, 0.0));
        scheduler
    }
}

impl<T> Index<usize> for Scheduler<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.slots[index].task
    }
}

impl<T> IndexMut<usize> for Scheduler<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.slots[index].task
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The turns that each task gets out of `turns`. A task is its share, and waits at 0.
    fn play(scheduler: &mut Scheduler<f64>, turns: usize) -> [usize; 2] {
        let mut counts = [0; 2];
        for _ in 0..turns {
            let index = scheduler.next_among(|&share| share > 0.0).unwrap();
            scheduler.charge(index, 12, scheduler[index]);
            counts[index] += 1;
        }
        counts
    }

    #[test]
    fn turns_follow_the_shares_and_waiting_earns_nothing() {
        let mut scheduler = Scheduler::from_iter([3.0, 1.0]);
        assert_eq!(play(&mut scheduler, 40), [30, 10]);
        scheduler[1] = 0.0;
        assert_eq!(play(&mut scheduler, 100), [100, 0]);
        scheduler[1] = 1.0;
        assert_eq!(play(&mut scheduler, 40), [30, 10]);
        scheduler.retire(0);
        assert_eq!((play(&mut scheduler, 5), scheduler.active()), ([0, 5], 1));
    }
}
