//! What the system says about memory. Where it says nothing, the budget's own count is all there is.

mod kernel;
mod quotas;
#[cfg(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd"))]
mod system;

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::search::schedule::STACK_BYTES;
use quotas::{group_room, slurm_room};

/// What is taken to be available where the system does not tell.
const FALLBACK: usize = 4 << 30;
/// What a search uses of its stacks, and allocates without asking its budget.
const SCRATCH: usize = 1 << 20;

static EARLIER_PEAK: AtomicUsize = AtomicUsize::new(0);
static MOST_SEEN: AtomicUsize = AtomicUsize::new(0);

/// The bytes that the process holds now.
pub(crate) fn resident() -> Option<usize> {
    kernel::resident().inspect(|&bytes| _ = MOST_SEEN.fetch_max(bytes, Relaxed))
}

/// The most bytes that the process has held since the last call, so that each search gets its own figure.
///
/// The system knows only the peak of all time. Where that is an earlier search's, the samples have to do.
pub(crate) fn peak() -> Option<usize> {
    let ever = kernel::peak().or_else(system::peak)?;
    let is_new = EARLIER_PEAK.swap(ever, Relaxed) < ever;
    let now = if is_new { ever } else { resident().unwrap_or(ever) };
    Some(now.max(MOST_SEEN.swap(0, Relaxed)))
}

/// What the process may have, as things stood at the first search.
///
/// Past either ceiling a limit from outside would end the process or slow it to a crawl, and lose its plan.
struct Allowance {
    available: usize,
    /// From control groups and Slurm, for this process and those that it starts together.
    shared_ceiling: usize,
    /// From `ulimit`, for each process.
    own_ceiling: usize,
    threads: usize,
}

/// How much of a limit from outside is used. The rest is for the kernel, and for growth between two looks.
fn with_margin(limit: usize) -> usize {
    limit / 8 * 7
}

fn allowance() -> &'static Allowance {
    static ALLOWANCE: OnceLock<Allowance> = OnceLock::new();
    ALLOWANCE.get_or_init(|| {
        let group = group_room(&kernel::control_groups(), Path::new("/sys/fs/cgroup"), resident);
        let job = slurm_room(|name| std::env::var(name).ok());
        let shared = group.into_iter().chain(job).min().unwrap_or(usize::MAX);
        let free = kernel::available().or_else(system::physical).unwrap_or(FALLBACK);
        let mut allowance = Allowance {
            available: free.min(shared),
            shared_ceiling: with_margin(shared),
            own_ceiling: usize::MAX,
            threads: usize::MAX,
        };
        if let Some(space) = address_space() {
            // Stacks take address space whether they are used or not.
            let room = space.saturating_sub(kernel::mapped().unwrap_or(0));
            allowance.threads = (room / 6 / STACK_BYTES).max(1);
            let heap = with_margin(room.saturating_sub(allowance.threads * STACK_BYTES));
            allowance.own_ceiling = heap + resident().unwrap_or(0);
        }
        allowance
    })
}

/// The limit for the whole process: the one asked for, or half of what is available, but never more
/// than `ulimit`, the control groups and Slurm allow.
pub(crate) fn limit(asked: Option<usize>) -> usize {
    limit_for_each(1, asked)
}

/// The [`limit`] for each of `processes` that run at once, so that together they keep to what is allowed.
/// `asked` is what the user asked for each.
pub(crate) fn limit_for_each(processes: usize, asked: Option<usize>) -> usize {
    let Allowance { available, shared_ceiling, own_ceiling, .. } = *allowance();
    asked.unwrap_or(available / 2 / processes).min(shared_ceiling / processes).min(own_ceiling)
}

/// How many threads there is address space for.
pub(crate) fn most_threads() -> usize {
    allowance().threads
}

/// What `limit` leaves for the search's tables, beside the program, its stacks and its scratch space.
pub(crate) fn for_tables(limit: usize) -> usize {
    for_tables_of_each(1, limit)
}

/// An equal share of that for each of `searches` that will run at once.
pub(crate) fn for_tables_of_each(searches: usize, limit: usize) -> usize {
    (limit.saturating_sub(resident().unwrap_or(0) + limit / 50) / searches).saturating_sub(SCRATCH)
}

/// The limit of `ulimit -v` or `-d`. Ask before starting threads: under one, they are made to share a heap.
pub(crate) fn address_space() -> Option<usize> {
    system::address_space().inspect(|_| system::share_one_heap())
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd")))]
mod system {
    pub(super) use {unknown as address_space, unknown as page_size, unknown as peak, unknown as physical};

    pub(super) fn unknown() -> Option<usize> {
        None
    }

    pub(super) fn share_one_heap() {}
}
