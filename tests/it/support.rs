//! Runs the real program, in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// One stone of weight 4, two pushes from its goal: the best plan is `RR`, at a cost of 10.
pub const HALL: &str = "4\n######\n#@$ .#\n######\n";

/// Proved unsolvable by a search, not at a glance.
pub const STUCK: &str = include_str!("../../maps/sokoban/05-no-way-round.txt");

/// Its first plan comes at once, and its proof takes far longer than any test.
pub const LONG: &str = include_str!("../../maps/sokoban/10-long-shift.txt");

/// The path of a file of the project, such as `maps/sokoban/01-doorstep.txt`.
pub fn project_file(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A memory limit in megabytes that leaves `room` beside the program. Unoptimised, that is large, and how much of it is
/// resident depends on the system's cache.
pub fn memory_with(room: u32) -> u32 {
    let idle = Folder::with("hall.txt", HALL).line("solve hall.txt --format jsonl").result();
    idle["peak_mb"].as_f64().unwrap_or(0.0).ceil() as u32 + room
}

/// A temporary working directory.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder with one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program, about to run here with its output piped.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_anystar"));
        command.args(args).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        self.command(args).output().unwrap().into()
    }

    /// Runs the program with arguments that are split at blanks.
    pub fn line(&self, args: &str) -> Ran {
        self.run(&args.split(' ').collect::<Vec<_>>())
    }

    /// Runs a shell script in which `$ANYSTAR` is the program.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("ANYSTAR", env!("CARGO_BIN_EXE_anystar")).current_dir(self.0.path());
        shell.output().unwrap().into()
    }
}

/// What a run of the program left.
#[derive(Debug)]
pub struct Ran {
    /// `None` if a signal killed it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in:\n{}", self.stdout);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }

    /// The events of one kind in the output of `--format jsonl`.
    pub fn events(&self, kind: &str) -> Vec<Value> {
        let events = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        events.filter(|event| event["event"] == kind).collect()
    }

    /// The only `result` event.
    #[track_caller]
    pub fn result(&self) -> Value {
        let mut results = self.events("result");
        assert_eq!(results.len(), 1, "{}{}", self.stdout, self.stderr);
        results.remove(0)
    }
}
