//! What Linux tells in `/proc`. Elsewhere the files are missing, and nothing is known.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use procfs_core::process::{StatM, Status};
use procfs_core::{FromRead, Meminfo, ProcessCGroup, ProcessCGroups};

use super::system;

/// A file of the kernel's. It states no size, so room for a page saves reads on the path of every start.
pub(super) fn read(path: impl AsRef<Path>) -> Option<String> {
    let mut bytes = Vec::with_capacity(4096);
    File::open(path).ok()?.read_to_end(&mut bytes).ok()?;
    // The kernel cuts the program's name short, also within a letter.
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn parse<T: FromRead>(path: impl AsRef<Path>) -> Option<T> {
    T::from_read(read(path)?.as_bytes()).ok()
}

fn bytes(count: u64, unit: usize) -> Option<usize> {
    usize::try_from(count).ok()?.checked_mul(unit)
}

pub(super) fn resident() -> Option<usize> {
    bytes(parse::<StatM>("/proc/self/statm")?.resident, system::page_size()?)
}

/// The address space that the process has taken.
pub(super) fn mapped() -> Option<usize> {
    bytes(parse::<StatM>("/proc/self/statm")?.size, system::page_size()?)
}

/// Unlike the C library's figure, this leaves out what the process held before it became this program.
pub(super) fn peak() -> Option<usize> {
    peak_in("/proc/self/status")
}

fn peak_in(status: impl AsRef<Path>) -> Option<usize> {
    bytes(parse::<Status>(status)?.vmhwm?, 1024)
}

/// What the machine can give without swapping.
pub(super) fn available() -> Option<usize> {
    bytes(parse::<Meminfo>("/proc/meminfo")?.mem_available?, 1)
}

pub(super) fn control_groups() -> Vec<ProcessCGroup> {
    parse("/proc/self/cgroup").map(|ProcessCGroups(groups)| groups).unwrap_or_default()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_peak_is_found_after_a_broken_name_and_a_long_list_of_groups() {
        let groups = format!("Groups:\t{}", "100000 ".repeat(2000));
        let own = read("/proc/self/status").unwrap();
        let lines = own.lines().map(|line| match line.split(':').next() {
            Some("Name") => b"Name:\tany\xd0",
            Some("Groups") => groups.as_bytes(),
            Some("VmHWM") => b"VmHWM:\t  12 kB",
            _ => line.as_bytes(),
        });
        let status = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&status, lines.collect::<Vec<&[u8]>>().join(&b'\n')).unwrap();
        assert_eq!(peak_in(&status), Some(12 << 10));
    }

    #[test]
    fn every_figure_is_in_bytes() {
        let held = std::hint::black_box(vec![1_u8; 32 << 20]);
        let machine = system::physical().unwrap();
        for figure in [resident(), peak(), available()] {
            assert!((held.len()..=machine).contains(&figure.unwrap()), "{figure:?}");
        }
        assert!(mapped().unwrap() >= held.len());
    }
}
