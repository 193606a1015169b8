//! Finds the keys that can have no effect, because a more specific one takes their place wherever they could apply.
//!
//! A puzzle's section comes before the top of the file, and a strategy's own table before both.

use super::auto::{self, AUTO};
use super::plugins::{PART_KEYS, Resolver};
use super::tree::Node;
use super::{Config, is_section, settings};
use crate::Registry;
use crate::search::{Kind, OptKind};
use crate::source::SourceError;

/// The tables whose keys are overridden one by one.
pub(super) const MERGED: [&str; 3] = ["search", "bound", "limits"];

/// A key, with the names of the tables that it stands in.
type KeyPath<'a> = Vec<&'a str>;

impl Config {
    /// A warning for each key that is overridden for the named puzzle, and for every other that it could apply to.
    /// A mistake in the puzzle's own [`AUTO`](crate::playable::Playable::AUTO) is among them.
    pub fn warnings(&self, registry: &Registry, puzzle: &str) -> Vec<SourceError> {
        let mut warnings = Vec::from_iter(auto::registered(registry, puzzle).err());
        for (path, node) in keys(&self.root, &[]) {
            let rival = |puzzle: &str| {
                let in_section = self.root.get(puzzle).and_then(|section| section.at(&path));
                in_section.or_else(|| self.in_every_strategy(registry, puzzle, &path))
            };
            let holds = |other: &str| rival(other).is_none() && could_apply(registry, other, &path, node);
            if let Some(rival) = rival(puzzle).filter(|_| !registry.puzzles().into_iter().any(holds)) {
                warnings.extend(warning(&path, node, rival));
            }
        }
        for (path, node) in self.root.get(puzzle).map(|section| keys(section, &[])).unwrap_or_default() {
            let rival = self.in_every_strategy(registry, puzzle, &path);
            warnings.extend(rival.and_then(|rival| warning(&path, node, rival)));
        }
        if let Some(strategies) = self.strategies(puzzle) {
            warn_within(strategies, registry, puzzle, &mut warnings);
        }
        warnings.extend(self.unused_auto_table(registry, puzzle));
        warnings
    }

    fn strategies(&self, puzzle: &str) -> Option<&Node> {
        self.root.at(&[puzzle, "strategy"]).or(self.root.get("strategy"))
    }

    /// The warning for a section's table `auto`, if it has been edited and no search of the puzzle takes it.
    fn unused_auto_table(&self, registry: &Registry, puzzle: &str) -> Option<SourceError> {
        let (table, mut without) = (self.root.at(&[puzzle, AUTO])?, self.clone());
        without.root.unset(&[puzzle, AUTO]);
        let options =
            Resolver { registry, puzzle, may_read: &|_| true }.auto_options(self.root.get(puzzle)?).ok()?;
        let is_unused = options != auto::registered(registry, puzzle).unwrap_or_default()
            && !table.fields().is_empty()
            && without.resolve(registry, puzzle) == self.resolve(registry, puzzle);
        is_unused.then(|| {
            table.key_error("this table has no effect, because no `auto` that runs takes its options from it")
        })
    }

    /// The first strategy's own value for a key, if every strategy of the puzzle has one.
    fn in_every_strategy(&self, registry: &Registry, puzzle: &str, path: &[&str]) -> Option<&Node> {
        let strategies = self.strategies(puzzle)?;
        PART_KEYS.contains(&path[0]).then(|| in_every(strategies, registry, puzzle, path))?
    }
}

/// The strategies that take their parts from this one's table. Those of `auto` do not: it adds to theirs.
fn members<'a>(strategy: &'a Node, registry: &Registry, puzzle: &str) -> Option<&'a Node> {
    strategy.get("strategy").or_else(|| {
        let name = strategy.get("name")?.text().filter(|&name| name != AUTO)?;
        let options = &registry.about(puzzle, Kind::Strategy, name)?.options;
        strategy.get(options.iter().find(|opt| matches!(opt.kind, OptKind::Members { .. }))?.name)
    })
}

/// A strategy has its own value also where all its members do.
fn in_every<'a>(strategies: &'a Node, registry: &Registry, puzzle: &str, path: &[&str]) -> Option<&'a Node> {
    let own_value = |strategy: &'a Node| {
        strategy.at(path).or_else(|| in_every(members(strategy, registry, puzzle)?, registry, puzzle, path))
    };
    strategies.list().iter().map(own_value).collect::<Option<Vec<_>>>()?.first().copied()
}

/// Warns of the keys in the strategies' own tables that all their members override, at any depth.
fn warn_within(strategies: &Node, registry: &Registry, puzzle: &str, warnings: &mut Vec<SourceError>) {
    for strategy in strategies.list() {
        let Some(members) = members(strategy, registry, puzzle) else { continue };
        for (path, node) in keys(strategy, &[]).into_iter().filter(|(path, _)| PART_KEYS.contains(&path[0])) {
            warnings.extend(
                in_every(members, registry, puzzle, &path).and_then(|rival| warning(&path, node, rival)),
            );
        }
        warn_within(members, registry, puzzle, warnings);
    }
}

/// The keys of a table that are overridden as a whole, with their values.
fn keys<'a>(table: &'a Node, within: &[&'a str]) -> Vec<(KeyPath<'a>, &'a Node)> {
    let fields = table.fields().iter().filter(|(key, _)| !within.is_empty() || !is_section(key));
    let expand = |(key, node): &'a (String, Node)| {
        let path = [within, &[key.as_str()]].concat();
        if MERGED.contains(&key.as_str()) { keys(node, &path) } else { vec![(path, node)] }
    };
    fields.flat_map(expand).collect()
}

/// Whether the puzzle knows every name in the value, and has any part of the kind that the key chooses.
fn could_apply(registry: &Registry, puzzle: &str, path: &[&str], value: &Node) -> bool {
    let has_any = |kind| registry.plugins_for(puzzle).any(|about| about.kind == kind);
    let has_choice = match path[0] {
        "deadlocks" => has_any(Kind::Deadlock),
        "pruning" => has_any(Kind::Pruning),
        _ => true,
    };
    let (mut alone, resolver) = (Node::empty(), Resolver { registry, puzzle, may_read: &|_| true });
    has_choice && alone.insert(path, value.clone()).is_ok() && settings(&resolver, &alone).is_ok()
}

/// `None` if the two agree, as they do after a flag has set both.
fn warning(path: &[&str], node: &Node, rival: &Node) -> Option<SourceError> {
    let (key, place) = (path.join("."), rival.key_error(""));
    let line = place.line().map(|line| format!(" on line {line}")).unwrap_or_default();
    let cause = format!("this `{key}` has no effect, because the more specific one{line} overrides it");
    (!node.has_value_of(rival)).then(|| node.key_error(cause))
}
