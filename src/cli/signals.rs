//! SIGINT and SIGTERM.

use crate::Cancel;

/// A flag that the first signal sets. A process can ask only once.
pub(super) fn cancel_on_signal() -> Cancel {
    let cancel = Cancel::default();
    let flag = cancel.clone();
    if let Err(error) = ctrlc::set_handler(move || flag.cancel()) {
        super::terminal::warning(format!("Ctrl-C will not keep the best plan: {error}"));
    }
    cancel
}
