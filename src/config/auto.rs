//! The options of `auto`, which come from a puzzle's section: the user's, or else the one that it was registered with.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::plugins::Resolver;
use super::tree::Node;
use crate::Registry;
use crate::search::{Kind, Options, Setup, Value};
use crate::source::{Source, SourceError};

pub(crate) const AUTO: &str = "auto";

impl Resolver<'_> {
    /// The options in the `auto` table of a section.
    pub(super) fn auto_options(&self, section: &Node) -> Result<Options, SourceError> {
        let Some(table) = section.get(AUTO) else { return Ok(Options::default()) };
        let about = self.about(Kind::Strategy, AUTO, table)?;
        table
            .allow_keys("option of `auto`", &about.options.iter().map(|opt| opt.name).collect::<Vec<_>>())?;
        self.options(about, table, "", &[])
    }
}

/// Those that the puzzle was registered with; none if that has no section for it.
pub(super) fn registered(registry: &Registry, puzzle: &str) -> Result<Options, SourceError> {
    // A collection of easy levels would spend much of its time here.
    static KNOWN: Mutex<Vec<(String, &str, Options)>> = Mutex::new(Vec::new());
    let (text, mut known) =
        (registry.auto_configuration(puzzle), KNOWN.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some((.., options)) = known.iter().find(|known| known.0 == puzzle && known.1 == text) {
        return Ok(options.clone());
    }
    let root = Node::document(Source::new(format!("the `auto` of {puzzle}"), text), Path::new(""))?;
    let resolver = Resolver { registry, puzzle, may_read: &|_| false };
    let options =
        root.get(puzzle).map(|section| resolver.auto_options(section)).transpose()?.unwrap_or_default();
    known.push((puzzle.to_owned(), text, options.clone()));
    Ok(options)
}

/// Gives every `auto` in a setup those of the `options` that it lacks.
pub(super) fn fill(setup: &mut Setup, options: &dyn Fn() -> Options) {
    for value in setup.strategy.options.0.values_mut() {
        if let Value::Members(members) = value {
            for member in members {
                fill(member, options);
            }
        }
    }
    if setup.strategy.name == AUTO {
        for (key, value) in options().0 {
            setup.strategy.options.0.entry(key).or_insert(value);
        }
    }
}

/// `setup` with the registered options for every `auto` that has none of its own.
pub(crate) fn spelled_out(setup: &Setup, registry: &Registry, puzzle: &str) -> Setup {
    let mut setup = setup.clone();
    fill(&mut setup, &|| registered(registry, puzzle).unwrap_or_default());
    setup
}
