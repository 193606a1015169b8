//! The two streams: results go to standard output, all else to standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use anstyle::Style;

use crate::report::paint::{BAD, DOUBTFUL, Paint};
use crate::source::harmless;

const ERASE_LINE: &str = "\r\x1b[K";
/// A pipe takes this many bytes whole or not at all, so a process that is ended while it waits tears no line.
const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// Whether the live line is on the screen, and must give way to whatever is written next.
static IS_LIVE: AtomicBool = AtomicBool::new(false);

fn paint_for(stream: impl RawStream) -> Paint {
    // `auto` knows `NO_COLOR` and its kin, and switches a Windows console to escape codes.
    let is_wanted =
        stream.is_terminal() && AutoStream::auto(stream).current_choice() == ColorChoice::AlwaysAnsi;
    if is_wanted { Paint::Coloured } else { Paint::Plain }
}

/// Whether standard output takes colour.
pub(super) fn paint() -> Paint {
    paint_for(io::stdout())
}

/// Writes whole lines to standard output at once. A closed pipe is no error: it gives `false`.
pub(super) fn print(text: &str) -> io::Result<bool> {
    erase_live_line();
    let mut stdout = io::stdout().lock();
    match pieces(text).try_for_each(|piece| stdout.write_all(piece)).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(io::Error::new(error.kind(), format!("cannot write to standard output: {error}"))),
    }
}

/// Cuts `text` between lines, into pieces of at most [`PIPE_BUF`] bytes or of one longer line.
fn pieces(text: &str) -> impl Iterator<Item = &[u8]> {
    let (mut rest, mut lines) = (text.as_bytes(), text.split_inclusive('\n').map(str::len).peekable());
    std::iter::from_fn(move || {
        let mut length = lines.next()?;
        while let Some(more) = lines.next_if(|more| length + more <= PIPE_BUF) {
            length += more;
        }
        rest.split_off(..length)
    })
}

pub(super) fn error(message: impl Display) {
    complain(BAD, "error:", &message.to_string());
}

pub(super) fn warning(message: impl Display) {
    complain(DOUBTFUL, "warning:", &message.to_string());
}

pub(super) fn note(message: impl Display) {
    complain(Style::new(), "note:", &message.to_string());
}

fn complain(style: Style, label: &str, message: &str) {
    let message = message.lines().map(harmless).collect::<Vec<_>>().join("\n");
    erase_live_line();
    to_stderr(&format!("{} {message}\n", paint_for(io::stderr()).apply(style, label)));
}

/// Shows a line, or none, in place of the last, if standard error is a terminal.
pub(super) fn show_live_line<L: Into<Option<String>>>(line: impl FnOnce() -> L) {
    if IsTerminal::is_terminal(&io::stderr()) && std::env::var_os("TERM").is_none_or(|name| name != "dumb") {
        let Some(line) = line().into() else { return erase_live_line() };
        IS_LIVE.store(true, Relaxed);
        // Wrapping is off meanwhile: a line that wrapped could not be erased.
        to_stderr(&format!("{ERASE_LINE}\x1b[?7l{line}\x1b[?7h\r"));
    }
}

pub(super) fn erase_live_line() {
    if IS_LIVE.swap(false, Relaxed) {
        to_stderr(ERASE_LINE);
    }
}

fn to_stderr(text: &str) {
    // There is nowhere left to say that this failed.
    _ = io::stderr().write_all(text.as_bytes());
}
