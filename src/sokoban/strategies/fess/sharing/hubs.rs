//! The best pair of hubs that the relays of a few threads have, with the paths to them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::lock;
use crate::search::{Halt, Run};
use crate::sokoban::model::Sokoban;
use crate::sokoban::strategies::fess::paths::Path;

/// So many threads work on one pair. More repair it sooner, and leave fewer to try other pairs, in case it cannot meet.
const THREADS_A_PAIR: usize = 2;

pub(in super::super) struct Pair {
    pub(in super::super) gap: u64,
    /// Forward, then backward.
    pub(in super::super) paths: [Path; 2],
}

/// The name of a search, and the number of a group of threads.
type Key = (&'static str, usize);
type Pairs = Mutex<HashMap<Key, Arc<Pair>>>;

/// One relay's access to its group's pair.
pub(in super::super) struct HubBoard {
    /// `None` for a relay that works alone.
    pairs: Option<Arc<Pairs>>,
    key: Key,
}

impl HubBoard {
    pub(in super::super) fn join(run: &Run, search: &'static str) -> Result<Self, Halt> {
        let pairs = || run.puzzle::<Sokoban>().cache.get_while_used(|| Ok(Pairs::default()));
        Ok(Self {
            pairs: (run.worker.count > 1).then(pairs).transpose()?,
            key: (search, run.worker.place / THREADS_A_PAIR),
        })
    }

    /// From now on it works alone. Once there is a plan, each thread is to find another of its own.
    pub(in super::super) fn leave(&mut self) {
        self.pairs = None;
    }

    fn best(&self) -> Option<Arc<Pair>> {
        lock(self.pairs.as_ref()?).get(&self.key).cloned()
    }

    pub(in super::super) fn better_than(&self, gap: u64) -> Option<Arc<Pair>> {
        self.best().filter(|pair| pair.gap < gap)
    }

    /// Posts a pair, if its gap is the least.
    pub(in super::super) fn offer(&self, gap: u64, paths: impl FnOnce() -> [Path; 2]) {
        if let Some(pairs) = self.pairs.as_ref().filter(|_| self.best().is_none_or(|pair| gap < pair.gap)) {
            let pair = Arc::new(Pair { gap, paths: paths() });
            lock(pairs).insert(self.key, pair);
        }
    }

    /// Takes down the pair, if its gap is no less than one that has led nowhere.
    pub(in super::super) fn withdraw(&self, gap: u64) {
        if let Some(pairs) = &self.pairs {
            lock(pairs).retain(|key, pair| *key != self.key || pair.gap < gap);
        }
    }
}
