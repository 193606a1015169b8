//! `anystar solve`.
//!
//! A `session` goes through files and levels, and makes a job of each for a [`Batch`]. `start` gives a job the plan to
//! improve, and `after` lets it begin in the middle of a game. The `jobs` tell the `output` what happens, which hands
//! that to two threads: the `screen` prints it with the `progress`, keeping the levels to their `turns`, and a `saver`
//! keeps a file current. That file is a `transcript` of what is printed, or a SOK `collection` that is only ever
//! added to. `targets` says which files are written, `trace` writes the nodes, and `certificate` the proof.

mod after;
mod certificate;
mod collection;
mod jobs;
mod output;
mod progress;
mod saver;
mod screen;
mod session;
mod start;
mod targets;
mod trace;
mod transcript;
mod turns;

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::flags::SearchFlags;
use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, signals, terminal};
use crate::config::{Config, show};
use crate::report::Format;
use crate::search::Puzzle;
use crate::sokoban::Sokoban;
use crate::{Batch, Registry, Solver};
use certificate::Certifying;
use output::Output;
use progress::Total;
use session::Session;
use start::Start;
use trace::TraceFile;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input
    #[arg(required_unless_present = "show_config", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Start from a known plan (a string or a file) and improve it
    #[arg(long, value_name = "PLAN")]
    from: Option<String>,
    /// Play these moves first (a string or a file), and search from where they end
    #[arg(long, value_name = "MOVES")]
    after: Option<String>,
    /// Solve N levels at once, which share the threads and the memory [default: 1]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// How results are written [default: text; with --resume and -o, sok]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Also write to a file, or to a folder with a file for each input; replaced at each better plan
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Skip the levels for which the SOK file of -o or --in-place holds a solution
    #[arg(long)]
    resume: bool,
    /// Start each level of a SOK or XSB file from its best saved solution, and add better ones to that file
    #[arg(long, conflicts_with = "output")]
    in_place: bool,
    /// Write every node to a file of JSON Lines, with its g, h, priority and fate
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write what anystar-checker needs to confirm the verdict on one Sokoban level
    #[arg(long, value_name = "FILE", conflicts_with = "after")]
    certificate: Option<PathBuf>,
    /// Print the resolved configuration as TOML, and do not search
    #[arg(long)]
    show_config: bool,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Args {
    fn format(&self) -> Format {
        self.format.unwrap_or(if self.resume && self.output.is_some() { Format::Sok } else { Format::Text })
    }
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    if args.show_config {
        return show_config(args, &registry);
    }
    let is_watched = io::stderr().is_terminal() || args.jobs.is_some();
    let output = Output::new(args.format(), is_watched || args.resume || args.format() == Format::Text)?;
    let late = output.clone();
    let mut solver = Solver::with_registry(registry);
    let certifying = args.certificate.as_ref().map(|_| Certifying::default());
    let pending = certifying.clone();
    solver.cancel = signals::cancel_or_else(move || {
        // Both searches of a certified level end by themselves after a signal, and the certificate is written then.
        if !pending.as_ref().is_some_and(Certifying::has_level) {
            late.exit_unless_searching();
        }
    });
    let mut certifier = Solver::with_registry(solver.registry.clone());
    certifier.cancel = solver.cancel.clone();
    let (config, mut files) = (args.search.config()?, inputs::files(&args.files)?);
    let start = Start::read(args)?;
    let mut targets = targets::choose(args, &mut files, &config)?.into_iter();
    let trace = args.trace.as_deref().map(TraceFile::create).transpose()?;
    args.certificate.as_deref().map_or(Ok(()), Certifying::check_file)?;
    let mut session = Session {
        args,
        trace: trace.clone(),
        certifying,
        selection: args.level.clone().unwrap_or_default(),
        config,
        settings: HashMap::new(),
        start,
        batch: Batch::new(solver, args.jobs.map_or(1, usize::from)),
        output,
        total: is_watched.then_some(Total { counted: 0, unopened_files: files.len() }),
    };
    let files_for_each_target = if targets.len() > 1 { 1 } else { files.len() };
    _ = files.chunks(files_for_each_target).try_for_each(|files| session.files(files, targets.next()));
    let ended = session.batch.finish();
    let exit = session.output.finish();
    trace.iter().try_for_each(TraceFile::finish)?;
    if let Some((certifying, path)) = session.certifying.zip(args.certificate.as_ref()) {
        certifying.write(path, &mut certifier)?;
    }
    ended.map(|()| exit).map_err(|_| "a job failed, and its level has no result".into())
}

/// Names are resolved for the puzzle of the first level, or without one for the first that knows them.
fn show_config(args: &Args, registry: &Registry) -> Result {
    let config = args.search.config()?;
    let puzzle = if let Some(file) = inputs::files(&args.files)?.first() {
        let (source, selection) = (args.read.open(file)?, args.level.clone().unwrap_or_default());
        let first = selection.levels(registry.levels(&source)).next().map(|(_, entry)| entry).transpose()?;
        first.map(|entry| entry.level.puzzle_name())
    } else {
        fitting_puzzle(&config, registry)
    };
    let puzzle = puzzle.unwrap_or(Sokoban::NAME);
    let settings = args.search.settings(&config, registry, puzzle)?;
    config.warnings(registry, puzzle).iter().for_each(terminal::warning);
    terminal::print(&show::Writer { registry, puzzle }.document(&settings))?;
    Ok(Exit::Success)
}

fn fitting_puzzle(config: &Config, registry: &Registry) -> Option<&'static str> {
    registry.puzzles().into_iter().find(|puzzle| config.resolve(registry, puzzle).is_ok())
}
