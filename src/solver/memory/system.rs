//! What the C library tells about memory.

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

fn setting(name: libc::c_int) -> Option<usize> {
    // SAFETY: it takes and returns plain numbers.
    usize::try_from(unsafe { libc::sysconf(name) }).ok()
}

pub(super) fn page_size() -> Option<usize> {
    setting(libc::_SC_PAGESIZE)
}

pub(super) fn physical() -> Option<usize> {
    setting(libc::_SC_PHYS_PAGES)?.checked_mul(page_size()?)
}

pub(super) fn peak() -> Option<usize> {
    // SAFETY: `rusage` is plain numbers, for which zero is valid, and the call writes only to it.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_SELF, &raw mut usage) == 0).then_some(usage)
    }?;
    usize::try_from(usage.ru_maxrss).ok()?.checked_mul(if cfg!(target_vendor = "apple") { 1 } else { 1024 })
}
