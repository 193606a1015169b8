//! Names to puzzles and plugins.

mod usage;

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::formats::{self, Levels, Reader};
use crate::playable::Playable;
use crate::search::{About, Assembly, Diagnose, Kind, Objective, Plugin, Puzzle, Strategy, strategies};
use crate::source::Source;
use crate::{grid_map, heuristics, maze, rush_hour, sokoban, tiles};

/// The puzzles that can be read, and the plugins that configurations can name. [`Registry::default`] holds the built-in ones.
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Entry>,
    /// Those that every puzzle gets, the ones yet to be registered too.
    strategies: Vec<Strategy>,
    /// The latest comes first.
    registrations: Vec<Registration>,
    /// Scripts that are no files, by the paths that name them.
    pub(crate) scripts: Arc<BTreeMap<String, String>>,
}

/// What is known of a [`Playable`] puzzle before any of its levels has been read.
#[derive(Clone)]
struct Registration {
    name: &'static str,
    puzzle: TypeId,
    objectives: &'static [Objective],
    auto: &'static str,
    diagnose: Option<Diagnose>,
    read: Reader,
    reads_last: bool,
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
        let strategies = strategies::for_any_puzzle();
        let mut registry =
            Self { entries: Vec::new(), strategies, registrations: Vec::new(), scripts: Arc::default() };
        registry.add_puzzle::<sokoban::Level>().add_puzzle::<maze::Level>().add_puzzle::<rush_hour::Level>();
        registry.add_puzzle::<tiles::Level>().add_puzzle::<grid_map::Level>();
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
    /// Registers the puzzle whose levels are `L`, with its reader, its plugins and the generic ones.
    pub fn add_puzzle<L: Playable>(&mut self) -> &mut Self {
        let registration = Registration {
            name: L::Puzzle::NAME,
            puzzle: TypeId::of::<L::Puzzle>(),
            objectives: L::OBJECTIVES,
            auto: L::AUTO,
            diagnose: L::DIAGNOSE,
            read: formats::drafts_of::<L>,
            reads_last: L::READS_LAST,
        };
        self.registrations.insert(0, registration);
        self.add_all(L::plugins());
        #[cfg(feature = "script")]
        self.add(crate::script::heuristic::<L>());
        self
    }

    /// Registers a plugin, in place of any of the same puzzle, kind and name.
    ///
    /// A puzzle's first plugin brings the generic strategies with it. If another puzzle has the same name, such as the
    /// built-in `grid`, the new one takes its place.
    pub fn add<P: Puzzle>(&mut self, plugin: Plugin<P>) -> &mut Self {
        self.add_all(vec![plugin]);
        self
    }

    fn add_all<P: Puzzle>(&mut self, plugins: Vec<Plugin<P>>) {
        let is_new_puzzle = !self.entries.iter().any(|entry| entry.plugin.is::<Plugin<P>>());
        if is_new_puzzle {
            self.entries.retain(|entry| entry.puzzle != P::NAME);
            self.registrations.retain(|known| known.name != P::NAME || known.puzzle == TypeId::of::<P>());
        }
        let generic = if is_new_puzzle { self.generic_plugins() } else { Vec::new() };
        for plugin in generic.into_iter().chain(plugins) {
            self.insert(Entry { puzzle: P::NAME, about: plugin.about.clone(), plugin: Arc::new(plugin) });
        }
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

    /// Reads the levels of a file. The readers of the registered puzzles are asked first, the latest before the others,
    /// and then the formats of [`formats::levels`].
    pub fn levels<'a>(&self, source: &'a Source) -> Levels<'a> {
        let readers = |are_last| -> Vec<Reader> {
            self.registrations.iter().filter(|it| it.reads_last == are_last).map(|it| it.read).collect()
        };
        Levels::new(source, &readers(false), &readers(true))
    }

    fn registration(&self, puzzle: &str) -> Option<&Registration> {
        self.registrations.iter().find(|registration| registration.name == puzzle)
    }

    /// The objectives that a configuration may choose for the named puzzle.
    pub fn objectives(&self, puzzle: &str) -> &'static [Objective] {
        self.registration(puzzle).map_or(Objective::ALL, |registration| registration.objectives)
    }

    /// The named puzzle's [`Playable::AUTO`].
    pub(crate) fn auto_configuration(&self, puzzle: &str) -> &'static str {
        self.registration(puzzle).map_or("", |registration| registration.auto)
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

    /// Every plugin of a kind, once: first those for any puzzle, then puzzle by puzzle, and each puzzle's `script` last.
    #[doc(hidden)]
    pub fn plugins_of(&self, kind: Kind) -> Vec<&About> {
        let mut plugins = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.about.kind == kind) {
            if !plugins.contains(&&entry.about) {
                plugins.push(&entry.about);
            }
        }
        plugins.sort_by_key(|about| about.puzzle.map(|_| about.name == "script"));
        plugins
    }

    /// How the puzzle explains a level that has no plan, if it can.
    pub(crate) fn diagnosis<P: Puzzle>(&self) -> Option<Diagnose> {
        self.registrations.iter().find(|registration| registration.puzzle == TypeId::of::<P>())?.diagnose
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
        Assembly { puzzle, plugins, observer: None, describe: None, scripts: self.scripts.clone() }
    }
}
