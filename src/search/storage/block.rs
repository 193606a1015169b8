//! A zeroed array of fixed size, paid for from the budget.

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
#[cfg(any(unix, windows))]
use std::sync::Mutex;

use bytemuck::Pod;
#[cfg(any(unix, windows))]
use memmap2::MmapMut;

use crate::search::runtime::{Budget, Halt, Reservation};

#[cfg(any(unix, windows))]
const HUGE_PAGE: usize = 2 << 20;
/// From here on a block is mapped, so that dropping it really gives the memory back.
#[cfg(any(unix, windows))]
const MAPPED_FROM: usize = 128 << 10;

pub(crate) struct Block<T: Pod> {
    /// Points into `_backing`. It spares every access a branch on the kind of backing.
    items: NonNull<[T]>,
    _backing: Backing<T>,
    _reservation: Reservation,
}

#[expect(dead_code, reason = "held only to be freed")]
enum Backing<T> {
    Heap(Vec<T>),
    #[cfg(any(unix, windows))]
    Mapped(Pages),
}

/// Mapped memory. A single huge page is kept for the next block when it is dropped.
#[cfg(any(unix, windows))]
struct Pages(Option<MmapMut>);

/// A file of easy levels would spend more time on faulting pages in than on its searches.
#[cfg(any(unix, windows))]
static SPARE_PAGES: Mutex<Vec<MmapMut>> = Mutex::new(Vec::new());
/// More serves searches with more tables, and keeps 2 MB each from the system.
#[cfg(any(unix, windows))]
const MOST_SPARE_PAGES: usize = 3;

#[cfg(any(unix, windows))]
impl Drop for Pages {
    fn drop(&mut self) {
        // The lock is only tried, since a fork may have left it held.
        if let Ok(mut spare) = SPARE_PAGES.try_lock()
            && spare.len() < MOST_SPARE_PAGES
        {
            spare.extend(self.0.take_if(|map| map.len() == HUGE_PAGE));
        }
    }
}

// SAFETY: a block owns its items, as a `Vec` does.
unsafe impl<T: Pod + Send> Send for Block<T> {}
// SAFETY: a shared block gives only shared access.
unsafe impl<T: Pod + Sync> Sync for Block<T> {}

impl<T: Pod> Block<T> {
    pub(crate) fn zeroed(len: usize, budget: &Budget) -> Result<Self, Halt> {
        let bytes = len.checked_mul(size_of::<T>()).ok_or(Halt::Memory)?;
        #[cfg(any(unix, windows))]
        if bytes >= MAPPED_FROM {
            return Self::mapped(bytes, budget);
        }
        let (reservation, mut vector) = (budget.reserve(bytes)?, Vec::new());
        vector.try_reserve_exact(len).map_err(|_| Halt::Memory)?;
        vector.resize(len, T::zeroed());
        let items = NonNull::from(vector.as_mut_slice());
        Ok(Self { items, _backing: Backing::Heap(vector), _reservation: reservation })
    }

    #[cfg(any(unix, windows))]
    fn mapped(bytes: usize, budget: &Budget) -> Result<Self, Halt> {
        // One huge page is cleared sooner than a quarter of its small pages are faulted in, and
        // huge pages miss the TLB less and are given back faster at exit.
        let rounded = bytes.checked_next_multiple_of(HUGE_PAGE).ok_or(Halt::Memory)?;
        let is_roomy = budget.available() > 64 * HUGE_PAGE;
        let spare = (is_roomy && rounded == HUGE_PAGE).then(|| SPARE_PAGES.try_lock().ok()?.pop()).flatten();
        let is_huge = spare.is_some() || is_roomy && bytes >= HUGE_PAGE / 4 && rounded <= 4 * HUGE_PAGE;
        let mapped = if is_huge { rounded } else { bytes };
        let reservation = budget.reserve(mapped)?;
        let mut map = if let Some(mut used) = spare {
            used[..bytes].fill(0);
            used
        } else {
            let map = MmapMut::map_anon(mapped).map_err(|_| Halt::Memory)?;
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            map
        };
        let items = NonNull::from(bytemuck::cast_slice_mut::<u8, T>(&mut map[..bytes]));
        Ok(Self { items, _backing: Backing::Mapped(Pages(Some(map))), _reservation: reservation })
    }

    /// Asks the processor to fetch an item that is about to be used.
    #[inline]
    pub(crate) fn prefetch(&self, index: usize) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch reads nothing, so any address will do; every x86-64 has SSE.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(self.as_ptr().wrapping_add(index).cast());
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = index;
    }
}

impl<T: Pod> Deref for Block<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the backing lives as long as the block, is never resized, and is reached only through `items`.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Pod> DerefMut for Block<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`, and `&mut self` makes the access exclusive.
        unsafe { self.items.as_mut() }
    }
}
