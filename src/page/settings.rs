//! The configuration in the page's editor: checked as it is typed, and edited for the menus beside it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value, json};
use toml_edit::{DocumentMut, Item, TableLike};

use super::Backend;
use super::wording::without_flags;
use crate::config::{Config, Settings};
use crate::search::{Choice, Setup};
use crate::source::{Source, SourceError};
use crate::starters;

/// A configuration, with the scripts that the user has written on the page.
#[derive(Deserialize)]
pub(super) struct Text {
    pub(super) toml: String,
    #[serde(default)]
    scripts: BTreeMap<String, String>,
}

#[derive(Deserialize)]
pub(super) struct Request {
    #[serde(flatten)]
    text: Text,
    puzzle: String,
    set: Option<Edit>,
}

/// A choice from a menu. With no name, the key is removed.
#[derive(Deserialize)]
struct Edit {
    key: String,
    name: String,
}

/// Their paths are those that `init` gives them.
pub(super) fn built_in_scripts() -> impl Iterator<Item = (&'static str, &'static str)> {
    let is_script = |path: &str| Path::new(path).extension().is_some_and(|ending| ending == "rhai");
    starters::SCRIPTS.iter().copied().filter(move |(path, _)| cfg!(feature = "script") && is_script(path))
}

impl Backend {
    fn folder(&self) -> &Path {
        self.files.folder().unwrap_or(Path::new(""))
    }

    /// The scripts that are not read from a disk, by their resolved paths. The user's own come before the files of the
    /// folder, and those before the built-in ones.
    pub(super) fn scripts(&self, text: &Text) -> BTreeMap<String, String> {
        let resolved = |(path, text): (&str, &str)| {
            (self.folder().join(path).to_string_lossy().into_owned(), text.to_owned())
        };
        let built_in =
            built_in_scripts().map(resolved).filter(|(path, _)| !self.files.holds(Path::new(path)));
        built_in.chain(text.scripts.iter().map(|(path, text)| resolved((path, text)))).collect()
    }

    /// The settings, and the warnings about them.
    pub(super) fn resolve(&self, text: &Text, puzzle: &str) -> Result<(Settings, Vec<String>), SourceError> {
        let config = Config::parse(Source::new("configuration", &text.toml), self.folder())?;
        let scripts = self.scripts(text);
        let may_read = |path: &Path| scripts.contains_key(&*path.to_string_lossy()) || self.files.holds(path);
        let settings = config.resolve_within(&self.registry, puzzle, &may_read)?;
        Ok((settings, config.warnings(&self.registry, puzzle).iter().map(SourceError::headline).collect()))
    }

    /// The text after the edit, what is wrong with it, and what the menus should show.
    pub(super) fn check_settings(&self, Request { mut text, puzzle, set }: Request) -> Value {
        text.toml = set.and_then(|edit| edited(&text.toml, &puzzle, &edit)).unwrap_or(text.toml);
        // A script is known by its path, and so is a name in a text that has a mistake elsewhere.
        let keys = keys(&text.toml, &puzzle, 0);
        let written = |key: &str| keys.get(key).or(keys.get(format!("{key}.name"))).and_then(Value::as_str);
        match self.resolve(&text, &puzzle) {
            Ok((Settings { setups, objective, .. }, _)) => {
                let strategies: Vec<_> = setups.iter().map(|setup| setup.strategy.name.as_str()).collect();
                let heuristic = heuristic_name(&setups[0]);
                let script = written("heuristic").filter(|_| heuristic == "script");
                json!({
                    "toml": text.toml,
                    "problem": null,
                    "strategy": strategies.join(", "),
                    "heuristic": script.unwrap_or(&heuristic),
                    "objective": objective.name(),
                })
            }
            Err(error) => json!({
                "toml": text.toml,
                "problem": { "line": error.line(), "cause": without_flags(error.cause()) },
                "strategy": written("strategy"),
                "heuristic": written("heuristic"),
            }),
        }
    }
}

/// Keeps the comments and the layout. Text that is not TOML cannot be edited.
fn edited(toml: &str, puzzle: &str, Edit { key, name }: &Edit) -> Option<String> {
    let mut document: DocumentMut = toml.parse().ok()?;
    // The key in a strategy's own table hides that in the puzzle's section, which hides that at the top.
    let remove_from_strategy = |table: &mut dyn TableLike| {
        table.get_mut("strategy").and_then(Item::as_table_like_mut).and_then(|strategy| strategy.remove(key));
    };
    remove_from_strategy(document.as_table_mut());
    let mut is_set = false;
    if let Some(section) = document.get_mut(puzzle).and_then(Item::as_table_like_mut) {
        remove_from_strategy(section);
        if section.contains_key(key) {
            set_key(section, key, name);
            is_set = !name.is_empty();
        }
    }
    if !is_set {
        set_key(document.as_table_mut(), key, name);
    }
    Some(document.to_string())
}

fn set_key(table: &mut dyn TableLike, key: &str, name: &str) {
    match table.get_mut(key) {
        _ if name.is_empty() => drop(table.remove(key)),
        Some(Item::Value(value)) => {
            let decor = value.decor().clone();
            *value = name.into();
            *value.decor_mut() = decor;
        }
        _ => {
            table.remove(key);
            table.insert(key, name.into());
        }
    }
}

/// Every value that the text gives one search, under its dotted key. The page tells two runs apart by these.
pub(super) fn keys(toml: &str, puzzle: &str, turn: usize) -> Value {
    fn flatten(path: String, value: &toml::Value, keys: &mut Map<String, Value>) {
        match value {
            toml::Value::Table(table) => {
                table.iter().for_each(|(key, value)| flatten(format!("{path}.{key}"), value, keys));
            }
            toml::Value::Array(items) if items.iter().any(toml::Value::is_table) => {
                items
                    .iter()
                    .zip(1..)
                    .for_each(|(item, place)| flatten(format!("{path}.{place}"), item, keys));
            }
            plain => drop(keys.insert(path, json!(plain))),
        }
    }
    let mut top: toml::Table = toml.parse().unwrap_or_default();
    let section = top.remove(puzzle).and_then(|section| section.try_into::<toml::Table>().ok());
    top.retain(|key, _| key != "strategy" || section.as_ref().is_none_or(|it| !it.contains_key(key)));
    let mut keys = Map::new();
    for (key, value) in top.iter().chain(section.iter().flatten()) {
        let own_turn = value.get(turn).filter(|_| key == "strategy");
        flatten(key.clone(), own_turn.unwrap_or(value), &mut keys);
    }
    keys.into()
}

/// Empty where the choice is left to the puzzle.
pub(super) fn heuristic_name(setup: &Setup) -> String {
    let name = |choice: &Choice| choice.name.clone();
    setup.heuristic.as_ref().map(|estimate| estimate.formula(&name)).unwrap_or_default()
}
