//! What every thread that searches needs.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::search::runtime::Halt;

/// Searches recurse little, but the widest boards keep large bitsets on the stack.
pub(crate) const STACK_BYTES: usize = 16 << 20;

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
