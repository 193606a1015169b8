//! The levels that the page can show: those of some files, and those that the user has opened or pasted.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Backend;
use super::wording::complaint;
use crate::formats::{Entry, Level, write_sok};
use crate::report::page::title_of;
use crate::source::{Source, SourceError};
use crate::{Registry, starters};

/// The files that the page may open. Nothing else is ever read.
pub(crate) trait Files: Send + Sync {
    /// The names of those that may hold levels, with `/` between folders.
    fn names(&self, registry: &Registry) -> Vec<String>;

    /// It is `None` for any file that is not among them.
    fn open(&self, name: &str) -> Option<Result<Source, SourceError>>;

    /// Reads a file that the page has sent.
    fn decode(&self, name: &str, bytes: Vec<u8>) -> Result<Source, SourceError> {
        Source::from_bytes(name, bytes)
    }

    /// What the paths in a configuration are relative to, if the files lie on a disk.
    fn folder(&self) -> Option<&Path> {
        None
    }

    /// Whether a configuration may name this path.
    fn holds(&self, _path: &Path) -> bool {
        false
    }
}

pub(crate) struct BuiltInMaps;

fn maps() -> impl Iterator<Item = (&'static str, &'static str)> {
    starters::MAPS.iter().map(|&(path, text)| (path.trim_start_matches("maps/"), text))
}

/// The map of a grid is no level. The scenarios beside it are.
fn is_grid_map(path: &str) -> bool {
    Path::new(path).extension().is_some_and(|ending| ending == "map")
}

impl Files for BuiltInMaps {
    fn names(&self, _: &Registry) -> Vec<String> {
        maps().map(|(name, _)| name.to_owned()).filter(|name| !is_grid_map(name)).collect()
    }

    fn open(&self, name: &str) -> Option<Result<Source, SourceError>> {
        let (_, text) = maps().find(|&(own, _)| own == name)?;
        let with_map = |source: Source, (path, text): (&str, &str)| {
            source.with_companion(path.rsplit('/').next().unwrap_or(path), text)
        };
        Some(Ok(maps().filter(|(path, _)| is_grid_map(path)).fold(Source::new(name, text), with_map)))
    }
}

/// A level of one of the [`Files`], or of an upload.
#[derive(Deserialize)]
pub(super) struct Address {
    pub(super) name: String,
    /// An upload, with one character for each byte.
    bytes: Option<String>,
    /// The texts of the maps that were uploaded with a scenario, by name.
    #[serde(default)]
    companions: BTreeMap<String, String>,
    number: usize,
}

impl Backend {
    fn source(&self, Address { name, bytes, companions, .. }: &Address) -> Result<Source, SourceError> {
        let Some(bytes) = bytes else {
            // One answer for all that is not served, so that it tells nothing about what lies outside.
            let missing =
                || Err(Source::new(name, "").error("there is no such file among those that are served"));
            return self.files.open(name).unwrap_or_else(missing);
        };
        let source = self.files.decode(name, bytes.chars().map(|byte| byte as u8).collect())?;
        Ok(companions.iter().fold(source, |source, (name, text)| source.with_companion(name, text)))
    }

    pub(super) fn entry(&self, address: &Address) -> Result<Entry, String> {
        let entry = self.source(address).and_then(|source| self.registry.levels(&source).get(address.number));
        entry.map_err(|error| complaint(&error))
    }

    /// The level as a file of its own, for a link. A puzzle from outside may have no such text.
    pub(super) fn level_text(&self, address: &Address) -> Result<Value, String> {
        let entry = Entry { plans: Vec::new(), ..self.entry(address)? };
        let in_sok = || (!matches!(entry.level, Level::Other(_))).then(|| write_sok(&entry, None));
        Ok(json!({ "text": entry.level.file_text().or_else(in_sok) }))
    }

    /// A bad level is an answer like any other, since the rest of its file can still be chosen.
    pub(super) fn show_level(&self, address: &Address) -> Value {
        let source = match self.source(address) {
            Ok(source) => source,
            Err(error) => return json!({ "problem": complaint(&error) }),
        };
        let count = self.registry.levels(&source).count();
        match self.registry.levels(&source).get(address.number) {
            Ok(entry) => json!({
                "count": count,
                "title": title_of(&self.registry, &source, &entry),
                "scene": entry.level.scene(),
                "problem": entry.warnings.iter().map(complaint).collect::<Vec<_>>().join("\n"),
            }),
            Err(error) => json!({ "count": count, "problem": complaint(&error), "line": error.line() }),
        }
    }
}
