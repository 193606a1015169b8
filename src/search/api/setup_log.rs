//! The record of what ran: each strategy that was started, with the parts that it took.
//!
//! A [`Setup`] leaves much to the defaults, and names members that may never get a turn. So the searches write this
//! down as they start.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Choice, Estimate, Setup, Stride};

/// The parts of one search, with the defaults filled in.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct UsedParts {
    pub(crate) heuristic: Option<Estimate>,
    pub(crate) guide: Option<Estimate>,
    pub(crate) deadlocks: Vec<Choice>,
    pub(crate) pruning: Vec<Choice>,
    /// `None` for a strategy that takes no parts, or leaves the searching to its members.
    pub(crate) successors: Option<Stride>,
}

/// A strategy that was started.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct UsedSetup {
    pub(crate) strategy: String,
    pub(crate) parts: UsedParts,
    /// The strategies that it started in turn.
    pub(crate) members: Vec<Self>,
}

impl UsedSetup {
    /// Whether it, or any member, took the part of this name under this key of a configuration.
    pub(crate) fn has_part(&self, key: &str, name: &str) -> bool {
        let UsedParts { heuristic, guide, deadlocks, pruning, .. } = &self.parts;
        let taken: Vec<&Choice> = match key {
            "heuristic" => heuristic.iter().flat_map(Estimate::plugins).collect(),
            "guide" => guide.iter().flat_map(Estimate::plugins).collect(),
            _ => deadlocks.iter().chain(pruning).collect(),
        };
        taken.iter().any(|choice| choice.name == name)
            || self.members.iter().any(|member| member.has_part(key, name))
    }

    /// Whether it is the strategy of this name, or started one.
    pub(crate) fn has_strategy(&self, name: &str) -> bool {
        self.strategy == name || self.members.iter().any(|member| member.has_strategy(name))
    }
}

/// One strategy's entry in the record. Clones share it. The default is an entry for the caller of the first strategy.
#[derive(Clone, Default)]
pub(crate) struct SetupLog {
    given: Option<Arc<Setup>>,
    entry: Arc<Mutex<Entry>>,
}

#[derive(Default)]
struct Entry {
    parts: UsedParts,
    members: Vec<SetupLog>,
}

impl SetupLog {
    fn lock(&self) -> MutexGuard<'_, Entry> {
        self.entry.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The entry for a strategy that this one starts. Copies of one search on several threads share theirs.
    pub(crate) fn member(&self, setup: &Setup) -> Self {
        let mut entry = self.lock();
        let known = entry.members.iter().chain([self]).find(|log| log.given.as_deref() == Some(setup));
        known.cloned().unwrap_or_else(|| {
            let member = Self { given: Some(Arc::new(setup.clone())), entry: Arc::default() };
            entry.members.push(member.clone());
            member
        })
    }

    pub(crate) fn write(&self, parts: UsedParts) {
        self.lock().parts = parts;
    }

    /// What was started from here, in the order in which it was.
    pub(crate) fn members(&self) -> Vec<UsedSetup> {
        let read = |member: &Self| {
            let parts = member.lock().parts.clone();
            let strategy = member.given.as_ref()?.strategy.name.clone();
            Some(UsedSetup { strategy, parts, members: member.members() })
        };
        self.lock().members.iter().filter_map(read).collect()
    }
}
