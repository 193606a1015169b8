//! The files that the page may open: those in one folder, or the built-in maps. Nothing else is ever read.

use std::path::{Component, Path, PathBuf};

use crate::Registry;
use crate::cli::inputs::ReadFlags;
use crate::cli::{Result, inputs, terminal};
use crate::config::Config;
use crate::page::{BuiltInMaps, Files};
use crate::source::{Source, SourceError};

/// More would not make a usable menu.
const MAX_LISTED: usize = 10_000;
const NOT_LEVELS: [&str; 13] =
    ["md", "rhai", "json", "jsonl", "html", "png", "jpg", "pdf", "zip", "py", "rs", "tsv", "sbatch"];

pub(super) struct Library {
    /// With every link resolved; `None` for the built-in maps.
    folder: Option<PathBuf>,
    flags: ReadFlags,
}

/// Whether a file is a configuration, which is TOML as some levels are.
fn is_configuration(path: &Path, registry: &Registry) -> bool {
    let resolves =
        |config: Config| registry.puzzles().iter().any(|puzzle| config.resolve(registry, puzzle).is_ok());
    path.extension().is_some_and(|ending| ending == "toml") && Config::load(path).is_ok_and(resolves)
}

impl Library {
    pub(super) fn new(folder: Option<&Path>, flags: ReadFlags) -> Result<Self> {
        let resolve = |folder: &Path| match folder.canonicalize() {
            Ok(resolved) if resolved.is_dir() => Ok(resolved),
            Ok(_) => Err(format!("{} is not a folder", folder.display())),
            Err(error) => Err(format!("cannot open the folder {}: {error}", folder.display())),
        };
        Ok(Self { folder: folder.map(resolve).transpose()?, flags })
    }
}

impl Files for Library {
    fn names(&self, registry: &Registry) -> Vec<String> {
        let Some(folder) = &self.folder else { return BuiltInMaps.names(registry) };
        let files = inputs::files(std::slice::from_ref(folder)).inspect_err(|error| terminal::warning(error));
        let is_level = |path: &PathBuf| {
            !path.extension().is_some_and(|ending| NOT_LEVELS.iter().any(|other| ending == *other))
                && self.holds(path)
                && !is_configuration(path, registry)
        };
        let name = |path: PathBuf| {
            Some(path.strip_prefix(folder).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
        };
        files.unwrap_or_default().into_iter().filter(is_level).filter_map(name).take(MAX_LISTED).collect()
    }

    fn open(&self, name: &str) -> Option<std::result::Result<Source, SourceError>> {
        let Some(folder) = &self.folder else { return BuiltInMaps.open(name) };
        let path = Some(folder.join(name)).filter(|path| self.holds(path))?;
        let file = std::fs::File::open(&path)
            .map_err(|error| Source::new(name, "").error(format!("cannot open it: {error}")));
        let source = file.and_then(|file| self.flags.read(name, file));
        Some(source.map(|source| source.in_folder(path.parent().unwrap_or(folder)).within(folder)))
    }

    fn decode(&self, name: &str, bytes: Vec<u8>) -> std::result::Result<Source, SourceError> {
        self.flags.read(name, bytes.as_slice())
    }

    fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Whether `path` is an ordinary file inside the folder and not hidden, wherever its links lead.
    fn holds(&self, path: &Path) -> bool {
        let (Some(folder), Ok(path)) = (&self.folder, path.canonicalize()) else { return false };
        let is_shown = |part: Component| !part.as_os_str().as_encoded_bytes().starts_with(b".");
        path.strip_prefix(folder).is_ok_and(|inside| inside.components().all(is_shown)) && path.is_file()
    }
}
