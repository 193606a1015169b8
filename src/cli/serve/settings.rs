//! The configuration in the page's editor: checked as it is typed, and edited for the menus beside it.

use serde::Deserialize;
use serde_json::{Value, json};
use toml_edit::{DocumentMut, Item};

use super::library::Library;
use crate::Registry;
use crate::config::{Config, Settings};
use crate::search::Setup;
use crate::source::{Source, SourceError};

#[derive(Deserialize)]
pub(super) struct Request {
    toml: String,
    puzzle: String,
    set: Option<Edit>,
}

/// A choice from a menu. With no name, the key is removed.
#[derive(Deserialize)]
struct Edit {
    key: String,
    name: String,
}

/// The settings, and the warnings about them.
pub(super) fn resolve(
    registry: &Registry,
    library: &Library,
    toml: &str,
    puzzle: &str,
) -> Result<(Settings, Vec<String>), SourceError> {
    let config = Config::parse(Source::new("configuration", toml), library.folder())?;
    let settings = config.resolve_within(registry, puzzle, &|path| library.holds(path))?;
    Ok((settings, config.warnings(registry, puzzle).iter().map(SourceError::headline).collect()))
}

/// The text after the edit, what is wrong with it, and what the menus should show.
pub(super) fn check(registry: &Registry, library: &Library, Request { toml, puzzle, set }: Request) -> Value {
    let toml = set.and_then(|edit| edited(&toml, &edit)).unwrap_or(toml);
    match resolve(registry, library, &toml, &puzzle) {
        Ok((Settings { setups, .. }, _)) => {
            let strategies: Vec<_> = setups.iter().map(|setup| setup.strategy.name.as_str()).collect();
            json!({ "toml": toml, "problem": null, "strategy": strategies.join(", "), "heuristic": heuristic_name(&setups[0]) })
        }
        Err(error) => json!({ "toml": toml, "problem": { "line": error.line(), "cause": error.cause() } }),
    }
}

/// Keeps the comments and the layout. Text that is not TOML cannot be edited.
fn edited(toml: &str, Edit { key, name }: &Edit) -> Option<String> {
    let mut document: DocumentMut = toml.parse().ok()?;
    match document.get_mut(key) {
        _ if name.is_empty() => drop(document.remove(key)),
        Some(Item::Value(value)) => {
            let decor = value.decor().clone();
            *value = name.into();
            *value.decor_mut() = decor;
        }
        _ => {
            document.remove(key);
            document.insert(key, name.into());
        }
    }
    Some(document.to_string())
}

/// Empty where the choice is left to the puzzle.
pub(super) fn heuristic_name(setup: &Setup) -> String {
    setup
        .heuristic
        .as_ref()
        .map(|estimate| estimate.formula(&|choice| choice.name.clone()))
        .unwrap_or_default()
}
