//! The options of `auto`, which come from a puzzle's section: the user's, or else that of `configs/auto.toml`.

use std::path::Path;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::plugins::Resolver;
use super::presets;
use super::tree::Node;
use crate::Registry;
use crate::search::{Kind, Options, Setup, Value};
use crate::source::{Source, SourceError};

pub(crate) const AUTO: &str = "auto";

static PRESET: LazyLock<Node> = LazyLock::new(|| {
    let text = presets::find(AUTO).expect("it is built in").text;
    Node::document(Source::new(AUTO, text), Path::new("")).expect("the tests read every preset")
});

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

/// Those of the preset; none for a puzzle that it has no section for.
pub(crate) fn built_in(registry: &Registry, puzzle: &str) -> Options {
    // A collection of easy levels would spend much of its time here.
    static KNOWN: Mutex<Vec<(String, Options)>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, options)) = known.iter().find(|(name, _)| name == puzzle) {
        return options.clone();
    }
    let resolver = Resolver { registry, puzzle, may_read: &|_| false };
    // It fails only for a stranger's puzzle that has the name of one of ours.
    let options = PRESET.get(puzzle).and_then(|section| resolver.auto_options(section).ok());
    known.extend(options.clone().map(|options| (puzzle.to_owned(), options)));
    options.unwrap_or_default()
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

/// `setup` with the preset's options for every `auto` that has none of its own.
pub(crate) fn spelled_out(setup: &Setup, registry: &Registry, puzzle: &str) -> Setup {
    let mut setup = setup.clone();
    fill(&mut setup, &|| built_in(registry, puzzle));
    setup
}
