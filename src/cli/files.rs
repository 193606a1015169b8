//! Replacing a file so that it is whole at every moment.

use std::fs::{self, File, canonicalize};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Whether a path is a device or a pipe, which cannot be replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// The real place of a path, once the folders that it lacks have been made.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let step = |mut real: PathBuf, part: std::path::Component<'_>| {
        if part == std::path::Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
        canonicalize(&real).unwrap_or(real)
    };
    canonicalize(path).unwrap_or_else(|_| path.components().fold(canonicalize(".").unwrap_or_default(), step))
}

/// An empty file beside `path`, and the place to rename it to once it is complete.
pub(super) fn draft(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    // A link stays a link: what it leads to is replaced.
    let path = canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".anystar-").make_in(folder, create)?;
    if let Ok(old) = fs::metadata(&path) {
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // Some file systems have no permissions to set.
        _ = draft.as_file().set_permissions(old.permissions());
    }
    Ok((draft, path))
}

pub(super) fn complaint(path: &Path, error: &io::Error) -> String {
    // The temporary file's name would only confuse.
    let cause = error.to_string();
    format!("cannot write {}: {}", path.display(), cause.split(" at path ").next().unwrap_or(&cause))
}
