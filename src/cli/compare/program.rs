//! This program, which is started again for each run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use crate::cli::Result;
use crate::compare::fingerprint;

/// On Linux this leads to the running program, also after a new build has taken its place.
const RUNNING: &str = "/proc/self/exe";

/// Another program that has the command line as a library. `compare` must know it, to start a process for each run.
#[derive(Clone, Debug)]
pub struct Host {
    interpreter: PathBuf,
    arguments: Vec<OsString>,
    library: PathBuf,
}

impl Host {
    /// Started with `arguments`, the `interpreter` must hand any further ones to [`run_in`](crate::cli::run_in).
    /// `library` is the file that holds the engine: a comparison resumes only while that stays the same.
    pub fn new(interpreter: PathBuf, arguments: Vec<OsString>, library: PathBuf) -> Self {
        Self { interpreter, arguments, library }
    }
}

pub(in crate::cli) static HOST: OnceLock<Host> = OnceLock::new();

pub(super) struct Program {
    path: PathBuf,
    /// Of its bytes, so that a copy is the same program.
    pub(super) fingerprint: String,
}

impl Program {
    pub(super) fn find() -> Result<Self> {
        let path = match HOST.get() {
            Some(host) => Ok(host.library.clone()),
            None if Path::new(RUNNING).exists() => Ok(RUNNING.into()),
            None => env::current_exe(),
        };
        let path = path.map_err(|error| format!("cannot find this program, to start runs with: {error}"))?;
        // A program may be executable without being readable.
        let fingerprint = match fs::read(&path) {
            Ok(bytes) => fingerprint(bytes),
            Err(_) => fingerprint(fs::metadata(&path).ok().map(|file| (file.len(), file.modified().ok()))),
        };
        Ok(Self { path, fingerprint })
    }

    pub(super) fn command(&self) -> Command {
        if let Some(host) = HOST.get() {
            let mut command = Command::new(&host.interpreter);
            command.args(&host.arguments);
            return command;
        }
        #[cfg_attr(not(unix), expect(unused_mut))]
        let mut command = Command::new(&self.path);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, env::args_os().next().unwrap_or_default());
        command
    }
}

/// Lists of processes would call a worker `exe`, after the path that it was started by.
pub(super) fn restore_name() {
    if let Some(name) = env::current_exe().ok().as_deref().and_then(Path::file_name)
        && Path::new(RUNNING).exists()
    {
        _ = fs::write("/proc/self/comm", name.as_encoded_bytes());
    }
}
