//! A log of all the dead patterns that any portfolio has learned. Each copies the others' entries into its own sets.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::lock;
use crate::search::effort::{self, Effort};
use crate::search::{Halt, Reservation, Run};
use crate::sokoban::bitboard::{DeadPattern, Patterns};
use crate::sokoban::deadlocks::dead_subsets::DeadSubsets;
use crate::sokoban::model::Sokoban;
use crate::sokoban::prices;

/// The part of the memory for the log. Once it is full, patterns stay with the portfolio that learns them.
const LOG_MEMORY: f64 = 0.05;
/// So many entries are read between two turns. More catch up sooner after a large table of subsets, and hold up a turn.
const MOST_ENTRIES_AT_ONCE: usize = 2000;

#[derive(Clone, Copy)]
struct LogEntry<const N: usize> {
    pattern: DeadPattern<N>,
    /// 0 for forward, and 1 for backward.
    direction: usize,
    author: usize,
}

struct DeadlockLog<const N: usize> {
    log: Mutex<(Vec<LogEntry<N>>, Reservation)>,
    /// Whoever first has the time for the next size builds it, while the others search on.
    subsets: Mutex<DeadSubsets<N>>,
    authors: AtomicUsize,
}

pub(in super::super) struct DeadlockSharing<const N: usize> {
    shared: Arc<DeadlockLog<N>>,
    author: usize,
    /// The entries of the log that it has read.
    read: usize,
}

impl<const N: usize> DeadlockSharing<N> {
    pub(in super::super) fn join(run: &Run) -> Result<Self, Halt> {
        let puzzle = run.puzzle::<Sokoban>();
        let shared = puzzle.cache.get_while_used(|| {
            Ok(DeadlockLog {
                log: Mutex::new((Vec::new(), run.budget.portion(LOG_MEMORY).empty_reservation())),
                subsets: Mutex::new(DeadSubsets::new(&puzzle, &run.budget)),
                authors: AtomicUsize::new(0),
            })
        })?;
        Ok(Self { author: shared.authors.fetch_add(1, Relaxed), shared, read: 0 })
    }

    /// Builds the next size of dead subsets if that costs less than `allowance`, passes on what is new in the `patterns` of
    /// each direction, and adds to them what others have learned.
    pub(in super::super) fn exchange(&mut self, allowance: Effort, mut patterns: [&mut Patterns<N>; 2]) {
        if let Ok(mut subsets) = self.shared.subsets.try_lock() {
            subsets.grow(allowance, patterns.each_mut().map(|patterns| Some(&mut **patterns)));
        }
        let author = self.author;
        let unread = {
            let (log, memory) = &mut *lock(&self.shared.log);
            for (direction, patterns) in patterns.iter_mut().enumerate() {
                let news = patterns.take_news();
                if memory.cover(2 * (log.len() + news.len()) * size_of::<LogEntry<N>>()).is_ok() {
                    log.extend(news.into_iter().map(|pattern| LogEntry { pattern, direction, author }));
                }
            }
            let first = self.read;
            self.read = log.len().min(first + MOST_ENTRIES_AT_ONCE);
            log[first..self.read].iter().filter(|entry| entry.author != author).copied().collect::<Vec<_>>()
        };
        for LogEntry { pattern, direction, .. } in unread {
            effort::spend(pattern.stones.count() * prices::PATTERN_COPY);
            // Without room for it, the pattern is only lost.
            _ = patterns[direction].insert_known(&pattern);
        }
    }
}
