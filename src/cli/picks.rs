//! Levels that are chosen for each file, as in `FILE:1-10`.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::Result;
use super::inputs::{self, Chosen, Selection};
use crate::Registry;
use crate::source::Source;

/// A file, with the levels that the arguments choose from it.
pub(super) struct Pick {
    pub(super) file: PathBuf,
    /// Whether an argument names the file itself, and not only its folder.
    pub(super) is_named: bool,
    /// One for each time that the file was named.
    selections: Vec<Selection>,
}

/// Each file once, with folders replaced by their files. `usual` goes for those that choose no levels themselves.
pub(super) fn read(arguments: &[PathBuf], usual: Option<&Selection>) -> Result<Vec<Pick>> {
    let (mut picks, mut places) = (Vec::new(), HashMap::new());
    for argument in arguments {
        let (path, own) = split(argument)?;
        let selection = own.or(usual.cloned()).unwrap_or_default();
        for file in inputs::files(std::slice::from_ref(&path))? {
            let place = *places.entry(file.clone()).or_insert(picks.len());
            if place == picks.len() {
                picks.push(Pick { file, is_named: false, selections: Vec::new() });
            }
            picks[place].is_named |= picks[place].file == path;
            picks[place].selections.push(selection.clone());
        }
    }
    Ok(picks)
}

/// The path of an argument, and the levels after its last colon. A file whose own name has the colon comes first.
fn split(argument: &Path) -> Result<(PathBuf, Option<Selection>)> {
    let bytes = argument.as_os_str().as_encoded_bytes();
    let Some(colon) = bytes.iter().rposition(|&byte| byte == b':').filter(|_| !argument.exists()) else {
        return Ok((argument.to_owned(), None));
    };
    // SAFETY: the bytes are those of an `OsStr`, cut just before an ASCII character.
    let path = Path::new(unsafe { OsStr::from_encoded_bytes_unchecked(&bytes[..colon]) });
    match String::from_utf8_lossy(&bytes[colon + 1..]).parse() {
        Ok(selection) if colon > 0 => Ok((path.to_owned(), Some(selection))),
        Err(cause) if path.exists() => {
            Err(format!("{}: after the colon, {cause}", argument.display()).into())
        }
        _ => Ok((argument.to_owned(), None)),
    }
}

impl Pick {
    /// The chosen levels of the file's `source`, each once and one at a time.
    pub(super) fn levels<'a>(
        &'a self,
        source: &'a Source,
        registry: &Registry,
    ) -> impl Iterator<Item = Chosen<'a>> + use<'a> {
        let readings: Vec<_> = self.selections.iter().map(|it| it.chosen(registry.levels(source))).collect();
        let mut seen = HashSet::new();
        readings.into_iter().flatten().filter(move |chosen| seen.insert(chosen.number))
    }
}
