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

/// Another program that has this one as a library, such as Python.
pub(crate) struct Host {
    pub(crate) interpreter: PathBuf,
    /// What makes it run the command line.
    pub(crate) arguments: Vec<OsString>,
    pub(crate) library: PathBuf,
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
