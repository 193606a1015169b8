//! What a search counts. Each counter has one writer, so counting costs no more than a plain addition.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Budget, Halt};

/// The counts of a search so far, over all its threads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// States whose successors were generated.
    pub expanded: u64,
    /// Successors generated, duplicates included.
    pub generated: u64,
    /// States put into a table.
    pub stored: u64,
    /// For each deadlock check and pruning rule in use, the states or moves that it removed.
    pub pruned: BTreeMap<&'static str, u64>,
}

/// Alone on its cache line, so that threads do not slow each other.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Count(AtomicU64);

#[derive(Debug)]
pub(crate) struct Counter(Arc<Count>);

impl Counter {
    #[inline]
    pub(crate) fn add(&mut self, amount: usize) {
        self.0.0.store(self.0.0.load(Relaxed) + amount as u64, Relaxed);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Topic {
    Expanded,
    Generated,
    Stored,
    Pruned(&'static str),
}

/// All the counters of one search.
#[derive(Debug, Default)]
pub(crate) struct Counters(Mutex<Vec<(Topic, Arc<Count>)>>);

impl Counters {
    fn counter(&self, topic: Topic) -> Counter {
        let mut counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // Searches come and go by the thousand, so a counter whose writer is gone is handed on.
        let idle = counts.iter().position(|(about, count)| *about == topic && Arc::strong_count(count) == 1);
        let index = idle.unwrap_or_else(|| {
            counts.push((topic, Arc::default()));
            counts.len() - 1
        });
        Counter(counts[index].1.clone())
    }

    pub(crate) fn pruned_by(&self, name: &'static str) -> Counter {
        self.counter(Topic::Pruned(name))
    }

    pub(crate) fn meter(&self, budget: &Budget) -> Meter {
        Meter {
            budget: budget.clone(),
            expanded: self.counter(Topic::Expanded),
            generated: self.counter(Topic::Generated),
            stored: self.counter(Topic::Stored),
        }
    }

    pub(crate) fn read(&self) -> Statistics {
        let mut statistics = Statistics::default();
        for (topic, count) in &*self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            *match topic {
                Topic::Expanded => &mut statistics.expanded,
                Topic::Generated => &mut statistics.generated,
                Topic::Stored => &mut statistics.stored,
                Topic::Pruned(name) => statistics.pruned.entry(name).or_default(),
            } += count.0.load(Relaxed);
        }
        statistics
    }
}

/// The node counters of one strategy.
#[derive(Debug)]
pub(crate) struct Meter {
    budget: Budget,
    expanded: Counter,
    pub(crate) generated: Counter,
    pub(crate) stored: Counter,
}

impl Meter {
    /// Asks the budget for one expansion, and counts it.
    #[inline]
    pub(crate) fn expand(&mut self) -> Result<(), Halt> {
        self.budget.spend_node()?;
        self.expanded.add(1);
        Ok(())
    }
}
