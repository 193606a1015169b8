//! What every thread that searches needs.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::Builder;
use std::time::Duration;

use crate::search::runtime::Halt;

/// Searches recurse little, but the widest boards keep large bitsets on the stack.
pub(crate) const STACK_BYTES: usize = 16 << 20;
/// Long enough for a thread that waits for a core to get one.
const MOMENT: Duration = Duration::from_millis(2);

thread_local! {
    /// `Some` while the thread is in [`run`]. It has no destructor, since the C libraries run those in different orders,
    /// and another language's own thread-local data may be gone by then.
    static AT_END: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// For a thread that searches. Its body belongs in [`run`].
pub(crate) fn builder() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
}

/// Runs the body of a thread that searches, and then what a plugin has left with `at_thread_end`.
pub(crate) fn run<T>(body: impl FnOnce() -> T) -> T {
    struct End;

    impl Drop for End {
        fn drop(&mut self) {
            if let Some(clean_up) = AT_END.take() {
                clean_up();
            }
        }
    }
    AT_END.set(Some(|| {}));
    let _also_after_a_panic = End;
    body()
}

/// Whether this thread is in [`run`].
pub(crate) fn is_searching() -> bool {
    AT_END.get().is_some()
}

/// Sleeps for a moment, so that other threads can free memory or notice that some has been freed. It does nothing on a
/// caller's own thread, which has no others beside it.
pub(crate) fn give_way() {
    if is_searching() {
        std::thread::sleep(MOMENT);
    }
}

/// Has this thread call `clean_up` before it ends, in place of any earlier one. It returns false, and does not, on a
/// thread that is not the engine's. It is for a plugin that calls another language, and so keeps a record of each thread.
pub fn at_thread_end(clean_up: fn()) -> bool {
    AT_END.get().inspect(|_| AT_END.set(Some(clean_up))).is_some()
}

/// Runs `work`, and turns a panic into a failure.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Halt>) -> Result<T, Halt> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or_else(|| panic.downcast_ref::<&str>().copied());
        Err(Halt::Failed(format!("a part of the search panicked: {}", text.unwrap_or("no message"))))
    })
}
