//! Names to plugins.

mod usage;

use std::any::{Any, TypeId};
use std::sync::Arc;

use crate::heuristics;
use crate::search::{About, Assembly, Diagnose, Kind, Plugin, Puzzle, Strategy, strategies};
use crate::{maze, rush_hour, sokoban};

/// The plugins that configurations can name. [`Registry::default`] holds the built-in ones.
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Entry>,
    /// Those that every puzzle gets, the ones yet to be registered too.
    strategies: Vec<Strategy>,
    /// By the type of the puzzle.
    diagnoses: Vec<(TypeId, Diagnose)>,
}

#[derive(Clone)]
struct Entry {
    puzzle: &'static str,
    about: About,
    /// A [`Plugin`] of the puzzle, or a [`Strategy`] that was added for all puzzles.
    plugin: Arc<dyn Any + Send + Sync>,
}

impl Default for Registry {
    fn default() -> Self {
        let diagnoses: Vec<(_, Diagnose)> = vec![
            (TypeId::of::<sokoban::Sokoban>(), sokoban::diagnose),
            (TypeId::of::<maze::Maze>(), maze::diagnose),
        ];
        let mut registry = Self { entries: Vec::new(), strategies: strategies::for_any_puzzle(), diagnoses };
        registry.extend(sokoban::plugins().into_iter().chain(heuristics::sokoban::plugins()));
        registry.extend(maze::plugins().into_iter().chain(heuristics::maze::plugins()));
        registry.extend(rush_hour::plugins().into_iter().chain(heuristics::rush_hour::plugins()));
        #[cfg(feature = "script")]
        registry
            .add(crate::script::heuristic::<sokoban::Sokoban>())
            .add(crate::script::heuristic::<maze::Maze>())
            .add(crate::script::heuristic::<rush_hour::RushHour>());
        registry
    }
}

impl<P: Puzzle> Extend<Plugin<P>> for Registry {
    fn extend<I: IntoIterator<Item = Plugin<P>>>(&mut self, plugins: I) {
        for plugin in plugins {
            self.add(plugin);
        }
    }
}

impl Registry {
    /// Registers a plugin, in place of any of the same puzzle, kind and name.
    ///
    /// A puzzle's first plugin brings the generic strategies with it.
    pub fn add<P: Puzzle>(&mut self, plugin: Plugin<P>) -> &mut Self {
        let is_new_puzzle = self.entries.iter().all(|entry| entry.puzzle != P::NAME);
        let generic = if is_new_puzzle { self.generic_plugins() } else { Vec::new() };
        for plugin in generic.into_iter().chain([plugin]) {
            self.insert(Entry { puzzle: P::NAME, about: plugin.about.clone(), plugin: Arc::new(plugin) });
        }
        self
    }

    /// Registers a strategy for every puzzle, in place of any of the same name.
    pub fn add_strategy(&mut self, strategy: Strategy) -> &mut Self {
        let shared = Arc::new(strategy.clone());
        for puzzle in self.puzzles() {
            self.insert(Entry { puzzle, about: strategy.about.clone(), plugin: shared.clone() });
        }
        self.strategies.push(strategy);
        self
    }

    fn insert(&mut self, entry: Entry) {
        let key = |entry: &Entry| (entry.puzzle, entry.about.kind, entry.about.name);
        self.entries.retain(|known| key(known) != key(&entry));
        self.entries.push(entry);
    }

    /// What every puzzle gets without asking.
    fn generic_plugins<P: Puzzle>(&self) -> Vec<Plugin<P>> {
        let plugins = self.strategies.iter().cloned().map(Plugin::from);
        let plugins = plugins.chain([strategies::first()]).chain(heuristics::for_any_puzzle());
        #[cfg(feature = "script")]
        let plugins = plugins.chain([crate::script::order()]);
        plugins.map(Plugin::for_any_puzzle).collect()
    }

    /// The names of the puzzles that have plugins.
    pub fn puzzles(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for entry in &self.entries {
            if !names.contains(&entry.puzzle) {
                names.push(entry.puzzle);
            }
        }
        names
    }

    /// Every plugin that the named puzzle can use.
    pub fn plugins_for<'a>(&'a self, puzzle: &'a str) -> impl Iterator<Item = &'a About> {
        self.entries.iter().filter(move |entry| entry.puzzle == puzzle).map(|entry| &entry.about)
    }

    /// Every plugin of a kind, once: first those for any puzzle, then puzzle by puzzle.
    #[doc(hidden)]
    pub fn plugins_of(&self, kind: Kind) -> Vec<&About> {
        let mut plugins = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.about.kind == kind) {
            if !plugins.contains(&&entry.about) {
                plugins.push(&entry.about);
            }
        }
        plugins.sort_by_key(|about| about.puzzle.is_some());
        plugins
    }

    /// How the puzzle explains a level that has no plan, if it can.
    pub(crate) fn diagnosis<P: Puzzle>(&self) -> Option<Diagnose> {
        self.diagnoses.iter().find(|(puzzle, _)| *puzzle == TypeId::of::<P>()).map(|&(_, diagnose)| diagnose)
    }

    /// Joins a level to the plugins of its puzzle.
    pub(crate) fn assembly<P: Puzzle>(&self, puzzle: Arc<P>) -> Assembly<P> {
        let own: Vec<_> = self.entries.iter().filter(|entry| entry.puzzle == P::NAME).collect();
        let typed = |entry: &&Entry| entry.plugin.clone().downcast::<Plugin<P>>().ok();
        let for_all =
            |entry: &&Entry| Some(Arc::new(entry.plugin.downcast_ref::<Strategy>()?.clone().into()));
        // A puzzle that was never registered may have the name of one that was.
        let plugins = if own.iter().any(|entry| entry.plugin.is::<Plugin<P>>()) {
            own.iter().filter_map(|entry| typed(entry).or_else(|| for_all(entry))).collect()
        } else {
            self.generic_plugins().into_iter().map(Arc::new).collect()
        };
        Assembly { puzzle, plugins, observer: None }
    }
}
