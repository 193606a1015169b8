//! Files that are open already, which Unix also offers by name.

use std::fs::{self, File, canonicalize};
use std::io;
use std::os::fd::{AsFd, FromRawFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::folder_of;

pub(super) fn is_open_as(path: &Path, stream: impl AsFd) -> bool {
    let Ok(named) = fs::metadata(path) else { return false };
    let open = stream.as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
    open.is_ok_and(|open| (open.dev(), open.ino()) == (named.dev(), named.ino()))
}

/// Whether `name` stands in a process's list of open files, as `/dev/fd/3` does.
pub(super) fn is_listed(name: &Path) -> bool {
    canonicalize(folder_of(name))
        .is_ok_and(|list| list.ends_with("fd") && (list.starts_with("/proc") || list.starts_with("/dev")))
}

/// The descriptor of ours that `path` stands for. Unlike a file that is opened again, its copy shares
/// the position with the shell's, so neither writes over the other.
pub(super) fn duplicate(path: &Path, mut links: impl Iterator<Item = PathBuf>) -> Option<io::Result<File>> {
    let own_list = canonicalize("/dev/fd").ok();
    let number = |name: PathBuf| -> Option<RawFd> {
        let is_own = canonicalize(folder_of(&name)).is_ok_and(|list| Some(list) == own_list);
        name.file_name().filter(|_| is_own)?.to_str()?.parse().ok()
    };
    let descriptor =
        if is_open_as(path, io::stderr()) { libc::STDERR_FILENO } else { links.find_map(number)? };
    // SAFETY: `fcntl` refuses a descriptor that is not open, and the copy that it makes has no other owner.
    Some(unsafe {
        match libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) {
            -1 => Err(io::Error::last_os_error()),
            copy => Ok(File::from_raw_fd(copy)),
        }
    })
}
