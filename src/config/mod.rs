//! Configurations: TOML as it was typed, then checked against the registry.
//!
//! A [`Config`] is a tree of values, each of which remembers the file or flag that it came from.
//! Names mean nothing until [`Config::resolve`] looks them up for one puzzle, and gives [`Settings`].
//!
//! ```
//! use anystar::{Registry, config::Config};
//!
//! let mut config = Config::load("anytime")?;
//! config.set("strategy.weights=[2, 1]")?;
//! let settings = config.resolve(&Registry::default(), "sokoban")?;
//! assert_eq!(settings.setups[0].strategy.name, "anytime-astar");
//! # Ok::<(), anystar::source::SourceError>(())
//! ```

pub(crate) mod auto;
#[cfg(feature = "cli")]
pub(crate) mod keys;
mod limits;
mod overridden;
mod plugins;
pub(crate) mod presets;
#[cfg(feature = "cli")]
pub(crate) mod schema;
#[cfg(feature = "cli")]
pub(crate) mod show;
mod switches;
mod terms;
mod tree;
pub(crate) mod units;

use std::path::Path;

use crate::Registry;
use crate::search::{Limits, Objective, Options, Setup};
use crate::source::{Source, SourceError, nearest};
use auto::AUTO;
use plugins::{PART_KEYS, Resolver};
pub(crate) use switches::successors_word;
use tree::Node;

/// A configuration as it was typed. The default one is empty, and so leaves every choice open.
#[derive(Clone, Debug)]
pub struct Config {
    root: Node,
}

/// What a configuration means for one puzzle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// What to minimise.
    pub objective: Objective,
    /// The searches to run on each level, one after another: at least one.
    pub setups: Vec<Setup>,
    /// The limits of each search.
    pub limits: Limits,
}

impl Default for Config {
    fn default() -> Self {
        Self { root: Node::empty() }
    }
}

impl Config {
    /// Reads a file, or else the built-in preset of that name.
    ///
    /// # Errors
    /// There is neither, or the file is not TOML.
    pub fn load(file_or_preset: impl AsRef<Path>) -> Result<Self, SourceError> {
        let path = file_or_preset.as_ref();
        let name = path.to_string_lossy();
        match presets::find(&name) {
            Some(preset) if !path.is_file() => Self::parse(Source::new(name, preset.text), Path::new("")),
            _ if path.exists() => Self::parse(Source::open(path)?, path.parent().unwrap_or(Path::new(""))),
            _ => {
                let names: Vec<_> = presets::ALL.iter().map(|preset| preset.name).collect();
                let cause = format!("there is no such file or preset{}", advice(&name, &names));
                Err(Source::new(name, "").error(cause))
            }
        }
    }

    /// Reads TOML whose paths are relative to `folder`.
    ///
    /// # Errors
    /// It is not TOML, or is nested too deeply.
    pub fn parse(source: Source, folder: &Path) -> Result<Self, SourceError> {
        Ok(Self { root: Node::document(source, folder)? })
    }

    /// Overrides one key, as in `search.bound.g=500`. The value is TOML, or a bare word.
    ///
    /// # Errors
    /// The assignment is malformed, or its key leads into a value that has no keys.
    pub fn set(&mut self, assignment: &str) -> Result<(), SourceError> {
        self.set_from("--set", assignment)
    }

    /// [`set`](Self::set), with another name for where the assignment was typed, which its errors begin with.
    ///
    /// # Errors
    /// As for [`set`](Self::set).
    pub fn set_from(&mut self, origin: &str, assignment: &str) -> Result<(), SourceError> {
        let key = assignment.split('=').next().unwrap_or_default();
        let path: Vec<_> = key.split('.').map(str::trim).collect();
        self.override_key(&path, |table| table.assign(Source::new(origin, assignment)))
    }

    /// Overrides `key` with the comma-separated names that a flag was given.
    #[cfg(feature = "cli")]
    pub(crate) fn set_names(&mut self, key: &str, flag: &str, names: &str) -> Result<(), SourceError> {
        self.override_key(&[key], |table| table.insert(&[key], Node::words(Source::new(flag, names))))
    }

    /// Makes an assignment at the top, and sees to it that no section and no strategy's own table hides it.
    fn override_key(
        &mut self,
        path: &[&str],
        assign: impl Fn(&mut Node) -> Result<(), SourceError>,
    ) -> Result<(), SourceError> {
        let unset_in_strategies = |table: &mut Node| {
            if PART_KEYS.contains(&path[0]) {
                table.unset(&[&["strategy"], path].concat());
            }
        };
        // An option of a plugin that only a section names means nothing to the other puzzles.
        let is_option = path.len() > 1 && !["search", "limits"].contains(&path[0]);
        let names_it = |table: &Node| table.get(path[0]).is_some();
        if !is_option
            || names_it(&self.root)
            || !self.root.fields().iter().any(|(key, section)| is_section(key) && names_it(section))
        {
            assign(&mut self.root)?;
        }
        unset_in_strategies(&mut self.root);
        for (_, section) in self.root.fields_mut().iter_mut().filter(|(key, _)| is_section(key)) {
            unset_in_strategies(section);
            match path {
                [key] => section.unset(&[key]),
                _ if section.get(path[0]).is_some() => assign(section)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The files that it names.
    #[cfg(feature = "cli")]
    pub(crate) fn scripts(&self) -> Vec<std::path::PathBuf> {
        plugins::files("", &self.root)
    }

    /// Checks every key and name for the named puzzle.
    ///
    /// # Errors
    /// The first that is unknown, or whose value has the wrong type or range.
    pub fn resolve(&self, registry: &Registry, puzzle: &str) -> Result<Settings, SourceError> {
        self.resolve_within(registry, puzzle, &|_| true)
    }

    /// [`resolve`](Self::resolve) for a configuration that may name only the files that `may_read` accepts.
    pub(crate) fn resolve_within(
        &self,
        registry: &Registry,
        puzzle: &str,
        may_read: &dyn Fn(&Path) -> bool,
    ) -> Result<Settings, SourceError> {
        let (mut root, mut auto_options) = (self.root.clone(), Options::default());
        let sections = registry.puzzles();
        refuse_misplaced_keys(&root)?;
        root.allow_keys("key", &[top_keys(), sections.clone()].concat())?;
        // A slip in the section of another puzzle is an error too.
        for (name, section) in self.root.fields().iter().filter(|(key, _)| sections.contains(&key.as_str())) {
            let resolver = Resolver { registry, puzzle: name, may_read };
            refuse_misplaced_keys(section)?;
            section.allow_keys(&format!("[{name}] key"), &[top_keys(), vec![AUTO]].concat())?;
            settings(&resolver, section)?;
            let options = resolver.auto_options(section)?;
            if name == puzzle {
                root.overlay(section, &overridden::MERGED);
                auto_options = options;
            }
        }
        let mut settings = settings(&Resolver { registry, puzzle, may_read }, &root)?;
        if auto_options != Options::default()
            && auto_options != auto::registered(registry, puzzle).unwrap_or_default()
        {
            settings.setups.iter_mut().for_each(|setup| auto::fill(setup, &|| auto_options.clone()));
        }
        registry.excuse_shared_keys(puzzle, &mut settings.setups);
        Ok(settings)
    }
}

/// What the keys of one table say.
fn settings(resolver: &Resolver<'_>, table: &Node) -> Result<Settings, SourceError> {
    let outer = resolver.parts(table, Setup::default())?;
    let setups = match table.get("strategy") {
        Some(node) => resolver.setups(node)?.into_iter().map(|setup| setup.within(&outer)).collect(),
        None => vec![outer],
    };
    let puzzle = resolver.puzzle;
    let objectives: Vec<_> = resolver.registry.objectives(puzzle).iter().map(|&it| (it.name(), it)).collect();
    let objective =
        table.get("objective").map(|node| node.one_of(&format!("{puzzle} objective"), &objectives));
    Ok(Settings {
        objective: objective.transpose()?.unwrap_or_default(),
        setups,
        limits: table.get("limits").map(limits::read).transpose()?.unwrap_or_default(),
    })
}

fn is_section(key: &str) -> bool {
    !top_keys().contains(&key)
}

fn top_keys() -> Vec<&'static str> {
    [&["objective", "strategy", "limits"], PART_KEYS.as_slice()].concat()
}

/// The commonest slip in TOML is a known key under the wrong heading.
fn refuse_misplaced_keys(root: &Node) -> Result<(), SourceError> {
    let homes = [
        (Some(root), top_keys(), "at the top, above every [heading]"),
        (root.get("search"), switches::KEYS.to_vec(), "under [search]"),
        (root.get("limits"), limits::KEYS.to_vec(), "under [limits]"),
    ];
    for (table, own, _) in &homes {
        let foreign =
            table.iter().flat_map(|table| table.fields()).filter(|(key, _)| !own.contains(&key.as_str()));
        for (key, node) in foreign {
            if let Some((.., home)) = homes.iter().find(|(_, keys, _)| keys.contains(&key.as_str())) {
                return Err(node.key_error(format!("unknown key `{key}` here; it belongs {home}")));
            }
        }
    }
    Ok(())
}

/// What follows a complaint about an unknown `word`: the nearest name, or else all of them.
fn advice(word: &str, names: &[&str]) -> String {
    match nearest(&word.to_lowercase().replace('*', "star"), names.iter().copied()) {
        Some(name) => format!("; did you mean `{name}`?"),
        None if names.is_empty() => "; there are none".to_owned(),
        None => format!("; choose from {}", names.join(", ")),
    }
}
