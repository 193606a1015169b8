//! What a search counts. Each counter has one writer, so counting costs no more than a plain addition.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Budget, Halt, Trace};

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
    /// The work of the first thread by the effort clock, in nanoseconds. Unlike the time, it is the same in every run.
    pub effort: u64,
    /// The states or moves removed, by each deadlock check and pruning rule in use and each heuristic that removed any.
    pub pruned: BTreeMap<&'static str, u64>,
    /// What each heuristic, deadlock check and pruning rule did, if it ran at all.
    pub parts: BTreeMap<&'static str, PartCounts>,
}

/// What one heuristic, deadlock check or pruning rule did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartCounts {
    /// How often it was asked.
    pub calls: u64,
    /// The states that it found dead, or the moves that it pruned.
    pub removed: u64,
}

/// Alone on its cache line, so that threads do not slow each other. Only a part uses the second number.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Count(AtomicU64, AtomicU64);

#[inline]
fn add(count: &AtomicU64, amount: usize) {
    count.store(count.load(Relaxed) + amount as u64, Relaxed);
}

#[derive(Debug)]
pub(crate) struct Counter(Arc<Count>);

impl Counter {
    #[inline]
    pub(crate) fn add(&mut self, amount: usize) {
        add(&self.0.0, amount);
    }
}

/// Counts the calls of one part, and what they removed.
#[derive(Debug)]
pub(crate) struct PartCounter(Arc<Count>);

impl PartCounter {
    #[inline]
    pub(crate) fn add(&mut self, calls: usize, removed: usize) {
        add(&self.0.0, calls);
        add(&self.0.1, removed);
    }

    /// Counts one call of a check, and hands on its verdict.
    #[inline]
    pub(crate) fn verdict(&mut self, is_dead: bool) -> bool {
        self.add(1, usize::from(is_dead));
        is_dead
    }

    /// Counts one call of a heuristic, and hands on its answer.
    #[inline]
    pub(crate) fn answer<T>(&mut self, estimate: Option<T>) -> Option<T> {
        self.add(1, usize::from(estimate.is_none()));
        estimate
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Topic {
    Expanded,
    Generated,
    Stored,
    Effort,
    Heuristic(&'static str),
    CheckOrRule(&'static str),
    /// A check or a rule that a strategy has built in.
    Inlined(&'static str),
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

    pub(crate) fn effort(&self) -> Counter {
        self.counter(Topic::Effort)
    }

    pub(crate) fn stored(&self) -> Counter {
        self.counter(Topic::Stored)
    }

    pub(crate) fn heuristic(&self, name: &'static str) -> PartCounter {
        PartCounter(self.counter(Topic::Heuristic(name)).0)
    }

    pub(crate) fn check_or_rule(&self, name: &'static str) -> PartCounter {
        PartCounter(self.counter(Topic::CheckOrRule(name)).0)
    }

    pub(crate) fn inlined(&self, name: &'static str) -> PartCounter {
        PartCounter(self.counter(Topic::Inlined(name)).0)
    }

    pub(crate) fn meter(&self, budget: &Budget, trace: Option<Trace>) -> Meter {
        Meter {
            trace: trace.map(Box::new),
            budget: budget.clone(),
            expanded: self.counter(Topic::Expanded),
            generated: self.counter(Topic::Generated),
            stored: self.counter(Topic::Stored),
        }
    }

    /// The expansions so far, which are quicker to sum than all the [`Statistics`].
    pub(crate) fn expanded(&self) -> u64 {
        let counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        counts
            .iter()
            .filter(|(topic, _)| matches!(topic, Topic::Expanded))
            .map(|(_, count)| count.0.load(Relaxed))
            .sum()
    }

    pub(crate) fn read(&self) -> Statistics {
        let mut statistics = Statistics::default();
        for (topic, count) in &*self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            let (first, removed) = (count.0.load(Relaxed), count.1.load(Relaxed));
            match *topic {
                Topic::Expanded => statistics.expanded += first,
                Topic::Generated => statistics.generated += first,
                Topic::Effort => statistics.effort += first,
                Topic::Stored => statistics.stored += first,
                Topic::Heuristic(name) | Topic::CheckOrRule(name) | Topic::Inlined(name) => {
                    let is_listed = match topic {
                        Topic::Heuristic(_) => removed > 0,
                        Topic::Inlined(_) => first > 0,
                        _ => true,
                    };
                    if is_listed {
                        *statistics.pruned.entry(name).or_default() += removed;
                    }
                    if first > 0 {
                        let part = statistics.parts.entry(name).or_default();
                        part.calls += first;
                        part.removed += removed;
                    }
                }
            }
        }
        statistics
    }
}

/// Counts the nodes of a strategy that makes its own moves. A [`Space`](crate::search::Space) has one built in.
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    /// For a search that writes no nodes of its own to it.
    pub(crate) trace: Option<Box<Trace>>,
    expanded: Counter,
    pub(crate) generated: Counter,
    pub(crate) stored: Counter,
}

impl Meter {
    /// Counts so many successors that were generated, and so many states that were stored.
    #[inline]
    pub fn count(&mut self, generated: usize, stored: usize) {
        self.generated.add(generated);
        self.stored.add(stored);
    }

    /// Whether expansions may be counted afterwards. With a limit on them, each must be asked for.
    pub(crate) fn counts_in_bulk(&self) -> bool {
        self.trace.is_none() && !self.budget.limits_nodes()
    }

    pub(crate) fn count_bulk(&mut self, expanded: usize, generated: usize) {
        self.expanded.add(expanded);
        self.generated.add(generated);
    }

    /// Asks the budget for one expansion, and counts it.
    ///
    /// # Errors
    /// A limit has been reached.
    #[inline]
    pub fn expand(&mut self) -> Result<(), Halt> {
        self.budget.spend_node()?;
        self.expanded.add(1);
        if let Some(trace) = &self.trace {
            trace.write_bare_expansion();
        }
        Ok(())
    }
}
