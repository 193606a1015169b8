//! Files that a file of levels refers to, as a Moving AI scenario does to its map.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Source, SourceError};

/// A file that has been read, with the name by which it was asked for.
type Named = (String, Arc<Source>);

/// Where they may be looked for, and those that have been read. Text that was pasted has no folder, and so opens no file.
#[derive(Clone, Debug, Default)]
pub(super) struct Companions {
    folder: Option<PathBuf>,
    /// If there is one, no file outside this folder is opened, wherever links lead.
    boundary: Option<PathBuf>,
    read: Arc<Mutex<Vec<Named>>>,
}

impl Companions {
    fn read(&self) -> MutexGuard<'_, Vec<(String, Arc<Source>)>> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, name: &str) -> Option<PathBuf> {
        let (folder, last) = (self.folder.as_ref()?, name.rsplit(['/', '\\']).next()?);
        let is_inside = |path: &Path, boundary: &PathBuf| {
            let is_shown =
                |inside: &Path| inside.iter().all(|part| !part.as_encoded_bytes().starts_with(b"."));
            path.canonicalize().is_ok_and(|path| path.strip_prefix(boundary).is_ok_and(is_shown))
        };
        [folder.join(name), PathBuf::from(name), folder.join(last)]
            .into_iter()
            .find(|path| path.is_file() && self.boundary.iter().all(|boundary| is_inside(path, boundary)))
    }
}

impl Source {
    /// Says in which folder the files lie that it refers to. [`Source::open`] does so by itself.
    #[must_use]
    pub fn in_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.companions.folder = Some(folder.into());
        self
    }

    /// Keeps it from opening any file outside `boundary`, in which all links are resolved.
    #[cfg(feature = "server")]
    pub(crate) fn within(mut self, boundary: &Path) -> Self {
        self.companions.boundary = Some(boundary.to_owned());
        self
    }

    /// Gives the text of a file that it refers to, so that none is opened.
    #[must_use]
    pub fn with_companion(self, name: &str, text: &str) -> Self {
        self.companions.read().push((name.to_owned(), Arc::new(Self::new(name, text))));
        self
    }

    /// A file that this one refers to. It is looked for under that name, from this file's folder and from the working
    /// one, and then beside this file. `None` if it is in none of those places.
    pub fn companion(&self, name: &str) -> Option<Result<Arc<Self>, SourceError>> {
        let mut read = self.companions.read();
        if let Some((_, known)) = read.iter().find(|(known, _)| known == name) {
            return Some(Ok(known.clone()));
        }
        let opened = Self::open(self.companions.find(name)?).map(Arc::new);
        Some(opened.inspect(|source| read.push((name.to_owned(), source.clone()))))
    }

    /// The name and the text of each companion that has been read.
    #[cfg(feature = "cli")]
    pub(crate) fn companion_texts(&self) -> Vec<(String, String)> {
        self.companions.read().iter().map(|(name, source)| (name.clone(), source.text.clone())).collect()
    }
}
