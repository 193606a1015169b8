//! The two streams: results go to standard output, all else to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::source::harmless;

/// Writes whole lines to standard output at once. A closed pipe is no error: it gives `false`.
pub(super) fn print(text: &str) -> io::Result<bool> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(io::Error::new(error.kind(), format!("cannot write to standard output: {error}"))),
    }
}

pub(super) fn error(message: impl Display) {
    complain("error", &message.to_string());
}

pub(super) fn warning(message: impl Display) {
    complain("warning", &message.to_string());
}

fn complain(label: &str, message: &str) {
    let message = message.lines().map(harmless).collect::<Vec<_>>().join("\n");
    // There is nowhere left to say that this failed.
    _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}
