//! Scripts are read once, and workers run copies of them, so that editing one changes no comparison under way.

use std::fs;
use std::path::{Path, PathBuf, absolute};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;
use toml::Value;

use crate::cli::Result;
use crate::config::Config;
use crate::source::Source;

/// Where a worker finds a script, and what its messages should call it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ScriptCopy {
    pub(super) path: String,
    pub(super) name: String,
}

struct Script {
    /// Absolute, as a written configuration has it.
    original: PathBuf,
    text: String,
    copy: ScriptCopy,
}

/// Dropping it removes the copies.
#[derive(Default)]
pub(super) struct Scripts {
    all: Vec<Script>,
    /// Made for the first copy.
    folder: Option<TempDir>,
}

impl Scripts {
    /// The texts of the files that `config` names.
    pub(super) fn read(&mut self, config: &Config) -> Result<Vec<String>> {
        config.scripts().iter().map(|path| self.text(path)).collect()
    }

    fn text(&mut self, path: &Path) -> Result<String> {
        let original = absolute(path).unwrap_or_else(|_| path.to_owned());
        if let Some(known) = self.all.iter().find(|script| script.original == original) {
            return Ok(known.text.clone());
        }
        let source = Source::open(path)?;
        let copy = self
            .write_copy(&source)
            .map_err(|error| format!("cannot keep a copy of {}: {error}", path.display()))?;
        self.all.push(Script { original, text: source.text().to_owned(), copy });
        Ok(source.text().to_owned())
    }

    fn write_copy(&mut self, source: &Source) -> std::io::Result<ScriptCopy> {
        let folder = match &mut self.folder {
            Some(folder) => folder,
            none => none.insert(TempDir::with_prefix("anystar-")?),
        };
        let path = absolute(folder.path().join(format!("{}.rhai", self.all.len())))?;
        fs::write(&path, source.text())?;
        Ok(ScriptCopy { path: path.display().to_string(), name: source.name().to_owned() })
    }

    pub(super) fn originals(&self) -> impl Iterator<Item = PathBuf> {
        self.all.iter().map(|script| script.original.clone())
    }

    pub(super) fn copies(&self) -> Vec<ScriptCopy> {
        self.all.iter().map(|script| script.copy.clone()).collect()
    }

    /// A written configuration, with the copies in the place of its scripts.
    pub(super) fn with_copies(&self, document: String) -> String {
        let written = self.all.iter().map(|script| {
            let [original, copy] = [&script.original.display().to_string(), &script.copy.path]
                .map(|path| format!("path = {}", Value::from(path.as_str())));
            (original, copy)
        });
        written.fold(document, |document, (original, copy)| document.replace(&original, &copy))
    }
}
