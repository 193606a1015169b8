//! Keeps a thread that wakes during Python's shutdown from aborting the process.
//!
//! Before 3.14, Python ends such a thread with `pthread_exit`. The GNU C library then unwinds its stack, and that
//! aborts at the first frame of Rust or C++ that does not expect it. So a cleanup handler parks the thread for good,
//! as later Pythons do themselves. On other systems the thread ends without unwinding, and nothing needs doing.

#[cfg(target_os = "linux")]
pub(crate) use linux::ParkOnExit;

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::{c_int, c_void};
    use std::ptr::null_mut;

    /// As large as glibc's `_pthread_cleanup_buffer`, and larger than musl's.
    type Buffer = [usize; 4];

    // `pthread_cleanup_push` and `pthread_cleanup_pop` are macros. Both libraries export these functions for them.
    unsafe extern "C" {
        fn _pthread_cleanup_push(
            buffer: *mut Buffer,
            handler: extern "C" fn(*mut c_void),
            argument: *mut c_void,
        );
        fn _pthread_cleanup_pop(buffer: *mut Buffer, runs_handler: c_int);
    }

    extern "C" fn park(_: *mut c_void) {
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }

    /// The buffer is on the heap. glibc runs a handler once unwinding has passed its buffer's place on the stack, so it
    /// runs one from elsewhere before it unwinds any frame.
    #[derive(Clone, Copy)]
    pub(crate) struct ParkOnExit(*mut Buffer);

    impl ParkOnExit {
        pub(crate) fn begin() -> Self {
            let buffer = Box::into_raw(Box::default());
            // SAFETY: the buffer is large enough, and stays where it is until `end`.
            unsafe { _pthread_cleanup_push(buffer, park, null_mut()) };
            Self(buffer)
        }

        /// # Safety
        /// It must be called once, on the thread that began.
        pub(crate) unsafe fn end(self) {
            // SAFETY: the buffer came from a `Box`, and the C library forgets it here.
            unsafe {
                _pthread_cleanup_pop(self.0, 0);
                drop(Box::from_raw(self.0));
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
#[derive(Clone, Copy)]
pub(crate) struct ParkOnExit;

#[cfg(not(target_os = "linux"))]
impl ParkOnExit {
    pub(crate) fn begin() -> Self {
        Self
    }

    pub(crate) unsafe fn end(self) {}
}
