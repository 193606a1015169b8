//! What the system says about memory. Where it says nothing, the budget's own count is all there is.

mod kernel;
mod quotas;
#[cfg(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd"))]
mod system;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::search::schedule::STACK_BYTES;
use quotas::{group_room, slurm_room};

/// What is taken to be available where the system does not tell.
const FALLBACK: usize = 4 << 30;
/// What a search uses of its stacks, and allocates without asking its budget.
const SCRATCH: usize = 1 << 20;
/// Tables stay this part of the limit below it, and the watchdog steps in as far above it.
pub(super) const SLACK_DIVISOR: usize = 50;
/// The slack takes no more than this part of the room, or a program with much data of its own would have none left.
const MOST_SLACK_DIVISOR: usize = 8;
/// How long a measure of the available memory serves. Taking one costs more than solving a small level.
const FRESH: Duration = Duration::from_millis(20);

/// How long a measure of the memory in use serves. Taking one costs more than solving an easy level.
const MOMENT: Duration = Duration::from_millis(1);

static RESIDENT: Recent = Recent::new();
static EARLIER_PEAK: AtomicUsize = AtomicUsize::new(0);
static MOST_SEEN: AtomicUsize = AtomicUsize::new(0);

/// A figure from the system, which serves for [`MOMENT`].
struct Recent(Mutex<Option<(Instant, usize)>>);

impl Recent {
    const fn new() -> Self {
        Self(Mutex::new(None))
    }

    fn or_measure(&self, measure: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let Ok(mut last) = self.0.try_lock() else { return measure() };
        if last.is_none_or(|(measured, _)| measured.elapsed() > MOMENT) {
            *last = measure().map(|bytes| (Instant::now(), bytes));
        }
        last.map(|(_, bytes)| bytes)
    }
}

/// The bytes that the process holds now.
pub(crate) fn resident() -> Option<usize> {
    RESIDENT.or_measure(kernel::resident).inspect(|&bytes| _ = MOST_SEEN.fetch_max(bytes, Relaxed))
}

/// Has the next [`resident`] ask the system, because large tables have just been freed.
pub(super) fn forget_resident() {
    *RESIDENT.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
}

/// The most bytes that the process has held since the last call, so that each search gets its own figure.
///
/// The system knows only the peak of all time. Where that is an earlier search's, the samples have to do.
pub(crate) fn peak() -> Option<usize> {
    static LAST: Recent = Recent::new();
    let ever = LAST.or_measure(|| kernel::peak().or_else(system::peak))?;
    let is_new = EARLIER_PEAK.swap(ever, Relaxed) < ever;
    let now = if is_new { ever } else { resident().unwrap_or(ever) };
    Some(now.max(MOST_SEEN.swap(0, Relaxed)))
}

/// What the machine, control groups and Slurm leave.
///
/// Past the ceiling a limit from outside would end the process or slow it to a crawl, and lose its plan.
#[derive(Clone, Copy)]
struct Allowance {
    /// The limit where none is asked for: what the process holds, and half of what it could take beside that.
    usual: usize,
    /// For this process and those that it starts together.
    ceiling: usize,
    measured: Instant,
}

impl Allowance {
    /// `free` is the machine's, and does not include what the process `holds`. What it is `granted` does.
    fn new(holds: usize, free: usize, granted: usize) -> Self {
        let available = free.min(granted.saturating_sub(holds));
        Self { usual: holds + available / 2, ceiling: with_margin(granted), measured: Instant::now() }
    }

    fn measure() -> Self {
        let group = group_room(&kernel::control_groups(), Path::new("/sys/fs/cgroup"), resident);
        let job = slurm_room(|name| std::env::var(name).ok());
        let granted = group.into_iter().chain(job).min().unwrap_or(usize::MAX);
        let free = kernel::available().or_else(system::physical).unwrap_or(FALLBACK);
        Self::new(resident().unwrap_or(0), free, granted)
    }
}

/// How much of a limit from outside is used. The rest is for the kernel, and for growth between two looks.
fn with_margin(limit: usize) -> usize {
    limit / 8 * 7
}

fn last_allowance() -> MutexGuard<'static, Option<Allowance>> {
    static ALLOWANCE: Mutex<Option<Allowance>> = Mutex::new(None);
    ALLOWANCE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has the next limit follow the program's own data, which in a notebook changes between searches.
pub(super) fn measure_again() {
    last_allowance().take_if(|allowance| allowance.measured.elapsed() > FRESH);
}

/// What `ulimit` leaves for each process. It is measured once, since the C library keeps the stacks of ended threads.
struct OwnAllowance {
    ceiling: usize,
    threads: usize,
}

fn own_allowance() -> &'static OwnAllowance {
    static ALLOWANCE: OnceLock<OwnAllowance> = OnceLock::new();
    ALLOWANCE.get_or_init(|| {
        let Some(space) = address_space() else {
            return OwnAllowance { ceiling: usize::MAX, threads: usize::MAX };
        };
        // Stacks take address space whether they are used or not.
        let room = space.saturating_sub(kernel::mapped().unwrap_or(0));
        let threads = (room / 6 / STACK_BYTES).max(1);
        let heap = with_margin(room.saturating_sub(threads * STACK_BYTES));
        OwnAllowance { ceiling: heap + resident().unwrap_or(0), threads }
    })
}

/// The limit for the whole process: the one asked for, or what it holds and half of what is available, but never more
/// than `ulimit`, the control groups and Slurm allow.
pub(crate) fn limit(asked: Option<usize>) -> usize {
    limit_for_each(1, asked)
}

/// The [`limit`] for each of `processes` that run at once, so that together they keep to what is allowed.
/// `asked` is what the user asked for each.
pub(crate) fn limit_for_each(processes: usize, asked: Option<usize>) -> usize {
    let Allowance { usual, ceiling, .. } = *last_allowance().get_or_insert_with(Allowance::measure);
    asked.unwrap_or(usual / processes).min(ceiling / processes).min(own_allowance().ceiling)
}

/// How many threads there is address space for.
pub(crate) fn most_threads() -> usize {
    own_allowance().threads
}

/// What `limit` leaves for a search's tables and its scratch space, in a process that `holds` so much else.
fn room(limit: usize, holds: usize) -> usize {
    let room = limit.saturating_sub(holds);
    room.saturating_sub((limit / SLACK_DIVISOR).min(SCRATCH.max(room / MOST_SLACK_DIVISOR)))
}

/// The same for the tables alone.
pub(super) fn for_tables(limit: usize, holds: usize) -> usize {
    room(limit, holds).saturating_sub(SCRATCH)
}

/// An equal share of that for each of `searches` that will run at once.
pub(super) fn for_tables_of_each(searches: usize, limit: usize) -> usize {
    let baseline = super::searches::baseline(&super::searches::leftovers(), resident().unwrap_or(0));
    (room(limit, baseline) / searches).saturating_sub(SCRATCH)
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

/// Has the allocator give its free memory back to the system, where it can be asked to.
pub(super) fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes the allocator's own locks, and touches no memory that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MB: usize = 1 << 20;

    #[test]
    fn by_default_the_tables_get_nearly_half_of_what_is_free_whatever_the_program_holds() {
        for (holds, free, granted, available) in [
            (10, 3000, None, 3000),
            (1000, 2000, None, 2000),
            (2950, 50, None, 50),
            (600, 3000, Some(1000), 400),
        ] {
            let granted = granted.map_or(usize::MAX, |granted: usize| granted * MB);
            let limit = Allowance::new(holds * MB, free * MB, granted).usual;
            let tables = for_tables(limit, holds * MB) / MB;
            assert!((available * 2 / 5..available / 2).contains(&tables), "{tables} of {available}");
        }
    }
}
