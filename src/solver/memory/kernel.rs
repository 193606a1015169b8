//! Numbers from the text files of Linux.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A file of the kernel's. It states no size, so room for a page saves reads on the path of every start.
pub(super) fn read(path: impl AsRef<Path>) -> Option<String> {
    let mut bytes = Vec::with_capacity(4096);
    File::open(path).ok()?.read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

/// The number on a line such as `VmRSS:  1234 kB`.
pub(super) fn field(text: &str, key: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

pub(super) fn kilobytes(file: &str, key: &str) -> Option<usize> {
    field(&read(file)?, key)?.checked_mul(1024)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_found_after_a_long_list_of_groups() {
        let status = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&status, format!("Groups:\t{}\nVmRSS:\t  12 kB\n", "100000 ".repeat(2000))).unwrap();
        assert_eq!(kilobytes(status.path().to_str().unwrap(), "VmRSS:"), Some(12 << 10));
    }
}
