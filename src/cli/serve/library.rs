//! The files that the page may open: those in one folder, or the built-in maps. Nothing else is ever read.

use std::path::{Component, Path, PathBuf};

use serde::Deserialize;

use crate::cli::inputs::ReadFlags;
use crate::cli::{Result, inputs, starters, terminal};
use crate::source::{Source, SourceError};

/// More would not make a usable menu.
const MAX_LISTED: usize = 10_000;
const NOT_LEVELS: [&str; 12] =
    ["md", "rhai", "json", "jsonl", "html", "png", "jpg", "pdf", "zip", "py", "rs", "tsv"];

/// A level of a file in the library, or of an upload.
#[derive(Deserialize)]
pub(super) struct Address {
    pub(super) name: String,
    /// An upload, with one character for each byte.
    bytes: Option<String>,
    pub(super) number: usize,
}

pub(super) struct Library {
    /// With every link resolved; `None` for the built-in maps.
    folder: Option<PathBuf>,
    flags: ReadFlags,
}

fn maps() -> impl Iterator<Item = (&'static str, &'static str)> {
    starters::MAPS.iter().map(|&(path, text)| (path.trim_start_matches("maps/"), text))
}

/// Gives a built-in scenario the built-in maps.
fn with_maps(source: Source) -> Source {
    let file_name = |path: &'static str| path.rsplit('/').next().unwrap_or(path);
    maps()
        .filter(|(path, _)| is_map(path))
        .fold(source, |source, (path, text)| source.with_companion(file_name(path), text))
}

fn is_map(path: &str) -> bool {
    Path::new(path).extension().is_some_and(|ending| ending == "map")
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

    /// What the paths in a configuration are relative to.
    pub(super) fn folder(&self) -> &Path {
        self.folder.as_deref().unwrap_or(Path::new(""))
    }

    /// Whether `path` is an ordinary file inside the folder and not hidden, wherever its links lead.
    pub(super) fn holds(&self, path: &Path) -> bool {
        let (Some(folder), Ok(path)) = (&self.folder, path.canonicalize()) else { return false };
        let is_shown = |part: Component| !part.as_os_str().as_encoded_bytes().starts_with(b".");
        path.strip_prefix(folder).is_ok_and(|inside| inside.components().all(is_shown)) && path.is_file()
    }

    /// The names of the files, with `/` between folders.
    pub(super) fn files(&self) -> Vec<String> {
        let Some(folder) = &self.folder else {
            return maps().map(|(name, _)| name.to_owned()).filter(|name| !is_map(name)).collect();
        };
        let files = inputs::files(std::slice::from_ref(folder)).inspect_err(|error| terminal::warning(error));
        let is_level = |path: &PathBuf| {
            !path.extension().is_some_and(|ending| NOT_LEVELS.iter().any(|other| ending == *other))
        };
        let name = |path: PathBuf| {
            Some(path.strip_prefix(folder).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
        };
        let held = files.unwrap_or_default().into_iter().filter(|path| is_level(path) && self.holds(path));
        held.filter_map(name).take(MAX_LISTED).collect()
    }

    pub(super) fn open(
        &self,
        Address { name, bytes, .. }: &Address,
    ) -> std::result::Result<Source, SourceError> {
        // One answer for all that is not served, so that it tells nothing about what lies outside.
        let missing = || Source::new(name, "").error("there is no such file among those that are served");
        match (bytes, &self.folder) {
            (Some(bytes), _) => {
                let bytes: Vec<_> = bytes.chars().map(|byte| byte as u8).collect();
                self.flags.read(name, bytes.as_slice())
            }
            (None, None) => maps()
                .find(|(own, _)| own == name)
                .map(|(_, text)| with_maps(Source::new(name, text)))
                .ok_or_else(missing),
            (None, Some(folder)) => {
                let path = Some(folder.join(name)).filter(|path| self.holds(path)).ok_or_else(missing)?;
                let file = std::fs::File::open(&path);
                let file =
                    file.map_err(|error| Source::new(name, "").error(format!("cannot open it: {error}")))?;
                Ok(self.flags.read(name, file)?.in_folder(path.parent().unwrap_or(folder)).within(folder))
            }
        }
    }
}
