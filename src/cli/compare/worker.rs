//! One run of a comparison: `solve` for one level and one strategy, which also reports each rise of the bound.

use std::path::PathBuf;
use std::{io, thread};

use serde_json::json;

use crate::cli::flags::SearchFlags;
use crate::cli::{Exit, Result, signals, terminal};
use crate::report::{Subject, jsonl};
use crate::source::{Source, SourceError};
use crate::{Event, Registry, Solver, formats};

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    #[arg(long)]
    file: PathBuf,
    /// What the file is called in events
    #[arg(long)]
    name: String,
    #[arg(long)]
    level: usize,
    /// Which of the configuration's strategies, from 0
    #[arg(long)]
    setup: usize,
    #[command(flatten)]
    search: SearchFlags,
}

pub(in crate::cli) fn run(args: &Args, registry: Registry) -> Result {
    let mut solver = Solver::default();
    (solver.registry, solver.cancel) = (registry, signals::cancel_on_signal());
    let cancel = solver.cancel.clone();
    // Standard input closes when the comparison ends, however it does.
    thread::Builder::new().spawn(move || {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        cancel.cancel();
    })?;
    let last = solve(args, &mut solver)
        .unwrap_or_else(|error| jsonl::error(&args.name, Some(args.level), &error.headline()));
    terminal::print(&last)?;
    Ok(Exit::Success)
}

/// Prints the events on the way, and returns the last.
fn solve(args: &Args, solver: &mut Solver) -> std::result::Result<String, SourceError> {
    let source = Source::new(&args.name, Source::open(&args.file)?.text());
    let entry = formats::level(&source, args.level)?;
    let settings =
        args.search.settings(&args.search.config()?, &solver.registry, entry.level.puzzle_name())?;
    let setup = settings
        .setups
        .get(args.setup)
        .ok_or_else(|| source.error("the configuration has changed meanwhile"))?;
    drop(source);
    (solver.setup, solver.limits) = (setup.clone(), settings.limits.clone());
    let (subject, mut bound) =
        (Subject { file: &args.name, entry: &entry, strategy: &setup.strategy.name }, None);
    let outcome = solver.solve_level(&entry.level, settings.objective, |event| {
        let line = match event {
            Event::Solution(solution) => jsonl::solution(subject, solution),
            Event::Snapshot(now) if now.lower_bound > bound => {
                bound = now.lower_bound;
                let seconds = now.elapsed.as_micros() as f64 / 1e6;
                let event = json!({ "event": "bound", "file": args.name, "level": args.level, "lower_bound": bound, "seconds": seconds });
                format!("{event}\n")
            }
            Event::Snapshot(_) => return,
        };
        _ = terminal::print(&line);
    });
    Ok(jsonl::result(subject, &outcome))
}
