//! One run of a comparison: `solve` for one level and one strategy.
//!
//! A worker opens none of the user's files. Its standard input brings a [`Job`] on one line, then the text of
//! the level's file, and then stays open until the comparison ends.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::thread;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::program;
use super::scripts::ScriptCopy;
use crate::cli::{Exit, Result, signals, terminal};
use crate::compare::level_fingerprint;
use crate::config::Config;
use crate::report::{Message, Subject};
use crate::source::{Source, SourceError};
use crate::{Event, Registry, Solver};

// These are arguments so that a list of processes shows them.
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// What the file is called in events
    #[arg(long)]
    file: String,
    #[arg(long)]
    level: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    /// The settings in TOML, or why the configuration does not suit the level.
    pub(super) settings: std::result::Result<String, String>,
    /// The parts that the settings leave out, because they were meant for another strategy of the same list.
    pub(super) ignored: Vec<String>,
    pub(super) scripts: Vec<ScriptCopy>,
    /// That of the level under which the run will be filed.
    pub(super) fingerprint: String,
    /// The value of `--symbols`. The text is already decoded.
    pub(super) symbols: String,
    /// The values of `--goal` and its like.
    pub(super) reading: BTreeMap<String, String>,
    /// The name and the text of each file that the level's file refers to.
    pub(super) companions: Vec<(String, String)>,
    /// The length of the text that follows.
    pub(super) bytes: u64,
}

impl Job {
    /// All that a worker reads.
    pub(super) fn with_text(&self, text: &str) -> String {
        serde_json::to_string(self).expect("every key is text") + "\n" + text
    }

    fn read(mut input: impl BufRead) -> io::Result<(Self, String)> {
        let (mut line, mut text) = (String::new(), String::new());
        input.read_line(&mut line)?;
        let job: Self = serde_json::from_str(&line)?;
        input.take(job.bytes).read_to_string(&mut text)?;
        Ok((job, text))
    }
}

pub(in crate::cli) fn run(args: &Args, registry: Registry) -> Result {
    program::restore_name();
    let (job, text) = Job::read(io::stdin().lock())?;
    let mut solver = Solver::with_registry(registry);
    solver.cancel = signals::cancel_on_signal();
    let cancel = solver.cancel.clone();
    // Standard input closes when the comparison ends, however it does.
    thread::Builder::new().spawn(move || {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        cancel.cancel();
    })?;
    let source =
        Source::new(&args.file, text).with_symbols(job.symbols.parse()?).with_settings(job.reading.clone());
    let source = job.companions.iter().fold(source, |source, (name, text)| source.with_companion(name, text));
    let last = solve(args, &job, source, &mut solver)
        .unwrap_or_else(|message| Message::error(&args.file, Some(args.level), &message).line());
    terminal::print(&last)?;
    Ok(Exit::Success)
}

/// Prints the events on the way, and returns the last.
fn solve(args: &Args, job: &Job, source: Source, solver: &mut Solver) -> std::result::Result<String, String> {
    let headline = |error: SourceError| error.headline();
    let entry = solver.registry.levels(&source).get(args.level).map_err(headline)?;
    drop(source);
    if level_fingerprint(&entry.level) != job.fingerprint {
        return Err("the level did not reach its run as it was read".to_owned());
    }
    let config = Config::parse(Source::new("settings", job.settings.clone()?), Path::new(""));
    let settings = config.and_then(|config| config.resolve(&solver.registry, entry.level.puzzle_name()));
    let settings = settings.map_err(headline)?;
    (solver.setup, solver.limits) = (settings.setups[0].clone(), settings.limits.clone());

    let subject = Subject::new(&args.file, &entry, &settings.setups[0].strategy.name);
    let mut outcome = solver.solve_level(&entry.level, settings.objective, |event| {
        let message = match event {
            Event::Solution(solution) => Message::solution(subject, solution),
            Event::Bound(rise) => Message::bound(subject, rise),
            Event::Snapshot(_) => return,
        };
        _ = terminal::print(&message.line());
    });
    outcome.ignored.extend_from_slice(&job.ignored);
    Ok(name_the_originals(Message::result(subject, &outcome).line(), &job.scripts))
}

/// An event about a script should point at the user's file, and not at the copy that ran.
fn name_the_originals(event: String, scripts: &[ScriptCopy]) -> String {
    let escaped = |text: &str| {
        let quoted = json!(text).to_string();
        quoted[1..quoted.len() - 1].to_owned()
    };
    scripts.iter().fold(event, |event, copy| event.replace(&escaped(&copy.path), &escaped(&copy.name)))
}
