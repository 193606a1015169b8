//! SIGINT and SIGTERM. The first ends a command in good order, the second ends the process.

use std::time::Duration;
use std::{io, process, thread};

use super::{Exit, terminal};
use crate::Cancel;

/// How long a command gets to notice the first signal.
const GRACE: Duration = Duration::from_millis(50);
/// How long it gets after the second, which is often only an impatient finger.
const LAST_CHANCE: Duration = Duration::from_millis(400);
/// How long a write that is under way then gets. One that takes longer is blocked.
const LAST_WRITE: Duration = Duration::from_millis(100);

/// A flag that the first signal sets. A process can ask only once.
pub(super) fn cancel_on_signal() -> Cancel {
    cancel_or_else(|| {})
}

/// The same, with `overdue` called again and again while the process outlives the signal.
pub(super) fn cancel_or_else(overdue: impl Fn() + Send + 'static) -> Cancel {
    let (cancel, mut overdue) = (Cancel::default(), Some(overdue));
    let flag = cancel.clone();
    let handler = move || {
        flag.cancel();
        let Some(overdue) = overdue.take() else {
            thread::sleep(LAST_CHANCE);
            exit_between_lines();
        };
        _ = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(GRACE);
                overdue();
            }
        });
    };
    #[cfg(unix)]
    let is_under_nohup = ignore(libc::SIGHUP);
    if let Err(error) = ctrlc::set_handler(handler) {
        terminal::warning(format!("Ctrl-C will not keep the best plan: {error}"));
    }
    #[cfg(unix)]
    {
        // A file size limit should fail the write, as a full disk does, and not end the process.
        ignore(libc::SIGXFSZ);
        if is_under_nohup {
            ignore(libc::SIGHUP);
        }
    }
    cancel
}

fn exit_between_lines() -> ! {
    let status = Exit::Undecided.code().into();
    _ = thread::Builder::new().spawn(move || {
        let _no_write_is_under_way = io::stdout().lock();
        process::exit(status);
    });
    thread::sleep(LAST_WRITE);
    process::exit(status)
}

/// Ignores a signal from now on, and tells whether it was ignored before.
#[cfg(unix)]
fn ignore(signal: libc::c_int) -> bool {
    // SAFETY: `SIG_IGN` is no function, so nothing runs in a signal's context.
    unsafe { libc::signal(signal, libc::SIG_IGN) == libc::SIG_IGN }
}
