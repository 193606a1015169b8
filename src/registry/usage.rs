//! Which keys of a setup its strategy makes use of.

use super::Registry;
use crate::search::{About, Bounds, Kind, Setup, Value};

/// The keys that a list of strategies can share.
const KEYS: [&str; 10] = [
    "heuristic",
    "guide",
    "deadlocks",
    "pruning",
    "search.successors",
    "search.cycle_checking",
    "search.goal_test",
    "search.tie_break",
    "search.bound",
    "search.order",
];

impl Registry {
    pub(crate) fn about(&self, puzzle: &str, kind: Kind, name: &str) -> Option<&About> {
        let is_it = |entry: &&super::Entry| {
            entry.puzzle == puzzle && entry.about.kind == kind && entry.about.name == name
        };
        self.entries.iter().find(is_it).map(|entry| &entry.about)
    }

    /// The strategies that a setup's strategy runs, given or by default.
    pub(crate) fn members(&self, puzzle: &str, setup: &Setup) -> Vec<Setup> {
        let options =
            self.about(puzzle, Kind::Strategy, &setup.strategy.name).into_iter().flat_map(|it| &it.options);
        let members = |opt| {
            if let Value::Members(members) = setup.strategy.options.get(opt) { members } else { Vec::new() }
        };
        options.copied().flat_map(members).collect()
    }

    /// Whether neither the strategy nor any of its members makes use of `key`.
    pub(crate) fn ignores(&self, puzzle: &str, setup: &Setup, key: &str) -> bool {
        let members = self.members(puzzle, setup);
        if !members.is_empty() {
            return members.iter().all(|member| self.ignores(puzzle, member, key));
        }
        let about = self.about(puzzle, Kind::Strategy, &setup.strategy.name);
        about.is_some_and(|about| about.ignores.iter().any(|ignored| key.starts_with(ignored)))
    }

    /// In a list of strategies, a key that one of them takes was not given in vain.
    pub(crate) fn excuse_shared_keys(&self, puzzle: &str, setups: &mut [Setup]) {
        if setups.len() < 2 {
            return;
        }
        for key in KEYS {
            let (mut ignoring, taking): (Vec<_>, Vec<_>) = setups
                .iter_mut()
                .filter(|setup| setup.has_key(key))
                .partition(|setup| self.ignores(puzzle, setup, key));
            ignoring.iter_mut().filter(|_| !taking.is_empty()).for_each(|setup| setup.excused.push(key));
        }
    }

    /// The keys that a setup gives and its strategy ignores.
    pub(crate) fn ignored_keys(&self, puzzle: &str, setup: &Setup) -> Vec<&'static str> {
        KEYS.into_iter().filter(|key| setup.has_key(key) && self.ignores(puzzle, setup, key)).collect()
    }
}

impl Setup {
    /// Without the parts that were meant for the other strategies of its list.
    #[cfg(feature = "cli")]
    pub(crate) fn without_excused(&self) -> Self {
        let (mut setup, is_excused) = (self.clone(), |key| self.excused.contains(&key));
        // A blind search asks the heuristic after all, for a bound or an order.
        let is_blind = !self.has_key("search.bound") && !self.has_key("search.order");
        setup.heuristic.take_if(|_| is_excused("heuristic") && is_blind);
        setup.guide.take_if(|_| is_excused("guide"));
        setup.pruning.take_if(|_| is_excused("pruning"));
        setup.deadlocks.take_if(|_| is_excused("deadlocks"));
        setup
    }

    /// The names of those parts.
    #[cfg(feature = "cli")]
    pub(crate) fn excused_parts(&self) -> Vec<String> {
        let rest = self.without_excused();
        let is_kept = |key| rest.named_parts().any(|(kept, ..)| kept == key);
        self.named_parts()
            .filter(|&(key, ..)| !is_kept(key))
            .map(|(.., choice)| choice.name.clone())
            .collect()
    }

    /// Whether it gives one of the [`KEYS`]. A switch with its usual value does not count.
    fn has_key(&self, key: &str) -> bool {
        let search = self.search.clone().without_defaults();
        match key {
            "heuristic" => self.heuristic.is_some(),
            "guide" => self.guide.is_some(),
            "deadlocks" => self.deadlocks.is_some(),
            "pruning" => self.pruning.is_some(),
            "search.successors" => search.successors.is_some(),
            "search.cycle_checking" => search.cycle_checking.is_some(),
            "search.goal_test" => search.goal_test.is_some(),
            "search.tie_break" => search.tie_break.is_some(),
            "search.bound" => search.bound != Bounds::default(),
            _ => search.order.is_some(),
        }
    }
}
