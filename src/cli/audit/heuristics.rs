//! The heuristics that the flags name, each in a configuration of its own.

use std::path::{Path, PathBuf};

use super::PartFlags;
use crate::cli::flags::SearchFlags;
use crate::cli::{Result, inputs};
use crate::config::Config;

pub(super) struct Heuristic {
    /// As it was typed, or the path of its script. `None` if the configuration chooses it.
    pub(super) name: Option<String>,
    pub(super) config: Config,
}

pub(super) fn is_script(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rhai"))
}

/// Those of `--heuristic` and then the `scripts`, each once. With none, it is the configuration's own.
pub(super) fn chosen(flags: &PartFlags, scripts: &[PathBuf]) -> Result<Vec<Heuristic>> {
    let mut names = Vec::new();
    for value in &flags.heuristic {
        // A comma may be part of a file's name.
        let words = if Path::new(value).exists() { vec![value.as_str()] } else { value.split(',').collect() };
        for word in words {
            names.extend(in_folder(word.trim())?.unwrap_or_else(|| vec![word.trim().to_owned()]));
        }
    }
    names.extend(scripts.iter().map(|script| script.to_string_lossy().into_owned()));
    let mut seen = std::collections::HashSet::new();
    names.retain(|name| seen.insert(name.clone()));

    // The file is read once, since it may be a pipe.
    let PartFlags { config, strategy, objective, .. } = flags;
    let (config, strategy, objective) = (config.clone(), strategy.clone(), objective.clone());
    let shared = SearchFlags { config, strategy, objective, ..SearchFlags::default() }.config()?;
    let heuristic = |name: Option<String>| {
        let mut config = shared.clone();
        match &name {
            Some(path) if path.contains(',') => {
                config.set_from("--heuristic", &format!("heuristic={}", toml::Value::from(path.as_str())))?;
            }
            Some(name) => config.set_names("heuristic", "--heuristic", name)?,
            None => {}
        }
        flags.set.iter().try_for_each(|assignment| config.set(assignment))?;
        Ok(Heuristic { name, config })
    };
    if names.is_empty() {
        Ok(vec![heuristic(None)?])
    } else {
        names.into_iter().map(Some).map(heuristic).collect()
    }
}

/// The scripts below a folder, or `None` if `word` names no folder of them.
fn in_folder(word: &str) -> Result<Option<Vec<String>>> {
    if !Path::new(word).is_dir() {
        return Ok(None);
    }
    let files = inputs::files(&[word.into()]).unwrap_or_default();
    let scripts: Vec<_> =
        files.iter().filter(|it| is_script(it)).map(|it| it.display().to_string()).collect();
    match scripts.as_slice() {
        [] if word.contains(std::path::is_separator) => {
            Err(format!("there is no .rhai script in {word}").into())
        }
        // A bare word may be a heuristic whose name some folder happens to have.
        [] => Ok(None),
        _ => Ok(Some(scripts)),
    }
}
