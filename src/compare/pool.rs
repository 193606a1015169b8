//! Runs in processes of their own, several at once, so that each has its own time and memory.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::run::Event;
use super::{Cell, Cost, Run, Subject};

/// How long past its deadline a process is taken to be stuck.
const PATIENCE: Duration = Duration::from_secs(10);
const WATCH: Duration = Duration::from_millis(20);
/// How much of a crashed process's complaints is kept.
const LAST_WORDS: usize = 600;

/// How to start a run.
pub(crate) struct Launch {
    pub(crate) command: Command,
    /// What it reads first, before it writes anything.
    pub(crate) input: String,
    pub(crate) time: Option<Duration>,
    /// A plan this cheap ends the run, whose result then says that it stopped at its `target`.
    pub(crate) target: Option<Cost>,
}

struct Process {
    cell: Cell,
    child: Child,
    deadline: Option<Instant>,
    was_stuck: bool,
}

/// What a process wrote to its two streams.
struct Output {
    cell: Cell,
    events: String,
    complaints: String,
}

/// A process that has ended.
pub(crate) struct Ended {
    pub(crate) cell: Cell,
    events: String,
    /// What to report if the events have no last one.
    crash: String,
}

/// Dropping it kills what is still running.
pub(crate) struct Pool {
    running: Vec<Process>,
    sender: Sender<Output>,
    receiver: Receiver<Output>,
}

fn tail(stream: impl Read) -> String {
    let mut text = String::new();
    for line in BufReader::new(stream).split(b'\n').map_while(Result::ok) {
        text.extend([&String::from_utf8_lossy(&line), "\n"]);
        let surplus = text.char_indices().rev().nth(LAST_WORDS).map_or(0, |(at, _)| at);
        text.drain(..surplus);
    }
    text
}

/// All that a process prints. Closing its standard input tells it to stop, which is done once it reaches `target`.
fn events(stdout: impl Read, stdin: ChildStdin, target: Option<Cost>) -> String {
    let (mut events, mut stdin) = (String::new(), Some(stdin));
    for line in BufReader::new(stdout).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let cost = || serde_json::from_str::<Event>(&line).ok().filter(|it| it.kind == "solution")?.plan.cost;
        stdin.take_if(|_| target.is_some_and(|target| cost().is_some_and(|cost| cost <= target)));
        events.extend([&line, "\n"]);
    }
    if stdin.is_some() { events } else { events.replace(r#""stopped":"interrupt""#, r#""stopped":"target""#) }
}

impl Pool {
    pub(crate) fn new() -> Self {
        let (sender, receiver) = channel();
        Self { running: Vec::new(), sender, receiver }
    }

    pub(crate) fn running(&self) -> impl ExactSizeIterator<Item = Cell> {
        self.running.iter().map(|process| process.cell)
    }

    /// Starts a run. Its standard input stays open for as long as this process lives.
    pub(crate) fn start(&mut self, cell: Cell, launch: Launch) -> io::Result<()> {
        let Launch { mut command, input, time, target } = launch;
        // In a group of its own, Ctrl-C reaches it only through this process, and is never taken for a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        let mut stdin = child.stdin.take().expect("it is piped");
        let deadline = time.and_then(|time| Instant::now().checked_add(time.checked_add(PATIENCE)?));
        self.running.push(Process { cell, child, deadline, was_stuck: false });
        let (complaints, sender) = (thread::Builder::new().spawn(move || tail(stderr))?, self.sender.clone());
        thread::Builder::new().spawn(move || {
            // A process that dies before it has read this is reported as any other crash.
            _ = stdin.write_all(input.as_bytes());
            drop(input);
            let events = events(stdout, stdin, target);
            _ = sender.send(Output { cell, events, complaints: complaints.join().unwrap_or_default() });
        })?;
        Ok(())
    }

    /// Waits a moment for a run to end.
    pub(crate) fn next(&mut self) -> Option<Ended> {
        for process in &mut self.running {
            if process.deadline.is_some_and(|deadline| Instant::now() > deadline) {
                process.was_stuck = process.child.kill().is_ok();
            }
        }
        let Output { cell, events, complaints } = self.receiver.recv_timeout(WATCH).ok()?;
        let mut process = self.running.remove(self.running.iter().position(|process| process.cell == cell)?);
        let ended = match process.child.wait() {
            _ if process.was_stuck => "it was stuck past its deadline, and was killed".to_owned(),
            Ok(status) => format!("it ended without a result ({status})"),
            Err(error) => format!("it was lost ({error})"),
        };
        Some(Ended { cell, events, crash: format!("{ended}\n{complaints}") })
    }
}

impl Ended {
    /// Its run on `subject`, with the keys of the object `labels` added to each event.
    pub(crate) fn into_run(self, subject: &Subject, labels: &Value) -> Run {
        let crash = json!({ "event": "error", "file": subject.file, "level": subject.level, "status": "crashed", "message": self.crash.trim() });
        let (crash, labels) = (crash.to_string(), labels.to_string());
        let mut run = Run::default();
        for fields in self.events.lines().chain([crash.as_str()]).filter_map(|line| line.strip_suffix('}')) {
            let line = format!("{fields},{}", labels.trim_start_matches('{'));
            if serde_json::from_str(&line).is_ok_and(|event| run.add(&line, event)) {
                break;
            }
        }
        run
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        for process in &mut self.running {
            _ = process.child.kill();
        }
    }
}
