//! What the system says about memory. Where it says nothing, the budget's own count is all there is.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::search::schedule::STACK_BYTES;

/// What is taken to be available where the system does not tell.
const FALLBACK: usize = 4 << 30;
/// The first version of control groups spells "no limit" as a number above this.
const UNLIMITED: u64 = 1 << 60;

static EARLIER_PEAK: AtomicUsize = AtomicUsize::new(0);
static MOST_SEEN: AtomicUsize = AtomicUsize::new(0);

/// A small file of the kernel's, in one read: this is on the path of every start.
fn read(path: impl AsRef<Path>) -> Option<String> {
    let mut buffer = [0; 4096];
    let length = File::open(path).ok()?.read(&mut buffer).ok()?;
    Some(String::from_utf8_lossy(&buffer[..length]).into_owned())
}

/// The number on a line such as `VmRSS:  1234 kB`.
fn field(text: &str, key: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn kilobytes(file: &str, key: &str) -> Option<usize> {
    field(&read(file)?, key)?.checked_mul(1024)
}

/// The bytes that the process holds now.
pub(crate) fn resident() -> Option<usize> {
    kilobytes("/proc/self/status", "VmRSS:").inspect(|&bytes| _ = MOST_SEEN.fetch_max(bytes, Relaxed))
}

/// The most bytes that the process has held since the last call, so that each search gets its own figure.
///
/// The system knows only the peak of all time. Where that is an earlier search's, the samples have to do.
pub(crate) fn peak() -> Option<usize> {
    let ever = kilobytes("/proc/self/status", "VmHWM:").or_else(system::peak)?;
    let is_new = EARLIER_PEAK.swap(ever, Relaxed) < ever;
    let now = if is_new { ever } else { resident().unwrap_or(ever) };
    Some(now.max(MOST_SEEN.swap(0, Relaxed)))
}

/// What the process may have, as things stood at the first search.
struct Allowance {
    available: usize,
    /// Past this a limit from outside would end the process, and lose its plan.
    ceiling: usize,
    threads: usize,
}

fn allowance() -> &'static Allowance {
    static ALLOWANCE: OnceLock<Allowance> = OnceLock::new();
    ALLOWANCE.get_or_init(|| {
        let groups = read("/proc/self/cgroup").unwrap_or_default();
        let group = group_room(&groups, Path::new("/sys/fs/cgroup"), resident).unwrap_or(usize::MAX);
        let free = kilobytes("/proc/meminfo", "MemAvailable:").or_else(system::physical).unwrap_or(FALLBACK);
        let mut allowance =
            Allowance { available: free.min(group), ceiling: group / 8 * 7, threads: usize::MAX };
        if let Some(space) = address_space() {
            // Stacks take address space whether they are used or not.
            let room = space.saturating_sub(kilobytes("/proc/self/status", "VmSize:").unwrap_or(0));
            allowance.threads = (room / 6 / STACK_BYTES).max(1);
            let heap = room.saturating_sub(allowance.threads * STACK_BYTES) / 8 * 7;
            allowance.ceiling = allowance.ceiling.min(heap + resident().unwrap_or(0));
        }
        allowance
    })
}

/// The limit for the whole process: the one asked for, or half of what is available, but never more
/// than `ulimit` and the control groups allow.
pub(crate) fn limit(asked: Option<usize>) -> usize {
    asked.unwrap_or(allowance().available / 2).min(allowance().ceiling)
}

/// How many threads there is address space for.
pub(crate) fn most_threads() -> usize {
    allowance().threads
}

/// What `limit` leaves for the search's tables, beside the program, its stacks and its scratch space.
pub(crate) fn for_tables(limit: usize) -> usize {
    limit.saturating_sub(resident().unwrap_or(0) + limit / 50 + (1 << 20))
}

/// The limit of `ulimit -v` or `-d`. Ask before starting threads: under one, they are made to share a heap.
pub(crate) fn address_space() -> Option<usize> {
    system::address_space().inspect(|_| system::share_one_heap())
}

/// The least that this process's control groups, and those above them, leave beside their other members.
fn group_room(groups: &str, mount: &Path, resident: fn() -> Option<usize>) -> Option<usize> {
    let named = |wanted: &str| {
        groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|controller| controller == wanted).then_some(Path::new(group))
        })
    };
    let (group, mount, limit_file, used_key) = match named("memory") {
        Some(group) => (group, mount.join("memory"), "memory.limit_in_bytes", "total_rss "),
        None => (named("")?, mount.to_owned(), "memory.max", "anon "),
    };
    let room = |group: &Path| {
        let folder = mount.join(group);
        let limit =
            read(folder.join(limit_file))?.trim().parse().ok().filter(|&limit: &u64| limit < UNLIMITED)?;
        let used = read(folder.join("memory.stat")).and_then(|stat| field(&stat, used_key)).unwrap_or(0);
        Some(usize::try_from(limit).ok()?.saturating_sub(used.saturating_sub(resident().unwrap_or(0))))
    };
    group.ancestors().filter_map(room).min()
}

#[cfg(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd"))]
mod system {
    pub(super) fn address_space() -> Option<usize> {
        let limit = |resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: it writes only to `limit`.
            let is_known = unsafe { libc::getrlimit(resource, &raw mut limit) } == 0;
            usize::try_from(limit.rlim_cur).ok().filter(|_| is_known && limit.rlim_cur != libc::RLIM_INFINITY)
        };
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(limit).min()
    }

    /// The GNU allocator otherwise takes 64 MB of address space for each thread.
    pub(super) fn share_one_heap() {
        #[cfg(target_env = "gnu")]
        // SAFETY: it sets a number under the allocator's lock.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }

    pub(super) fn physical() -> Option<usize> {
        // SAFETY: it takes and returns plain numbers.
        let number = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
        number(libc::_SC_PHYS_PAGES)?.checked_mul(number(libc::_SC_PAGESIZE)?)
    }

    pub(super) fn peak() -> Option<usize> {
        // SAFETY: `rusage` is plain numbers, for which zero is valid, and the call writes only to it.
        let usage = unsafe {
            let mut usage = std::mem::zeroed();
            (libc::getrusage(libc::RUSAGE_SELF, &raw mut usage) == 0).then_some(usage)
        }?;
        usize::try_from(usage.ru_maxrss).ok()?.checked_mul(if cfg!(target_vendor = "apple") {
            1
        } else {
            1024
        })
    }
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd")))]
mod system {
    pub(super) use {unknown as address_space, unknown as peak, unknown as physical};

    pub(super) fn unknown() -> Option<usize> {
        None
    }

    pub(super) fn share_one_heap() {}
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(groups: &str, files: &[(&str, &str)]) -> Option<usize> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        group_room(groups, mount.path(), || Some(100))
    }

    #[test]
    fn the_tightest_group_counts_less_what_others_use() {
        let files = [
            ("job/step/memory.max", "max\n"),
            ("job/memory.max", "5000\n"),
            ("job/memory.stat", "anon 1100\nfile 3000\nanon_thp 7\n"),
            ("memory.max", "4500\n"),
        ];
        assert_eq!(room("0::/job/step\n", &files), Some(4000));
        assert_eq!(room("0::/job/step\n", &files[..1]), None);
    }

    #[test]
    fn the_first_version_is_read_too_also_from_inside_a_container() {
        let groups = "5:cpu:/other\n4:memory:/docker/abc\n0::/\n";
        assert_eq!(room(groups, &[("memory/memory.limit_in_bytes", "7000\n")]), Some(7000));
        assert_eq!(room(groups, &[("memory/memory.limit_in_bytes", "9223372036854771712\n")]), None);
    }
}
