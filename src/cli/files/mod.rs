//! The one way to write an output file.
//!
//! An ordinary file is written beside its place and renamed over it, so it is whole at every moment.
//! A link stays a link, also one that leads nowhere yet. What cannot be replaced is added to: a device,
//! a pipe, or a file that the shell has opened for us, as in `-o /dev/stdout >> log`.

#[cfg(unix)]
mod descriptors;

use std::fs::{self, File, canonicalize};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::NamedTempFile;

use super::terminal;

/// As many links in a row as Linux follows. More are taken for a circle.
const MOST_LINKS: usize = 40;

/// Replaces a file with `text`, or adds that to a [stream](is_stream).
pub(super) fn write(path: &Path, text: &str) -> io::Result<()> {
    if is_standard_output(path) {
        terminal::print(text)?;
    } else if is_stream(path) {
        open_stream(path)?.write_all(text.as_bytes())?;
    } else {
        let (mut draft, path) = draft(path)?;
        draft.write_all(text.as_bytes())?;
        draft.persist(path)?;
    }
    Ok(())
}

/// Whether `path` is another name for where standard output goes.
pub(super) fn is_standard_output(path: &Path) -> bool {
    descriptors::is_open_as(path, io::stdout())
}

/// Whether `path` can only be added to, and never replaced or read back.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
        || is_standard_output(path)
        || descriptors::is_open_as(path, io::stderr())
        || links(path).any(|name| descriptors::is_listed(&name))
}

/// Opens a [stream](is_stream), to write after what it holds.
pub(super) fn open_stream(path: &Path) -> io::Result<File> {
    descriptors::duplicate(path, links(path)).unwrap_or_else(|| File::options().append(true).open(path))
}

/// `path`, and each name that its links lead to in turn. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The real place of a path, once the folders that it lacks have been made.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let step = |mut real: PathBuf, part: Component<'_>| {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
        canonicalize(&real).ok().or_else(|| links(&real).last()).unwrap_or(real)
    };
    canonicalize(path).unwrap_or_else(|_| {
        let end = links(path).last().unwrap_or_default();
        end.components().fold(canonicalize(".").unwrap_or_default(), step)
    })
}

/// An empty file beside the ordinary file `path`, and the place to rename it to once it is complete.
pub(super) fn draft(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let path = resolved(path);
    if path.is_symlink() {
        return Err(io::Error::other("its links lead in a circle"));
    }
    let folder = folder_of(&path);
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

/// Copies a file that is about to be replaced to `NAME.old`, or `NAME.2.old` and so on. Gives the warning to show.
pub(super) fn keep_copy(path: &Path, reason: &str) -> io::Result<String> {
    let (mut old, mut number) = (File::open(path)?, 1);
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".old".to_owned() } else { format!(".{number}.old") });
        match File::create_new(&name) {
            Ok(mut copy) => {
                // Some file systems have no permissions to set.
                _ = copy.set_permissions(old.metadata()?.permissions());
                io::copy(&mut old, &mut copy)?;
                return Ok(format!("{} {reason}; it is kept as {}", path.display(), name.display()));
            }
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(error) => return Err(error),
        }
    }
}

pub(super) fn complaint(path: &Path, error: &io::Error) -> String {
    // The temporary file's name would only confuse.
    let cause = error.to_string();
    format!("cannot write {}: {}", path.display(), cause.split(" at path ").next().unwrap_or(&cause))
}

#[cfg(not(unix))]
mod descriptors {
    use super::{File, Path, PathBuf, io};

    pub(super) fn is_open_as(_: &Path, _: impl io::Write) -> bool {
        false
    }

    pub(super) fn is_listed(_: &Path) -> bool {
        false
    }

    pub(super) fn duplicate(_: &Path, _: impl Iterator<Item = PathBuf>) -> Option<io::Result<File>> {
        None
    }
}
